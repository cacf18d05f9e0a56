import type { SubHorizon } from "../../case/result.js";
import { type Bounds, boundsOf } from "../../engines/presolve.js";
import type { SpanModel } from "../../model/span-model.js";

/** The part of a schedule that one MILP may change. */
export interface Neighbourhood extends SubHorizon {
  /** A binary is free within this many hours of one on which the relaxation and the schedule differ. */
  reachHours: number;
  /** It is also free within this many hours of one of the schedule's own switches. */
  switchHours: number;
  /** From 0 to 1: which of a kind's devices are free, where there are too many for all to be. */
  offset: number;
}

/** Of one kind of device. More would slow a MILP down far more than they could improve it. */
const MOST_FREE_COLUMNS = 20_000;
const DIFFERENT = 0.02;

/** The bounds that hold a model at the point `x` outside a neighbourhood. `relaxed` is the relaxation's point. */
export function boundsWithin(model: SpanModel, area: Neighbourhood, x: Float64Array, relaxed: Float64Array): Bounds {
  const { program, span } = model;
  const bounds = boundsOf(program);
  const hold = (j: number, value = x[j]): void => {
    bounds.lower[j] = bounds.upper[j] = value;
  };
  for (let j = 0; j < x.length; j++)
    if (program.columnHour[j] < area.startHour || program.columnHour[j] >= area.endHour) hold(j);
  for (const { kind, model: built, columns } of model.kinds) {
    const [first, end] = columns;
    const freeCount = (MOST_FREE_COLUMNS * span.hours) / (area.endHour - area.startHour);
    if (kind.isRecourse || built.binaries || !kind.buses || end - first <= freeCount) continue;
    const firstFree = first + area.offset * (end - first - freeCount);
    for (let j = first; j < end; j++) if (j < firstFree || j >= firstFree + freeCount) hold(j);
  }
  for (const columns of model.binaries()) {
    const isFree = new Uint8Array(columns.length);
    const free = (from: number, to: number): unknown => isFree.fill(1, Math.max(0, from), to);
    columns.forEach((j, hour) => {
      if (Math.abs(x[j] - relaxed[j]) > DIFFERENT) free(hour - area.reachHours, hour + area.reachHours + 1);
      if (hour > 0 && Math.abs(x[j] - x[columns[hour - 1]]) > 0.5)
        free(hour - area.switchHours, hour + area.switchHours);
    });
    if (area.reachHours < Infinity)
      for (const [hour, j] of columns.entries()) if (!isFree[hour]) hold(j, Math.round(x[j]));
  }
  return bounds;
}
