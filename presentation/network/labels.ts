import { type Marks, type Point, type TextStyle, textWidthPx } from "../charts/marks.js";
import type { Viewport } from "./camera.js";

const CELL_PX = 4;
const HALF_HEIGHT_PX = 5;
const MOST_LABELS = 220;
const LONGEST_PX = 150;

/** Writes labels where there is room, first come first served, so that none covers a marker or another label. */
export class Labeller {
  private readonly taken: Uint8Array;
  private readonly columns: number;
  private written = 0;

  constructor(
    private readonly marks: Marks,
    private readonly viewport: Viewport,
  ) {
    this.columns = Math.ceil(viewport.widthPx / CELL_PX);
    this.taken = new Uint8Array(this.columns * Math.ceil(viewport.heightPx / CELL_PX));
  }

  /** The cells under a box, or undefined if it sticks out of the view. */
  private cellsUnder([x, y]: Point, halfWidth: number, halfHeight: number): number[] | undefined {
    const { widthPx, heightPx, topPx } = this.viewport;
    if (x < halfWidth || x + halfWidth >= widthPx || y - halfHeight < topPx || y + halfHeight >= heightPx)
      return undefined;
    const cells: number[] = [];
    for (let row = Math.floor((y - halfHeight) / CELL_PX); row * CELL_PX < y + halfHeight; row++)
      for (let column = Math.floor((x - halfWidth) / CELL_PX); column * CELL_PX < x + halfWidth; column++)
        cells.push(row * this.columns + column);
    return cells;
  }

  reserve(centre: Point, radius: number): void {
    for (const cell of this.cellsUnder(centre, radius, radius) ?? []) this.taken[cell] = 1;
  }

  /** Tries each side of a marker of the given radius. */
  write(text: string, [x, y]: Point, radius: number, style: TextStyle, aboveFirst = false): void {
    if (this.written >= MOST_LABELS || !this.cellsUnder([x, y], 0, 0)) return;
    const halfWidth = Math.min(LONGEST_PX, textWidthPx(text, style.fontSize)) / 2 + 1;
    const [dx, dy] = [radius + CELL_PX + halfWidth, radius + CELL_PX + HALF_HEIGHT_PX];
    const spots: Point[] = [
      [x + dx, y],
      [x - dx, y],
      [x, y - dy],
      [x, y + dy],
      [x + dx, y - dy],
      [x - dx, y - dy],
      [x + dx, y + dy],
      [x - dx, y + dy],
    ];
    for (const spot of aboveFirst ? [...spots.slice(2), ...spots.slice(0, 2)] : spots) {
      const cells = this.cellsUnder(spot, halfWidth, HALF_HEIGHT_PX);
      if (!cells || cells.some((cell) => this.taken[cell])) continue;
      for (const cell of cells) this.taken[cell] = 1;
      this.marks.text(text, spot, { ...style, align: "center", width: LONGEST_PX });
      this.written++;
      return;
    }
  }
}
