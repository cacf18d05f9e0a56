import { execFileSync, execSync } from "node:child_process";
import { mkdirSync, readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderForTest } from "../db/support.js";
import { ROOT } from "../e2e/support/server.js";

function tarballOf(name) {
  const cwd = folderForTest();
  writeFileSync(join(cwd, "package.json"), JSON.stringify({ name, version: "1.0.0" }));
  return { [name]: `file:${join(cwd, execSync("npm pack --silent", { cwd, encoding: "utf8" }).trim())}` };
}

test("a global install from a git URL keeps its dependencies once npm has deleted the clone", () => {
  const prefix = folderForTest();
  const clone = join(prefix, "_cacache/tmp/git-clone1");
  const globalFolder = join(prefix, process.platform === "win32" ? "" : "lib", "node_modules");
  for (const folder of [clone, globalFolder]) mkdirSync(folder, { recursive: true });
  writeFileSync(
    join(clone, "package.json"),
    JSON.stringify({ dependencies: tarballOf("needed"), peerDependencies: tarballOf("peer") }),
  );
  symlinkSync(clone, join(globalFolder, "gridfleet"), "junction");
  execFileSync(
    process.execPath,
    [join(ROOT, "node_modules/tsx/dist/cli.mjs"), join(ROOT, "scripts/mend-global-install.ts")],
    { cwd: clone, env: { ...process.env, npm_config_global: "true", npm_config_global_prefix: prefix } },
  );
  rmSync(clone, { recursive: true });
  expect(readdirSync(join(globalFolder, "gridfleet/node_modules"))).toEqual(expect.arrayContaining(["needed", "peer"]));
});
