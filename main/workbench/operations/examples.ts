import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { z } from "zod";
import { type CaseDraft, toDraft } from "../../../solver/case/draft.js";
import { InputError } from "../../../solver/case/problem.js";
import { noInput, operation } from "../operation.js";
import { addCase } from "./cases.js";

export interface Example {
  file: string;
  name: string;
  notes: string;
  buses: number;
  generators: number;
  fleets: number;
  sessions: number;
  scenarios: number;
  hours: number;
}

/** Those in which V2G pays, and then the paper's. */
const ORDER = ["rts-gmlc", "six-bus-evening-peak", "six-bus-sessions", "six-bus", "six-bus-wind", "ieee118"].map(
  (name) => `${name}.json`,
);

const exampleFiles = async (folder: string): Promise<string[]> =>
  (await readdir(folder)).filter((file) => file.endsWith(".json"));

const readExample = async (folder: string, file: string): Promise<CaseDraft> =>
  toDraft(JSON.parse(await readFile(join(folder, file), "utf8")), file);

async function describeExample(folder: string, file: string): Promise<Example> {
  const study = await readExample(folder, file);
  return {
    file,
    name: study.name,
    notes: String(study.notes ?? ""),
    hours: Number(study.hours),
    buses: study.buses.length,
    generators: study.generators.length,
    fleets: study.fleets.length,
    sessions: study.sessions?.length ?? 0,
    scenarios: study.scenarios?.length ?? 0,
  };
}

export const exampleOperations = {
  "examples.list": operation(noInput, async (_, { examplesFolder }) => {
    const rank = (file: string): number => (ORDER.includes(file) ? ORDER.indexOf(file) : ORDER.length);
    const files = (await exampleFiles(examplesFolder)).sort((a, b) => rank(a) - rank(b));
    return Promise.all(files.map((file) => describeExample(examplesFolder, file)));
  }),

  "examples.open": operation(z.strictObject({ file: z.string() }), async ({ file }, context) => {
    if (!(await exampleFiles(context.examplesFolder)).includes(file))
      throw new InputError(`There is no example ${file}.`);
    return addCase(context, await readExample(context.examplesFolder, file));
  }),
};
