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
  scenarios: number;
  hours: number;
}

const exampleFiles = async (folder: string): Promise<string[]> =>
  (await readdir(folder)).filter((file) => file.endsWith(".json"));

const readExample = async (folder: string, file: string): Promise<CaseDraft> =>
  toDraft(JSON.parse(await readFile(join(folder, file), "utf8")), file);

export const exampleOperations = {
  /** Simplest first. */
  "examples.list": operation(noInput, async (_, { examplesFolder }) => {
    const describe = async (file: string): Promise<Example> => {
      const {
        name,
        notes = "",
        hours,
        buses,
        generators,
        fleets,
        scenarios = [],
      } = await readExample(examplesFolder, file);
      const counts = {
        buses: buses.length,
        generators: generators.length,
        fleets: fleets.length,
        scenarios: scenarios.length,
      };
      return { file, name, notes: String(notes), hours: Number(hours), ...counts };
    };
    const examples = await Promise.all((await exampleFiles(examplesFolder)).map(describe));
    return examples.sort((a, b) => a.buses - b.buses || a.scenarios - b.scenarios || a.file.length - b.file.length);
  }),

  "examples.open": operation(z.strictObject({ file: z.string() }), async ({ file }, context) => {
    if (!(await exampleFiles(context.examplesFolder)).includes(file))
      throw new InputError(`There is no example ${file}.`);
    return addCase(context, await readExample(context.examplesFolder, file));
  }),
};
