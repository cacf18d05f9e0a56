import { IMPORT_TABLES } from "../../../presentation/spreadsheet/column-fields.js";
import { splitDelimited } from "../../../presentation/spreadsheet/delimited-text.js";
import { valueFault } from "../../../solver/case/check-fields.js";
import { InputError } from "../../../solver/case/problem.js";
import { parseCaseDraft, warnOnConsole, writeCaseFile } from "../../formats/case-file.js";
import { refuseProblems } from "../../formats/faults.js";
import { GRID_USAGE } from "../../formats/grids/grid-options.js";
import { importFile } from "../../formats/import-file.js";
import {
  IMPORT_AMOUNTS,
  IMPORT_CHOICES,
  IMPORT_NUMBERS,
  IMPORT_TEXTS,
  type ImportOptions,
  type Mapping,
} from "../../formats/import-types.js";
import { readInputFile, readInputFolder } from "../../formats/read-file.js";
import { EXIT, numberFlag, parseArguments, requiredFlag } from "../arguments.js";
import { requireJsonOutput } from "../json-output.js";

export const usage = `Usage: gridfleet import FILE [--into CASE --table TABLE] [--hours N] --out CASE.json [OPTIONS]

Reads a grid (MATPOWER, PSS/E RAW, PGLib-UC, RTS-GMLC), a CSV, TSV or Excel table, an hourly series,
a charging log, or an exported workbook or folder. Nothing is written if any of it cannot be read.

  --into CASE        The case to add to. Without it, FILE must be a whole case
  --table TABLE      ${IMPORT_TABLES.join(", ")}
  --hours N          The horizon (a MATPOWER file gives 1 without it)
  --out CASE.json    Where to write the case. It may be the one after --into

Tables:
  --sheet NAME       The sheet of a workbook
  --header-row N     The row of the header, or 0 for none
  --map 'A=b,C=d'    What columns are: a field, with a unit if need be (Pmax=maxMw@kW), or ignore.
                     For a series: date, year, month, day, hour, minute, zone, name, unit; or load:ID, bus:ID,
                     area:ID, total, generator:ID, reserve, profile:NAME. #3 is the third column
  --rows replace     Remove the rows that FILE does not have (default merge: keep them)
  --decimal point|comma
  --encoding NAME    For a file that is not UTF-8 or UTF-16, such as windows-1250

Hourly series:
  --start DATE       The first hour to take, such as 2020-07-06, or how many hours to pass over
  --short repeat     Repeat a series that is shorter than the horizon (default refuse)
  --values mw|factors
  --step MINUTES     The length of a numbered period
  --zone NAME        The case's time zone, such as Europe/Berlin. Times in another are converted
  --dates day-first|month-first
  --stamps start|end Which end of its period a time marks
  --dispatch must-take
                     The units give exactly their series (default curtailable: at most)

Charging logs (--table sessions, with --start, --zone and --dates as above):
  --bus ID           Where the chargers stand (default: spread over the loads)
  --map 'A=b,C=d'    A column: start, end, startTime, endTime, duration, energy, charger, station, id,
                     group, bus or ignore. A station: bus:ID, spread or ignore
  --charger-kw KW    The power of each charger
  --scale N          How many vehicles each logged session stands for (default 1)
  --v2g-share SHARE  The share of them, from 0 to 1, that may feed back (default 0)
  --drain-kwh KWH    How far those may fall below their charge on arrival (default 10)
  --wear-cost PRICE  What each MWh fed back costs in battery wear (default 0)

${GRID_USAGE}`;

const flagOf = (option: string): string =>
  option === "stepMinutes" ? "step" : option.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
const OPTIONS = [...Object.keys({ ...IMPORT_CHOICES, ...IMPORT_NUMBERS, ...IMPORT_AMOUNTS }), ...IMPORT_TEXTS];
const FLAGS = ["into", "out", "map", ...OPTIONS.map(flagOf)];

function parseMappings(text: string): Mapping[] {
  const [{ cells }] = splitDelimited(text, ",");
  return cells.map((pair) => {
    const [, from, to, unit] = /^(.+?)=(.*?)(?:@([^@]+))?$/s.exec(pair.trim()) ?? [];
    if (from === undefined || (to === "" && !unit))
      throw new InputError(`--map takes pairs such as Pmax=maxMw, not "${pair}".`);
    return { from: /^#[1-9]\d*$/.test(from) ? Number(from.slice(1)) - 1 : from, to: to.trim() || undefined, unit };
  });
}

export function importOptionsOf(args: string[]): ImportOptions {
  const parsed = parseArguments(args, FLAGS);
  const { flags } = parsed;
  const options: Record<string, unknown> = { mappings: flags.map === undefined ? undefined : parseMappings(flags.map) };
  for (const name of IMPORT_TEXTS) options[name] = flags[name];
  for (const [name, choices] of Object.entries<readonly string[]>(IMPORT_CHOICES)) {
    const value = flags[flagOf(name)];
    if (value !== undefined && !choices.includes(value))
      throw new InputError(`--${flagOf(name)} must be one of ${choices.join(", ")}, not "${value}".`);
    options[name] = value;
  }
  for (const [name, range] of Object.entries({ ...IMPORT_NUMBERS, ...IMPORT_AMOUNTS })) {
    const [label, kind] = [flagOf(name), name in IMPORT_NUMBERS ? "integer" : "number"] as const;
    options[name] = numberFlag(parsed, label);
    const fault = options[name] !== undefined && valueFault({ kind, label, meaning: "", ...range }, options[name]);
    if (fault) throw new InputError(`--${label} ${fault}.`);
  }
  return options;
}

export async function run(args: string[]): Promise<number> {
  const parsed = parseArguments(args, FLAGS);
  if (parsed.positionals.length !== 1) throw new InputError(`Name one file to import.\n\n${usage}`);
  const [name] = parsed.positionals;
  const [out, options, intoPath] = [requiredFlag(parsed, "out"), importOptionsOf(args), parsed.flags.into];
  const files = readInputFolder(name);
  const source = files ? { name: name.replace(/(?<=.)[/\\]+$/, ""), files } : { name, bytes: readInputFile(name) };
  requireJsonOutput(out, name);
  const into = intoPath === undefined ? undefined : parseCaseDraft(readInputFile(intoPath), intoPath);
  const { kind, draft, error, problems, warnings, changes, readings = [] } = await importFile(source, into, options);
  if (!into && kind === "sheet" && draft && problems.length > 0)
    throw new InputError(`${name} holds one table, and not a whole case. Name the case that it goes into with --into.`);
  for (const warning of warnings) warnOnConsole(warning);
  if (!draft) throw new InputError(error ?? "");
  refuseProblems("Nothing was imported, because the case would have", problems);
  writeCaseFile(out, draft);
  const read = kind === "sheet" && readings.length > 0 ? ["Read:", ...readings.map((line) => `  ${line}`)] : [];
  console.log([...read, ...changes, `Wrote ${out}.`].join("\n"));
  return EXIT.done;
}
