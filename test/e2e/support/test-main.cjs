const { app } = require("electron");

// Playwright reaches the main process through this function, which Electron 25's Node lacks.
process.getBuiltinModule ??= require;

// Playwright can hang if it attaches while the first page loads, so the window waits until the test lets it open.
const mayOpen = new Promise((resolve) => {
  globalThis.letWindowOpen = resolve;
});
const ready = Promise.all([app.whenReady(), mayOpen]);
app.whenReady = () => ready;

require("../../../dist/electron.cjs");
