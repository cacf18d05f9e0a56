import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { updateKernels } from "../../scripts/build-kernels.js";

const BUILT_SOLVER = "dist/child.cjs";

/** Runs before any test, so that neither the sources nor the built program hold a stale kernel. */
export async function setup() {
  const { base64 } = await updateKernels();
  if (existsSync(BUILT_SOLVER) && !readFileSync(BUILT_SOLVER, "utf8").includes(base64))
    execSync("npm run --silent build", { stdio: "inherit" });
}
