import { own } from "../../solver/case/records.js";
import { billFor, netCostOf } from "../bills.js";
import { busLabel } from "../bus-label.js";
import { countOf, type EvPool, type EvRow, isPool, poolSeries } from "../ev-rows.js";
import { ACTIVITY_LABELS, activityAt, evCountLabel, stateOfCharge } from "../fleets.js";
import {
  formatEnergy,
  formatMoney,
  formatMw,
  formatNumber,
  formatPercent,
  formatPower,
  formatPrice,
  formatQuantity,
  formatVehicles,
} from "../format.js";
import { momentLabel } from "../hour-range.js";
import type { Palette } from "../palette.js";
import type { FleetTrack, ScenarioView } from "../scenario-view.js";
import { gainedKwh, pluggedShareAt, type SessionTrack } from "../sessions.js";
import type { TooltipRow } from "./drawing.js";

export function describeFleetHour(
  { result }: ScenarioView,
  track: FleetTrack,
  hour: number,
  palette: Palette,
): TooltipRow[] {
  const { fleet, stops, chargeMw, dischargeMw, energyMwh } = track;
  const { bus, trip, drivenMwh } = stops[hour];
  const activity = activityAt(track, hour);
  const amounts = {
    charging: formatPower(chargeMw[hour]),
    feeding: formatPower(dischargeMw[hour]),
    idle: formatMw(0),
    driving: formatEnergy(drivenMwh * track.drivingRatio),
  };
  const journey = trip === undefined ? undefined : fleet.trips?.[trip];
  const [before, after] = [hour - 1, hour].map((at) => formatPercent(stateOfCharge(track, at)));
  return [
    { label: ACTIVITY_LABELS[activity], value: amounts[activity], colour: palette[activity] },
    journey
      ? { label: "Trip", value: `${busLabel(journey.from)} → ${busLabel(journey.to)}` }
      : { label: "Plugged in at", value: busLabel(bus ?? "") },
    { label: "State of charge", value: before === after ? after : `${before} → ${after}`, colour: palette.stored },
    { label: "Stored at the hour's end", value: formatEnergy(energyMwh[hour]) },
    ...(bus === undefined
      ? []
      : [{ label: "Price at the bus", value: formatPrice(own(result.buses, bus)?.price[hour]) }]),
  ];
}

const powerRows = (charge: string, discharge: string, palette: Palette): TooltipRow[] => [
  { label: ACTIVITY_LABELS.charging, value: charge, colour: palette.charging },
  { label: ACTIVITY_LABELS.feeding, value: discharge, colour: palette.feeding },
];

/** For one of the vehicles that the session stands for. */
function describeSessionHour(view: ScenarioView, track: SessionTrack, hour: number, palette: Palette): TooltipRow[] {
  const { session, firstHour, count, chargeKw, dischargeKw } = track;
  const k = hour - firstHour;
  const power = (kw = 0): string => `${formatQuantity(kw)} kW`;
  const energy = (kwh: number): string => `${formatQuantity(kwh)} kWh`;
  const now =
    pluggedShareAt(session, hour) > 0
      ? [
          ...powerRows(power(chargeKw[k]), power(dischargeKw?.[k]), palette),
          { label: "Gained by the hour's end", value: energy(gainedKwh(track)[k]), colour: palette.stored },
          { label: "Price at the bus", value: formatPrice(own(view.result.buses, session.bus)?.price[hour]) },
        ]
      : [];
  return [
    ...now,
    { label: `Arrives at ${busLabel(session.bus)}`, value: momentLabel(view.study, session.start) },
    { label: "Leaves", value: momentLabel(view.study, session.end) },
    { label: "Needs", value: energy(session.energyKwh) },
    { label: "Net cost of the stay", value: formatMoney(netCostOf(billFor(view, [], [{ ...track, count: 1 }])), 2) },
    ...(count === 1 ? [] : [{ label: "Alike vehicles, each as above", value: formatNumber(count, count % 1 ? 2 : 0) }]),
  ];
}

function describePoolHour({ result }: ScenarioView, pool: EvPool, hour: number, palette: Palette): TooltipRow[] {
  const { chargeMw, dischargeMw, pluggedIn } = poolSeries(pool);
  const price = pool.bus === undefined ? undefined : own(result.buses, pool.bus)?.price[hour];
  return [
    ...powerRows(formatPower(chargeMw[hour]), formatPower(dischargeMw[hour]), palette),
    { label: "Plugged in", value: formatVehicles(pluggedIn[hour]), colour: palette.plugged },
    { label: "In all", value: evCountLabel(countOf(pool)) },
    ...(price === undefined ? [] : [{ label: "Price at the bus", value: formatPrice(price) }]),
  ];
}

export function describeRowHour(view: ScenarioView, row: EvRow, hour: number, palette: Palette): TooltipRow[] {
  if (isPool(row)) return describePoolHour(view, row, hour, palette);
  return "fleet" in row ? describeFleetHour(view, row, hour, palette) : describeSessionHour(view, row, hour, palette);
}
