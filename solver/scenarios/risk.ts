import { own } from "../case/records.js";
import { FLEET_FIELDS, type Outage, type Scenario } from "../case/schema.js";
import { sum } from "../case/series.js";
import { totalsOf } from "../case/totals.js";
import type { DrawSizes, ScenarioSet, Tell } from "./draw-settings.js";
import { outageImpactsMw } from "./outage-impact.js";
import { randomStream } from "./random.js";
import type { ForcedOutage, Sampler } from "./sampler.js";
import { representatives, strataEdges, tailCount, worstShare } from "./strata.js";

/** Outages are rare, so each draw's errors are met with up to this many states of the units and lines. */
const STATES_PER_DRAW = 10;
const MOST_STATE_HOURS = 20_000_000;

/** For each state, the outages in it. Each is in as near its rate's share of the states as can be (Latin hypercube). */
function drawStates(outages: ForcedOutage[], size: number, seed: number): number[][] {
  const states = Array.from({ length: size }, (): number[] => []);
  outages.forEach(({ kind, id, rate }, outage) => {
    const random = randomStream(JSON.stringify(["states", seed, kind, id]))(0);
    const chosen = new Set<number>();
    // Floyd's sampling without replacement.
    for (let top = size - Math.floor(rate * size + random()); top < size; top++) {
      const state = Math.floor(random() * (top + 1));
      chosen.add(chosen.has(state) ? top : state);
    }
    for (const state of chosen) states[state].push(outage);
  });
  return states;
}

/** By hour, then draw: how far demand less wind and sun lies above its forecast. By draw: the fleets' driving. */
function drawErrors(
  sampler: Sampler,
  draws: number,
  onDraw: () => void,
): { errorsMw: Float32Array[]; drivingMw: number[] } {
  const { study } = sampler;
  const totals = totalsOf(study);
  const forecast = totals();
  const errorsMw = Array.from({ length: study.hours }, () => new Float32Array(draws));
  const meanDrivingMw = study.fleets.map(
    ({ trips = [], cycleHours = FLEET_FIELDS.cycleHours.default }) =>
      sum(trips.map((trip) => trip.energyMwh)) / cycleHours,
  );
  const drivingMw = Array.from({ length: draws }, (_, index) => {
    const draw = sampler.draw(index);
    const { demandMw, availableMw } = totals({ ...draw, outages: [] });
    for (let hour = 0; hour < study.hours; hour++)
      errorsMw[hour][index] = demandMw[hour] - forecast.demandMw[hour] - availableMw[hour] + forecast.availableMw[hour];
    onDraw();
    return sum(
      study.fleets.map(({ id }, f) => {
        const { vehicles = 1, energy = 1 } = own(draw.fleets, id) ?? {};
        return vehicles * energy * meanDrivingMw[f];
      }),
    );
  });
  return { errorsMw, drivingMw };
}

/** For each stratum, the factors of each profile, taken hour by hour from the given draws, which are drawn again. */
function joinedFactors(
  sampler: Sampler,
  drawsByHour: Int32Array[],
  onProgress: (fraction: number) => void,
): Map<string, number[]>[] {
  const usesByDraw = new Map<number, { stratum: number; hour: number }[]>();
  drawsByHour.forEach((draws, stratum) => {
    for (const [hour, draw] of draws.entries()) {
      if (!usesByDraw.has(draw)) usesByDraw.set(draw, []);
      usesByDraw.get(draw)?.push({ stratum, hour });
    }
  });
  const factors = drawsByHour.map(() => new Map<string, number[]>());
  let done = 0;
  for (const [draw, uses] of usesByDraw) {
    for (const [name, drawn] of Object.entries(sampler.draw(draw).profileFactors ?? {}))
      for (const { stratum, hour } of uses) {
        const series = factors[stratum].get(name) ?? [...drawn];
        series[hour] = drawn[hour];
        factors[stratum].set(name, series);
      }
    onProgress(++done / usesByDraw.size);
  }
  return factors;
}

