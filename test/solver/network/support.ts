import { requireValidCase } from "../../../solver/case/validate.js";
import { randomStream } from "../../../solver/scenarios/random.js";

export function dice(seed) {
  const next = randomStream("random network")(seed);
  const real = (least, most) => +(least + (most - least) * next()).toFixed(4);
  const whole = (least, most) => least + Math.floor((most - least + 1) * next());
  return { real, whole, maybe: (probability, value) => (next() < probability ? value : undefined) };
}

/** One or two islands, with parallel lines, bridges, phase shifters, series capacitors and a planned outage or two. */
export function randomNetwork(seed, { hours = 4, mostBuses = 12 } = {}) {
  const { real, whole, maybe } = dice(seed);
  const [buses, lines] = [[], []];
  const addLine = (from, to, reactance) =>
    lines.push({
      id: `L${lines.length}`,
      from,
      to,
      reactance,
      shiftDeg: maybe(0.15, real(-3, 3)),
      limitMw: maybe(0.8, real(30, 120)),
      reverseLimitMw: maybe(0.2, real(30, 120)),
      emergencyLimitMw: maybe(0.5, real(25, 150)),
      contingency: maybe(0.1, false),
    });
  for (const island of seed % 3 === 0 ? "AB" : "A")
    for (let k = 0, count = whole(3, mostBuses); k < count; k++) {
      const [id, earlier] = [island + k, () => island + whole(0, k - 1)];
      buses.push({ id, reference: maybe(0.15, true) });
      if (k === 0) continue;
      const parent = earlier();
      addLine(parent, id, maybe(0.12, -real(0.005, 0.02)) ?? real(0.1, 0.3));
      if (maybe(0.2, true)) addLine(id, parent, real(0.1, 0.4));
      if (maybe(0.6, true)) addLine(id, earlier(), real(0.1, 0.4));
    }
  const outages = Array.from({ length: whole(0, 2) }, () => {
    const start = whole(0, hours - 1);
    return { line: lines[whole(0, lines.length - 1)].id, start, end: start + whole(1, 2) };
  });
  const study = { format: "gridfleet-case", version: 1, name: `Network ${seed}`, hours, buses, lines, outages };
  return requireValidCase(JSON.parse(JSON.stringify(study)));
}

export const liveLines = ({ lines, outages = [] }, hour) =>
  lines.filter(({ id }) => !outages.some(({ line, start, end }) => line === id && start <= hour && hour < end));

/** For each bus, the first bus of its island. */
export function islandsOf(buses, lines) {
  const index = new Map(buses.map(({ id }, bus) => [id, bus]));
  const island = [...buses.keys()];
  for (const _ of buses)
    for (const { from, to } of lines) {
      const [a, b] = [index.get(from), index.get(to)];
      island[a] = island[b] = Math.min(island[a], island[b]);
    }
  return island;
}

/** The DC power flow by dense Gauss-Jordan elimination, as a map from line id to MW. Each island must balance. */
export function denseFlows(buses, lines, injectionMw) {
  const n = buses.length;
  const index = new Map(buses.map(({ id }, bus) => [id, bus]));
  const shiftOf = ({ shiftDeg = 0 }) => (100 * Math.PI * shiftDeg) / 180;
  const rows = buses.map((_, bus) => [...Array(n).fill(0), injectionMw[bus]]);
  for (const line of lines)
    for (const [end, sign] of [
      [line.from, 1],
      [line.to, -1],
    ]) {
      const row = rows[index.get(end)];
      row[index.get(line.from)] += sign / line.reactance;
      row[index.get(line.to)] -= sign / line.reactance;
      row[n] += (sign * shiftOf(line)) / line.reactance;
    }
  for (const root of new Set(islandsOf(buses, lines))) rows[root] = rows[root].map((_, k) => Number(k === root));
  for (let k = 0; k < n; k++) {
    const best = rows.reduce((at, row, r) => (r > k && Math.abs(row[k]) > Math.abs(rows[at][k]) ? r : at), k);
    [rows[k], rows[best]] = [rows[best], rows[k]];
    for (let r = 0; r < n; r++) {
      const ratio = rows[r][k] / rows[k][k];
      if (r !== k) rows[r] = rows[r].map((value, c) => value - ratio * rows[k][c]);
    }
  }
  const angle = (id) => rows[index.get(id)][n] / rows[index.get(id)][index.get(id)];
  return new Map(lines.map((line) => [line.id, (angle(line.from) - angle(line.to) - shiftOf(line)) / line.reactance]));
}

/** Takes each line out in turn and solves the flows again. Gives the flows by lost line, and the losses that split an island. */
export function everyLoss(buses, lines, injectionMw) {
  const islands = (live) => new Set(islandsOf(buses, live)).size;
  const [flowsAfter, bridges] = [new Map(), []];
  for (const lost of lines.filter(({ contingency }) => contingency !== false)) {
    const rest = lines.filter((line) => line !== lost);
    if (islands(rest) > islands(lines)) bridges.push(lost.id);
    else flowsAfter.set(lost.id, denseFlows(buses, rest, injectionMw));
  }
  return { flowsAfter, bridges };
}

export function excessOf({ limitMw = Infinity, reverseLimitMw = limitMw, emergencyLimitMw }, flowMw) {
  return Math.max(flowMw - (emergencyLimitMw ?? limitMw), -flowMw - (emergencyLimitMw ?? reverseLimitMw));
}

/** Each line's worst excess over its emergency limit, over all losses of another line. */
export const worstExcesses = (lines, flowsAfter) =>
  lines.map((line) =>
    Math.max(
      ...[...flowsAfter].map(([lost, flows]) => (lost === line.id ? -Infinity : excessOf(line, flows.get(line.id)))),
    ),
  );
