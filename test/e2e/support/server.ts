import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pack, unpack } from "../../../solver/case/packed.js";

export const ROOT = resolve(import.meta.dirname, "../../..");
export const GRIDFLEET = join(ROOT, "dist/gridfleet.cjs");

export const scratchFolder = () => mkdtempSync(join(tmpdir(), "gridfleet-test-"));
export const removeFolder = (folder) => rmSync(folder, { recursive: true, force: true, maxRetries: 5 });

/** Calls the API as the window does, through a function from packed request to packed reply. */
export const apiOver = (answer) => async (name, input?) => {
  const reply = unpack(await answer(pack({ name, input })));
  if (reply.error) throw Object.assign(new Error(reply.error.message), reply.error);
  return reply.output;
};

/** Runs the built `gridfleet start --web`. `command` replaces `node dist/gridfleet.cjs`. */
export async function startServer(
  dataFolder,
  { env = {}, command = [process.execPath, GRIDFLEET], flags = ["--web"] } = {},
) {
  const child = spawn(command[0], [...command.slice(1), "start", ...flags, "--no-browser", "--data", dataFolder], {
    env: { ...process.env, ...env },
    stdio: ["ignore", "pipe", "pipe"],
  });
  const exited = once(child, "exit");
  let output = "";
  const url = await new Promise<string>((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr])
      stream.on("data", (chunk) => {
        output += chunk;
        const address = /running at (http:\S+)\n/.exec(output);
        if (address) resolve(address[1]);
      });
    child.on("close", () => reject(new Error(`gridfleet start ended: ${output}`)));
  });
  return {
    url,
    pid: child.pid,
    exited,
    output: () => output,
    api: apiOver(
      async (body) => new Uint8Array(await (await fetch(`${url}call`, { method: "POST", body })).arrayBuffer()),
    ),
    async stop(signal: NodeJS.Signals = "SIGTERM") {
      child.kill(signal);
      await exited;
    },
  };
}
