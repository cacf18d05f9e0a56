import type { SpanModel } from "../../model/span-model.js";
import type { State } from "../../model/state.js";

/** One device's state in the hour that two neighbours share. */
export interface SharedState {
  state: State;
  device: number;
}

/** (38): the states shared at a cut, in an order that every model which holds or touches the cut agrees on. */
export function sharedAt({ span }: SpanModel, cutHour: number): SharedState[] {
  return span.states.flatMap((state) => state.devicesAcross(cutHour).map((device) => ({ state, device })));
}

/** The value of each column to the hour after a cut inside a model: −Σ a·y over that hour's rows. */
export function multipliersAt({ program }: SpanModel, cutHour: number, y: Float64Array): Float64Array {
  const { rowCount, rowHour, rowStart, entryColumn, entryValue } = program;
  const multipliers = new Float64Array(program.columnCount);
  for (let row = 0; row < rowCount; row++)
    for (let k = rowStart[row]; k < rowStart[row + 1] && rowHour[row] === cutHour; k++)
      multipliers[entryColumn[k]] -= entryValue[k] * y[row];
  return multipliers;
}
