import { scaled } from "../../../presentation/spreadsheet/units.js";
import type { Link } from "../../../solver/case/schema.js";
import type { Network, RawBus } from "./network.js";
import type { RawRecord } from "./record.js";

const CURRENT_CONTROL = 2;
const POWER_CONVERTER = 2;

function linkBetween(
  head: RawRecord,
  [from, to]: RawBus[],
  isClosed: boolean,
  network: Network,
): Omit<Link, "limitMw"> {
  const id = network.uniqueId(`DC ${head.text("NAME") || `${from.id}-${to.id}`}`);
  if (from.id === to.id) head.fault(`the DC line starts and ends at bus ${from.id}`);
  const inService = isClosed && from.isConnected && to.isConnected;
  return { id, from: from.id, to: to.id, ...(!inService && { inService }) };
}

/** The file gives the scheduled power, or current in A, and no rating. */
export function twoTerminalLink([head, ...converters]: RawRecord[], network: Network): Link {
  const [mode, setting] = [head.code("MDC", 0, 2, 0), Math.abs(head.number("SETVL"))];
  const limitMw = mode === CURRENT_CONTROL ? scaled(setting, Math.abs(head.number("VSCHD")) / 1000) : setting;
  const ends = converters.map((converter) => network.busOf(converter, "IP"));
  const link = linkBetween(head, ends, mode !== 0, network);
  network.findings.remark(
    "Two-terminal DC lines have no rating in the file, so their links carry up to the scheduled power, from rectifier to inverter",
    link.id,
  );
  return { ...link, limitMw, reverseLimitMw: 0 };
}

/** The smaller converter's rating holds both ways. */
export function vscLink([head, ...converters]: RawRecord[], network: Network): Link {
  const types = converters.map((converter) => converter.code("TYPE", 0, 3, 1));
  const ends = converters.map((converter) => network.busOf(converter, "IBUS"));
  const link = linkBetween(head, ends, head.code("MDC", 0, 1, 1) === 1 && !types.includes(0), network);
  const ratedMw = Math.min(...converters.map((converter) => Math.abs(converter.number("SMAX", 0)) || Infinity));
  if (ratedMw < Infinity) return { ...link, limitMw: ratedMw };
  network.findings.remark("VSC lines without a rating carry up to their scheduled power, either way", link.id);
  return { ...link, limitMw: Math.abs(converters[types.indexOf(POWER_CONVERTER)]?.number("DCSET") ?? 0) };
}
