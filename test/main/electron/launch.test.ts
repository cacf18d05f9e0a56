import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { folderForTest } from "../../db/support.js";
import { ROOT, startServer } from "../../e2e/support/server.js";

/** The built files alone, with neither Electron nor sqlite3 beside them. */
function bareInstallation() {
  const folder = folderForTest();
  cpSync(join(ROOT, "dist"), join(folder, "dist"), { recursive: true });
  return folder;
}

async function start(installation, env = {}) {
  const server = await startServer(join(installation, "data"), {
    flags: [],
    command: [process.execPath, join(installation, "dist/gridfleet.cjs")],
    env: { DISPLAY: ":none", ELECTRON_OVERRIDE_DIST_PATH: "", NODE_PATH: "", ...env },
  });
  onTestFinished(() => server.stop());
  return server;
}

describe.runIf(process.platform === "linux")(
  "`gridfleet start` says why there is no Electron, and serves the window",
  () => {
    async function expectFallback(server, reason) {
      await expect.poll(server.output).toContain(`Electron's runtime cannot be used: ${reason}`);
      expect(await (await fetch(server.url)).text()).toContain("<title>GridFleet</title>");
    }

    test("with no display", async () => {
      await expectFallback(
        await start(bareInstallation(), { DISPLAY: "", WAYLAND_DISPLAY: "" }),
        "there is no display",
      );
    });

    test("with no electron package, and explains a missing sqlite3 as well", async () => {
      const server = await start(bareInstallation());
      await expectFallback(server, "the electron package is not installed");
      expect((await server.api("workspace.overview")).fault.message).toMatch(
        /sqlite3 .* cannot be used. It is not installed/,
      );
    });

    test("when the download fails", async () => {
      const installation = bareInstallation();
      const electron = join(installation, "node_modules/electron");
      mkdirSync(electron, { recursive: true });
      writeFileSync(join(electron, "package.json"), "{}");
      writeFileSync(join(electron, "install.js"), 'throw new TypeError("fetch failed")');
      await expectFallback(await start(installation), "it could not be downloaded (TypeError: fetch failed; ");
    });

    test("when the sandbox cannot start, without trying again unsandboxed", async () => {
      const installation = bareInstallation();
      const fault = "[1:FATAL:setuid_sandbox_host.cc(158)] The SUID sandbox helper binary was found";
      const script = `#!/bin/sh\necho start >> ${installation}/starts; echo '${fault}' >&2; exit 133`;
      writeFileSync(join(installation, "electron"), script, { mode: 0o755 });
      const server = await start(installation, { ELECTRON_OVERRIDE_DIST_PATH: installation });
      await expectFallback(server, "its sandbox could not start");
      await expect.poll(server.output).toContain("user namespaces");
      expect(readFileSync(join(installation, "starts"), "utf8")).toBe("start\n");
    });

    test("when the runtime lacks a library", async () => {
      const installation = bareInstallation();
      const script = "#!/bin/sh\necho 'error while loading shared libraries: libgtk-3.so.0' >&2; exit 127";
      writeFileSync(join(installation, "electron"), script, { mode: 0o755 });
      const server = await start(installation, { ELECTRON_OVERRIDE_DIST_PATH: installation });
      await expectFallback(server, "it did not start (error while loading shared libraries: libgtk-3.so.0)");
    });
  },
);
