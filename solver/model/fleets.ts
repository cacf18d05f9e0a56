import { NO_COLUMN, type Span } from "./span.js";

/** Tables by fleet and hour. A fleet on the road has no charge or discharge column. */
export interface FleetColumns {
  charge: Int32Array;
  discharge: Int32Array;
  energy: Int32Array;
  balanceRows: Int32Array;
  /** With copied edges, the column of each fleet's energy in the hour before the span. */
  copies: Int32Array;
}

/** The fleets of one world, with their modes relaxed: `modes.ts` narrows them. */
export function addFleets(span: Span, worldIndex: number): FleetColumns {
  const count = span.worlds[worldIndex].fleets.length;
  const columns: FleetColumns = {
    charge: span.table(count),
    discharge: span.table(count),
    energy: span.table(count),
    balanceRows: span.table(count),
    copies: new Int32Array(count).fill(NO_COLUMN),
  };
  for (let f = 0; f < count; f++) {
    addPowerAndEnergy(span, worldIndex, f, columns);
    addEnergyBalance(span, worldIndex, f, columns);
  }
  return columns;
}

/** (14)-(17) as bounds, and (19): a plugged-in hour costs a·(c² + d²) + b_c·c + b_d·d + fixed. */
function addPowerAndEnergy(
  span: Span,
  worldIndex: number,
  f: number,
  { charge, discharge, energy }: FleetColumns,
): void {
  const { program, grid } = span;
  const { weight, fleets, fleetsOnly } = span.worlds[worldIndex];
  const { bus, leastMwh, mostMwh, maxChargeMw, maxDischargeMw, fixedChargeMw } = fleets[f];
  const { costQuadratic, chargeCost, dischargeCost, costFixed } = grid.fleets[f];
  for (let hour = span.startHour, at = span.at(f, hour); hour < span.endHour; hour++, at++) {
    energy[at] = program.addColumn(hour, leastMwh[hour], mostMwh[hour]);
    const busId = bus[hour];
    if (busId === undefined) continue;
    const fixedMw = fixedChargeMw?.[hour];
    charge[at] = program.addColumn(
      hour,
      fixedMw ?? 0,
      fixedMw ?? maxChargeMw,
      weight * chargeCost,
      weight * costQuadratic,
    );
    discharge[at] = program.addColumn(hour, 0, maxDischargeMw, weight * dischargeCost, weight * costQuadratic);
    program.constant += weight * costFixed;
    if (fleetsOnly) continue;
    const slot = span.slotOf(worldIndex, hour, grid.network.indexOf(busId));
    program.inject(charge[at], slot, -1);
    program.inject(discharge[at], slot, 1);
  }
}

/** (11), (16), (31): E[t] − E[t−1] − efficiency·c + d = −driven */
function addEnergyBalance(span: Span, worldIndex: number, f: number, columns: FleetColumns): void {
  const { program, grid, startHour, endHour, edges } = span;
  const { charge, discharge, energy, balanceRows, copies } = columns;
  const { efficiency, drivenMwh, initialMwh, leastMwh, mostMwh } = span.worlds[worldIndex].fleets[f];
  const group = grid.units.length + worldIndex * grid.fleets.length + f;
  const lastEnergy = energy[span.at(f, endHour - 1)];
  if (startHour > 0 && edges === "copied")
    copies[f] = program.addColumn(startHour, leastMwh[startHour - 1], mostMwh[startHour - 1]);
  for (let hour = startHour, at = span.at(f, hour); hour < endHour; hour++, at++) {
    const isEntry = hour === startHour && hour > 0 && edges === "linked";
    const before = hour > startHour ? energy[at - 1] : hour > 0 && edges === "cyclic" ? lastEnergy : copies[f];
    const rowColumns = [energy[at]];
    const values = [1];
    if (before !== NO_COLUMN) {
      rowColumns.push(before);
      values.push(-1);
    }
    if (charge[at] !== NO_COLUMN) {
      rowColumns.push(charge[at], discharge[at]);
      values.push(-efficiency, 1);
    }
    const mwh = (hour === 0 ? initialMwh : 0) - drivenMwh[hour];
    balanceRows[at] = program.addRow({ kind: isEntry ? "entry" : "chain", hour, group }, mwh, mwh, rowColumns, values);
  }
  if (span.hasExit) program.addRow({ kind: "exit", hour: endHour, group }, 0, 0, [lastEnergy], [-1]);
  if (startHour === 0 && edges === "cyclic") program.lower[lastEnergy] = program.upper[lastEnergy] = initialMwh;
}
