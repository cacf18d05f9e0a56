import { byId } from "../../case/records.js";
import { type DeviceKind, RELAXED } from "../device.js";
import type { Span } from "../span.js";
import { UNIT_STATE, unitStates } from "./commitment-choices.js";
import { CommittedOutput } from "./committed-output.js";
import { Runs } from "./runs.js";
import { Switching } from "./switching.js";
import { isCommitted, unitLayout, unitSeries } from "./units.js";

/**
 * Units that switch on and off, in the tight formulation of Knueven, Ostrowski and Watson (2020). Its state is many
 * hours deep, so it is never cut in time: a span that starts later begins in any state, which relaxes the rules.
 */
export const commitment: DeviceKind = {
  name: "commitment",
  series: ["on"],
  isRecourse: false,
  isIn: unitStates.exist,
  layout: unitLayout,
  add(span) {
    const units: Runs[] = [];
    unitSeries(span, "on").layout.forEachDevice((g) => {
      if (isCommitted(span.grid, g)) units.push(addUnit(span, g));
    });
    return {
      binaries: () => units.map(({ on }) => on),
      fixChoices(tables) {
        const { lower, upper } = span.program;
        for (const { g, switching, on } of units)
          on.forEach((column, k) => {
            const hour = span.startHour + k;
            const state = tables?.[0][g * span.horizonHours + hour] ?? RELAXED;
            lower[column] = Number(state === RELAXED ? switching.mustRun(hour) : state === UNIT_STATE.on);
            upper[column] = Number(state === RELAXED ? switching.mayRun(hour) : state === UNIT_STATE.on);
          });
      },
    };
  },
  choices: unitStates,
  report({ units, study: { hours } }, plan, s) {
    if (s > 0) return {};
    const { on } = plan.scenarios[0].series;
    const statesOf = (g: number): number[] => Array.from(on.subarray(g * hours, (g + 1) * hours), Math.round);
    return {
      generators: byId(
        units,
        ({ committable }, g): Record<string, number[]> => (committable ? { on: statesOf(g) } : {}),
      ),
    };
  },
};

function addUnit(span: Span, g: number): Runs {
  const runs = new Runs(span, g, new Switching(span.grid, g));
  const output = new CommittedOutput(span, runs);
  for (let hour = span.startHour; hour < span.endHour; hour++) {
    runs.addRows(hour);
    output.addHour(hour);
  }
  return runs;
}
