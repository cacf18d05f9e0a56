import { format, graphic } from "echarts/core";
import { type ChartOption, FONT_FAMILY, FONT_PX } from "./drawing.js";

type Pen = Pick<CanvasRenderingContext2D, "moveTo" | "lineTo" | "rect" | "arc">;
export type Point = readonly [x: number, y: number];

export interface Paint {
  fill?: string;
  stroke?: string;
  lineWidth?: number;
  lineDash?: number[];
  opacity?: number;
  /** Higher layers cover lower ones. */
  layer?: number;
}

export interface TextStyle {
  fill: string;
  align?: "left" | "center" | "right";
  fontSize?: number;
  fontWeight?: number;
  /** Longer text is cut short with an ellipsis. */
  width?: number;
  /** An outline that keeps the text readable over other marks. */
  halo?: string;
}

const TEXT_LAYER = 20;

graphic.registerShape(
  "traced",
  graphic.extendShape({
    // The function is wrapped, because ECharts copies whatever has a `length` into an array.
    buildPath: (pen, shape) => (shape.outline as { trace(pen: Pen): void }).trace(pen),
  }),
);

export function textWidthPx(text: string, fontSize = FONT_PX): number {
  return format.getTextRect(text, `${fontSize}px ${FONT_FAMILY}`).width;
}

/** Cuts from the middle, because names that start alike are told apart by their ends. */
export function shortened(text: string, widthPx = Infinity, fontSize = FONT_PX): string {
  if (widthPx === Infinity || textWidthPx(text, fontSize) <= widthPx) return text;
  const letters = [...text];
  const keeping = (count: number): string =>
    `${letters
      .slice(0, Math.ceil(count / 2))
      .join("")
      .trimEnd()}…${letters
      .slice(letters.length - Math.floor(count / 2))
      .join("")
      .trimStart()}`;
  let count = Math.floor((letters.length * widthPx) / textWidthPx(text, fontSize));
  while (count > 1 && textWidthPx(keeping(count), fontSize) > widthPx) count--;
  return keeping(count);
}

const tenth = (px: number): number => Math.round(px * 10) / 10;

/**
 * Gathers the marks of a chart into one path per paint. Thousands of cells then cost ECharts a few dozen elements,
 * which keeps the canvas quick and the SVG small.
 */
export class Marks {
  private readonly batches = new Map<string, { paint: Paint; strokes: ((pen: Pen) => void)[] }>();
  private readonly texts: ChartOption[] = [];

  /** Marks lie on `layer` unless their paint names another. */
  constructor(private readonly layer = 1) {}

  private add(paint: Paint, stroke: (pen: Pen) => void): void {
    const key = `${paint.fill} ${paint.stroke} ${paint.lineWidth} ${paint.lineDash} ${paint.opacity} ${paint.layer}`;
    const batch = this.batches.get(key);
    if (batch) batch.strokes.push(stroke);
    else this.batches.set(key, { paint, strokes: [stroke] });
  }

  rect(paint: Paint, x: number, y: number, width: number, height: number): void {
    this.add(paint, (pen) => pen.rect(tenth(x), tenth(y), tenth(width), tenth(height)));
  }

  circle(paint: Paint, [x, y]: Point, radius: number): void {
    this.add(paint, (pen) => {
      pen.moveTo(tenth(x + radius), tenth(y));
      pen.arc(tenth(x), tenth(y), radius, 0, 2 * Math.PI);
    });
  }

  cross(paint: Paint, [x, y]: Point, reach: number): void {
    for (const slope of [1, -1])
      this.path(paint, [
        [x - reach, y - slope * reach],
        [x + reach, y + slope * reach],
      ]);
  }

  /** A line through the points, or their polygon when the paint has a fill. */
  path(paint: Paint, points: readonly Point[]): void {
    this.add(paint, (pen) => {
      for (const [index, [x, y]] of points.entries()) pen[index === 0 ? "moveTo" : "lineTo"](tenth(x), tenth(y));
      // `closePath` takes longer the longer the batch is.
      if (paint.fill) pen.lineTo(tenth(points[0][0]), tenth(points[0][1]));
    });
  }

  /** One line of text, centred vertically on the point. */
  text(text: string, [x, y]: Point, { halo, width, ...style }: TextStyle): void {
    this.texts.push({
      type: "text",
      x: Math.round(x),
      y: Math.round(y),
      z: TEXT_LAYER,
      silent: true,
      style: {
        text: shortened(text.replace(/\s+/g, " "), width, style.fontSize),
        fontFamily: FONT_FAMILY,
        fontSize: FONT_PX,
        verticalAlign: "middle",
        ...(halo ? { stroke: halo, lineWidth: 3 } : {}),
        ...style,
      },
    });
  }

  /** For the `graphic` part of an option. */
  elements(): ChartOption[] {
    const paths = [...this.batches.values()].map(({ paint: { layer = this.layer, ...paint }, strokes }) => ({
      type: "traced",
      z: layer,
      silent: true,
      shape: {
        outline: {
          trace: (pen: Pen): void => {
            for (const stroke of strokes) stroke(pen);
          },
        },
      },
      style: { fill: "none", lineJoin: "round", ...paint },
    }));
    return [...paths, ...this.texts];
  }
}
