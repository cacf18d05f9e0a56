import type { Generator, Load } from "../../../solver/case/schema.js";
import type { Network, RawBus } from "./network.js";
import type { RawRecord } from "./record.js";

/** The default of PT and, negated, of PB. */
const NO_LIMIT_MW = 9999;

export function loadAt(id: string, bus: RawBus, mw: number, isOn: boolean, network: Network): Load[] {
  if (mw === 0) return [];
  const inService = isOn && bus.isConnected;
  return [{ id: network.uniqueId(id), bus: bus.id, mw: Number(mw.toPrecision(12)), ...(!inService && { inService }) }];
}

/** Each record with its bus, and a label that is the bus alone where no other record shares it. */
function labelled(records: RawRecord[], network: Network): { record: RawRecord; bus: RawBus; label: string }[] {
  const buses = records.map((record) => network.busOf(record, "I"));
  const counts = new Map<RawBus, number>();
  for (const bus of buses) counts.set(bus, (counts.get(bus) ?? 0) + 1);
  return records.map((record, k) => {
    const bus = buses[k];
    return { record, bus, label: counts.get(bus) === 1 ? bus.id : `${bus.id}-${record.text("ID") || 1}` };
  });
}

/** The constant-power, constant-current and constant-admittance parts are all given in MW at nominal voltage. */
export function readLoads(records: RawRecord[], network: Network): Load[] {
  return labelled(records, network).flatMap(({ record, bus, label }) => {
    const isOn = record.code("STATUS", 0, 1, 1) === 1;
    const mw = record.number("PL", 0) + record.number("IP", 0) + record.number("YP", 0);
    const distributedMw = record.number("DGENP", 0);
    if (distributedMw !== 0) network.findings.remark("Distributed generation became negative loads", `DG${label}`);
    return [
      ...loadAt(`D${label}`, bus, mw, isOn, network),
      ...loadAt(`DG${label}`, bus, -distributedMw, isOn && record.number("DGENF", 0) !== 0, network),
    ];
  });
}

export function readShunts(records: RawRecord[], network: Network): Load[] {
  return labelled(records, network).flatMap(({ record, bus, label }) =>
    loadAt(`Shunt${label}`, bus, record.number("GL", 0), record.code("STATUS", 0, 1, 1) === 1, network),
  );
}

/** A power flow does not use PT and PB, so files often leave them at their defaults. */
export function readUnit(record: RawRecord, network: Network): Generator {
  const { findings } = network;
  const bus = network.busOf(record, "I");
  const id = network.uniqueId(`G${bus.id}-${record.text("ID") || 1}`);
  const inService = record.code("STAT", 0, 1, 1) === 1 && bus.isConnected;
  const maxMw = record.number("PT", NO_LIMIT_MW);
  let minMw = record.number("PB", -NO_LIMIT_MW);
  if (maxMw >= NO_LIMIT_MW) findings.remark("Check the maximum of units whose PT is 9999 MW or more, the default", id);
  if (minMw <= -NO_LIMIT_MW) {
    findings.remark("A PB of −9999 MW or less, the default, became 0, or PG where that is negative", id);
    minMw = Math.min(0, record.number("PG", 0));
  }
  if (minMw > maxMw) findings.remark("PB was above PT, and was lowered to it", id);
  minMw = Math.min(minMw, maxMw);
  return {
    id,
    bus: bus.id,
    ...(record.number("WMOD", 0) !== 0 && { kind: "Renewable" }),
    ...(minMw !== 0 && { minMw }),
    maxMw,
    ...(!inService && { inService }),
  };
}
