import type { LinkShares } from "../engines/interior-point/block.js";
import { NO_COLUMN, type Span } from "./span.js";

const NEGLIGIBLE_MW = 1e-6;
/** Once any ramp is broken, those that use this share of their limit are added too: they tend to be next. */
const NEAR_SHARE = 0.5;

/** (7), (8): −rampDown ≤ p[t] − p[t−1] ≤ rampUp in the base case, added where a trial schedule needs it. */
export class Ramps {
  /** The rows added so far, by unit and later hour. */
  readonly rows: Int32Array;
  /** With copied edges, the column of each unit's output in the hour before the span. */
  readonly copies: Int32Array;
  private readonly span: Span;
  private readonly outputs: Int32Array;
  /** The units whose limits are narrower than their range. */
  private readonly slowUnits: number[];
  private readonly upMw: number[];
  private readonly downMw: number[];

  constructor(span: Span, outputs: Int32Array) {
    const { grid, startHour, program } = span;
    const [base] = span.worlds;
    this.span = span;
    this.outputs = outputs;
    this.rows = span.table(grid.units.length);
    const rangeMw = grid.units.map((_, g) => (base.scenario ? 0 : widestRangeMw(span, g)));
    this.upMw = grid.units.map(({ rampUpMw = Infinity }, g) => Math.min(rampUpMw, rangeMw[g] + 1));
    this.downMw = grid.units.map(({ rampDownMw = Infinity }, g) => Math.min(rampDownMw, rangeMw[g] + 1));
    this.slowUnits = [...grid.units.keys()].filter((g) => Math.min(this.upMw[g], this.downMw[g]) < rangeMw[g]);
    this.copies = new Int32Array(grid.units.length).fill(NO_COLUMN);
    if (span.edges === "copied")
      for (const g of this.unitsAcross(startHour))
        this.copies[g] = program.addColumn(startHour, base.leastMw(g, startHour - 1), base.mostMw(g, startHour - 1));
  }

  /** The units that a ramp limit ties across the start of an hour. None holds into or out of an outage. */
  unitsAcross(hour: number): number[] {
    const [base] = this.span.worlds;
    if (hour === 0 || hour === this.span.grid.study.hours) return [];
    return this.slowUnits.filter((g) => !base.isOut(g, hour - 1) && !base.isOut(g, hour));
  }

  addViolatedRows(x: Float64Array): number {
    const { span, outputs, rows, upMw, downMw } = this;
    const near: { g: number; hour: number; columns: number[] }[] = [];
    let worstMw = 0;
    for (const g of this.slowUnits)
      for (let hour = span.startHour, at = span.at(g, hour); hour < span.endHour; hour++, at++) {
        const before = hour === span.startHour ? this.copies[g] : outputs[at - 1];
        if (rows[at] !== NO_COLUMN || before === NO_COLUMN || outputs[at] === NO_COLUMN) continue;
        const riseMw = x[outputs[at]] - x[before];
        if (riseMw <= NEAR_SHARE * upMw[g] && -riseMw <= NEAR_SHARE * downMw[g]) continue;
        worstMw = Math.max(worstMw, riseMw - upMw[g], -riseMw - downMw[g]);
        near.push({ g, hour, columns: [outputs[at], before] });
      }
    if (worstMw <= NEGLIGIBLE_MW) return 0;
    for (const { g, hour, columns } of near) this.addRow("chain", g, hour, columns);
    return worstMw;
  }

  linkShares(x: Float64Array): LinkShares {
    const { span, outputs, rows } = this;
    const units = span.grid.units.length;
    const shares = {
      least: new Float64Array(units).fill(-Infinity),
      most: new Float64Array(units).fill(Infinity),
      exit: new Float64Array(units),
    };
    if (span.edges !== "linked") return shares;
    for (const g of this.unitsAcross(span.startHour)) {
      const at = span.at(g, span.startHour);
      if (rows[at] !== NO_COLUMN) continue;
      shares.least[g] = -this.downMw[g] - x[outputs[at]];
      shares.most[g] = this.upMw[g] - x[outputs[at]];
    }
    for (const g of this.unitsAcross(span.endHour)) shares.exit[g] = -x[outputs[span.at(g, span.endHour - 1)]];
    return shares;
  }

  addLinks(entry: number[], exit: number[]): void {
    const { span, outputs } = this;
    for (const g of entry) this.addRow("entry", g, span.startHour, [outputs[span.at(g, span.startHour)]]);
    for (const g of exit)
      span.program.addRow(
        { kind: "exit", hour: span.endHour, group: g },
        0,
        0,
        [outputs[span.at(g, span.endHour - 1)]],
        [-1],
      );
  }

  private addRow(kind: "chain" | "entry", g: number, hour: number, columns: number[]): void {
    this.rows[this.span.at(g, hour)] = this.span.program.addRow(
      { kind, hour, group: g },
      -this.downMw[g],
      this.upMw[g],
      columns,
      [1, -1],
    );
  }
}

/** Over the whole horizon, so that neighbouring spans agree on it. */
function widestRangeMw({ worlds: [base], grid }: Span, g: number): number {
  let [leastMw, mostMw] = [Infinity, -Infinity];
  for (let hour = grid.units[g].profile === undefined ? 0 : grid.study.hours - 1; hour >= 0; hour--) {
    leastMw = Math.min(leastMw, base.leastMw(g, hour));
    mostMw = Math.max(mostMw, base.mostMw(g, hour));
  }
  return mostMw - leastMw;
}
