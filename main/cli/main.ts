import { join } from "node:path";
import packageJson from "../../package.json" with { type: "json" };
import { isInputError } from "../../solver/case/problem.js";
import { type Command, EXIT } from "./arguments.js";
import { loadBundle } from "./code-cache.js";

const COMMANDS = new Map([
  ["solve", "Schedule a case, and prove how close to the optimum it is"],
  ["sweep", "Solve a case at several values of one quantity, such as the number of EVs"],
  ["hosting", "Find the largest size of a fleet that the grid can serve"],
  ["scenarios", "Draw Monte Carlo scenarios for a case and keep the most telling"],
  ["replay", "Test a run's base schedule and reserves against fresh scenarios"],
  ["import", "Read a grid, a table, a series or a charging log into a case"],
  ["export", "Write a case or a run as a workbook, CSV files or a report"],
  ["start", "Open the application"],
]);

const USAGE = `Usage: gridfleet COMMAND [OPTIONS]

${[...COMMANDS].map(([name, purpose]) => `  ${name.padEnd(11)}${purpose}`).join("\n")}

gridfleet COMMAND --help lists the options.
Exit status: 0 done, 1 failure or no valid schedule in time, 2 bad input or usage, 3 infeasible.`;

const isHelp = (word: string): boolean => word === "--help" || word === "-h";

async function main([name, ...args]: string[]): Promise<number> {
  if (name === "--version" || name === "help" || isHelp(name)) {
    console.log(name === "--version" ? packageJson.version : USAGE);
    return EXIT.done;
  }
  if (!COMMANDS.has(name)) {
    console.error(name === undefined ? USAGE : `Unknown command "${name}".\n\n${USAGE}`);
    return EXIT.badInput;
  }
  // Each command is its own bundle, so that a solve never waits for the spreadsheet code to load.
  const command: Command = loadBundle(join(__dirname, `${name}.cjs`));
  if (!args.some(isHelp)) return command.run(args);
  console.log(command.usage);
  return EXIT.done;
}

main(process.argv.slice(2)).then(
  (status) => {
    process.exitCode = status;
  },
  (error: unknown) => {
    console.error(
      isInputError(error) ? error.message : `GridFleet failed: ${error instanceof Error ? error.message : error}`,
    );
    process.exitCode = isInputError(error) ? EXIT.badInput : EXIT.failed;
  },
);
