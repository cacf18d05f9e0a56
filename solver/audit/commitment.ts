import type { Schedule } from "../case/result.js";
import type { Generator } from "../case/schema.js";
import { type Conditions, inService } from "./conditions.js";

type UnitSchedule = Schedule["generators"][string];

/** Checks a committable unit's states, and the lengths of its runs and pauses. Returns the cost of its starts. */
function auditRuns({ findings, study }: Conditions, unit: Generator, on: number[], isOut?: Uint8Array): number {
  const { id, initialHours, minUpHours = 1, minDownHours = 1, stopMw = Infinity } = unit;
  const steps = unit.startCurve ?? [[0, unit.startCost ?? 0]];
  let state = initialHours ? Number(initialHours > 0) : on[0];
  let heldHours = initialHours ? Math.abs(initialHours) : Infinity;
  let cost = 0;
  for (let hour = 0; hour < study.hours; hour++, heldHours++) {
    const allowed = on[hour] > 0.5 && !isOut?.[hour] ? 1 : 0;
    findings.require("the on/off state of", id, hour, on[hour], allowed, allowed, 0);
    if (on[hour] === state) continue;
    if (on[hour]) {
      findings.require("the pause before the start of", id, hour, heldHours, minDownHours, Infinity);
      cost += (steps.findLast(([hoursOff]) => hoursOff <= heldHours) ?? steps[0])[1];
    } else if (!isOut?.[hour]) {
      findings.require("the run before the stop of", id, hour, heldHours, minUpHours, Infinity);
      if (hour === 0) findings.require("the output before the stop of", id, 0, unit.initialMw ?? 0, -Infinity, stopMw);
    }
    state = on[hour];
    heldHours = 0;
  }
  return cost;
}

/** Checks (7), (8) and the limits at a start and a stop, and adds the unit's room for spinning reserve to `roomMw`. */
function auditRamps(
  conditions: Conditions,
  unit: Generator,
  { mw, on = [] }: UnitSchedule,
  isOut: Uint8Array | undefined,
  roomMw: Float64Array,
): void {
  const { findings, study } = conditions;
  const { id, committable, rampUpMw = Infinity, rampDownMw = Infinity, startMw = Infinity, stopMw = Infinity } = unit;
  const floorMw = committable ? (unit.minMw ?? 0) : 0;
  let wasOn = !committable || (unit.initialHours ?? on[0]) > 0;
  // The output above the floor in the hour before, which is 0 while off. NaN where no ramp limit leads on from it.
  let beforeMw = wasOn ? (unit.initialMw ?? Number.NaN) - floorMw : 0;
  for (let hour = 0; hour < study.hours; hour++) {
    if (isOut?.[hour]) {
      wasOn = !committable;
      beforeMw = committable ? 0 : Number.NaN;
      continue;
    }
    const isOn = !committable || on[hour] === 1;
    const levelMw = isOn ? mw[hour] - floorMw : 0;
    const riseMw = levelMw - beforeMw;
    let mostMw = unit.maxMw;
    if (!Number.isNaN(beforeMw)) {
      findings.require("the ramp of", id, hour, riseMw, -rampDownMw, rampUpMw);
      mostMw = Math.min(mostMw, mw[hour] + rampUpMw - riseMw);
    }
    if (isOn && !wasOn) {
      findings.require("the output at the start of", id, hour, mw[hour], -Infinity, startMw);
      mostMw = Math.min(mostMw, startMw);
    }
    if (isOn && committable && on[hour + 1] === 0 && !isOut?.[hour + 1]) {
      findings.require("the output before the stop of", id, hour, mw[hour], -Infinity, stopMw);
      mostMw = Math.min(mostMw, stopMw);
    }
    if (isOn && unit.profile === undefined) roomMw[hour] += Math.max(0, mostMw - mw[hour]);
    wasOn = isOn;
    beforeMw = levelMw;
  }
}

/**
 * Checks what ties a unit's hours together in the base case, and the spinning reserve.
 * Returns the cost of the starts, or undefined if no unit is committable.
 */
export function auditCommitment(conditions: Conditions, { generators }: Schedule): number | undefined {
  const { findings, study } = conditions;
  const outages = conditions.hoursOut("generator");
  const roomMw = new Float64Array(study.hours);
  let cost: number | undefined;
  for (const unit of inService(study.generators)) {
    const [schedule, isOut] = [generators[unit.id], outages.get(unit.id)];
    if (unit.committable) cost = (cost ?? 0) + auditRuns(conditions, unit, schedule.on ?? [], isOut);
    auditRamps(conditions, unit, schedule, isOut, roomMw);
  }
  if (study.spinningReserve) {
    const { mw, profile } = study.spinningReserve;
    for (const [hour, factor] of conditions.profile(profile).entries())
      findings.require("the spinning reserve of", "all units", hour, roomMw[hour], mw * factor, Infinity);
  }
  return cost;
}
