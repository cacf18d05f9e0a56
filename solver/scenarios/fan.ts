import { FAN_LEVELS, type Fan, type Totals } from "../case/scenario-reports.js";
import type { Case } from "../case/schema.js";
import { totalsOf } from "../case/totals.js";
import { DRAW_FIELDS } from "../case/uncertainty.js";
import { resolveDrawSettings } from "./draw-settings.js";
import { createSampler } from "./sampler.js";

/** The spread of the draws that the case's `uncertainty` describes: the same draws that its scenarios are kept from. */
export function drawFan(study: Case): Fan {
  const { hours } = study;
  const { draws, seed } = resolveDrawSettings(DRAW_FIELDS, study.uncertainty ?? {}, hours);
  const sampler = createSampler(study, seed, "plan");
  const totals = totalsOf(sampler.study);
  const blank = (): Float32Array[] => Array.from({ length: hours }, () => new Float32Array(draws));
  const byHour: Totals<Float32Array[]> = { demandMw: blank(), availableMw: blank(), linesOutMw: blank() };
  for (let index = 0; index < draws; index++)
    for (const [name, series] of Object.entries(totals(sampler.draw(index))))
      for (let hour = 0; hour < hours; hour++) byHour[name as keyof Fan][hour][index] = series[hour];
  const levels = (drawn: Float32Array[]): number[][] => {
    for (const values of drawn) values.sort();
    return FAN_LEVELS.map((level) => drawn.map((values) => values[Math.round(level * (draws - 1))]));
  };
  return {
    demandMw: levels(byHour.demandMw),
    availableMw: levels(byHour.availableMw),
    linesOutMw: levels(byHour.linesOutMw),
  };
}
