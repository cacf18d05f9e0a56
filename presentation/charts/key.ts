import { colourAt, type Palette } from "../palette.js";
import { type Marks, type Point, textWidthPx } from "./marks.js";

export type Colour = (palette: Palette) => string;

/** An entry in the key that a chart carries above its plot, so that saved images and reports have it too. */
export type KeyItem = { label: string } & (
  | {
      swatch:
        | "box"
        | "band"
        | "line"
        | "dashed"
        | "dotted"
        | "bar"
        | "cut"
        | "tick"
        | "dot"
        | "square"
        | "diamond"
        | "cross"
        | "ring";
      colour: Colour;
    }
  | { swatch: "scale"; scale: (palette: Palette) => readonly string[]; from?: string; to?: string }
);

const LINE_PX = 18;
export const DASHES = { line: undefined, dashed: [4, 2], dotted: [2, 2] };

const SWATCH_PX = 14;
const SCALE_STEPS = 12;
const GAP_PX = 5;
const ITEM_GAP_PX = 16;
const LONGEST_LABEL_PX = 240;

const labelPx = (text: string | undefined): number =>
  text ? Math.min(LONGEST_LABEL_PX, textWidthPx(text)) + GAP_PX : 0;
const scaleStepPx = ({ from }: { from?: string }): number => (from ? 8 : 3);

function itemWidthPx(item: KeyItem): number {
  if (item.swatch !== "scale") return SWATCH_PX + labelPx(item.label);
  return SCALE_STEPS * scaleStepPx(item) + labelPx(item.label) + labelPx(item.from) + labelPx(item.to);
}

/** Where each item starts, wrapping onto further lines. */
function placeItems(items: readonly KeyItem[], widthPx: number): Point[] {
  let [x, line] = [0, 0];
  return items.map((item) => {
    const width = itemWidthPx(item);
    if (x > 0 && x + width > widthPx) [x, line] = [0, line + 1];
    const start: Point = [x, (line + 0.5) * LINE_PX];
    x += width + ITEM_GAP_PX;
    return start;
  });
}

export function keyHeightPx(items: readonly KeyItem[], widthPx: number): number {
  const last = placeItems(items, widthPx).at(-1);
  return last ? last[1] + LINE_PX / 2 : 0;
}

export function diamond([x, y]: Point, radius: number): Point[] {
  return [
    [x, y - radius],
    [x + radius, y],
    [x, y + radius],
    [x - radius, y],
  ];
}

function drawSwatch(marks: Marks, swatch: KeyItem["swatch"], colourOf: Colour, palette: Palette, [x, y]: Point): void {
  const colour = colourOf(palette);
  const middle = x + SWATCH_PX / 2;
  const across: Point[] = [
    [x, y],
    [x + SWATCH_PX, y],
  ];
  if (swatch === "line") marks.path({ stroke: colour, lineWidth: 2 }, across);
  else if (swatch === "dashed" || swatch === "dotted")
    marks.path({ stroke: colour, lineWidth: 1.5, lineDash: DASHES[swatch] }, across);
  else if (swatch === "cut")
    marks.path({ stroke: colour, lineDash: [3, 2] }, [
      [middle + 0.5, y - 6],
      [middle + 0.5, y + 7],
    ]);
  else if (swatch === "tick") marks.rect({ fill: colour }, middle, y - 5, 2, 10);
  else if (swatch === "bar") marks.rect({ fill: colour }, x, y - 2, SWATCH_PX, 4);
  else if (swatch === "dot") marks.circle({ fill: colour }, [middle, y], 4);
  else if (swatch === "ring") marks.circle({ stroke: colour, lineWidth: 2 }, [middle, y], 5);
  else if (swatch === "cross") marks.cross({ stroke: colour, lineWidth: 2 }, [middle, y], 3.5);
  else if (swatch === "square") marks.rect({ fill: colour }, middle - 4, y - 4, 8, 8);
  else if (swatch === "diamond") marks.path({ fill: colour, stroke: palette.ink }, diamond([middle, y], 5));
  else marks.rect({ fill: colour, opacity: swatch === "band" ? 0.25 : 1 }, x, y - 5, SWATCH_PX, 10);
}

export function drawKey(
  marks: Marks,
  items: readonly KeyItem[],
  palette: Palette,
  [left, top]: Point,
  widthPx: number,
): void {
  placeItems(items, widthPx).forEach(([startX, startY], index) => {
    const [item, y] = [items[index], top + startY];
    let x = Math.round(left + startX);
    const write = (text: string | undefined): void => {
      if (text) marks.text(text, [x, y], { fill: palette.mutedInk, width: LONGEST_LABEL_PX });
      x += Math.round(labelPx(text));
    };
    if (item.swatch === "scale") {
      if (item.from) for (const text of [item.label, item.from]) write(text);
      for (let step = 0; step < SCALE_STEPS; step++, x += scaleStepPx(item))
        marks.rect({ fill: colourAt(item.scale(palette), step / (SCALE_STEPS - 1)) }, x, y - 5, scaleStepPx(item), 10);
      x += GAP_PX;
      write(item.from ? item.to : item.label);
    } else {
      drawSwatch(marks, item.swatch, item.colour, palette, [x, y]);
      x += SWATCH_PX + GAP_PX;
      write(item.label);
    }
  });
}
