import { sum } from "../../solver/case/series.js";
import { type Marks, type Point, type TextStyle, textWidthPx } from "../charts/marks.js";
import { highest } from "../hourly.js";
import type { Viewport } from "./camera.js";
import { between, distance } from "./placement.js";

const CELL_PX = 4;
const LINE_PX = 13;
const MOST_LABELS = 220;
const LONGEST_PX = 150;
/** What it costs to cover a cell. A label may cross a power line if it must, but never a marker or another label. */
const COST = { wire: 1, taken: Infinity };
const MOST_GRAZED_CELLS = 4;
const FURTHER_OFF_PX = [0, 10, 22, 36];
const SIDES: Point[] = [
  [1, 0],
  [-1, 0],
  [0, -1],
  [0, 1],
  [1, -1],
  [-1, -1],
  [1, 1],
  [-1, 1],
];

export type LabelLine = TextStyle & { text: string };

/** Writes labels where they cover least, first come first served, and leaves out those that have no room. */
export class Labeller {
  private readonly costs: Float32Array;
  private readonly columns: number;
  private written = 0;

  constructor(
    private readonly marks: Marks,
    private readonly viewport: Viewport,
  ) {
    this.columns = Math.ceil(viewport.widthPx / CELL_PX);
    this.costs = new Float32Array(this.columns * Math.ceil(viewport.heightPx / CELL_PX));
  }

  isInView([x, y]: Point, halfWidth = 0, halfHeight = 0): boolean {
    const { widthPx, heightPx, topPx } = this.viewport;
    return x >= halfWidth && x + halfWidth < widthPx && y - halfHeight >= topPx && y + halfHeight < heightPx;
  }

  private cellsUnder([x, y]: Point, halfWidth: number, halfHeight: number): number[] {
    const cells: number[] = [];
    if (!this.isInView([x, y], halfWidth, halfHeight)) return cells;
    for (let row = Math.floor((y - halfHeight) / CELL_PX); row * CELL_PX < y + halfHeight; row++)
      for (let column = Math.floor((x - halfWidth) / CELL_PX); column * CELL_PX < x + halfWidth; column++)
        cells.push(row * this.columns + column);
    return cells;
  }

  reserve(centre: Point, radius: number): void {
    for (const cell of this.cellsUnder(centre, radius, radius)) this.costs[cell] = COST.taken;
  }

  avoid([from, to]: [Point, Point]): void {
    if (!this.isInView(from) && !this.isInView(to)) return;
    const steps = distance(from, to) / CELL_PX;
    for (let step = 0; step < steps; step++)
      for (const cell of this.cellsUnder(between(from, to, step / steps), 1, 1)) this.costs[cell] += COST.wire;
  }

  /** Tries each side of a marker of the given radius, and says whether there was room. */
  write(lines: readonly LabelLine[], [x, y]: Point, radius: number, mayCrossLines = true): boolean {
    if (this.written >= MOST_LABELS || !this.isInView([x, y])) return false;
    const halfWidth =
      Math.min(LONGEST_PX, highest(lines.map(({ text, fontSize }) => textWidthPx(text, fontSize)))) / 2 + 2;
    const halfHeight = (lines.length * LINE_PX) / 2 - 1;
    // A block of figures may stand further off to clear the lines: its name says whose it is.
    const reaches = lines.length > 1 ? FURTHER_OFF_PX : [0];
    const spots = reaches.flatMap((offPx) =>
      SIDES.map(([across, down]) => {
        const gapPx = (radius + CELL_PX + offPx) * (across && down ? 0.7 : 1);
        const centre: Point = [x + across * (gapPx + halfWidth), y + down * (gapPx + halfHeight)];
        const cells = this.cellsUnder(centre, halfWidth, halfHeight);
        return {
          centre,
          cells,
          across,
          cost: cells.length > 0 ? sum(cells.map((cell) => this.costs[cell])) + offPx / CELL_PX : Infinity,
        };
      }),
    );
    const { centre, cells, across, cost } = spots.reduce((best, spot) => (spot.cost < best.cost ? spot : best));
    if (cost === Infinity || (cost > MOST_GRAZED_CELLS && !mayCrossLines)) return false;
    for (const cell of cells) this.costs[cell] = COST.taken;
    const align = (["right", "center", "left"] as const)[across + 1];
    lines.forEach(({ text, ...style }, line) => {
      const at: Point = [centre[0] - across * (halfWidth - 1), centre[1] + (line - (lines.length - 1) / 2) * LINE_PX];
      this.marks.text(text, at, { ...style, align, width: LONGEST_PX });
    });
    this.written++;
    return true;
  }
}
