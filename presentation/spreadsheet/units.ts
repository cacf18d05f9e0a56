import { plainText } from "./number-text.js";

/** A unit with each prefix, as multiples of its mega form times `perMega`. */
const prefixed = (unit: string, perMega = 1): Record<string, number> =>
  Object.fromEntries(["", "k", "m", "g", "t"].map((prefix, k) => [prefix + unit, Number(`${perMega}e${3 * k - 6}`)]));
const power = (perMw: number): Record<string, number> => ({ ...prefixed("w", perMw), mva: perMw, kva: perMw / 1e3 });
const energy = (perMwh: number): Record<string, number> => ({
  ...prefixed("wh", perMwh),
  mj: perMwh / 3600,
  gj: perMwh / 3.6,
  tj: perMwh / 0.0036,
});
const SHARE = { "0-1": 1, pu: 1, ratio: 1, fraction: 1, share: 1, factor: 1, "-": 1, "%": 0.01 };
const GJ_PER_MMBTU = 1.055056;

/** For each unit of a field: the units that convert to it, as `canonical` spells them, and by what factor. */
const FACTORS: Record<string, Record<string, number>> = {
  MW: power(1),
  MVA: power(1),
  MWh: energy(1),
  kW: power(1e3),
  kWh: energy(1e3),
  "MW/h": { "mw/h": 1, "kw/h": 1e-3, "gw/h": 1e3, "mw/min": 60, "kw/min": 0.06, mw: 1, kw: 1e-3 },
  "pu/h": { ...SHARE, "pu/h": 1, "%/h": 0.01, "pu/min": 60, "%/min": 0.6 },
  $: { $: 1, k$: 1e3, "$/start": 1 },
  "$/MWh": { "$/mwh": 1, "$/kwh": 1e3, "ct/kwh": 10, "$/mw": 1, $: 1 },
  "$/MW/h": { "$/mw/h": 1, "$/mwh": 1, "$/mw": 1, "$/kw/h": 1e3, "$/kwh": 1e3, "$/kw": 1e3, $: 1 },
  "$/MW²h": { "$/mw2h": 1, "$/mw2/h": 1, "$/mw2": 1, "$/mwh2": 1, "$/kw2h": 1e6, $: 1 },
  "$/h": { "$/h": 1, "k$/h": 1e3, $: 1 },
  "$/MMBtu": { "$/mmbtu": 1, "$/gj": GJ_PER_MMBTU },
  "MMBtu/MWh": { "mmbtu/mwh": 1, "btu/kwh": 1e-3, "gj/mwh": 1 / GJ_PER_MMBTU, "kj/kwh": 1e-3 / GJ_PER_MMBTU },
  "t/MWh": { "t/mwh": 1, "kg/kwh": 1, "kg/mwh": 1e-3, "g/kwh": 1e-3, "lb/mwh": 4.5359237e-4 },
  h: { h: 1, min: 1 / 60, s: 1 / 3600, d: 24, "hh:mm": 1, "hh:mm:ss": 1 },
  deg: { deg: 1, rad: 180 / Math.PI },
  pu: { pu: 1, "%": 0.01 },
  ohm: { ohm: 1 },
  kV: { kv: 1 },
  "0-1": SHARE,
  ratio: SHARE,
  "%": { "%": 1 },
};
const FOREIGN_UNITS = [
  "a",
  "ka",
  "mvar",
  "kvar",
  "mvarh",
  "kvarh",
  "km",
  "mi",
  "miles",
  "hz",
  "m/s",
  "w/m2",
  "degc",
  "degf",
];
const KNOWN_UNITS = new Set([...Object.values(FACTORS).flatMap(Object.keys), ...FOREIGN_UNITS]);

const SPELLINGS: [RegExp, string][] = [
  [/\bper[ _-]?unit\b|\bp\.? ?u\b\.?/g, "pu"],
  [/\bper ?cent(?:age)?\b|\bpct\b|% of .*/g, "%"],
  [/[ _]per[ _]/g, "/"],
  [/us\$|[€£¥]|\b(?:usd|eur|gbp|chf|cad|aud)\b/g, "$$"],
  [/¢|\bcents?\b|^c(?=\/)/g, "ct"],
  [/\b(?:([kmgt])(?:ilo|ega|iga|era)[ -]?)?watts?(?:[ -]?(h)(?:ours?|rs?|eures?))?\b/g, "$1w$2"],
  [/\b([kmgt])(?:ilo|ega|iga|era)wattstunden?\b/g, "$1wh"],
  [/квт|千瓦|キロワット/g, "kw"],
  [/мвт|兆瓦|メガワット|^maw$/g, "mw"],
  [/гвт|吉瓦/g, "gw"],
  [/(?<=w)[ .·*-]?(?:ч|时|時|h\b)/g, "h"],
  [/\b(?:hours?|hrs?)\b/g, "h"],
  [/\bminutes?\b|\bmins\b/g, "min"],
  [/\bsec(?:ond)?s?\b/g, "s"],
  [/\bdays?\b/g, "d"],
  [/°|\bdegrees?\b/g, "deg"],
  [/\bradians?\b/g, "rad"],
  [/ω|\bohms\b/g, "ohm"],
  [/ ?co2e?\b/g, ""],
  [/\btonnes?\b/g, "t"],
  [/\blbs\b/g, "lb"],
  [/[ ^·*]/g, ""],
  // Mean, electric or peak power, and energy for each hour, are all power.
  [/^(?:a(?=mw)|avg|average)?([kmg]w)(?:_?(?:el?|ac|dc|p|a|avg|m[eé]d|net)|h\/h)?$/, "$1"],
  [/^([kmg]?wh)\/(?:hh|half-?h|\d+min|period|interval)$/, "$1"],
];

