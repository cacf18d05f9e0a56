import { byId } from "../../case/records.js";
import type { Switched } from "../../engines/program.js";
import type { ChoiceTables, DeviceKind, DeviceModel } from "../device.js";
import { type FleetLimits, mostChargeMw, mostDischargeMw } from "../fleet-limits.js";
import type { Rows } from "../rows.js";
import { Layout, NO_COLUMN, type Series } from "../series.js";
import type { Span } from "../span.js";
import { PRICE_SWING } from "../state.js";
import { energyRangeAt, fleetModes, powerRanges } from "./fleet-modes.js";

/** Stored energy can be made up over several hours, so its cost curves less than that of one hour's power. */
const ENERGY_CURVATURE_SHARE = 0.3;

/** Vehicles that travel together, or a stationary battery. Each scenario schedules them anew. */
export const fleets: DeviceKind = {
  name: "fleets",
  series: ["chargeMw", "dischargeMw", "energyMwh"],
  isRecourse: false,
  isIn: () => true,
  layout: (grid, part) => new Layout(grid.fleets.length, part),
  buses: (grid) => grid.fleets.flatMap(({ bus, trips = [] }) => bus ?? trips.map(({ to }) => to)),
  add(span) {
    const models = span.grid.scenarios.map((_, s) => new Fleets(span, s));
    return {
      fixChoices: (tables) => models.forEach((model) => void model.fixChoices(tables)),
      exclusions: () => models.flatMap((model) => model.exclusions()),
      addValidInequalities: () => models.forEach((model) => void model.addValidInequalities()),
    };
  },
  choices: fleetModes,
  report: (grid, plan, s, round) => ({
    fleets: byId(grid.fleets, ({ maxMwh }, f) => {
      const { hours } = grid.study;
      // The rules hold within a thousandth of a small battery.
      const digits = maxMwh > 0 && maxMwh < 1 ? Math.min(12, 6 - Math.floor(Math.log10(maxMwh))) : undefined;
      const { series } = plan.scenarios[s];
      return Object.fromEntries(fleets.series.map((name) => [name, round(series[name], f * hours, hours, digits)]));
    }),
  }),
};

/** The fleets of one scenario, with their modes relaxed until they are fixed. A power that must be 0 has no column. */
class Fleets implements DeviceModel {
  private readonly span: Span;
  private readonly s: number;
  private readonly charges: Series;
  private readonly discharges: Series;
  private readonly energies: Series;
  private readonly rows: Rows;
  private modes?: Uint8Array;

  constructor(span: Span, s: number) {
    const { grid } = span;
    const { fleetAt, weight } = grid.scenarios[s];
    const layout = fleets.layout(grid, span);
    this.span = span;
    this.s = s;
    [this.charges, this.discharges, this.energies] = fleets.series.map((name) => span.series(name, s, layout));
    this.rows = span.rowsOf(`fleets ${s}`, grid.fleets.length);
    const state = span.addState({
      series: this.energies,
      rows: this.rows,
      isPower: false,
      crosses: (f) => !fleetAt(f).fixedChargeMw,
      range: (f, hour) => energyRangeAt(fleetAt(f), hour, this.modes?.subarray(f * grid.study.hours)),
      curvature: (f) => {
        const { costQuadratic, minMwh, maxMwh } = grid.fleets[f];
        const curvature = Math.max(costQuadratic, PRICE_SWING / Math.max(1e-3, maxMwh - minMwh));
        return ENERGY_CURVATURE_SHARE * Math.max(1e-4, weight) * curvature;
      },
      periodicStart: (f) => fleetAt(f).initialMwh,
    });
    layout.forEachDevice((f, startHour, endHour) => {
      const fleet = fleetAt(f);
      const { efficiency, drivenMwh, initialMwh } = fleet;
      this.addPowerAndEnergy(f, fleet);
      for (let hour = startHour; hour < endHour && !fleet.fixedChargeMw; hour++) {
        const [energy, energyBefore] = [this.energies.at(f, hour), state.before(f, hour)];
        const [charge, discharge] = [this.charges.at(f, hour), this.discharges.at(f, hour)];
        // (11), (16), (31): E[t] = E[t−1] + η·c[t] − d[t] − driven[t]
        this.rows.of(f).equal(
          "energyBalance",
          hour,
          [
            [1, energy],
            [-1, energyBefore],
            [-efficiency, charge],
            [1, discharge],
          ],
          (hour === 0 ? initialMwh : 0) - drivenMwh[hour],
        );
      }
    });
  }

