import type { Cause } from "../case/result.js";
import type { Grid } from "../model/grid.js";
import { balanceCauses } from "./balance.js";
import type { ShortHour } from "./shortfall.js";
import { shortfallCauses } from "./shortfall-causes.js";
import { named, placeOf } from "./words.js";

const UNEXPLAINED: Cause = {
  kind: "unknown",
  ids: [],
  hours: [],
  message:
    "No schedule keeps every rule. Look for phase shifts that force a flow past a line's limit, and for limits that are missed by a hair.",
};

/** The causes of a case that is proven infeasible: direct checks first, and the elastic LP only if they find none. */
export async function explainInfeasibility(grid: Grid, findShortHours: () => Promise<ShortHour[]>): Promise<Cause[]> {
  const direct = balanceCauses(grid);
  const causes = direct.length > 0 ? direct : shortfallCauses(grid, await findShortHours());
  return causes.length > 0 ? causes : [UNEXPLAINED];
}

/** For a case that has a schedule only while its integer choices are relaxed. */
export function choicesCause({ study, fleets, units }: Grid): Cause {
  const committable = units.filter((unit) => unit.committable).map(({ id }) => id);
  if (committable.length > 0)
    return {
      kind: "commitment",
      ids: committable,
      hours: [],
      message:
        "The grid balances only if units may be partly on. No pattern of starts and stops keeps their minimum outputs and times.",
    };
  const ids = fleets.map(({ id }) => id);
  return {
    kind: "modes",
    ids,
    hours: [],
    message: `The grid balances only if ${named("fleet", ids)} may charge and discharge at once, or run below the least rates. Lower those rates, or the units' minimum outputs.`,
    places: ids.slice(0, 6).map((id) => placeOf(study, "fleets", id, "minChargeMw")),
  };
}
