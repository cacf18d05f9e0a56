// The devices' Schur complement on the network rows: S = Σ F·G·Fᵀ, where G = C·D·Cᵀ − Z·Zᵀ is that of one device on its
// ports, Z is the ports' part of its factor L, and F holds the network rows' factors. It goes terminal by terminal, so
// that what a terminal's devices couple at that same terminal is summed before F is applied.
// Only the lower triangle of each G is used, with half its diagonal: a diagonal block of S must be added to its transpose.
import { fieldOf, integer, weightsOf } from "./batch";
import { CoupledField, GroupField, PAIR_BYTES, VisitField } from "./layout";
import { add, addScaled, both, clear, mul, pair, setPair, sub, tail } from "./pairs";

let blockCount = 0;
/** `CoupledField` records, and one more that marks the ends. */
let blocks = changetype<StaticArray<i32>>(0);
let terminals = 0;
/** For each network block, its number among the coupled ones. */
let coupledOf = changetype<StaticArray<i32>>(0);
/** Fᵀ: for each terminal, the address of its factors in all the rows. */
let factorsAt = changetype<StaticArray<usize>>(0);
/** For the terminal in hand: the sum of G within it, by block and block, and of G·Fᵀ, by block and network row. */
let own = changetype<StaticArray<f64>>(0);
let projected = changetype<StaticArray<f64>>(0);
let isTouched = changetype<StaticArray<i32>>(0);
/** For the device in hand: its factor, one row of G, and a record for each port. */
let factor = changetype<StaticArray<f64>>(0);
let row = changetype<StaticArray<f64>>(0);
let ports: usize = 0;

@unmanaged
class Port {
  block: i32 = 0;
  terminal: i32 = 0;
  firstRow: i32 = 0;
  endRow: i32 = 0;
}

/** `own`, `projected` and `isTouched` must be all zeros, and are left so. A port needs the room of a pair. */
export function setComplement(
  count: i32,
  blocksAt: StaticArray<i32>,
  terminalCount: i32,
  coupledOfAt: StaticArray<i32>,
  factorsOfTerminal: StaticArray<usize>,
  ownAt: StaticArray<f64>,
  projectedAt: StaticArray<f64>,
  isTouchedAt: StaticArray<i32>,
  factorAt: StaticArray<f64>,
  rowAt: StaticArray<f64>,
  portsAt: usize,
): void {
  blockCount = count;
  blocks = blocksAt;
  terminals = terminalCount;
  coupledOf = coupledOfAt;
  factorsAt = factorsOfTerminal;
  own = ownAt;
  projected = projectedAt;
  isTouched = isTouchedAt;
  factor = factorAt;
  row = rowAt;
  ports = portsAt;
}

function blockField(block: i32, field: CoupledField): i32 {
  return blocks[block * CoupledField.Count + field];
}

function portAt(first: usize, port: i32): Port {
  return changetype<Port>(first + <usize>port * PAIR_BYTES);
}

function factorsOf(terminal: i32): StaticArray<f64> {
  return changetype<StaticArray<f64>>(factorsAt[terminal]);
}

/** The row of `own` for a block, indexed by block. */
function ownRow(block: i32): StaticArray<f64> {
  return tail(own, blockField(block, CoupledField.OwnAt) - blockField(block, CoupledField.FirstCoupled));
}

function firstCoupledRow(block: i32): i32 {
  return blockField(blockField(block, CoupledField.FirstCoupled), CoupledField.FirstRow);
}

/** The row of `projected` for a block, indexed by network row. */
function projectedRow(block: i32): StaticArray<f64> {
  return tail(projected, blockField(block, CoupledField.ProjectedAt) - firstCoupledRow(block));
}

/** sums += scale · values, between two even indices. */
function addPairs(sums: StaticArray<f64>, values: StaticArray<f64>, scale: f64, first: i32, end: i32): void {
  for (let k = first; k < end; k += 2) setPair(sums, k, add(pair(sums, k), mul(both(scale), pair(values, k))));
}

function loadDevice(group: usize, batch: usize, lane: usize): void {
  const target = factor;
  const source = batch + fieldOf(group, GroupField.FactorAt) + 8 * lane;
  const entries = <i32>integer(fieldOf(group, GroupField.FactorStart), fieldOf(group, GroupField.Rows));
  for (let k = 0; k < entries; k++) target[k] = load<f64>(source + <usize>k * PAIR_BYTES);
  const slots = batch + fieldOf(group, GroupField.SlotsAt);
  for (let p = 0, count = <i32>fieldOf(group, GroupField.Ports); p < count; p++) {
    const slot = <u32>integer(slots, 2 * <usize>p + lane);
    const networkBlock = <i32>(slot / <u32>terminals);
    const port = portAt(ports, p);
    port.block = coupledOf[networkBlock];
    port.terminal = <i32>slot - networkBlock * terminals;
    port.firstRow = blockField(port.block, CoupledField.FirstRow);
    port.endRow = blockField(port.block + 1, CoupledField.FirstRow);
  }
}

