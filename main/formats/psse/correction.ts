import type { RawRecord } from "./record.js";

/** A series impedance in per unit. */
export interface Impedance {
  r: number;
  x: number;
}

/** A turns ratio or a phase shift, and the complex factor on the impedance there. */
type Point = [at: number, real: number, imaginary: number];
export type CorrectionTables = Map<number, Point[]>;

/** A factor of 0 ends a table. */
function pointsOf(values: number[], width: 2 | 3): Point[] | undefined {
  const points: Point[] = [];
  for (let k = 0; values[k + 1]; k += width) points.push([values[k], values[k + 1], (width > 2 && values[k + 2]) || 0]);
  const isSound = points.every(
    ([at, real, imaginary], k) => real > Math.abs(imaginary) && (k === 0 || at > points[k - 1][0]),
  );
  return isSound && points.length > 0 ? points : undefined;
}

/** Factors are complex from version 34 on. A table that cannot be read is absent, and reported where it is used. */
export function readCorrectionTables(records: RawRecord[][], version: number): CorrectionTables {
  const tables: CorrectionTables = new Map();
  for (const lines of records) {
    const [number, ...values] = lines.flatMap((record) =>
      record.line.fields.map((text) => record.parse("each value", text, 0)),
    );
    const points = (version >= 34 && pointsOf(values, 3)) || pointsOf(values, 2);
    if (points) tables.set(number, points);
  }
  return tables;
}

/** Interpolates in a table, which is one of phase shifts if it spans what no turns ratio does. */
export function corrected({ r, x }: Impedance, points: Point[], ratio: number, shiftDeg: number): Impedance {
  const [first, last] = [points[0], points[points.length - 1]];
  const at = first[0] <= 0 || last[0] > 2 ? shiftDeg : ratio;
  const [low, high] = [
    points.findLast((point) => point[0] <= at) ?? first,
    points.find((point) => point[0] > at) ?? last,
  ];
  const share = low === high ? 0 : (at - low[0]) / (high[0] - low[0]);
  const [real, imaginary] = [1, 2].map((k) => low[k] + share * (high[k] - low[k]));
  return { r: r * real - x * imaginary, x: x * real + r * imaginary };
}
