import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const SOURCES = "solver/engines/interior-point/kernels";
const TARGET = "solver/engines/kernel-binary.json";
/** `--debug` only keeps the names of functions, for profiles and stack traces. */
const FLAGS =
  "-O3 --debug --enable simd --runtime stub --importMemory --uncheckedBehavior always --noAssert --use abort= --outFile kernels.wasm";

interface KernelBinary {
  sourceHash: string;
  base64: string;
}

function sourceHash(): string {
  const hash = createHash("sha256").update(FLAGS);
  for (const file of readdirSync(SOURCES).sort())
    if (file.endsWith(".ts")) hash.update(file).update(readFileSync(join(SOURCES, file), "utf8").replaceAll("\r", ""));
  return hash.digest("hex");
}

async function compile(): Promise<KernelBinary> {
  const { default: asc } = await import("assemblyscript/asc");
  let base64 = "";
  const { error, stderr } = await asc.main([`${SOURCES}/index.ts`, ...FLAGS.split(" ")], {
    writeFile: (_name, contents) => {
      base64 = Buffer.from(contents as Uint8Array).toString("base64");
    },
  });
  if (error) throw new Error(stderr.toString());
  return { sourceHash: sourceHash(), base64 };
}

/** Compiles the kernels if their sources have changed. The module is committed, so that `tsc` needs no build step. */
export async function updateKernels(): Promise<KernelBinary> {
  const committed: KernelBinary = JSON.parse(readFileSync(TARGET, "utf8"));
  if (committed.sourceHash === sourceHash()) return committed;
  const binary = await compile();
  writeFileSync(TARGET, `${JSON.stringify(binary, null, 2)}\n`);
  return binary;
}

// `--check` compiles afresh, and only compares.
if (process.argv[1].endsWith("build-kernels.ts")) {
  if (!process.argv.includes("--check")) await updateKernels();
  else if (JSON.stringify(await compile()) !== JSON.stringify(JSON.parse(readFileSync(TARGET, "utf8"))))
    throw new Error(`${TARGET} is out of date: run npm run build:kernels`);
}
