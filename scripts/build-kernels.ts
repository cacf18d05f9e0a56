import { readFileSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";

/** Compiles the kernels into a committed module, so that tests and `tsc` need no build step. `--check` only compares. */
const TARGET = "solver/engines/kernel-binary.json";
const FLAGS =
  "-O3 --enable simd --runtime stub --importMemory --uncheckedBehavior always --noAssert --use abort= --outFile kernels.wasm";

let binary: Uint8Array = new Uint8Array();
const { error, stderr } = await asc.main(["solver/engines/interior-point/kernels/index.ts", ...FLAGS.split(" ")], {
  writeFile: (_name, contents) => {
    binary = contents as Uint8Array;
  },
});
if (error) throw new Error(stderr.toString());

const text = `${JSON.stringify(Buffer.from(binary).toString("base64"))}\n`;
if (!process.argv.includes("--check")) writeFileSync(TARGET, text);
else if (readFileSync(TARGET, "utf8") !== text) throw new Error(`${TARGET} is out of date: run npm run build:kernels`);
