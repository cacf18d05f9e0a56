import type { NetworkHour } from "../network-rows.js";

/** The limited flows and angles for these net injections. */
function limitedValuesOf({ topology }: NetworkHour, injectionMw: Float64Array): Float64Array {
  const angles = injectionMw.slice();
  const values = new Float64Array(topology.network.upperLimit.length);
  topology.solveAngles(angles);
  topology.limitedValues(angles, values);
  return values;
}

/** Shares out each island's shortage by what its short buses draw, and its surplus by what they feed in. */
function inProportion({ topology }: NetworkHour, ownMw: Float64Array, unservedMw: Float64Array): Float64Array {
  const groups = new Map<number, { unservedMw: number; weight: number }>();
  const weightOf = (bus: number): number => Math.max(0, -Math.sign(unservedMw[bus]) * ownMw[bus]);
  const groupOf = (bus: number): { unservedMw: number; weight: number } => {
    const key = Math.sign(unservedMw[bus]) * (topology.rootOf[bus] + 1);
    const group = groups.get(key) ?? { unservedMw: 0, weight: 0 };
    groups.set(key, group);
    return group;
  };
  unservedMw.forEach((mw, bus) => {
    groupOf(bus).unservedMw += mw;
    groupOf(bus).weight += weightOf(bus);
  });
  return unservedMw.map((mw, bus) => {
    const group = groupOf(bus);
    return group.weight > 0 ? (group.unservedMw * weightOf(bus)) / group.weight : mw;
  });
}

/**
 * Lost load costs the same at every bus, so an optimum may put some where there is no demand. This moves it to where
 * a planner expects it, at the same cost and as far as the limits allow. `ownMw` is each bus's injection without it.
 */
export function placeUnserved(networkHour: NetworkHour, ownMw: Float64Array, unservedMw: Float64Array): Float64Array {
  const { topology } = networkHour;
  const { lowerLimit, upperLimit } = topology.network;
  const wantedMw = inProportion(networkHour, ownMw, unservedMw);
  const [from, to] = [unservedMw, wantedMw].map((mw) =>
    limitedValuesOf(
      networkHour,
      ownMw.map((own, bus) => own + mw[bus]),
    ),
  );
  let share = 1;
  to.forEach((value, limit) => {
    const allowed = Math.max(
      Math.min(lowerLimit[limit], from[limit]),
      Math.min(Math.max(upperLimit[limit], from[limit]), value),
    );
    if (Math.abs(value - allowed) > 1e-6 && topology.holds(limit))
      share = Math.min(share, (allowed - from[limit]) / (value - from[limit]));
  });
  return unservedMw.map((mw, bus) => (1 - share) * mw + share * wantedMw[bus]);
}
