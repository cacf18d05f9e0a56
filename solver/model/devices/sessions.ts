import { byId } from "../../case/records.js";
import type { Session } from "../../case/schema.js";
import type { DeviceKind, Rounder } from "../device.js";
import type { Grid } from "../grid.js";
import type { Rows, Term } from "../rows.js";
import { Layout, NO_COLUMN, Series } from "../series.js";
import { gainRangeKwh, hasNoChoice, immediateChargeKw, KW_PER_MW, pluggedShare, stayOf } from "../session-limits.js";
import type { Span } from "../span.js";
import { PRICE_SWING, type State } from "../state.js";

/** Charging sessions, in kW and kWh of one vehicle. One schedule serves the base case and all scenarios. */
export const sessions: DeviceKind = {
  name: "sessions",
  series: ["sessionChargeKw", "sessionDischargeKw"],
  isRecourse: false,
  isIn: (grid) => grid.sessions.length > 0,
  layout: (grid, part) => new Layout(grid.sessions.length, part, (k) => stayOf(grid.sessions[k])),
  buses: (grid) => (grid.fixedSessionMw ? [] : grid.sessions.map(({ bus }) => bus)),
  add(span) {
    if (!span.grid.fixedSessionMw) new Sessions(span).addAll();
    return {};
  },
  report(grid, plan, s, round) {
    if (s > 0) return {};
    const { sessionChargeKw, sessionDischargeKw } = plan.scenarios[0].series;
    const layout = sessions.layout(grid, plan);
    return {
      sessions: byId(grid.sessions, (session, k): Record<string, number[]> => {
        const { startHour, endHour } = stayOf(session);
        const [first, hours] = [layout.at(k, startHour), endHour - startHour];
        if (!sessionChargeKw) return { chargeKw: immediateSeriesKw(session, round) };
        const chargeKw = round(sessionChargeKw, first, hours, digitsOf(session));
        const dischargeKw = dischargeKwOf(grid, session)
          ? round(sessionDischargeKw, first, hours, digitsOf(session))
          : [];
        return dischargeKw.some(Boolean) ? { chargeKw, dischargeKw } : { chargeKw };
      }),
    };
  },
};

/** Enough that all of a row's vehicles together are right to the watt. */
function digitsOf({ count = 1 }: Session): number {
  return Math.max(5, 4 + Math.ceil(Math.log10(count)));
}

function immediateSeriesKw(session: Session, round: Rounder): number[] {
  const { startHour, endHour } = stayOf(session);
  const chargeKw = new Float64Array(endHour - startHour).map((_, k) => immediateChargeKw(session, startHour + k));
  return round(chargeKw, 0, chargeKw.length, digitsOf(session));
}

function dischargeKwOf({ policy }: Grid, { maxDischargeKw = 0 }: Session): number {
  return policy === "v2g" ? maxDischargeKw : 0;
}

/** Lets a column draw from a bus in every scenario. */
type Draw = (column: number, bus: number, mwPerUnit: number) => void;

/** With several scenarios, the sessions of a bus and hour are summed into one column, and only that is copied to each. */
function summedDraw(span: Span): { draw: Draw; addSums(): void } {
  const { program } = span;
  const blockAt = span.addBlocks();
  const reachMw = new Map<number, { hour: number; bus: number; mw: number }>();
  const factorsOf = span.terminalBuses.map((_, k) => new Float64Array(program.terminals).fill(1, k, k + 1));
  return {
    draw(column, bus, mwPerUnit) {
      const hour = program.columnHour[column];
      const slot = span.slotOf(blockAt(hour), bus);
      const reach = reachMw.get(slot) ?? { hour, bus, mw: 1 };
      reach.mw += Math.abs(mwPerUnit) * program.upper[column];
      reachMw.set(slot, reach);
      program.inject(column, slot, -mwPerUnit);
    },
    addSums() {
      for (const [slot, { hour, bus, mw }] of reachMw) {
        const total = program.addColumn(hour, -mw, mw);
        program.inject(total, slot, 1);
        program.addNetworkRow(blockAt(hour), 0, 0, factorsOf[slot % program.terminals]);
        for (let s = 0; s < span.networkScenarios; s++) span.inject(span.copyOf(total), s, bus, -1);
      }
    },
  };
}