/** The column of Z that an update names, indexed by port. */
function columnOfUpdate(updates: usize, k: usize): StaticArray<f64> {
  return tail(factor, load<i32>(updates + 8 * k));
}

/** Writes row `p` of −Z·Zᵀ up to the diagonal, and returns the first port of it that may not be 0. */
function writeRow(group: usize, p: i32): i32 {
  const g = row;
  const updates = fieldOf(group, GroupField.PortUpdates);
  const starts = fieldOf(group, GroupField.PortUpdateStart);
  const end = integer(starts, <usize>p + 1);
  let k = integer(starts, <usize>p);
  if (k === end) {
    g[p] = 0;
    return p;
  }
  // The updates come in order of their first ports, which are even. The loops may run one port past the diagonal.
  const first = <i32>integer(updates, 2 * k + 1);
  const widest = columnOfUpdate(updates, k++);
  for (let q = first, scale = both(-widest[p]); q <= p; q += 2) setPair(g, q, mul(scale, pair(widest, q)));
  while (k < end) {
    const from = <i32>integer(updates, 2 * k + 1);
    const a = columnOfUpdate(updates, k);
    if (k + 3 < end && <i32>integer(updates, 2 * k + 7) === from) {
      const b = columnOfUpdate(updates, k + 1);
      const c = columnOfUpdate(updates, k + 2);
      const d = columnOfUpdate(updates, k + 3);
      for (let q = from, sa = both(a[p]), sb = both(b[p]), sc = both(c[p]), sd = both(d[p]); q <= p; q += 2) {
        const sum = add(add(mul(sa, pair(a, q)), mul(sb, pair(b, q))), add(mul(sc, pair(c, q)), mul(sd, pair(d, q))));
        setPair(g, q, sub(pair(g, q), sum));
      }
      k += 4;
    } else {
      addPairs(g, a, -a[p], from, p + 1);
      k++;
    }
  }
  return first;
}

/** Adds the rows of a device's G that belong to its ports at one terminal. */
function addDevice(group: usize, batch: usize, lane: usize, terminal: i32): void {
  loadDevice(group, batch, lane);
  const g = row;
  const records = ports;
  const weight = lane === 0 ? f64x2.extract_lane(weightsOf(batch), 0) : f64x2.extract_lane(weightsOf(batch), 1);
  const diagonal = batch + fieldOf(group, GroupField.PortDiagonalAt) + 8 * lane;
  for (let p = 0, count = <i32>fieldOf(group, GroupField.Ports); p < count; p++) {
    if (portAt(records, p).terminal !== terminal) continue;
    const block = portAt(records, p).block;
    const ownSums = ownRow(block);
    const projectedSums = projectedRow(block);
    const first = writeRow(group, p);
    g[p] = (g[p] + load<f64>(diagonal + <usize>p * PAIR_BYTES)) / 2;
    isTouched[block] = 1;
    for (let q = first; q <= p; q++) {
      const port = portAt(records, q);
      if (port.terminal === terminal) ownSums[port.block] += weight * g[q];
      else addPairs(projectedSums, factorsOf(port.terminal), weight * g[q], port.firstRow, port.endRow);
    }
  }
}

/** Applies F on both sides to one block's row of the sums, and clears it. */
function flushBlock(block: i32, factors: StaticArray<f64>, complement: StaticArray<f64>): void {
  const ownSums = ownRow(block);
  const projectedSums = projectedRow(block);
  for (let other = blockField(block, CoupledField.FirstCoupled); other <= block; other++) {
    const end = blockField(other + 1, CoupledField.FirstRow);
    if (ownSums[other] !== 0)
      addPairs(projectedSums, factors, ownSums[other], blockField(other, CoupledField.FirstRow), end);
    ownSums[other] = 0;
  }
  const sums = tail(projectedSums, firstCoupledRow(block));
  const length = blockField(block + 1, CoupledField.FirstRow) - firstCoupledRow(block);
  for (let i = 0; i < blockField(block, CoupledField.Rows); i++) {
    const scale = factors[blockField(block, CoupledField.FirstRow) + i];
    if (scale !== 0)
      addScaled(tail(complement, blockField(block, CoupledField.ComplementAt) + i * length), sums, scale, length);
  }
  clear(sums, length);
  isTouched[block] = 0;
}

/** Adds the rows of S that come from the ports at one terminal, given the devices that have some. */
export function addTerminalComplement(terminal: i32, visits: usize, count: i32, complement: StaticArray<f64>): void {
  for (let k = 0, visit = visits; k < count; k++, visit += 4 * VisitField.Count)
    addDevice(
      integer(visit, VisitField.Group),
      integer(visit, VisitField.Batch),
      integer(visit, VisitField.Lane),
      terminal,
    );
  for (let block = 0; block < blockCount; block++)
    if (isTouched[block]) flushBlock(block, factorsOf(terminal), complement);
}
