import { InputError } from "../../../solver/case/problem.js";
import { launchElectron } from "../../electron/launch.js";
import { serveWindow } from "../../web/serve.js";
import { resolveDataFolder } from "../../workbench/data-folder.js";
import { EXIT, numberFlag, parseArguments } from "../arguments.js";

export const usage = `Usage: gridfleet start [--data FOLDER] [--web] [--port N] [--no-browser]

Opens the application in Electron. Where Electron's runtime cannot be had, it says so and serves the
same window to a browser on this machine.

  --data FOLDER  Where cases and runs are kept. The default is $GRIDFLEET_DATA, or else your user's data folder.
  --web          Serve the window to a browser, without trying Electron.
  --port N       The loopback port to serve on. The default is any free one. Implies --web.
  --no-browser   Print the address without opening it.`;

const SWITCHES = ["--web", "--no-browser"];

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
  if (!args.includes("--web") && port === undefined) {
    const outcome = await launchElectron(__dirname, [`--data=${dataFolder}`]);
    if ("code" in outcome) return outcome.code === 0 ? EXIT.done : EXIT.failed;
    console.error(
      `Electron's runtime cannot be used: ${outcome.reason}.\nServing the same window to your browser instead.`,
    );
  }
  await serveWindow({
    distFolder: __dirname,
    dataFolder,
    port: port ?? 0,
    opensBrowser: !args.includes("--no-browser"),
  });
  return EXIT.done;
}
