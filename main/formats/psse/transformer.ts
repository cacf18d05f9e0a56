import { type CorrectionTables, corrected, type Impedance } from "./correction.js";
import type { Network, RawBus } from "./network.js";
import type { RawRecord } from "./record.js";

const PAIRS = ["1-2", "2-3", "3-1"];
/** The STAT that takes only the first, the second or the third winding out of service. */
const STATUS_WITHOUT = [4, 2, 3];

interface Winding {
  record: RawRecord;
  bus: RawBus;
  /** Off-nominal turns ratio, in per unit of the bus's base voltage. */
  ratio: number;
  shiftDeg: number;
}

/** By CW, WINDV is in per unit of the bus's base voltage (1), in kV (2), or in per unit of NOMV (3). */
function readWinding(record: RawRecord, bus: RawBus, cw: number): Winding {
  const nominalKv = record.number("NOMV", 0);
  const needsBase = cw === 2 || (cw === 3 && nominalKv !== 0);
  if (needsBase && !(bus.baseKv > 0)) record.fault(`CW is ${cw}, which needs the base voltage of bus ${bus.id}`);
  // MATPOWER's save2psse writes 0 for a nominal ratio.
  const given = record.number("WINDV", 0) || (cw === 2 ? bus.baseKv : 1);
  const ratio = needsBase ? (given * (cw === 3 ? nominalKv : 1)) / bus.baseKv : given;
  if (!(ratio > 0)) record.fault(`the turns ratio must be above 0, but WINDV is ${given}`);
  return { record, bus, ratio, shiftDeg: record.number("ANG", 0) };
}

/**
 * On the system's base power. By CZ, R and X are on that base (1), on the windings' own (2), or the load loss in W and
 * the impedance's magnitude on the windings' own (3). The base voltage is always the windings', which the ratios carry.
 */
function readImpedance(record: RawRecord, pair: string, cz: number, baseMva: number): Impedance {
  let [r, x] = [record.number(`R${pair}`, 0), record.number(`X${pair}`)];
  if (cz === 1) return { r, x };
  const windingMva = record.number(`SBASE${pair}`, baseMva);
  if (!(windingMva > 0)) record.fault(`SBASE${pair} must be above 0, not ${windingMva}`);
  if (cz === 3) {
    r /= 1e6 * windingMva;
    if (Math.abs(r) > Math.abs(x)) record.fault(`the load loss R${pair} is more than the impedance X${pair} allows`);
    x = Math.sign(x) * Math.sqrt(x * x - r * r);
  }
  return { r: (r * baseMva) / windingMva, x: (x * baseMva) / windingMva };
}

/** Z₁ = (Z₁₂ + Z₃₁ − Z₂₃) / 2, and so on in turn. */
function starOf(pairs: Impedance[]): Impedance[] {
  return pairs.map((own, k) => {
    const [opposite, before] = [pairs[(k + 1) % 3], pairs[(k + 2) % 3]];
    return { r: (own.r + before.r - opposite.r) / 2, x: (own.x + before.x - opposite.x) / 2 };
  });
}

/**
 * The impedance lies between two ideal transformers t₁:1 and 1:t₂, so at nominal voltages the flow is
 * (δ₁ − δ₂ − ANG) / (X·t₁·t₂). Three windings become three such branches to a star point, where t₂ = 1.
 */
export function addTransformer(lines: RawRecord[], network: Network, tables: CorrectionTables): void {
  const [head, impedances, ...windingLines] = lines;
  const [cw, cz] = [head.code("CW", 1, 3, 1), head.code("CZ", 1, 3, 1)];
  const windings = windingLines.map((record, k) => readWinding(record, network.busOf(head, "IJK"[k]), cw));
  const id = network.uniqueId(`T${windings.map(({ bus }) => bus.id).join("-")}-${head.text("CKT") || 1}`);
  const status = head.code("STAT", 0, windings.length === 2 ? 1 : 4, 1);
  const pairOf = (pair: string): Impedance => readImpedance(impedances, pair, cz, network.baseMva);
  const correct = (impedance: Impedance, k: number): Impedance => {
    const { record, ratio, shiftDeg } = windings[k];
    const number = record.number("TAB", 0);
    const points = tables.get(number);
    if (number !== 0 && !points)
      network.findings.remark(
        "Transformers whose correction table is missing or unfit keep their nominal impedance",
        id,
      );
    return points ? corrected(impedance, points, ratio, shiftDeg) : impedance;
  };
  const [first, second] = windings;
  if (windings.length === 2) {
    const reactance = correct(pairOf("1-2"), 0).x * first.ratio * second.ratio;
    const branch = { id, from: first.bus, to: second.bus, reactance, shiftDeg: first.shiftDeg, isClosed: status === 1 };
    network.addLine(branch, first.record);
    return;
  }
  const pairs = PAIRS.map(pairOf);
  const legs = head.number("ZCOD", 0) === 1 ? starOf(pairs.map(correct)) : starOf(pairs).map(correct);
  const star = network.addStarBus(id, head.text("NAME"), first.bus);
  windings.forEach(({ record, bus, ratio, shiftDeg }, k) => {
    const isClosed = status !== 0 && status !== STATUS_WITHOUT[k];
    const reactance = legs[k].x * ratio;
    network.addLine({ id: `${id} W${k + 1}`, from: bus, to: star, reactance, shiftDeg, isClosed }, record);
  });
}
