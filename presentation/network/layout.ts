import { sum } from "../../solver/case/series.js";
import { rankBy } from "../hourly.js";
import { type Graph, type Positions, stressLayout } from "./stress.js";

/** Positions by bus index, from 0 up to the width and height, in units of about one line's length. */
export interface Layout extends Positions {
  width: number;
  height: number;
}

interface Wiring {
  buses: readonly { id: string }[];
  lines: readonly { from: string; to: string }[];
  links?: Wiring["lines"];
}

const ISLAND_GAP = 1;
const PAGE_ASPECT = 1.6;

function graphOf({ buses, lines, links = [] }: Wiring): Graph {
  const indexOf = new Map(buses.map(({ id }, index) => [id, index]));
  const neighbours = buses.map(() => new Set<number>());
  for (const line of [...lines, ...links]) {
    const [from, to] = [indexOf.get(line.from), indexOf.get(line.to)];
    if (from === undefined || to === undefined || from === to) continue;
    neighbours[from].add(to);
    neighbours[to].add(from);
  }
  return neighbours.map((set) => [...set]);
}

function islandsOf(graph: Graph): number[][] {
  const seen = new Set<number>();
  return [...graph.keys()].flatMap((first) => {
    if (seen.has(first)) return [];
    const island = new Set([first]);
    for (const bus of island) {
      seen.add(bus);
      for (const next of graph[bus]) island.add(next);
    }
    return [[...island]];
  });
}

/** Turns the long axis across the page, and moves the corner to the origin. */
function upright({ x, y }: Positions): Layout {
  const mean = (values: Float64Array): number => values.reduce((total, value) => total + value) / values.length;
  const [meanX, meanY] = [mean(x), mean(y)];
  const skew = mean(x.map((_, at) => (x[at] - meanX) * (y[at] - meanY)));
  const excess = mean(x.map((_, at) => (x[at] - meanX) ** 2 - (y[at] - meanY) ** 2));
  const angle = Math.atan2(2 * skew, excess) / 2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const [across, down] = [x.map((_, at) => x[at] * cos + y[at] * sin), x.map((_, at) => y[at] * cos - x[at] * sin)].map(
    (values) => {
      const least = values.reduce((a, b) => Math.min(a, b));
      return values.map((value) => value - least);
    },
  );
  const [width, height] = [across, down].map((values) => values.reduce((a, b) => Math.max(a, b)));
  return { x: across, y: down, width, height };
}

/** Lays each island out by itself, and puts them on shelves, the largest first. */
function layOut(graph: Graph): Layout {
  const islands = rankBy(islandsOf(graph), ({ length }) => length).map((buses) => {
    const local = new Map(buses.map((bus, index) => [bus, index]));
    return { buses, ...upright(stressLayout(buses.map((bus) => graph[bus].map((next) => local.get(next) as number)))) };
  });
  const area = sum(islands.map(({ width, height }) => (width + ISLAND_GAP) * (height + ISLAND_GAP)));
  const shelfWidth = Math.max(Math.sqrt(area * PAGE_ASPECT), islands[0]?.width ?? 0);
  const layout: Layout = { x: new Float64Array(graph.length), y: new Float64Array(graph.length), width: 0, height: 0 };
  let [left, top] = [0, 0];
  for (const { buses, x, y, width, height } of islands) {
    if (left > 0 && left + width > shelfWidth) [left, top] = [0, layout.height + ISLAND_GAP];
    buses.forEach((bus, index) => {
      layout.x[bus] = left + x[index];
      layout.y[bus] = top + y[index];
    });
    layout.width = Math.max(layout.width, left + width);
    layout.height = Math.max(layout.height, top + height);
    left += width + ISLAND_GAP;
  }
  return layout;
}

let last: { wiring: string; layout: Layout } | undefined;

/** Cases have no coordinates. The same wiring always gives the same picture, so a case and its runs look alike. */
export function networkLayout(study: Wiring): Layout {
  const graph = graphOf(study);
  const wiring = graph.map((neighbours) => `${neighbours};`).join("");
  if (last?.wiring !== wiring) last = { wiring, layout: layOut(graph) };
  return last.layout;
}