class Sessions {
  private readonly span: Span;
  private readonly charges: Series;
  private readonly discharges: Series;
  /** The energy gained since arrival, at the end of each hour after which it matters. */
  private readonly gains: Series;
  private readonly rows: Rows;
  private readonly state: State;

  constructor(span: Span) {
    const { grid } = span;
    const layout = sessions.layout(grid, span);
    this.span = span;
    this.charges = span.series("sessionChargeKw", 0, layout);
    this.discharges = span.series("sessionDischargeKw", 0, layout);
    this.gains = new Series(layout);
    this.rows = span.rowsOf("sessions", grid.sessions.length);
    this.state = span.addState({
      series: this.gains,
      rows: this.rows,
      isPower: false,
      crosses: (k, hour) => {
        const session = grid.sessions[k];
        return session.start < hour && hour < session.end && !hasNoChoice(session, dischargeKwOf(grid, session) > 0);
      },
      range: (k, hour) => gainRangeKwh(grid.sessions[k], dischargeKwOf(grid, grid.sessions[k]), hour),
      curvature: (k) => {
        const { count = 1, energyKwh, maxGainKwh = energyKwh, maxDrainKwh = 0 } = grid.sessions[k];
        return (PRICE_SWING * count) / KW_PER_MW / Math.max(1, maxGainKwh + maxDrainKwh);
      },
    });
  }

  addAll(): void {
    const { span } = this;
    const summed = span.networkScenarios > 1 ? summedDraw(span) : undefined;
    const draw: Draw = summed?.draw ?? ((column, bus, mwPerUnit) => span.inject(column, 0, bus, -mwPerUnit));
    this.charges.layout.forEachDevice((k, startHour, endHour) => this.addSession(k, startHour, endHour, draw));
    summed?.addSums();
  }

  private addSession(k: number, startHour: number, endHour: number, draw: Draw): void {
    const { span, charges, discharges, gains, rows } = this;
    const { program, grid } = span;
    const session = grid.sessions[k];
    const { end, energyKwh, maxChargeKw, efficiency = 1, maxDrainKwh = 0, maxGainKwh = energyKwh } = session;
    const [bus, mwPerKw] = [grid.network.indexOf(session.bus), (session.count ?? 1) / KW_PER_MW];
    const maxDischargeKw = dischargeKwOf(grid, session);
    if (hasNoChoice(session, maxDischargeKw > 0)) {
      for (let hour = startHour; hour < endHour; hour++) {
        const kw = immediateChargeKw(session, hour);
        const charge = charges.set(k, hour, program.addColumn(hour, kw, kw));
        if (mwPerKw > 0) draw(charge, bus, mwPerKw);
      }
      return;
    }
    // A gain that only rises cannot leave its range on the way, so it is needed only where a cut may fall.
    const tracksGain = maxDischargeKw > 0 || span.edges !== "linked";
    const gainOnEntry = startHour > session.start ? this.state.before(k, startHour) : NO_COLUMN;
    let gained: Term[] = [[1, gainOnEntry]];
    rows.of(k);
    for (let hour = startHour; hour < endHour; hour++) {
      const share = pluggedShare(session, hour);
      const charge = charges.set(k, hour, program.addColumn(hour, 0, share * maxChargeKw));
      draw(charge, bus, mwPerKw);
      gained.push([efficiency, charge]);
      if (maxDischargeKw > 0) {
        const wear = mwPerKw * (session.dischargeCost ?? 0);
        const discharge = discharges.set(k, hour, program.addColumn(hour, 0, share * maxDischargeKw, wear));
        draw(discharge, bus, -mwPerKw);
        gained.push([-1, discharge]);
        // c / maxCharge + d / maxDischarge ≤ share
        rows.atMost(
          "sharedHour",
          hour,
          [
            [1, charge],
            [maxChargeKw / maxDischargeKw, discharge],
          ],
          share * maxChargeKw,
        );
      }
      // gain[t] = gain[t−1] + η·c[t] − d[t], which is at least the energy on leaving
      if (hour + 1 >= end) rows.between("sessionEnergy", hour, gained, energyKwh, maxGainKwh);
      else if (tracksGain || hour + 1 === endHour) {
        const gain = gains.set(k, hour, program.addColumn(hour, maxDischargeKw > 0 ? -maxDrainKwh : 0, maxGainKwh));
        gained.push([-1, gain]);
        rows.equal("sessionEnergy", hour, gained, 0);
        gained = [[1, gain]];
      }
    }
  }
}