  /** (13)-(15) */
  fixChoices(tables: ChoiceTables | undefined): void {
    const { lower, upper } = this.span.program;
    this.modes = tables?.[this.s];
    this.forEachChoice((f, hour, fleet, charge, discharge) => {
      const { chargeMw, dischargeMw } = powerRanges(fleet, hour, this.modes?.[f * this.span.horizonHours + hour]);
      if (charge !== NO_COLUMN) [lower[charge], upper[charge]] = chargeMw;
      if (discharge !== NO_COLUMN) [lower[discharge], upper[discharge]] = dischargeMw;
    });
  }

  exclusions(): Switched[][] {
    const exclusions: Switched[][] = [];
    this.forEachChoice((_f, _hour, fleet, charge, discharge) => {
      const powers = [
        { column: charge, least: fleet.minChargeMw },
        { column: discharge, least: fleet.minDischargeMw },
      ].filter(({ column }) => column !== NO_COLUMN);
      if (powers.length > 1 || powers[0].least > 0) exclusions.push(powers);
    });
    return exclusions;
  }

  /** Charging and discharging must each fit the battery without the other, which leaves less room to do both at once. */
  addValidInequalities(): void {
    this.forEachChoice((f, hour, { leastMwh, mostMwh, initialMwh, efficiency }, charge, discharge) => {
      if (charge === NO_COLUMN || discharge === NO_COLUMN) return;
      const energy = this.energies.at(f, hour);
      const rows = this.rows.of(f);
      rows.atMost(
        "dischargeFits",
        hour,
        [
          [1, energy],
          [1, discharge],
        ],
        Math.max(mostMwh[hour], mostMwh[hour - 1] ?? initialMwh),
      );
      rows.atLeast(
        "chargeFits",
        hour,
        [
          [1, energy],
          [-efficiency, charge],
        ],
        Math.min(leastMwh[hour], leastMwh[hour - 1] ?? initialMwh),
      );
    });
  }

  /** Visits each hour in which the policy leaves a fleet a choice. */
  private forEachChoice(
    visit: (f: number, hour: number, fleet: FleetLimits, charge: number, discharge: number) => void,
  ): void {
    const { fleetAt } = this.span.grid.scenarios[this.s];
    this.energies.layout.forEachHour((f, hour) => {
      const [charge, discharge] = [this.charges.at(f, hour), this.discharges.at(f, hour)];
      if ((charge !== NO_COLUMN || discharge !== NO_COLUMN) && !fleetAt(f).fixedChargeMw)
        visit(f, hour, fleetAt(f), charge, discharge);
    });
  }

  /** (14)-(17) as bounds, and (19): a plugged-in hour costs a·(c² + d²) + b_c·c + b_d·d + fixed. */
  private addPowerAndEnergy(f: number, fleet: FleetLimits): void {
    const { span, s } = this;
    const { program, grid } = span;
    const { weight } = grid.scenarios[s];
    const { costQuadratic, chargeCost, dischargeCost, costFixed } = grid.fleets[f];
    const { leastMwh, mostMwh, fixedChargeMw } = fleet;
    const fixedMwh = fixedChargeMw && storedMwh(fleet, fixedChargeMw);
    const addPower = (hour: number, leastMw: number, mostMw: number, cost: number): number =>
      mostMw > 0 ? program.addColumn(hour, leastMw, mostMw, weight * cost, weight * costQuadratic) : NO_COLUMN;
    for (let hour = span.startHour; hour < span.endHour; hour++) {
      const energy = program.addColumn(hour, fixedMwh?.[hour] ?? leastMwh[hour], fixedMwh?.[hour] ?? mostMwh[hour]);
      this.energies.set(f, hour, energy);
      const busId = fleet.bus[hour];
      if (busId === undefined) continue;
      const fixedMw = fixedChargeMw?.[hour];
      const charge = addPower(hour, fixedMw ?? 0, fixedMw ?? mostChargeMw(fleet, hour), chargeCost);
      const discharge = addPower(hour, 0, mostDischargeMw(fleet, hour), dischargeCost);
      const bus = grid.network.indexOf(busId);
      span.inject(this.charges.set(f, hour, charge), s, bus, -1);
      span.inject(this.discharges.set(f, hour, discharge), s, bus, 1);
      program.constant += weight * costFixed;
    }
  }
}

/** The energy at the end of each hour of a fleet whose charging is given. */
function storedMwh({ initialMwh, efficiency, drivenMwh }: FleetLimits, chargeMw: number[]): number[] {
  let mwh = initialMwh;
  return chargeMw.map((mw, hour) => {
    mwh += efficiency * mw - drivenMwh[hour];
    return mwh;
  });
}
