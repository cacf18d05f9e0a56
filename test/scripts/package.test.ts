import { execFileSync, execSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { folderForTest } from "../db/support.js";
import { ROOT, startServer } from "../e2e/support/server.js";

test("the npm package holds only what it needs, and solves and starts outside the checkout", async () => {
  const [source, target] = [folderForTest(), folderForTest()];
  // Without its scripts, which would build anew under the other tests.
  const { scripts: _, ...manifest } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  writeFileSync(join(source, "package.json"), JSON.stringify(manifest));
  for (const part of ["dist", "examples", "docs", "db", "LICENSE", ".gitignore"])
    cpSync(join(ROOT, part), join(source, part), { recursive: true });
  const [{ filename, files }] = JSON.parse(execSync("npm pack --json", { cwd: source, encoding: "utf8" }));
  expect(new Set(files.map(({ path }) => path.split("/")[0]))).toEqual(
    new Set(["LICENSE", "dist", "examples", "package.json"]),
  );

  execFileSync("tar", ["-xzf", join(source, filename), "-C", target]);
  mkdirSync(join(target, "node_modules"));
  for (const name of Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies }))
    symlinkSync(join(ROOT, "node_modules", name), join(target, "node_modules", name), "junction");
  const [gridfleet, env] = [join(target, "package", manifest.bin.gridfleet), { ...process.env, NODE_PATH: "" }];
  for (const engine of ["auto", "highs"]) {
    execFileSync(
      process.execPath,
      [gridfleet, "solve", "package/examples/six-bus.json", "--engine", engine, "--out", "result.json"],
      { cwd: target, env, stdio: "pipe" },
    );
    expect(JSON.parse(readFileSync(join(target, "result.json"), "utf8")).status).toBe("optimal");
  }

  const server = await startServer(join(target, "data"), { command: [process.execPath, gridfleet], env });
  onTestFinished(() => server.stop());
  expect((await server.api("examples.open", { file: "six-bus.json" })).summary.name).toBe("Six-bus week");
  expect((await fetch(`${server.url}main.js`)).status).toBe(200);
  expect(readFileSync(join(target, "package/dist/THIRD-PARTY-LICENCES.txt"), "utf8")).toMatch(/^echarts .*Apache/m);
});
