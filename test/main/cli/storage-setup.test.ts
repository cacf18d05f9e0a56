import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { Connection } from "../../../db/connection.js";
import { folderForTest } from "../../db/support.js";
import { ROOT, startServer } from "../../e2e/support/server.js";

const BINARY = "build/Release/node_sqlite3.node";
const WORKING_BINARY = join(ROOT, "node_modules/sqlite3", BINARY);
const MAKE_FOLDER = `fs.mkdirSync("build/Release", { recursive: true });`;
const GIVES_WORKING = `${MAKE_FOLDER} fs.copyFileSync(${JSON.stringify(WORKING_BINARY)}, "${BINARY}")`;
const GIVES_BROKEN = `${MAKE_FOLDER} fs.writeFileSync("${BINARY}", "for another machine")`;
const fails = (text) => `console.error(${JSON.stringify(text)}); process.exit(1)`;

function write(path, text, options?) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text, options);
}

/** The real sqlite3 package without its binary. Stand-ins for its downloader and its compiler note that they ran. */
function installation(tools) {
  const folder = folderForTest();
  const [gridfleet, modules, log] = ["dist/gridfleet.cjs", "node_modules", "log"].map((part) => join(folder, part));
  for (const part of ["dist", "examples", "package.json"])
    cpSync(join(ROOT, part), join(folder, part), { recursive: true });
  for (const part of ["sqlite3/package.json", "sqlite3/lib", "bindings", "file-uri-to-path"])
    cpSync(join(ROOT, "node_modules", part), join(modules, part), { recursive: true });
  const scripts = { download: "prebuild-install/bin.js", compile: "node-gyp/bin/node-gyp.js" };
  const setTools = (bodies) => {
    for (const [tool, body] of Object.entries(bodies))
      write(
        join(modules, scripts[tool]),
        `const fs = require("fs"); fs.appendFileSync(${JSON.stringify(log)}, "${tool} "); ${body}`,
      );
  };
  setTools(tools);
  return {
    folder,
    sqlite3: join(modules, "sqlite3"),
    setTools,
    toolsRun: () => (existsSync(log) ? readFileSync(log, "utf8").trim() : ""),
    setUp: (env = {}) =>
      spawnSync(process.execPath, [gridfleet, "start", "--setup-only"], {
        encoding: "utf8",
        env: { ...process.env, NODE_PATH: "", ...env },
      }),
    async start() {
      const options = { command: [process.execPath, gridfleet], env: { NODE_PATH: "" } };
      const server = await startServer(join(folder, "data"), options);
      onTestFinished(() => server.stop());
      return server;
    },
  };
}

test("a start compiles sqlite3 when its prebuilt module does not load, and then stores cases", async () => {
  const app = installation({ download: GIVES_BROKEN, compile: GIVES_WORKING });
  write(join(app.sqlite3, BINARY), "for another machine");
  const server = await app.start();
  await server.api("examples.open", { file: "six-bus.json" });
  expect((await server.api("workspace.overview")).cases).toHaveLength(1);
  expect(server.output()).toMatch(/The prebuilt module does not load: .*node_sqlite3\.node/);
  expect(app.setUp().status).toBe(0);
  expect(app.toolsRun()).toBe("download compile");
});

test("after a blocked install script, a prebuilt module that loads saves compiling", () => {
  const app = installation({ download: GIVES_WORKING, compile: fails("not wanted") });
  expect(app.setUp()).toMatchObject({ status: 0, stderr: expect.stringContaining("it has not been built yet") });
  expect(app.toolsRun()).toBe("download");
});

test("the window gives the cause of a failed build, and the next start tries again", async () => {
  const full = "../src/database.cc:1:1: fatal error: error writing to cc.s: No space left on device";
  const app = installation({
    download: fails("offline"),
    compile: fails(`${full}\ngyp ERR! stack Error: make failed`),
  });
  const { message } = (await (await app.start()).api("workspace.overview")).fault;
  expect(message).toContain(`Compiling it failed (${full})`);
  expect(message).not.toContain("compiler");

  app.setTools({ compile: fails("make: g++: No such file or directory\ngyp ERR! not ok") });
  expect(app.setUp()).toMatchObject({ status: 1, stderr: expect.stringMatching(/g\+\+: No such .* a C\+\+ compiler/) });
  app.setTools({ compile: GIVES_WORKING });
  expect(app.setUp().status).toBe(0);
});

test("a module that crashes its process does not end the start", async () => {
  const app = installation({ download: fails("offline"), compile: "" });
  write(join(app.sqlite3, "lib/sqlite3-binding.js"), 'process.kill(process.pid, "SIGKILL")');
  const { fault } = await (await app.start()).api("workspace.overview");
  expect(fault.message).toContain("It was compiled, but does not load");
});

test.skipIf(process.platform === "win32")("a package that npm removed after a failed build is fetched again", () => {
  const app = installation({ download: GIVES_WORKING });
  const [registry, bin] = [join(app.folder, "registry"), join(app.folder, "bin")];
  cpSync(app.sqlite3, join(registry, "sqlite3"), { recursive: true });
  rmSync(app.sqlite3, { recursive: true });
  write(join(bin, "npm"), `#!/bin/sh\ngrep -q '"sqlite3":"[0-9]' package.json && cp -R "${registry}" node_modules`, {
    mode: 0o755,
  });
  expect(app.setUp({ PATH: bin + delimiter + process.env.PATH }).status).toBe(0);
  expect(existsSync(join(app.sqlite3, BINARY))).toBe(true);
});

test("a connection asks macOS to flush the drive's cache", async () => {
  const connection = await Connection.open(join(folderForTest(), "a.sqlite"), "write");
  expect(await connection.read((sql) => sql.all("PRAGMA fullfsync"))).toEqual([{ fullfsync: 1 }]);
  await connection.close();
});
