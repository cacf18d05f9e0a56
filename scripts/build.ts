import { copyFileSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { type BuildOptions, build } from "esbuild";
import { writeCodeCache } from "../main/cli/code-cache.js";
import { updateKernels } from "./build-kernels.js";
import { thirdPartyLicences } from "./third-party-licences.js";

const WINDOW_FOLDER = "dist/window";

/** Node 18 and CommonJS, because Electron's processes load the same bundles. */
const forNode: BuildOptions = {
  bundle: true,
  platform: "node",
  target: "node18",
  format: "cjs",
  outdir: "dist",
  outExtension: { ".js": ".cjs" },
  external: ["electron", "highs", "sqlite3"],
  // Turns `import()` of these into `require`, which alone can read inside Electron's archive.
  supported: { "dynamic-import": false },
  // A small solve spends a tenth of its time reading its own code. Names stay, for stack traces.
  minifyWhitespace: true,
  lineLimit: 200,
  metafile: true,
  logLevel: "warning",
};

/** Each view that is loaded with `import()` becomes its own file, so the first screen carries neither grids nor charts. */
const forWindow: BuildOptions = {
  entryPoints: ["renderer/main.tsx"],
  bundle: true,
  splitting: true,
  minify: true,
  format: "esm",
  target: "chrome114",
  outdir: WINDOW_FOLDER,
  loader: { ".woff2": "file" },
  define: { "process.env.NODE_ENV": '"production"' },
  metafile: true,
  logLevel: "warning",
};

function eachOf(folder: string, prefix = ""): Record<string, string> {
  return Object.fromEntries(readdirSync(folder).map((file) => [prefix + basename(file, ".ts"), join(folder, file)]));
}

await updateKernels();
rmSync("dist", { recursive: true, force: true });
mkdirSync(WINDOW_FOLDER, { recursive: true });
for (const file of ["index.html", "icon.svg", "icon.png"])
  copyFileSync(join("renderer", file), join(WINDOW_FOLDER, file));

const bundles = await Promise.all([
  build({ ...forNode, entryPoints: { gridfleet: "main/cli/main.ts" }, banner: { js: "#!/usr/bin/env node" } }),
  build({
    ...forNode,
    entryPoints: {
      ...eachOf("main/cli/commands"),
      ...eachOf("main/workbench/jobs", "job-"),
      child: "main/workers/child.ts",
      electron: "main/electron/main.ts",
      preload: "main/electron/preload.ts",
    },
  }),
  build(forWindow),
]);
writeFileSync("dist/THIRD-PARTY-LICENCES.txt", thirdPartyLicences(bundles.flatMap(({ metafile }) => metafile ?? [])));
writeCodeCache("dist/solve.cjs");
