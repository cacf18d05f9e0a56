import type { CostCurve } from "../../../solver/case/field.js";
import { LIMITS } from "../../../solver/case/limits.js";
import { InputError } from "../../../solver/case/problem.js";
import { isRecord, own, unusedName } from "../../../solver/case/records.js";
import type { Generator } from "../../../solver/case/schema.js";
import { parseJson } from "../json-text.js";
import { fileStem } from "../read-file.js";
import { convexCost, type UnitCost } from "./cost-curve.js";
import { Findings } from "./findings.js";
import { finishGrid, type Grid } from "./grid.js";
import { JsonEntry } from "./json-entry.js";

/** The benchmark has no network. */
const BUS = "system";
const RENEWABLE_KINDS: [RegExp, string][] = [
  [/wind/i, "Wind"],
  [/pv|solar|csp/i, "Solar"],
  [/hydro/i, "Hydro"],
];

export const isPglibUc = (text: string): boolean =>
  /^\s*\{/.test(text) && /"thermal_generators"\s*:/.test(text) && !text.includes('"gridfleet-case"');

/** Keeps each series as its peak and a profile of factors. */
class Profiles {
  readonly factors = new Map<string, number[]>();

  add(name: string, seriesMw: number[]): { mw: number; profile: string } {
    const mw = seriesMw.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    const profile = unusedName(name, this.factors);
    this.factors.set(
      profile,
      seriesMw.map((value) => value / (mw || 1)),
    );
    return { mw, profile };
  }
}

/** The benchmark's model mixes the points of a curve freely, which is their lower convex hull. */
function productionCost(entry: JsonEntry, id: string): UnitCost {
  const convex = convexCost(entry.points("piecewise_production", "mw", "cost"));
  if (typeof convex === "string") {
    entry.fault(convex);
    return {};
  }
  if (convex.concavity) entry.findings.remark("Concave cost curves were replaced by their convex hull", id);
  return convex.cost;
}

/** The benchmark lets a start pay the cost of any longer pause instead of its own. */
function startCosts(entry: JsonEntry): Pick<Generator, "startCost" | "startCurve"> {
  const startCurve: CostCurve = entry.points("startup", "lag", "cost").sort(([a], [b]) => a - b);
  for (let k = startCurve.length - 2; k >= 0; k--) startCurve[k][1] = Math.min(startCurve[k][1], startCurve[k + 1][1]);
  return startCurve.length > 1 ? { startCurve } : { startCost: startCurve[0]?.[1] ?? 0 };
}

function thermalUnit(id: string, entry: JsonEntry): Generator {
  const [minMw, maxMw] = [entry.number("power_output_minimum"), entry.number("power_output_maximum")];
  const [rampUpMw, rampDownMw] = [entry.number("ramp_up_limit"), entry.number("ramp_down_limit")];
  const [startMw, stopMw] = [entry.number("ramp_startup_limit"), entry.number("ramp_shutdown_limit")];
  const wasOn = entry.flag("unit_on_t0");
  const unit = {
    ...{ id, bus: BUS, kind: "Thermal", minMw, maxMw, rampUpMw, rampDownMw },
    ...(wasOn && { initialMw: entry.number("power_output_t0") }),
    ...productionCost(entry, id),
  };
  if (entry.flag("must_run")) {
    if (wasOn) return unit;
    entry.findings.remark("Must-run units that were off before hour 0 run from then on, without a start cost", id);
    // The ramp limit from this output allows what a start does.
    return { ...unit, initialMw: Math.min(minMw, startMw - rampUpMw) };
  }
  return {
    ...unit,
    committable: true,
    ...startCosts(entry),
    minUpHours: entry.number("time_up_minimum"),
    minDownHours: entry.number("time_down_minimum"),
    ...(startMw < maxMw && { startMw }),
    ...(stopMw < maxMw && { stopMw }),
    initialHours: wasOn ? Math.max(1, entry.number("time_up_t0")) : -Math.max(1, entry.number("time_down_t0")),
  };
}

/** A unit has one profile, so one whose minimum has a shape of its own becomes a must-take and a curtailable part. */
function renewableUnits(
  id: string,
  entry: JsonEntry,
  hours: number,
  profiles: Profiles,
  ids: Set<string>,
): Generator[] {
  const [leastMw, mostMw] = [entry.series("power_output_minimum", hours), entry.series("power_output_maximum", hours)];
  const wrongHour = leastMw.findIndex((mw, hour) => mw < 0 || mw > mostMw[hour]);
  if (wrongHour >= 0) entry.fault(`the minimum output of hour ${wrongHour} must lie between 0 and the maximum`);
  const kind = RENEWABLE_KINDS.find(([pattern]) => pattern.test(id))?.[1] ?? "Renewable";
  const part = (name: string, minMw: number, availableMw: number[]): Generator => {
    const partId = unusedName(name, ids);
    const { mw, profile } = profiles.add(partId, availableMw);
    ids.add(partId);
    return { id: partId, bus: BUS, kind, minMw, maxMw: mw, profile };
  };
  const minMw = Math.max(0, ...leastMw);
  if (wrongHour >= 0 || leastMw.every((mw, hour) => mw === Math.min(minMw, mostMw[hour])))
    return [part(id, minMw, mostMw)];
  entry.findings.remark("Renewables with an hourly minimum became two units, one of which is must-take", id);
  const restMw = mostMw.map((mw, hour) => mw - leastMw[hour]);
  return [part(id, 0, restMw), part(`${id} must-take`, minMw, leastMw)];
}

/** Reads a unit commitment case of the IEEE PES Power Grid Library, as one bus. */
export function readPglibUc(text: string, source: string): Grid {
  const findings = new Findings();
  const json = parseJson(text, source);
  const top = new JsonEntry(json, "the case", findings);
  const hours = isRecord(json) ? own(json, "time_periods") : undefined;
  if (typeof hours !== "number" || !Number.isInteger(hours) || hours < 1 || hours > LIMITS.hours)
    throw new InputError(`${source} must give time_periods as a whole number from 1 to ${LIMITS.hours}.`);
  const profiles = new Profiles();
  const demand = profiles.add("demand", top.series("demand", hours));
  const reserveMw = top.has("reserves") ? top.series("reserves", hours) : [];
  const reserve = reserveMw.some(Boolean) && { spinningReserve: profiles.add("reserve", reserveMw) };
  const thermal = top.entries("thermal_generators").map(([id, entry]) => thermalUnit(id, entry));
  const ids = new Set(thermal.map(({ id }) => id));
  const renewable = (top.has("renewable_generators") ? top.entries("renewable_generators") : []).flatMap(
    ([id, entry]) => renewableUnits(id, entry, hours, profiles, ids),
  );
  const known = ["time_periods", "demand", "reserves", "thermal_generators", "renewable_generators"];
  for (const name of Object.keys(json as object))
    if (!known.includes(name)) findings.remark("Fields that PGLib-UC does not define were left out", name);
  const parts = {
    name: fileStem(source),
    hours,
    ...reserve,
    buses: [{ id: BUS }],
    lines: [],
    generators: [...thermal, ...renewable],
    loads: [{ id: "demand", bus: BUS, ...demand }],
    profiles: Object.fromEntries(profiles.factors),
  };
  return finishGrid(parts, {}, findings, source);
}
