import { createHash, randomBytes } from "node:crypto";
import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { connect } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { zipSync } from "fflate";
import { describe, expect, onTestFinished, test } from "vitest";
import { downloadRuntime } from "../../../main/electron/download-runtime.js";
import { folderForTest } from "../../db/support.js";
import { ROOT } from "../../e2e/support/server.js";

const RUNTIME = randomBytes(100_000);
const ZIP = zipSync({ electron: RUNTIME });

/** The real installer of the `electron` package, with the checksum of our small archive. */
function electronPackage() {
  const modules = join(folderForTest(), "node_modules");
  const folder = join(modules, "electron");
  mkdirSync(folder, { recursive: true });
  for (const file of ["install.js", "package.json"])
    cpSync(join(ROOT, "node_modules/electron", file), join(folder, file));
  for (const scope of ["@electron", "@electron-internal"])
    symlinkSync(join(ROOT, "node_modules", scope), join(modules, scope));
  const { version } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const checksums = {
    [`electron-v${version}-linux-${process.arch}.zip`]: createHash("sha256").update(ZIP).digest("hex"),
  };
  writeFileSync(join(folder, "checksums.json"), JSON.stringify(checksums));
  return folder;
}

async function listen(server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  return server.address().port;
}

describe.runIf(process.platform === "linux")("the download of Electron's runtime", () => {
  test("goes through a proxy, and reports its progress", async () => {
    const reported = [];
    const port = await listen(
      createServer(async (_request, response) => {
        response.write(ZIP.subarray(0, 40_000));
        while (!reported.includes(40_000) && !response.destroyed) await sleep(20);
        response.end(ZIP.subarray(40_000));
      }),
    );
    const tunnels = [];
    const proxy = createServer().on("connect", ({ url }, client) => {
      tunnels.push(url);
      client.write("HTTP/1.1 200 OK\r\n\r\n");
      const mirror = connect(port, "127.0.0.1");
      for (const [from, to] of [
        [client, mirror],
        [mirror, client],
      ])
        from.on("error", () => to.destroy()).pipe(to);
    });
    const proxyUrl = `http://127.0.0.1:${await listen(proxy)}`;
    const folder = electronPackage();
    const env = {
      HTTP_PROXY: proxyUrl,
      ELECTRON_MIRROR: `http://127.0.0.1:${port}/`,
      electron_config_cache: folderForTest(),
    };
    expect(await downloadRuntime(folder, { env, onProgress: (bytes) => reported.push(bytes) })).toBeUndefined();
    expect(tunnels).toEqual([`127.0.0.1:${port}`]);
    expect(readFileSync(join(folder, "dist/electron")).equals(RUNTIME)).toBe(true);
    expect(existsSync(join(folder, "download"))).toBe(false);
  });

  test.each(["HTTPS_PROXY", "npm_config_https_proxy"])(
    "asks the proxy in %s, and says so when it refuses",
    async (name) => {
      const tunnels = [];
      const proxy = createServer().on("connect", ({ url }, client) => {
        tunnels.push(url);
        client.end("HTTP/1.1 403 Forbidden\r\n\r\n");
      });
      const mirror = `127.0.0.1:${await listen(createServer())}`;
      const env = {
        [name]: `http://127.0.0.1:${await listen(proxy)}`,
        ELECTRON_MIRROR: `https://${mirror}/`,
        electron_config_cache: folderForTest(),
      };
      expect(await downloadRuntime(electronPackage(), { env, onProgress: () => {} })).toContain("went to your proxy");
      expect(tunnels).toEqual([mirror]);
    },
  );

  test("outlasts its limit while it advances, and ends once it stalls", async () => {
    const folder = folderForTest();
    const installer = `let left = 50;
      setInterval(() => left-- > 0 && require("fs").appendFileSync(require("os").tmpdir() + "/zip", "x"), 60);`;
    writeFileSync(join(folder, "install.js"), installer);
    const reported = [];
    const fault = await downloadRuntime(folder, {
      env: {},
      stallMs: 2400,
      onProgress: (bytes) => reported.push(bytes),
    });
    expect([fault, reported.at(-1)]).toEqual(["nothing arrived for 2.4 s", 50]);
  });
});
