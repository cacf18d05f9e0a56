import { join } from "node:path";
import { driverFault, SETUP_FAULT_VARIABLE } from "../../../db/connection.js";
import { InputError } from "../../../solver/case/problem.js";
import { launchElectron } from "../../electron/launch.js";
import { serveWindow } from "../../web/serve.js";
import { resolveDataFolder } from "../../workbench/data-folder.js";
import { EXIT, numberFlag, parseArguments } from "../arguments.js";
import { setUpStorage } from "../storage-setup.js";

export const usage = `Usage: gridfleet start [--data FOLDER] [--web] [--port N] [--no-browser] [--setup-only]

Opens the application in Electron. Where Electron's runtime cannot be had, it says so and serves the
same window to a browser on this machine. If the sqlite3 module does not load, it builds that first.

  --data FOLDER  Where cases and runs are kept. The default is $GRIDFLEET_DATA, or else your user's data folder.
  --web          Serve the window to a browser, without trying Electron.
  --port N       The loopback port to serve on. The default is any free one. Implies --web.
  --no-browser   Print the address without opening it.
  --setup-only   Make sure that the sqlite3 module loads, and stop.`;

const SWITCHES = ["--web", "--no-browser", "--setup-only"];

export async function run(args: string[]): Promise<number> {
  const parsed = parseArguments(
    args.filter((word) => !SWITCHES.includes(word)),
    ["data", "port"],
  );
  if (parsed.positionals.length > 0) throw new InputError(`Unexpected "${parsed.positionals[0]}".\n\n${usage}`);
  const port = numberFlag(parsed, "port");
  if (port !== undefined && !(Number.isInteger(port) && port >= 0 && port <= 65_535))
    throw new InputError(`--port must be a whole number from 0 to 65535, not ${port}.`);
  const dataFolder = resolveDataFolder(parsed.flags.data);
  const storageFault = await setUpStorage(join(__dirname, ".."));
  if (args.includes("--setup-only")) {
    if (storageFault) console.error(driverFault(storageFault).message);
    else console.log("The sqlite3 module loads.");
    return storageFault ? EXIT.failed : EXIT.done;
  }
  process.env[SETUP_FAULT_VARIABLE] = storageFault ?? "";
  if (!args.includes("--web") && port === undefined) {
    const outcome = await launchElectron(__dirname, [`--data=${dataFolder}`]);
    if ("code" in outcome) return outcome.code === 0 ? EXIT.done : EXIT.failed;
    console.error(`Electron's runtime cannot be used: ${outcome.reason}.`);
    if (outcome.advice) console.error(outcome.advice);
    console.error("Serving the same window to your browser instead.");
  }
  await serveWindow({
    distFolder: __dirname,
    dataFolder,
    port: port ?? 0,
    opensBrowser: !args.includes("--no-browser"),
  });
  return EXIT.done;
}
