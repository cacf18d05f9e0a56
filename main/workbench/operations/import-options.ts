import { z } from "zod";
import {
  IMPORT_AMOUNTS,
  IMPORT_CHOICES,
  IMPORT_NUMBERS,
  IMPORT_TEXTS,
  type ImportOptions,
} from "../../formats/import-types.js";

const text = z.string().max(1000);
const mapping = z.strictObject({ from: z.union([text, z.number()]), to: text.optional(), unit: text.optional() });

/** Follows the declarations, so that an option reaches the window and the command line alike. */
export const importOptionsSchema = z
  .strictObject(
    Object.fromEntries<z.ZodType>([
      ...Object.entries(IMPORT_CHOICES).map(([name, choices]) => [name, z.enum(choices)] as const),
      ...Object.entries(IMPORT_NUMBERS).map(([name, { min, max }]) => [name, z.int().min(min).max(max)] as const),
      ...Object.entries(IMPORT_AMOUNTS).map(([name, { min, max }]) => [name, z.number().min(min).max(max)] as const),
      ...IMPORT_TEXTS.map((name) => [name, text] as const),
      ["mappings", z.array(mapping)],
    ]),
  )
  .partial() as z.ZodType<ImportOptions, ImportOptions>;