/** Joins the hours in which each unit or line is out into spans. */
function outageSpans(outages: ForcedOutage[], outByHour: number[][]): Outage[] {
  const spans: Outage[] = [];
  const latest = new Map<number, Outage>();
  outByHour.forEach((out, hour) => {
    for (const outage of out) {
      const { kind, id } = outages[outage];
      const span = latest.get(outage);
      if (span?.end === hour) span.end++;
      else latest.set(outage, spans[spans.push({ [kind]: id, start: hour, end: hour + 1 }) - 1]);
    }
  });
  return spans;
}

/**
 * Stratifies each hour by its stress: the net-load error plus the MW that its outages take away. A scenario is one stratum
 * of every hour, so the plan meets a rare hour at every hour, at its true weight. Cost nearly separates by hour.
 */
export function stratifyByRisk(sampler: Sampler, { draws, keep, seed }: DrawSizes, tell: Tell): ScenarioSet {
  const { study, outages } = sampler;
  const { hours } = study;
  let steps = 0;
  const { errorsMw, drivingMw } = drawErrors(sampler, draws, () => tell("Drawing", (0.45 * ++steps) / draws));
  const drawNotes = sampler.drawNotes();
  const statesPerDraw = Math.min(STATES_PER_DRAW, Math.floor(MOST_STATE_HOURS / (draws * hours)));
  const size = outages.length === 0 ? draws : draws * statesPerDraw;
  const states = drawStates(outages, size, seed);
  const impactsMw = outageImpactsMw(study, outages);
  const worst = worstShare(study);
  const edges = strataEdges(size, keep, worst);
  // State s meets the errors of draw s mod draws.
  const strata = edges.slice(1).map((end, k) => ({ start: edges[k], end, stateByHour: new Int32Array(hours) }));
  let [distanceMw, singleDistanceMw] = [0, 0];
  const stressMw = new Float64Array(size);
  for (let hour = 0; hour < hours; hour++) {
    for (let state = 0; state < size; state++) {
      stressMw[state] = errorsMw[hour][state % draws];
      for (const outage of states[state]) stressMw[state] += impactsMw[outage][hour];
    }
    const larger = (a: number | undefined, b: number): number =>
      a !== undefined && impactsMw[a][hour] >= impactsMw[b][hour] ? a : b;
    const chosen = representatives(stressMw, edges, tailCount(keep, worst), (state) =>
      states[state].reduce(larger, undefined),
    );
    for (const [k, state] of chosen.outcomes.entries()) strata[k].stateByHour[hour] = state;
    distanceMw += chosen.distanceMw;
    singleDistanceMw += chosen.singleDistanceMw;
    tell("Ranking the hours", 0.45 + (0.2 * (hour + 1)) / hours);
  }
  const drawsByHour = strata.map(({ stateByHour }) => stateByHour.map((state) => state % draws));
  const factors = joinedFactors(sampler, drawsByHour, (done) => tell("Joining the hours", 0.65 + 0.35 * done));
  // A fleet's ratios hold for the whole horizon, so a stratum takes those of the draw of the same rank in driving.
  const byDriving = [...drivingMw.keys()].sort((a, b) => drivingMw[b] - drivingMw[a]);
  const scenarios = strata.map(({ start, end, stateByHour }, k): Scenario => {
    const { fleets } = sampler.draw(byDriving[Math.floor((draws * (start + end)) / (2 * size))]);
    // A line whose loss overloads nothing would only give the solve one more topology to factor.
    const outByHour = Array.from(stateByHour, (state, hour) =>
      states[state].filter((outage) => outages[outage].kind === "generator" || impactsMw[outage][hour] > 0),
    );
    const spans = outageSpans(outages, outByHour);
    return {
      id: `S${k + 1}`,
      weight: (end - start) / size,
      ...(factors[k].size > 0 && { profileFactors: Object.fromEntries(factors[k]) }),
      ...(fleets && { fleets }),
      ...(spans.length > 0 && { outages: spans }),
    };
  });
  const [distanceLostMw, singleScenarioDistanceMw] = [distanceMw, singleDistanceMw].map((mw) => mw / (size * hours));
  return { scenarios, drawNotes, distanceLostMw, singleScenarioDistanceMw };
}
