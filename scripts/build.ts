import { existsSync, readdirSync } from "node:fs";
import { type BuildOptions, build } from "esbuild";

/** Node 18 and CommonJS, because Electron's utility processes load the same bundles. */
const forNode: BuildOptions = {
  bundle: true,
  platform: "node",
  target: "node18",
  format: "cjs",
  outdir: "dist",
  outExtension: { ".js": ".cjs" },
  entryNames: "[name]",
  external: ["electron", "highs", "sqlite3"],
  logLevel: "warning",
};

const commands = readdirSync("main/cli/commands").map((file) => `main/cli/commands/${file}`);

await Promise.all([
  build({ ...forNode, entryPoints: { gridfleet: "main/cli/main.ts" }, banner: { js: "#!/usr/bin/env node" } }),
  build({ ...forNode, entryPoints: [...commands, "main/workers/child.ts"].filter(existsSync) }),
]);
