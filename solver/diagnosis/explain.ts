import type { Cause } from "../case/result.js";
import type { Grid } from "../model/grid.js";
import { balanceCauses } from "./balance.js";
import { deviceCauses } from "./devices.js";
import { MOST_IDS, named, placeOf } from "./words.js";

export const UNEXPLAINED: Cause = {
  kind: "unknown",
  ids: [],
  hours: [],
  message:
    "No schedule keeps every rule. Look for phase shifts that force a flow past a line's limit, and for limits that are missed by a hair.",
};

/** The causes that need no solve. They take time in proportion to the devices' hours. */
export function directCauses(grid: Grid): Cause[] {
  const causes = deviceCauses(grid);
  return causes.length > 0 ? causes : balanceCauses(grid);
}

/** For a case that has a schedule only while its integer choices are relaxed, where no hour is known to be at fault. */
export function choicesCause({ study, fleets, units }: Grid, blamesCommitment: boolean): Cause {
  const all = blamesCommitment ? units.filter(({ committable }) => committable) : fleets;
  const ids = all.map(({ id }) => id);
  const [table, field] = blamesCommitment ? (["generators", "minMw"] as const) : (["fleets", "minChargeMw"] as const);
  return {
    kind: blamesCommitment ? "commitment" : "modes",
    ids: ids.slice(0, MOST_IDS),
    hours: [],
    message: blamesCommitment
      ? "The grid balances only if units may be partly on. No pattern of starts and stops keeps their minimum outputs and times."
      : `The grid balances only if ${named("fleet", ids)} may charge and discharge at once, or run below the least rates. Lower those rates, or the units' minimum outputs.`,
    places: ids.slice(0, 6).map((id) => placeOf(study, table, id, field)),
  };
}
