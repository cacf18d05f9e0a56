import { lagrangianBound, minimum, reducedCosts } from "../../engines/lagrangian.js";
import type { Program } from "../../engines/program.js";

const SWEEPS = 2;

/**
 * A proven bound from any multipliers, such as those of a restriction, which lacks many rows. Coordinate ascent first
 * moves each sparse row's multiplier to the best of the points at which it, or a column's reduced cost, changes sign.
 */
export function ascendedBound(program: Program, start: Float64Array): number {
  const { rowCount, rowKind, rowStart, rowLower, rowUpper, entryColumn, entryValue, quadratic, lower, upper } = program;
  const y = new Float64Array(rowCount);
  y.set(start);
  const reduced = reducedCosts(program, y);
  const termsAfter = (row: number, step: number): number => {
    let terms = minimum(0, y[row] + step, rowLower[row], rowUpper[row]);
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
      const j = entryColumn[k];
      terms += minimum(quadratic[j], reduced[j] - step * entryValue[k], lower[j], upper[j]);
    }
    return terms;
  };
  for (let sweep = 0; sweep < SWEEPS; sweep++)
    for (let row = 0; row < rowCount; row++) {
      if (rowKind[row] === "network") continue;
      const [first, end] = [rowStart[row], rowStart[row + 1]];
      let [bestStep, most] = [0, termsAfter(row, 0)];
      for (let k = first; k <= end; k++) {
        const step = k < end ? reduced[entryColumn[k]] / entryValue[k] : -y[row];
        const terms = termsAfter(row, step);
        if (terms > most) [bestStep, most] = [step, terms];
      }
      y[row] += bestStep;
      for (let k = first; k < end; k++) reduced[entryColumn[k]] -= bestStep * entryValue[k];
    }
  return lagrangianBound(program, y);
}
