// The devices' Schur complement on the network rows: S = Σ F·G·Fᵀ, where G = C·D·Cᵀ − Z·Zᵀ is that of one device on its
// ports, Z is the ports' part of its factor L, and F holds the network rows' factors. It goes terminal by terminal, so
// that what a terminal's devices couple at that same terminal is summed before F is applied.
// Only the lower triangle of each G is used, with half its diagonal: a diagonal block of S must be added to its transpose.
import { fieldOf, integer } from "./batch";
import { BatchField, CoupledField, CROSS_TARGET_BYTES, GroupField, PAIR_BYTES, VisitField } from "./layout";
import { add, both, clear, mul, pair, setPair, sub, tail } from "./pairs";

let blockCount = 0;
/** `CoupledField` records, and one more that marks the ends. */
let blocks = changetype<StaticArray<i32>>(0);
let terminals = 0;
/** For each network block, and each of their rows, the number among the coupled ones. */
let coupledOf = changetype<StaticArray<i32>>(0);
let blockOfRow = changetype<StaticArray<i32>>(0);
/** Fᵀ: for each terminal, the address of its factors in all the rows. */
let factorsAt = changetype<StaticArray<usize>>(0);
/** For the terminal in hand: the sum of G within it, by block and block, and of G·Fᵀ, by block and network row. */
let own = changetype<StaticArray<f64>>(0);
let projected = changetype<StaticArray<f64>>(0);
let isTouched = changetype<StaticArray<i32>>(0);
/** For the device in hand: its factor, one row of G, a record for each port, and where the entries of a row go. */
let factor = changetype<StaticArray<f64>>(0);
let row = changetype<StaticArray<f64>>(0);
let ports: usize = 0;
let ownTargets: usize = 0;
let crossTargets: usize = 0;

@unmanaged
class Port {
  /** Its block, or −1 if it lies at another terminal. */
  ownBlock: i32 = 0;
  /** Where its targets start in the two lists. */
  firstOwn: usize = 0;
  firstCross: usize = 0;
}

/** A port's entry in `row`, and its place in a row of `own` or `projected`, as byte offsets. */
@unmanaged
class Target {
  from: usize = 0;
  to: usize = 0;
}

const OWN_TARGET_BYTES: usize = 8;

