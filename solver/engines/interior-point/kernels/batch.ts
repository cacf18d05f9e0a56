// Access to the batches of devices that `layout.ts` describes, and the vectors that their kernels share.
import { BatchField, ColumnField, GroupField, PAIR_BYTES, RowField } from "./layout";

export const COLUMN_RECORD: usize = ColumnField.Count * PAIR_BYTES;
export const ROW_RECORD: usize = RowField.Count * PAIR_BYTES;

/** By slot: what the network's multipliers pay for an injection, or their step. */
export let slotPrices = changetype<StaticArray<f64>>(0);
/** By slot: where the devices sum their injections, or their right-hand sides. */
export let slotSums = changetype<StaticArray<f64>>(0);
/** Two vectors over the rows and ports of a batch. `sums` is all zeros between calls. */
export let multipliers: usize = 0;
export let sums: usize = 0;

export function setDeviceVectors(
  slotPricesAt: StaticArray<f64>,
  slotSumsAt: StaticArray<f64>,
  multipliersAt: usize,
  sumsAt: usize,
): void {
  slotPrices = slotPricesAt;
  slotSums = slotSumsAt;
  multipliers = multipliersAt;
  sums = sumsAt;
}

/** One of an array of 32-bit integers. */
export function integer(array: usize, index: usize): usize {
  return <usize>load<u32>(array + index * 4);
}

export function fieldOf(group: usize, field: GroupField): usize {
  return integer(group, <usize>field);
}

/** A field of the record of a column or a row. */
export function get(record: usize, field: i32): v128 {
  return v128.load(record + <usize>field * PAIR_BYTES);
}

export function set(record: usize, field: i32, value: v128): void {
  v128.store(record + <usize>field * PAIR_BYTES, value);
}

export function weightsOf(batch: usize): v128 {
  return get(batch, BatchField.Weight);
}

export function firstColumnOf(batch: usize): usize {
  return batch + BatchField.Count * PAIR_BYTES;
}

/** It is also where the columns end. */
export function firstRowOf(group: usize, batch: usize): usize {
  return batch + fieldOf(group, GroupField.RowsAt);
}

/** It is also where the rows end. */
export function firstEntryOf(group: usize, batch: usize): usize {
  return batch + fieldOf(group, GroupField.EntriesAt);
}

export function batchesEnd(group: usize): usize {
  return (
    fieldOf(group, GroupField.FirstBatch) + fieldOf(group, GroupField.Batches) * fieldOf(group, GroupField.BatchBytes)
  );
}

const CACHE_LINE_BYTES: usize = 64;
const MOST_PRELOAD_BYTES: usize = 1 << 18;

/** Reads a batch into the cache in one sweep, which memory serves much faster than the kernels' own order of access. */
export function preload(batch: usize, bytes: usize): void {
  let bits: u32 = 0;
  for (let at = batch, end = batch + min(bytes, MOST_PRELOAD_BYTES); at < end; at += CACHE_LINE_BYTES)
    bits |= load<u32>(at);
  // The compiler would drop loads that nothing uses.
  store<u32>(multipliers, bits);
}

/** Fills the ports of `multipliers` from `slotPrices`. */
export function gatherPrices(group: usize, batch: usize): void {
  const prices = slotPrices;
  const ports = multipliers + fieldOf(group, GroupField.Rows) * PAIR_BYTES;
  const slots = batch + fieldOf(group, GroupField.SlotsAt);
  for (let port: usize = 0, count = fieldOf(group, GroupField.Ports); port < count; port++)
    v128.store(
      ports + port * PAIR_BYTES,
      f64x2(prices[<i32>integer(slots, 2 * port)], prices[<i32>integer(slots, 2 * port + 1)]),
    );
}

/** Moves the ports of `sums` into `slotSums`, weighted. */
export function scatterSums(group: usize, batch: usize): void {
  const totals = slotSums;
  const weights = weightsOf(batch);
  const ports = sums + fieldOf(group, GroupField.Rows) * PAIR_BYTES;
  const slots = batch + fieldOf(group, GroupField.SlotsAt);
  for (let port: usize = 0, count = fieldOf(group, GroupField.Ports); port < count; port++) {
    const value = f64x2.mul(weights, v128.load(ports + port * PAIR_BYTES));
    v128.store(ports + port * PAIR_BYTES, f64x2.splat(0));
    totals[<i32>integer(slots, 2 * port)] += f64x2.extract_lane(value, 0);
    totals[<i32>integer(slots, 2 * port + 1)] += f64x2.extract_lane(value, 1);
  }
}
