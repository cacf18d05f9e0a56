// Playwright reaches the main process through this function, which Electron 25's Node lacks.
process.getBuiltinModule ??= require;
require("../../../dist/electron.cjs");
