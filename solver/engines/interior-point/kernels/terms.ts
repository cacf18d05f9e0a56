// The entries of the KKT matrix ⎡ A·D·Aᵀ + Dₛ   Aₕ ⎤, where h are the dense columns, apart from the products of two
//                               ⎣ Aₕᵀ          −Hₕ ⎦  network rows. Each is a fixed coefficient times a weight.
// An unknown is a row, or the row count plus a dense column's number.
import { bandCount, centres, followers, radii } from "./bands";
import { denseColumns, denseCount, placeOf, weights } from "./kkt";
import { BandWeight, TERM_BYTES } from "./layout";
import { addBlockColumn, blockOf, direction, firstRowOf, hasRows, terminalOf } from "./network-blocks";
import { indexOf, strideAt, values } from "./pattern";
import { entryColumn, entryStart, entryValue, plainCount, plainRows } from "./rows";
import { DUAL_REGULARISATION } from "./tile";
import { columnCount, lower, rowCount, upper } from "./variables";

const NONE = -1;
/** The terminal of a term that is one entry between two unknowns. */
export const SINGLE = -1;

/** One entry, or the entries between an unknown and all the rows of a block. */
@unmanaged
export class Term {
  coefficient: f64 = 0;
  weight: i32 = 0;
  unknown: i32 = 0;
  /** Another unknown, or a block. */
  other: i32 = 0;
  /** Which column of the block's factors it multiplies. */
  terminal: i32 = 0;
  index: i32 = 0;
  stride: i32 = 0;
}

export let termCount = 0;
let terms: usize = 0;
/** The entries of each column, as linked lists. */
let head = changetype<StaticArray<i32>>(0);
let next = changetype<StaticArray<i32>>(0);
let rowOf = changetype<StaticArray<i32>>(0);

export function setTerms(count: i32, termsAt: usize): void {
  termCount = count;
  terms = termsAt;
}

export function termAt(k: i32): Term {
  return changetype<Term>(terms + <usize>k * TERM_BYTES);
}

function list(unknown: i32, other: i32, terminal: i32, coefficient: f64, weight: i32): void {
  const term = termAt(termCount++);
  if (terms === 0) return;
  term.unknown = unknown;
  term.other = other;
  term.terminal = terminal;
  term.coefficient = coefficient;
  term.weight = weight;
}

/** Lists the terms between an unknown and the rows of a column from its entry `first` on, and the network block that the column feeds. */
function tie(unknown: i32, column: i32, first: i32, scale: f64, weight: i32): void {
  for (let k = first; k !== NONE; k = next[k]) list(unknown, rowOf[k], SINGLE, scale * entryValue[k], weight);
  if (direction[column] !== 0 && hasRows(blockOf[column]))
    list(unknown, blockOf[column], terminalOf(column), scale * direction[column], weight);
}

function linkEntriesByColumn(): void {
  for (let j = 0; j < columnCount; j++) head[j] = NONE;
  for (let i = 0; i < plainCount; i++)
    for (let k = entryStart[i]; k < entryStart[i + 1]; k++) {
      rowOf[k] = plainRows[i];
      next[k] = head[entryColumn[k]];
      head[entryColumn[k]] = k;
    }
}

/**
 * Writes the terms to `termsAt`, unless that is 0, and returns their number.
 * It needs room for two integers per column, and two per entry of the plain rows.
 */
export function listTerms(
  termsAt: usize,
  unknownOf: StaticArray<i32>,
  headAt: StaticArray<i32>,
  nextAt: StaticArray<i32>,
  rowOfAt: StaticArray<i32>,
): i32 {
  const one = columnCount + rowCount;
  setTerms(0, termsAt);
  head = headAt;
  next = nextAt;
  rowOf = rowOfAt;
  linkEntriesByColumn();
  for (let j = 0; j < columnCount; j++) unknownOf[j] = NONE;
  for (let dense = 0; dense < denseCount; dense++) {
    unknownOf[denseColumns[dense]] = rowCount + dense;
    list(rowCount + dense, rowCount + dense, SINGLE, -1, denseColumns[dense]);
    tie(rowCount + dense, denseColumns[dense], head[denseColumns[dense]], 1, one);
  }
  for (let band = 0, first = one + 1; band < bandCount; band++, first += BandWeight.Count) {
    const follower = followers[band];
    tie(unknownOf[centres[band]], follower, head[follower], 1, first + BandWeight.Centre);
    tie(unknownOf[radii[band]], follower, head[follower], 1, first + BandWeight.Radius);
    list(unknownOf[centres[band]], unknownOf[radii[band]], SINGLE, -1, first + BandWeight.Cross);
  }
  for (let i = 0; i < plainCount; i++) {
    const row = plainRows[i];
    const slack = columnCount + row;
    if (lower[slack] === upper[slack]) list(row, row, SINGLE, DUAL_REGULARISATION, one);
    else list(row, row, SINGLE, 1, slack);
    for (let k = entryStart[i]; k < entryStart[i + 1]; k++)
      if (unknownOf[entryColumn[k]] === NONE) tie(row, entryColumn[k], k, entryValue[k], entryColumn[k]);
  }
  return termCount;
}

/** Finds where each term goes, once the unknowns have their places. */
export function locateTerms(): void {
  for (let k = 0; k < termCount; k++) {
    const term = termAt(k);
    const place = placeOf[term.unknown];
    const otherPlace = placeOf[term.terminal === SINGLE ? term.other : firstRowOf(term.other)];
    term.index = indexOf(place, otherPlace);
    term.stride = place > otherPlace ? 0 : strideAt(place);
  }
}

export function addTerms(): void {
  const entries = changetype<StaticArray<f64>>(values);
  for (let k = 0; k < termCount; k++) {
    const term = termAt(k);
    const value = term.coefficient * weights[term.weight];
    if (term.terminal === SINGLE) entries[term.index] += value;
    else addBlockColumn(term.other, term.terminal, value, term.index, term.stride);
  }
}
