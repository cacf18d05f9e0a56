import { spawn } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { sandboxAdvice } from "../../../main/electron/sandbox-advice.js";
import { utilityChild } from "../../../main/electron/utility-child.js";
import { folderForTest } from "../../db/support.js";
import { GRIDFLEET } from "../../e2e/support/server.js";

const { fork } = vi.hoisted(() => ({ fork: vi.fn() }));
vi.mock("electron", () => ({ utilityProcess: { fork } }));

test("a fatal error in a utility process becomes the reason of its exit", async () => {
  const child = new EventEmitter();
  fork.mockReturnValue(child);
  const reason = new Promise((resolve) => utilityChild("child.cjs")().onExit(resolve));
  child.emit("error", "FatalError", "Reached heap limit", "{}");
  child.emit("exit", 5);
  expect(await reason).toBe("a fatal error in Reached heap limit");
});

test("the AppArmor profile names exactly the one executable", () => {
  expect(sandboxAdvice("/home/a b/[x]*/electron", true)).toContain(
    'profile gridfleet "/home/a b/\\[x\\]\\*/electron" flags=(unconfined) {\n  userns,\n}',
  );
});

test.runIf(process.platform === "linux")(
  "on Windows, Ctrl-C asks the window to quit, and a second one ends it",
  async () => {
    const folder = folderForTest();
    const [log, asWindows] = [join(folder, "log"), join(folder, "as-windows.cjs")];
    const runtime = `#!/bin/sh
    case "$*" in *--quit) echo asked >> ${log} ;; *) echo "GridFleet is open."; exec sleep 100 ;; esac`;
    writeFileSync(join(folder, "electron.exe"), runtime, { mode: 0o755 });
    writeFileSync(asWindows, 'Object.defineProperty(process, "platform", { value: "win32" })');
    const launcher = spawn(process.execPath, ["--require", asWindows, GRIDFLEET, "start", "--data", folder], {
      env: { ...process.env, ELECTRON_OVERRIDE_DIST_PATH: folder },
    });
    onTestFinished(() => void launcher.kill());
    await once(launcher.stdout, "data");
    launcher.kill("SIGINT");
    await expect.poll(() => readFileSync(log, "utf8"), { timeout: 20_000 }).toBe("asked\n");
    expect(launcher.exitCode).toBeNull();
    launcher.kill("SIGINT");
    expect(await once(launcher, "exit")).toEqual([0, null]);
  },
);
