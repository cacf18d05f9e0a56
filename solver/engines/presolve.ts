import type { Program } from "./program.js";

/** A column with less room than this is fixed. */
export const LEAST_WIDTH = 1e-9;
/** A row that is missed by no more than this, as values from an earlier solve may miss it, counts as met. */
const ROUNDING = 1e-5;
const MOST_PASSES = 12;

export interface Bounds {
  lower: Float64Array;
  upper: Float64Array;
}

export function boundsOf({ lower, upper, columnCount }: Program): Bounds {
  return {
    lower: Float64Array.from(lower.slice(0, columnCount)),
    upper: Float64Array.from(upper.slice(0, columnCount)),
  };
}

/**
 * Narrows the bounds by the sparse rows that have one free column or no room to spare (Andersen and Andersen, 1995).
 * Returns 1 for each row that the bounds then imply, or undefined if a row cannot be met.
 */
export function propagateBounds(program: Program, { lower, upper }: Bounds): Uint8Array | undefined {
  const { rowStart, entryColumn, entryValue, rowLower, rowUpper, rowKind, rowCount } = program;
  const isImplied = new Uint8Array(rowCount);
  for (let pass = 0, hasChanged = true; hasChanged && pass < MOST_PASSES; pass++) {
    hasChanged = false;
    for (let row = 0; row < rowCount; row++) {
      if (isImplied[row] || rowKind[row] === "network") continue;
      let [least, most, freeCount, lastFree] = [0, 0, 0, 0];
      for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
        const [j, value] = [entryColumn[k], entryValue[k]];
        least += value * (value > 0 ? lower[j] : upper[j]);
        most += value * (value > 0 ? upper[j] : lower[j]);
        if (upper[j] - lower[j] >= LEAST_WIDTH) [freeCount, lastFree] = [freeCount + 1, k];
      }
      const [roomAbove, roomBelow] = [rowUpper[row] - least, most - rowLower[row]];
      if (Math.min(roomAbove, roomBelow) < -ROUNDING) return undefined;
      if (least >= rowLower[row] - LEAST_WIDTH && most <= rowUpper[row] + LEAST_WIDTH) isImplied[row] = 1;
      else if (Math.min(roomAbove, roomBelow) < LEAST_WIDTH) {
        // A forcing row: every column stands at the bound that takes the row towards its limit.
        for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
          const j = entryColumn[k];
          if (entryValue[k] > 0 === roomAbove < roomBelow) upper[j] = lower[j];
          else lower[j] = upper[j];
        }
        [isImplied[row], hasChanged] = [1, true];
      } else if (freeCount === 1) {
        const [j, value] = [entryColumn[lastFree], entryValue[lastFree]];
        const [roomUp, roomDown] = value > 0 ? [roomAbove, roomBelow] : [roomBelow, roomAbove];
        const [from, to] = [lower[j], upper[j]];
        upper[j] = Math.min(to, from + roomUp / Math.abs(value));
        lower[j] = Math.min(upper[j], Math.max(from, to - roomDown / Math.abs(value)));
        [isImplied[row], hasChanged] = [1, true];
      }
    }
  }
  return isImplied;
}
