import { execFile } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { afterAll } from "vitest";
import { GRIDFLEET, removeFolder, scratchFolder } from "../e2e/support/server.js";

/** The built command line, in a scratch folder that lasts for one test file. */
export function commandLine() {
  const folder = scratchFolder();
  afterAll(() => removeFolder(folder));
  const node = (...args) =>
    new Promise((done) =>
      execFile(process.execPath, args, { cwd: folder }, (error, out, told) =>
        done({ status: error?.code ?? 0, out, told }),
      ),
    );
  const text = (name) => readFileSync(resolve(folder, name), "utf8");
  return {
    folder,
    node,
    /** `line` is split at its spaces, and the further arguments are passed whole. */
    gridfleet: (line, ...more) => node(GRIDFLEET, ...line.split(" "), ...more),
    write: (name, content) =>
      writeFileSync(resolve(folder, name), typeof content === "string" ? content : JSON.stringify(content)),
    text,
    json: (name) => JSON.parse(text(name)),
  };
}
