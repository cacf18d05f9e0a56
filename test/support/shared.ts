import { existsSync } from "node:fs";
import { resolve } from "node:path";

/** Reference cases beside the checkout. Tests that need them are skipped where the folder is absent. */
export const sharedPath = (...parts) => resolve(import.meta.dirname, "../../../shared", ...parts);
export const hasShared = existsSync(sharedPath("references.tsv"));
