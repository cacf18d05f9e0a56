import { Arena, integersAt, realsAt } from "../engines/arena.js";
import { FLOW_HOURS } from "../engines/interior-point/kernels/layout.js";
import { kernel } from "../engines/kernel.js";
import type { Topology } from "../network/network.js";

/** A flow or angle is near its limit once it uses this share of it. */
const NEAR_SHARE = 0.8;

/** The limits that hold in a topology, each on scale · (angle[from] − angle[to]) + offset. */
interface Watched {
  limits: Int32Array;
  from: Int32Array;
  to: Int32Array;
  scale: Float64Array;
  offset: Float64Array;
  least: Float64Array;
  most: Float64Array;
}

const watchedByTopology = new WeakMap<Topology, Watched>();

function watchedIn(topology: Topology): Watched {
  const { network, susceptance, rootOf } = topology;
  const { lowerLimit, upperLimit, angleLimitedBuses, shift } = network;
  const lines = network.lines.length;
  const limits = Int32Array.from(upperLimit.keys()).filter(
    (limit) => Math.min(upperLimit[limit], -lowerLimit[limit]) < Infinity && topology.holds(limit),
  );
  const [from, to] = [0, 1].map(() => new Int32Array(limits.length));
  const [scale, offset, least, most] = [0, 1, 2, 3].map(() => new Float64Array(limits.length));
  for (let k = 0; k < limits.length; k++) {
    const limit = limits[k];
    // An angle is measured against the root of its island.
    from[k] = limit < lines ? network.from[limit] : angleLimitedBuses[limit - lines];
    to[k] = limit < lines ? network.to[limit] : rootOf[from[k]];
    scale[k] = limit < lines ? susceptance[limit] : network.degreesPerUnit;
    offset[k] = limit < lines ? -shift[limit] * scale[k] : 0;
    least[k] = Math.max(lowerLimit[limit], NEAR_SHARE * lowerLimit[limit]);
    most[k] = Math.min(upperLimit[limit], NEAR_SHARE * upperLimit[limit]);
  }
  return { limits, from, to, scale, offset, least, most };
}

/** Runs the power flow of some blocks that share a topology, and reports each flow or angle that is near its limit or past it. */
export function scanLimits(
  topology: Topology,
  blocks: number[],
  writeInjections: (block: number, netMw: Float64Array) => Float64Array,
  report: (block: number, limit: number, value: number) => void,
): void {
  const watched = watchedByTopology.get(topology) ?? watchedIn(topology);
  watchedByTopology.set(topology, watched);
  const { limits } = watched;
  if (limits.length === 0) return;
  const { factor } = topology;
  const buses = topology.rootOf.length;
  const arena = new Arena();
  try {
    const [order, start, neighbour, from, to] = [
      factor.order,
      factor.start,
      factor.neighbour,
      watched.from,
      watched.to,
    ].map((values) => arena.integers(values));
    const [inversePivot, multiplier, scale, offset, least, most] = [
      factor.inversePivot,
      factor.multiplier,
      watched.scale,
      watched.offset,
      watched.least,
      watched.most,
    ].map((values) => arena.reals(values));
    const [injections, angles, foundAt, foundValues] = [buses, buses, limits.length, limits.length].map((length) =>
      arena.reserve(FLOW_HOURS * length),
    );
    for (const address of [injections, angles]) realsAt(address, FLOW_HOURS * buses).fill(0);
    for (let first = 0; first < blocks.length; first += FLOW_HOURS) {
      const batch = blocks.slice(first, first + FLOW_HOURS);
      for (const [lane, block] of batch.entries())
        topology.addPhaseShifts(writeInjections(block, realsAt(injections + 8 * lane * buses, buses)));
      kernel.solveAngles(
        buses,
        injections,
        angles,
        factor.order.length,
        order,
        inversePivot,
        start,
        neighbour,
        multiplier,
      );
      const count = kernel.findOutside(
        angles,
        limits.length,
        from,
        to,
        scale,
        offset,
        least,
        most,
        foundAt,
        foundValues,
      );
      const [places, values] = [integersAt(foundAt, count), realsAt(foundValues, count)];
      for (let k = 0; k < count; k++)
        if (places[k] % FLOW_HOURS < batch.length)
          report(batch[places[k] % FLOW_HOURS], limits[Math.floor(places[k] / FLOW_HOURS)], values[k]);
    }
  } finally {
    arena.dispose();
  }
}
