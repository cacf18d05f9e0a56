import { plainText } from "./number-text.js";

const prefixed = (unit: string): Record<string, number> => ({
  [unit]: 1e-6,
  [`k${unit}`]: 1e-3,
  [`m${unit}`]: 1,
  [`g${unit}`]: 1e3,
});
const POWER = { ...prefixed("w"), mva: 1, kva: 1e-3 };
const SHARE = { "0-1": 1, pu: 1, ratio: 1, fraction: 1, share: 1, factor: 1, "-": 1, "%": 0.01 };

/** For each unit of a field: the units that convert to it, as `canonical` spells them, and by what factor. */
const FACTORS: Record<string, Record<string, number>> = {
  MW: POWER,
  MVA: POWER,
  MWh: prefixed("wh"),
  kW: { w: 1e-3, kw: 1, mw: 1e3 },
  kWh: { wh: 1e-3, kwh: 1, mwh: 1e3 },
  "MW/h": { "mw/h": 1, "kw/h": 1e-3, "gw/h": 1e3, "mw/min": 60, "kw/min": 0.06, mw: 1, kw: 1e-3 },
  "$/MWh": { "$/mwh": 1, "$/kwh": 1e3, "ct/kwh": 10, "$/mw": 1, $: 1 },
  "$/MW/h": { "$/mw/h": 1, "$/mwh": 1, "$/mw": 1, "$/kw/h": 1e3, "$/kwh": 1e3, "$/kw": 1e3, $: 1 },
  "$/MW²h": { "$/mw2h": 1, "$/mw2/h": 1, "$/mw2": 1, "$/mwh2": 1, "$/kw2h": 1e6, $: 1 },
  "$/h": { "$/h": 1, "k$/h": 1e3, $: 1 },
  h: { h: 1, min: 1 / 60, d: 24, "hh:mm": 1 },
  deg: { deg: 1, rad: 180 / Math.PI },
  pu: { pu: 1, "%": 0.01 },
  "0-1": SHARE,
  ratio: SHARE,
  "%": { "%": 1 },
};
const FOREIGN_UNITS = ["ohm", "ohms", "ω", "kv", "a", "ka", "mvar", "kvar", "km", "mi", "miles", "$/mmbtu"];
const KNOWN_UNITS = new Set([...Object.values(FACTORS).flatMap(Object.keys), ...FOREIGN_UNITS]);

const SPELLINGS: [RegExp, string][] = [
  [/\bper[ _-]?unit\b|\bp\.? ?u\b\.?/g, "pu"],
  [/\bper ?cent\b|\bpct\b/g, "%"],
  [/[ _]per[ _]/g, "/"],
  [/us\$|[€£¥]|\b(?:usd|eur|gbp|chf|cad|aud)\b/g, "$"],
  [/¢|\bcents?\b|^c(?=\/)/g, "ct"],
  [/\b(?:hours?|hrs?)\b/g, "h"],
  [/\bminutes?\b|\bmins\b/g, "min"],
  [/\bdays?\b/g, "d"],
  [/°|\bdegrees?\b/g, "deg"],
  [/\bradians?\b/g, "rad"],
  [/[ ^·*]/g, ""],
];

function canonical(unit: string): string {
  return SPELLINGS.reduce(
    (text, [pattern, plain]) => text.replace(pattern, () => plain),
    plainText(unit).toLowerCase(),
  );
}

export function isUnit(text: string): boolean {
  return text.length < 30 && KNOWN_UNITS.has(canonical(text));
}

/** What turns a figure in the `given` unit into the field's unit, or undefined if they measure different things. */
export function unitFactor(given: string, fieldUnit: string | undefined): number | undefined {
  if (given === "" || given === fieldUnit) return 1;
  const factors = FACTORS[fieldUnit ?? ""] ?? { "-": 1 };
  const name = canonical(given);
  return Object.hasOwn(factors, name) ? factors[name] : undefined;
}

/** Multiplies without binary dust: 85 × 0.01 is 0.85. */
export function scaled(amount: number, factor: number): number {
  return factor === 1 ? amount : Number((amount * factor).toPrecision(15));
}

const COMMON_UNITS = [
  "MW",
  "kW",
  "GW",
  "MWh",
  "kWh",
  "MW/h",
  "MW/min",
  "$/MWh",
  "$/kWh",
  "0-1",
  "%",
  "pu",
  "h",
  "min",
  "deg",
  "rad",
];

/** The units that a user may choose for a column of a field, and which of them `given` is. */
export function unitChoices(given: string, fieldUnit: string | undefined): { unit: string; units: string[] } {
  if (fieldUnit === undefined) return { unit: "", units: [] };
  const byFactor = new Map<number | undefined, string>([[1, fieldUnit]]);
  for (const unit of COMMON_UNITS) {
    const factor = unitFactor(unit, fieldUnit);
    if (factor !== undefined && !byFactor.has(factor)) byFactor.set(factor, unit);
  }
  const unit = byFactor.get(unitFactor(given, fieldUnit)) ?? given;
  return { unit, units: [...new Set([...byFactor.values(), unit])] };
}
