import type { Bus, Line } from "../case/schema.js";
import { type Conditions, inService } from "./conditions.js";

export interface Branch {
  line: Line;
  from: number;
  to: number;
}

/** One step of Gaussian elimination: a bus, its pivot, and the admittance that still joined it to each later bus. */
interface Step {
  bus: number;
  pivot: number;
  neighbours: number[];
  admittances: number[];
}

/** Below this share of the admittances that meet at a bus, they have cancelled, and the bus waits for its neighbours. */
const LEAST_PIVOT_SHARE = 1e-7;

/** The lines that are live in some hours. It is the audit's own power flow: star-mesh reduction, fewest neighbours first. */
export class Circuit {
  readonly branches: Branch[];
  /** For each bus, the one from which its island's angles are measured: the last reference bus, or else the first bus. */
  readonly rootOf: Int32Array;
  private steps?: Step[];

  constructor(buses: Bus[], branches: Branch[]) {
    this.branches = branches;
    this.rootOf = new Int32Array(buses.length).fill(-1);
    const adjacent = buses.map((): number[] => []);
    for (const { from, to } of branches) {
      adjacent[from].push(to);
      adjacent[to].push(from);
    }
    const references = [...buses.keys()].filter((bus) => buses[bus].reference).reverse();
    for (const root of [...references, ...buses.keys()]) {
      const reached = [root];
      for (let bus = reached.pop(); bus !== undefined; bus = reached.pop()) {
        if (this.rootOf[bus] >= 0) continue;
        this.rootOf[bus] = root;
        for (const other of adjacent[bus]) reached.push(other);
      }
    }
  }

  /**
   * Turns injections in MW into angles in radians × baseMva, in place. The values lie by bus, `stride` apart, and those
   * from `start` up to `end` are solved. Each root takes up its island's imbalance.
   */
  solve(values: Float64Array, stride: number, start: number, end: number): void {
    this.steps ??= this.eliminate();
    const { steps, rootOf } = this;
    for (const { bus, pivot, neighbours, admittances } of steps) {
      const own = bus * stride;
      for (let k = start; k < end; k++) values[own + k] /= pivot;
      for (let n = 0; n < neighbours.length; n++)
        addTimes(values, neighbours[n] * stride, admittances[n], own, start, end);
    }
    for (let bus = 0; bus < rootOf.length; bus++)
      if (rootOf[bus] === bus) values.fill(0, bus * stride + start, bus * stride + end);
    for (let s = steps.length - 1; s >= 0; s--) {
      const { bus, pivot, neighbours, admittances } = steps[s];
      for (let n = 0; n < neighbours.length; n++)
        addTimes(values, bus * stride, admittances[n] / pivot, neighbours[n] * stride, start, end);
    }
  }

  private eliminate(): Step[] {
    const { rootOf } = this;
    const mesh = Array.from(rootOf, () => new Map<number, number>());
    const join = (a: number, b: number, admittance: number): void => {
      const total = (mesh[a].get(b) ?? 0) + admittance;
      mesh[a].set(b, total);
      mesh[b].set(a, total);
    };
    for (const { from, to, line } of this.branches) join(from, to, 1 / line.reactance);
    const steps: Step[] = [];
    let waiting = [...rootOf.keys()].filter((bus) => rootOf[bus] !== bus);
    for (let mostNeighbours = 1; waiting.length > 0; ) {
      const before = waiting.length;
      waiting = waiting.filter((bus) => {
        if (mesh[bus].size > mostNeighbours) return true;
        const [neighbours, admittances] = [[...mesh[bus].keys()], [...mesh[bus].values()]];
        const pivot = admittances.reduce((sum, admittance) => sum + admittance, 0);
        const scale = admittances.reduce((sum, admittance) => sum + Math.abs(admittance), 0);
        if (Math.abs(pivot) <= LEAST_PIVOT_SHARE * scale && mostNeighbours <= rootOf.length) return true;
        neighbours.forEach((a, i) => {
          mesh[a].delete(bus);
          for (let j = 0; j < i; j++) join(a, neighbours[j], (admittances[i] * admittances[j]) / pivot);
        });
        steps.push({ bus, pivot, neighbours, admittances });
        return false;
      });
      if (waiting.length === before) mostNeighbours += Math.ceil(mostNeighbours / 8);
    }
    return steps;
  }
}

function addTimes(values: Float64Array, to: number, factor: number, from: number, start: number, end: number): void {
  for (let k = start; k < end; k++) values[to + k] += factor * values[from + k];
}

/** Hours from `start` up to `end` in which the same lines are live. */
export interface Period {
  circuit: Circuit;
  start: number;
  end: number;
}

/** Divides the horizon where a line goes out or comes back. `known` holds the circuits met so far. */
export function periodsOf(conditions: Conditions, known: Map<string, Circuit>): Period[] {
  const { study, busIndex } = conditions;
  const outages = [...conditions.hoursOut("line")];
  const periods: Period[] = [];
  for (let start = 0, end = 1; start < study.hours; start = end++) {
    while (end < study.hours && outages.every(([, isOut]) => isOut[end] === isOut[start])) end++;
    const out = new Set(outages.flatMap(([id, isOut]) => (isOut[start] ? [id] : [])));
    const key = JSON.stringify([...out].sort());
    const circuit =
      known.get(key) ??
      new Circuit(
        study.buses,
        inService(study.lines)
          .filter(({ id }) => !out.has(id))
          .map((line) => ({ line, from: busIndex.get(line.from) as number, to: busIndex.get(line.to) as number })),
      );
    known.set(key, circuit);
    periods.push({ circuit, start, end });
  }
  return periods;
}
