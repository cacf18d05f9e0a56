import { billTable } from "../../../presentation/bill-table.js";
import { caveatsOf } from "../../../presentation/caveats.js";
import { nameOf } from "../../../presentation/ev-rows.js";
import { hourly } from "../../../presentation/hourly.js";
import { type FleetTrack, type Run, type ScenarioView, scenarioView } from "../../../presentation/scenario-view.js";
import { gainedKwh, KW_PER_MW, type SessionTrack } from "../../../presentation/sessions.js";
import { hourLabel } from "../../../solver/case/hour-labels.js";
import { InputError } from "../../../solver/case/problem.js";
import { own } from "../../../solver/case/records.js";
import { hasSchedule } from "../../../solver/case/result.js";
import { formatList } from "../../../solver/case/wording.js";
import type { OutCell, OutSheet } from "./out-sheet.js";
import { listSheet, sheetName, tableSheet } from "./sheet-shapes.js";

type Vehicle = FleetTrack | SessionTrack;

/** Excel's limit, less the header. It cuts a longer CSV file short, so those are split too. */
const MOST_ROWS = 1_048_575;
export const VEHICLES_NOTE = sheetName("about");
const HEADERS = ["Id", "Count", "Hour", "Time", "Bus", "Charging (kW)", "Feeding back (kW)", "Price ($/MWh)"];

const hoursOf = (track: Vehicle): number => ("session" in track ? track.chargeKw : track.chargeMw).length;

export const scheduleCells = (tracks: readonly Vehicle[]): number =>
  (HEADERS.length + 1) * tracks.reduce((total, track) => total + hoursOf(track), 0);

/** Of one of the `Count` alike vehicles. A battery that counts no vehicles is given whole. */
function* scheduleRows(
  { result }: ScenarioView,
  track: Vehicle,
  times: string[],
  gainColumn: number,
): Generator<OutCell[]> {
  if ("session" in track) {
    const { session, firstHour, count, chargeKw, dischargeKw } = track;
    const prices = own(result.buses, session.bus)?.price;
    for (const [k, kwh] of gainedKwh(track).entries()) {
      const hour = firstHour + k;
      const row: OutCell[] = [
        session.id,
        count,
        hour,
        times[hour],
        session.bus,
        chargeKw[k],
        dischargeKw?.[k] ?? 0,
        prices?.[hour],
        undefined,
      ];
      row[gainColumn] = kwh;
      yield row;
    }
    return;
  }
  const { fleet, stops, chargeMw, dischargeMw, energyMwh } = track;
  const count = fleet.vehicles || 1;
  const each = (mw: number): number => (KW_PER_MW * mw) / count;
  for (const [hour, { bus }] of stops.entries()) {
    const price = bus === undefined ? undefined : own(result.buses, bus)?.price[hour];
    yield [
      fleet.id,
      count,
      hour,
      times[hour],
      bus ?? "driving",
      each(chargeMw[hour]),
      each(dischargeMw[hour]),
      price,
      each(energyMwh[hour]),
    ];
  }
}

/** A row for each vehicle and hour, in as many sheets as that takes. No vehicle is split between two. */
export function scheduleSheets(
  title: string,
  view: ScenarioView,
  tracks: readonly Vehicle[],
  mostRows = MOST_ROWS,
): OutSheet[] {
  const headers = [
    ...HEADERS,
    ...(tracks.some((track) => "fleet" in track) ? ["Stored (kWh)"] : []),
    ...(tracks.some((track) => "session" in track) ? ["Gained (kWh)"] : []),
  ];
  const times = hourly(view.study.hours, (hour) => hourLabel(view.study, hour, true));
  const parts: Vehicle[][] = [];
  let rows = Infinity;
  for (const track of tracks) {
    if (rows + hoursOf(track) > mostRows) {
      parts.push([]);
      rows = 0;
    }
    parts[parts.length - 1].push(track);
    rows += hoursOf(track);
  }
  return parts.map((part, index) => ({
    name: sheetName(index === 0 ? title : `${title} ${index + 1}`),
    headers,
    keyColumns: 1,
    isRounded: true,
    *rows() {
      for (const track of part)
        for (const row of scheduleRows(view, track, times, headers.length - 1)) {
          row.length = headers.length;
          yield row;
        }
    },
  }));
}

/** The bill and the base-case schedule of each fleet and session, or of those with these ids. */
export function vehicleSheets(run: Run, ids?: readonly string[]): OutSheet[] {
  if (!hasSchedule(run.result))
    throw new InputError(`${run.name} has no schedule: its status is ${run.result.status}.`);
  const view = scenarioView(run);
  const wanted = ids && new Set(ids);
  const tracks = [...view.fleets, ...view.sessions].filter((track) => wanted?.has(nameOf(track)) ?? true);
  const found = new Set(tracks.map(nameOf));
  const unknown = ids?.filter((id) => !found.has(id)) ?? [];
  if (unknown.length > 0)
    throw new InputError(
      `The run has no fleet or session in service called ${formatList(unknown.map((id) => `"${id}"`))}.`,
    );
  if (tracks.length === 0) throw new InputError("The run has no fleets or sessions in service.");
  const about = [
    ["Case", run.study.name],
    ["Run", run.name],
    ["Bills", "For all the vehicles of a fleet or session, at the prices of the buses where they stand."],
    ["Schedules", "For one of them: its mean power in each hour of the base case, and its energy at the hour's end."],
    ...caveatsOf(run).map(({ text }) => ["Caveat", text]),
  ];
  return [
    tableSheet("bills", billTable(view, tracks)),
    ...scheduleSheets("schedules", view, tracks),
    listSheet(VEHICLES_NOTE, ["Item", "Value"], about),
  ];
}