/** A bare number before a unit is none of these: "Wind (100 MW)" is more likely the plant's size. */
const MULTIPLIERS: [RegExp, (digits: string) => number][] = [
  [/(?:[x×*] ?)?10 ?(?:\^|\*\*)(\d)/, (exponent) => 10 ** Number(exponent)],
  [/[x×*] ?(10+|1,000)(?!\d)/, (digits) => Number(digits.replace(",", ""))],
  [/億|亿/, () => 1e8],
  [/(?<!百)[万萬]/, () => 1e4],
  [/千(?=[a-z])|\bthousands?(?: of)?\b|^'?000'?s?|тыс\.?/, () => 1e3],
  [/百万|\bmillions?(?: of)?\b|\bmio\b\.?|млн\.?/, () => 1e6],
];

interface Canonical {
  name: string;
  multiple: number;
}
const canonicals = new Map<string, Canonical>();

function canonical(unit: string): Canonical {
  const known = canonicals.get(unit);
  if (known) return known;
  const text = plainText(unit.replace(/(?<=10)(?=[²³⁴⁵⁶])/, "^")).toLowerCase();
  const [pattern = /$^/, factorOf] = MULTIPLIERS.find(([multiplier]) => multiplier.test(text)) ?? [];
  const name = SPELLINGS.reduce((left, [from, to]) => left.replace(from, to), text.replace(pattern, "").trim());
  const result = { name, multiple: factorOf?.(pattern.exec(text)?.[1] ?? "") ?? 1 };
  if (canonicals.size < 10_000) canonicals.set(unit, result);
  return result;
}

export function isUnit(text: string): boolean {
  return text.length < 30 && KNOWN_UNITS.has(canonical(text).name);
}

/** What turns a figure in the `given` unit into the field's unit, or undefined if they measure different things. */
export function unitFactor(given: string, fieldUnit: string | undefined): number | undefined {
  if (given === "" || given === fieldUnit) return 1;
  const factors = FACTORS[fieldUnit ?? ""] ?? { "-": 1 };
  const { name, multiple } = canonical(given);
  return Object.hasOwn(factors, name) ? factors[name] * multiple : undefined;
}

export const isPowerOrEnergy = (unit: string): boolean =>
  unit !== "" && (unitFactor(unit, "MW") ?? unitFactor(unit, "MWh")) !== undefined;

/** Whether the text has the parts of a unit, known or not: "kW/m²", "10 MW", "ktoe". */
export function looksLikeUnit(text: string): boolean {
  const parts =
    /(?<![a-z])(?:[kmgt](?:w|va|j)\w{0,2}|[km]?toe|\w*btu|therms?|hp|horsepower|[km]cal)(?![a-z])|watt|вт|瓦/i;
  return text.length < 30 && (isUnit(text) || parts.test(text));
}

/**
 * The units that a sentence states, such as "Demand in thousand kWh". Power and energy count wherever they stand, and
 * other units after "in" or in brackets. A quantity such as "a 500 kW site" states none.
 */
export function unitsIn(sentence: string): string[] {
  const words = sentence.slice(0, 2000).match(/[([]|[^\s()[\]{},;:：（）="_]+/g) ?? [];
  const units: string[] = [];
  for (let at = 0; at < words.length; at++) {
    const phrases = [4, 3, 2, 1].map((count) =>
      words
        .slice(at, at + count)
        .join(" ")
        .replace(/\.$/, ""),
    );
    const unit =
      phrases.find((phrase) => phrase.length > 1 && isUnit(phrase)) ??
      phrases.find((one) => one === "%" || one === "W");
    // In "Nominal power (kWp): 5" the unit belongs to that one figure.
    if (
      unit === undefined ||
      (/^[([]$/.test(words[at - 1] ?? "") && /^[\d.]+$/.test(words[at + unit.split(" ").length] ?? ""))
    )
      continue;
    const [before = "", earlier = ""] = [words[at - 1], words[at - 2]];
    const isAnnounced = (word: string): boolean => /^(?:in|en|units?|[([])$/i.test(word);
    if (/^(?:10+|1,?000)$/.test(before) && /^(?:in|en|units?|of)$/i.test(earlier)) units.push(`x${before} ${unit}`);
    else if (!/^[\d.]+$/.test(before) && ((isPowerOrEnergy(unit) && unit !== "W") || isAnnounced(before)))
      units.push(unit);
    at += unit.split(" ").length - 1;
  }
  return units;
}

/** What a sentence gives as a unit though it is not a known one: "Values in ktoe", "Unit: PS". */
export function unknownUnitsIn(sentence: string): string[] {
  const said = sentence.slice(0, 2000).matchAll(/\b(?:(units?|einheit)[:,]|in) ([^\s,;()]+)(?=$|[,;).])/gi);
  return [...said].flatMap(([, isLabelled, unit]) =>
    !isUnit(unit) && (isLabelled || looksLikeUnit(unit)) ? [unit] : [],
  );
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
  "W",
  "Wh",
  "MW/h",
  "MW/min",
  "$/MWh",
  "$/kWh",
  "0-1",
  "%",
  "pu",
  "h",
  "%/min",
  "Btu/kWh",
  "$/GJ",
  "kg/MWh",
  "min",
  "s",
  "deg",
  "rad",
];

/** The usual spelling of a unit that a header writes in another letter case: "kwh" gives "kWh". */
export const tidyUnit = (given: string): string =>
  COMMON_UNITS.find((unit) => unit.toLowerCase() === given.toLowerCase()) ?? given;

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
