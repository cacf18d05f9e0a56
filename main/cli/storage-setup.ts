import { spawn } from "node:child_process";
import { accessSync, constants, existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { causeOf, type Exit, exitOf } from "../electron/child-exit.js";

const PREBUILT_LIMIT_MS = 120_000;
const PROBE = `new (require(process.argv[1]).Database)(":memory:").get("SELECT 1", (error) => { if (error) throw error; })`;
/** The lines in which npm, a compiler, make or node-gyp name a cause. */
const BUILD_FAULT =
  /^npm (error|ERR!) (?!code|syscall|errno)|\berror( \w+)?: |^make: .*(No such file|not found)|^gyp ERR! stack \w*Error/;

function runNode(args: string[], options: { cwd?: string; timeout?: number; env?: NodeJS.ProcessEnv }): Promise<Exit> {
  return exitOf(spawn(process.execPath, args, { ...options, stdio: ["ignore", "ignore", "pipe"] }));
}

function resolveFrom(folder: string, specifier: string): string | undefined {
  try {
    return createRequire(join(folder, "package.json")).resolve(specifier);
  } catch {
    return undefined;
  }
}

/** In a child, because a module that was built for another machine can crash the process that loads it. */
async function loadFault(packageFolder: string): Promise<string | undefined> {
  // Node would read these certificates at every start.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  const exit = await runNode(["-e", PROBE, packageFolder], { env });
  if (exit.code === 0) return undefined;
  return exit.errorText.includes("Could not locate the bindings file") ? "it has not been built yet" : causeOf(exit);
}

/** npm removes an optional package whose build fails. This puts its source back, and touches no other package. */
async function fetchPackage(appFolder: string): Promise<string> {
  const manifest = join(appFolder, "package.json");
  const version = existsSync(manifest) && JSON.parse(readFileSync(manifest, "utf8")).optionalDependencies?.sqlite3;
  if (!version) throw new Error("It is not installed. Install GridFleet again");
  console.error("The sqlite3 module is not installed. Fetching it with npm.");
  const [staging, target] = [".sqlite3-setup", "sqlite3"].map((name) => join(appFolder, "node_modules", name));
  mkdirSync(staging, { recursive: true });
  try {
    writeFileSync(join(staging, "package.json"), JSON.stringify({ dependencies: { sqlite3: version } }));
    const command =
      "npm install --prefix . --global=false --install-strategy=shallow --include=optional --ignore-scripts " +
      "--prefer-offline --fetch-retries=0 --no-audit --no-fund";
    const exit = await exitOf(spawn(command, { cwd: staging, shell: true, stdio: ["ignore", "ignore", "pipe"] }));
    if (exit.code !== 0)
      throw new Error(`It is not installed, and npm could not fetch it (${causeOf(exit, BUILD_FAULT)})`);
    rmSync(target, { recursive: true, force: true });
    renameSync(join(staging, "node_modules", "sqlite3"), target);
    return target;
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
}

async function installPrebuilt(packageFolder: string): Promise<boolean> {
  const installer = resolveFrom(packageFolder, "prebuild-install/bin.js");
  if (!installer) return false;
  const exit = await runNode([installer, "--runtime", "napi"], { cwd: packageFolder, timeout: PREBUILT_LIMIT_MS });
  return exit.code === 0;
}

async function compile(packageFolder: string): Promise<void> {
  const nodeGyp = resolveFrom(packageFolder, "node-gyp/bin/node-gyp.js") ?? process.env.npm_config_node_gyp;
  if (!nodeGyp) throw new Error("node-gyp, which compiles it, is not installed. Install GridFleet again");
  // Node's own headers, where it came with them, save node-gyp a download.
  const nodeFolder = join(dirname(process.execPath), "..");
  const headers = existsSync(join(nodeFolder, "include/node/common.gypi")) ? [`--nodedir=${nodeFolder}`] : [];
  const exit = await runNode([nodeGyp, "rebuild", "--jobs=max", ...headers], { cwd: packageFolder });
  if (exit.code === 0) return;
  const cause = causeOf(exit, BUILD_FAULT).replace(/^gyp ERR! stack /, "");
  const lacksTool = /Python|Visual Studio|Xcode|not found|^make: .*No such file/.test(cause);
  throw new Error(`Compiling it failed (${cause})${lacksTool ? ". It needs Python, make and a C++ compiler" : ""}`);
}

async function repair(appFolder: string): Promise<void> {
  const manifest = resolveFrom(appFolder, "sqlite3/package.json");
  const packageFolder = manifest ? dirname(manifest) : await fetchPackage(appFolder);
  let fault = await loadFault(packageFolder);
  if (!fault) return;
  console.error(`The sqlite3 module does not load: ${fault}. Looking for a prebuilt one.`);
  accessSync(packageFolder, constants.W_OK);
  if (await installPrebuilt(packageFolder)) {
    fault = await loadFault(packageFolder);
    if (!fault) return;
    console.error(`The prebuilt module does not load: ${fault}.`);
  }
  console.error("Compiling sqlite3 from source, which takes a few minutes and is needed once.");
  await compile(packageFolder);
  fault = await loadFault(packageFolder);
  if (fault) throw new Error(`It was compiled, but does not load (${fault})`);
}

/**
 * Makes sqlite3's native module load, and resolves to the cause if that fails. npm cannot be relied on for it: npm 12
 * skips the install script, and that script accepts a prebuilt module without loading it.
 */
export async function setUpStorage(appFolder: string): Promise<string | undefined> {
  try {
    await repair(appFolder);
    return undefined;
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    return ["EACCES", "EPERM", "EROFS"].includes(code)
      ? `You may not write to ${appFolder}, where it must be built. Run "gridfleet start --setup-only" as that folder's owner`
      : message;
  }
}
