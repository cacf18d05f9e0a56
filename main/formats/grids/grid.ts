import { CASE_FORMAT, CASE_VERSION, type Case } from "../../../solver/case/schema.js";
import { requireValidCase } from "../../../solver/case/validate.js";
import { refuseFaults } from "../faults.js";
import type { Findings } from "./findings.js";
import type { GridOffers } from "./grid-options.js";

/** What the reader of a whole-grid format returns. */
export interface Grid {
  study: Case;
  warnings: string[];
  offers: GridOffers;
}

/** Refuses a file for the faults that were found in it, or else completes its tables to a valid case. */
export function finishGrid(
  parts: Omit<Case, "format" | "version" | "fleets">,
  offers: GridOffers,
  findings: Findings,
  source: string,
): Grid {
  refuseFaults(source, [...new Set(findings.faults)]);
  const study = requireValidCase({ format: CASE_FORMAT, version: CASE_VERSION, ...parts, fleets: [] }, source);
  return { study, warnings: findings.warnings, offers };
}
