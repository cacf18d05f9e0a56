import type { Field, Fields } from "./field.js";
import { LIMITS } from "./limits.js";
import type { Place, Problem } from "./problem.js";
import { isRecord } from "./records.js";

export function quote(value: unknown): string {
  const text = typeof value === "number" ? String(value) : (JSON.stringify(value) ?? "nothing");
  return text.length > 40 ? `${text.slice(0, 39)}…` : text;
}

export function numberFault(value: unknown): string | undefined {
  if (typeof value !== "number" || !Number.isFinite(value)) return `must be a number, not ${quote(value)}`;
  if (Math.abs(value) > LIMITS.magnitude)
    return `${value} is too large: the limit is ${LIMITS.magnitude.toExponential()}`;
  return undefined;
}

const isPoint = (point: unknown): boolean => Array.isArray(point) && point.length === 2 && !point.some(numberFault);

function risingCurveFault(value: unknown): string | undefined {
  if (!Array.isArray(value) || value.length === 0 || !value.every(isPoint))
    return "must be one or more points of [hours off, $]";
  if (value[0][0] < 0 || value[0][1] < 0) return "the hours and costs must be at least 0";
  for (let k = 1; k < value.length; k++) {
    const [[fromHours, fromCost], [toHours, toCost]] = [value[k - 1], value[k]];
    if (toHours <= fromHours) return `the hours must rise from point to point, but ${toHours} follows ${fromHours}`;
    if (toCost < fromCost) return `the cost may not fall with the pause, but ${toCost} follows ${fromCost}`;
  }
  return undefined;
}

function convexCurveFault(value: unknown): string | undefined {
  if (!Array.isArray(value) || value.length < 2 || !value.every(isPoint))
    return "must be two or more points of [MW, $/h]";
  let lastSlope = -Infinity;
  for (let k = 1; k < value.length; k++) {
    const [[fromMw, fromCost], [toMw, toCost]] = [value[k - 1], value[k]];
    if (toMw <= fromMw) return `the MW must rise from point to point, but ${toMw} follows ${fromMw}`;
    const slope = (toCost - fromCost) / (toMw - fromMw);
    if (slope < lastSlope - 1e-9 * Math.max(1, Math.abs(slope)))
      return `the cost is concave: its slope falls from ${+lastSlope.toPrecision(8)} to ${+slope.toPrecision(8)} $/MWh at ${fromMw} MW`;
    lastSlope = slope;
  }
  return undefined;
}

/** Why a value does not fit its field, if it does not. */
export function valueFault(field: Field, value: unknown): string | undefined {
  if (field.kind === "curve") return field.shape === "rising" ? risingCurveFault(value) : convexCurveFault(value);
  if (field.kind === "boolean")
    return typeof value === "boolean" ? undefined : `must be true or false, not ${quote(value)}`;
  if (field.kind === "text") {
    if (typeof value !== "string") return `must be text in quotes, not ${quote(value)}`;
    if (field.choices && !field.choices.includes(value))
      return `must be ${field.choices.map(quote).join(" or ")}, not ${quote(value)}`;
    return value === "" && (field.required || field.refersTo) ? "must not be empty" : undefined;
  }
  if (typeof value !== "number" || numberFault(value)) return numberFault(value);
  if (field.kind === "integer" && !Number.isInteger(value)) return `must be a whole number, not ${value}`;
  if (field.min !== undefined && value < field.min) return `must be at least ${field.min}, not ${value}`;
  if (field.above !== undefined && value <= field.above) return `must be above ${field.above}, not ${value}`;
  if (field.max !== undefined && value > field.max) return `must be at most ${field.max}, not ${value}`;
  return undefined;
}

/** A quick test for rows in which `checkFields` would find no fault and nothing to leave out. */
export function soundnessTest(fields: Fields): (row: unknown) => row is Record<string, unknown> {
  const rules = new Map(
    Object.entries(fields).map(([name, field]) => {
      const { kind, required, min = -LIMITS.magnitude, above = -Infinity, max = LIMITS.magnitude } = field;
      return [name, { field, isNumber: kind === "number", required: required ? 1 : 0, min, above, max }];
    }),
  );
  const requiredCount = Object.values(fields).filter(({ required }) => required).length;
  return (row): row is Record<string, unknown> => {
    if (!isRecord(row)) return false;
    let required = 0;
    for (const name in row) {
      const rule = rules.get(name);
      const value = row[name];
      if (rule === undefined) return false;
      const fits = rule.isNumber
        ? typeof value === "number" && value >= rule.min && value > rule.above && value <= rule.max
        : valueFault(rule.field, value) === undefined;
      if (!fits) return false;
      required += rule.required;
    }
    return required === requiredCount;
  };
}

function editDistance(a: string, b: string): number {
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const current = [i];
    for (let j = 1; j <= b.length; j++)
      current[j] = Math.min(previous[j] + 1, current[j - 1] + 1, previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
    previous = current;
  }
  return previous[b.length];
}

function unknownFieldFault(name: string, known: string[]): string {
  const distances = known.map((candidate) => editDistance(name.slice(0, 40).toLowerCase(), candidate.toLowerCase()));
  const least = Math.min(...distances);
  return least <= 3 ? `unknown field: did you mean "${known[distances.indexOf(least)]}"?` : "unknown field";
}

/**
 * Reports the faults of one row, and returns a copy with only the values that fit, so that later
 * checks need not doubt their types. `nested` names the keys that the caller checks itself.
 */
export function checkFields(
  fields: Fields,
  row: unknown,
  place: Place,
  problems: Problem[],
  nested: readonly string[] = [],
): Record<string, unknown> {
  if (!isRecord(row)) {
    problems.push({ ...place, message: `must be an object with named fields, not ${quote(row)}` });
    return {};
  }
  const sound: Record<string, unknown> = {};
  for (const name of Object.keys(row)) {
    const value = row[name];
    if (value === undefined || value === null) continue;
    let message: string | undefined;
    if (Object.hasOwn(fields, name)) message = valueFault(fields[name], value);
    else if (!nested.includes(name)) message = unknownFieldFault(name, [...Object.keys(fields), ...nested]);
    if (message) problems.push({ ...place, field: name, message });
    else sound[name] = value;
  }
  for (const name in fields)
    if (fields[name].required && (row[name] === undefined || row[name] === null))
      problems.push({ ...place, field: name, message: "is missing" });
  return sound;
}