/** `own`, `projected` and `isTouched` must be all zeros, and are left so. A port needs the room of a pair, and there is one more. */
export function setComplement(
  count: i32,
  blocksAt: StaticArray<i32>,
  terminalCount: i32,
  coupledOfAt: StaticArray<i32>,
  blockOfRowAt: StaticArray<i32>,
  factorsOfTerminal: StaticArray<usize>,
  ownAt: StaticArray<f64>,
  projectedAt: StaticArray<f64>,
  isTouchedAt: StaticArray<i32>,
  factorAt: StaticArray<f64>,
  rowAt: StaticArray<f64>,
  portsAt: usize,
  ownTargetsAt: usize,
  crossTargetsAt: usize,
): void {
  blockCount = count;
  blocks = blocksAt;
  terminals = terminalCount;
  coupledOf = coupledOfAt;
  blockOfRow = blockOfRowAt;
  factorsAt = factorsOfTerminal;
  own = ownAt;
  projected = projectedAt;
  isTouched = isTouchedAt;
  factor = factorAt;
  row = rowAt;
  ports = portsAt;
  ownTargets = ownTargetsAt;
  crossTargets = crossTargetsAt;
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

/** Copies one lane of a batch's factor, times a scale. */
function loadFactor(group: usize, batch: usize, lane: usize, scale: f64): void {
  const target = factor;
  const source = batch + fieldOf(group, GroupField.FactorAt) + 8 * lane;
  const entries = <i32>integer(fieldOf(group, GroupField.FactorStart), fieldOf(group, GroupField.Rows));
  for (let k = 0; k < entries; k++) target[k] = scale * load<f64>(source + <usize>k * PAIR_BYTES);
}

function listTargets(group: usize, batch: usize, lane: usize, terminal: i32): void {
  const slots = batch + fieldOf(group, GroupField.SlotsAt);
  const count = <i32>fieldOf(group, GroupField.Ports);
  let ownEnd = ownTargets;
  let crossEnd = crossTargets;
  for (let p = 0; p <= count; p++) {
    const port = portAt(ports, p);
    port.firstOwn = ownEnd;
    port.firstCross = crossEnd;
    if (p === count) break;
    const slot = <u32>integer(slots, 2 * <usize>p + lane);
    const networkBlock = <i32>(slot / <u32>terminals);
    const portTerminal = <i32>slot - networkBlock * terminals;
    const block = coupledOf[networkBlock];
    port.ownBlock = portTerminal === terminal ? block : -1;
    if (portTerminal === terminal) {
      changetype<Target>(ownEnd).from = 8 * <usize>p;
      changetype<Target>(ownEnd).to = 8 * <usize>block;
      ownEnd += OWN_TARGET_BYTES;
      continue;
    }
    for (let i = blockField(block, CoupledField.FirstRow); i < blockField(block + 1, CoupledField.FirstRow); i += 2) {
      const factors = pair(factorsOf(portTerminal), i);
      changetype<Target>(crossEnd).from = 8 * <usize>p;
      changetype<Target>(crossEnd).to = 8 * <usize>i;
      v128.store(crossEnd + OWN_TARGET_BYTES, factors);
      if (v128.any_true(factors)) crossEnd += CROSS_TARGET_BYTES;
    }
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
  const weight = load<f64>(batch + BatchField.Weight * PAIR_BYTES + 8 * lane);
  loadFactor(group, batch, lane, Math.sqrt(weight));
  listTargets(group, batch, lane, terminal);
  const g = changetype<usize>(row);
  const diagonal = batch + fieldOf(group, GroupField.PortDiagonalAt) + 8 * lane;
  for (let p = 0, count = <i32>fieldOf(group, GroupField.Ports); p < count; p++) {
    const block = portAt(ports, p).ownBlock;
    if (block < 0) continue;
    const first = portAt(ports, writeRow(group, p));
    const end = portAt(ports, p + 1);
    row[p] = (row[p] + weight * load<f64>(diagonal + <usize>p * PAIR_BYTES)) / 2;
    isTouched[block] = 1;
    for (
      let at = first.firstOwn, last = end.firstOwn, sums = changetype<usize>(ownRow(block));
      at < last;
      at += OWN_TARGET_BYTES
    ) {
      const to = sums + changetype<Target>(at).to;
      store<f64>(to, load<f64>(to) + load<f64>(g + changetype<Target>(at).from));
    }
    if (first.firstCross === end.firstCross) continue;
    for (
      let at = first.firstCross, last = end.firstCross, sums = changetype<usize>(projectedRow(block));
      at < last;
      at += CROSS_TARGET_BYTES
    ) {
      const to = sums + changetype<Target>(at).to;
      const entry = v128.load64_splat(g + changetype<Target>(at).from);
      v128.store(to, add(v128.load(to), mul(entry, v128.load(at + OWN_TARGET_BYTES))));
    }
  }
}

/** Applies F on both sides to one block's row of the sums, and clears it. */
function flushBlock(block: i32, factors: StaticArray<f64>, complement: StaticArray<f64>): void {
  const ownSums = ownRow(block);
  const projectedSums = projectedRow(block);
  const firstCoupled = blockField(block, CoupledField.FirstCoupled);
  for (
    let i = firstCoupledRow(block), end = blockField(block + 1, CoupledField.FirstRow), blockOf = blockOfRow;
    i < end;
    i += 2
  )
    setPair(projectedSums, i, add(pair(projectedSums, i), mul(both(ownSums[blockOf[i]]), pair(factors, i))));
  clear(tail(ownSums, firstCoupled), block + 1 - firstCoupled);
  const sums = tail(projectedSums, firstCoupledRow(block));
  const length = blockField(block + 1, CoupledField.FirstRow) - firstCoupledRow(block);
  for (let i = 0; i < blockField(block, CoupledField.Rows); i++) {
    const scale = factors[blockField(block, CoupledField.FirstRow) + i];
    const target = tail(complement, blockField(block, CoupledField.ComplementAt) + i * length);
    if (scale !== 0) addPairs(target, sums, scale, 0, length);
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
