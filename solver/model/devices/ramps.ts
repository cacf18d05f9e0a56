import type { LinkShares } from "../../engines/interior-point/block.js";
import type { DeviceKind, DeviceModel } from "../device.js";
import type { Grid } from "../grid.js";
import { NO_COLUMN, type Range, type Series } from "../series.js";
import type { Span } from "../span.js";
import { PRICE_SWING, type State } from "../state.js";
import { givesSpinningReserve } from "./spinning-reserve.js";
import { isCommitted, unitLayout, unitRows, unitSeries } from "./units.js";

const NEGLIGIBLE_MW = 1e-6;
/** Once any ramp is broken, those that use this share of their limit are added too: they tend to be next. */
const NEAR_SHARE = 0.5;

/** (7), (8): −rampDown ≤ p[t] − p[t−1] ≤ rampUp in the base case, added where a trial schedule needs it. */
export const ramps: DeviceKind = {
  name: "ramps",
  series: [],
  isRecourse: false,
  isIn: (grid) => grid.hasBaseCase,
  layout: unitLayout,
  add: (span) => new Ramps(span),
};

class Ramps implements DeviceModel {
  private readonly span: Span;
  private readonly outputs: Series;
  private readonly state: State;
  /** 1 for each unit and later hour whose row has been added. */
  private readonly hasRow: Uint8Array;
  /** The units whose limits are narrower than their range. */
  private readonly slowUnits = new Set<number>();
  private readonly upMw: number[] = [];
  private readonly downMw: number[] = [];

  constructor(span: Span) {
    const { grid } = span;
    const [base] = grid.scenarios;
    this.span = span;
    this.outputs = unitSeries(span, "outputMw");
    this.hasRow = new Uint8Array(this.outputs.layout.size);
    const limitsReserve = new Set<number>();
    this.outputs.layout.forEachDevice((g) => {
      const { rampUpMw = Infinity, rampDownMw = Infinity } = grid.units[g];
      const rangeMw = isCommitted(grid, g) ? 0 : widestRangeMw(grid, g);
      this.upMw[g] = Math.min(rampUpMw, rangeMw + 1);
      this.downMw[g] = Math.min(rampDownMw, rangeMw + 1);
      if (Math.min(rampUpMw, rampDownMw) < rangeMw) this.slowUnits.add(g);
      if (rampUpMw < rangeMw && givesSpinningReserve(grid, g)) limitsReserve.add(g);
    });
    this.state = span.addState({
      series: this.outputs,
      rows: unitRows(span),
      isPower: true,
      // No limit holds into or out of an outage.
      crosses: (g, hour) => this.slowUnits.has(g) && !base.isOut(g, hour - 1) && !base.isOut(g, hour),
      range: (g, hour) => [base.leastMw(g, hour), base.mostMw(g, hour)],
      curvature: (g) => {
        const { costQuadratic, minMw, maxMw } = grid.units[g];
        return Math.max(1e-4, base.weight) * Math.max(costQuadratic, PRICE_SWING / Math.max(1, maxMw - minMw));
      },
      rangeBefore: (g, mw) => (limitsReserve.has(g) ? undefined : [mw - this.upMw[g], mw + this.downMw[g]]),
      isLazy: (g) => !limitsReserve.has(g),
    });
    for (const g of this.slowUnits) this.state.before(g, span.startHour);
    for (const g of limitsReserve) this.addReserveRows(g);
  }

  addViolatedRows(x: Float64Array): number {
    const { span, outputs, hasRow, upMw, downMw } = this;
    const { columns } = outputs;
    const near: { g: number; hour: number }[] = [];
    let worstMw = 0;
    for (const g of this.slowUnits) {
      let before = this.state.before(g, span.startHour);
      for (
        let hour = span.startHour, at = outputs.layout.at(g, hour);
        hour < span.endHour;
        before = columns[at++], hour++
      ) {
        if (hasRow[at] || before === NO_COLUMN || columns[at] === NO_COLUMN) continue;
        const riseMw = x[columns[at]] - x[before];
        if (riseMw <= NEAR_SHARE * upMw[g] && -riseMw <= NEAR_SHARE * downMw[g]) continue;
        worstMw = Math.max(worstMw, riseMw - upMw[g], -riseMw - downMw[g]);
        near.push({ g, hour });
      }
    }
    if (worstMw <= NEGLIGIBLE_MW) return 0;
    for (const { g, hour } of near) {
      const [output, outputBefore] = [outputs.at(g, hour), this.state.before(g, hour)];
      unitRows(span)
        .of(g)
        .between(
          "ramp",
          hour,
          [
            [1, output],
            [-1, outputBefore],
          ],
          ...this.riseRangeMw(g),
        );
      hasRow[outputs.layout.at(g, hour)] = 1;
    }
    return worstMw;
  }

  linkShares(x: Float64Array): LinkShares {
    const { span, outputs, state } = this;
    const units = span.grid.units.length;
    const shares = {
      least: new Float64Array(units).fill(-Infinity),
      most: new Float64Array(units).fill(Infinity),
      exit: new Float64Array(units),
    };
    if (span.edges !== "linked") return shares;
    for (const g of state.devicesAcross(span.startHour)) {
      if (this.hasRow[outputs.layout.at(g, span.startHour)] || !state.rules.isLazy?.(g)) continue;
      shares.least[g] = -this.downMw[g] - x[outputs.at(g, span.startHour)];
      shares.most[g] = this.upMw[g] - x[outputs.at(g, span.startHour)];
    }
    for (const g of state.devicesAcross(span.endHour)) shares.exit[g] = -x[outputs.at(g, span.endHour - 1)];
    return shares;
  }

  addLinks(entry: number[], exit: number[]): void {
    const { span, outputs, state } = this;
    for (const g of entry) {
      state.addEntryLink(g, outputs.at(g, span.startHour), this.riseRangeMw(g));
      this.hasRow[outputs.layout.at(g, span.startHour)] = 1;
    }
    for (const g of exit) state.addExitLink(g);
  }

  private riseRangeMw(g: number): Range {
    return [-this.downMw[g], this.upMw[g]];
  }

  /** p[t] + r[t] − p[t−1] ≤ rampUp: spinning reserve r must be within the unit's reach too. */
  private addReserveRows(g: number): void {
    const { span, outputs } = this;
    const spinning = unitSeries(span, "spinningMw");
    for (let hour = span.startHour; hour < span.endHour; hour++) {
      const [output, reserve, outputBefore] = [outputs.at(g, hour), spinning.at(g, hour), this.state.before(g, hour)];
      if (reserve === NO_COLUMN || outputBefore === NO_COLUMN) continue;
      unitRows(span)
        .of(g)
        .atMost(
          "ramp",
          hour,
          [
            [1, output],
            [1, reserve],
            [-1, outputBefore],
          ],
          this.upMw[g],
        );
    }
  }
}

/** Over the whole horizon, so that neighbouring spans agree on it. */
function widestRangeMw({ scenarios: [base], units, study }: Grid, g: number): number {
  let [leastMw, mostMw] = [Infinity, -Infinity];
  for (let hour = units[g].profile === undefined ? 0 : study.hours - 1; hour >= 0; hour--) {
    leastMw = Math.min(leastMw, base.leastMw(g, hour));
    mostMw = Math.max(mostMw, base.mostMw(g, hour));
  }
  return mostMw - leastMw;
}
