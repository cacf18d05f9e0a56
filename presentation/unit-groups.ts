import { sum } from "../solver/case/series.js";
import { generationCost } from "../solver/case/unit-costs.js";
import { formatCount, formatNumber } from "./format.js";
import { highest, rankBy } from "./hourly.js";
import { memoize } from "./memoize.js";
import { type Fuel, PALETTES, type Palette } from "./palette.js";
import type { UnitTrack } from "./scenario-view.js";
import { isVariableRenewable } from "./units.js";

export const MOST_SINGLE_UNITS = 9;
const COST_BANDS = 5;
const MOST_KINDS = 14;
const OTHER_KIND = "Other";

const FUEL_WORDS: Record<Fuel, RegExp> = {
  nuclear: /nucl/i,
  coal: /coal|lignite/i,
  oil: /\boil\b|diesel/i,
  gas: /gas|\bng\b|[co]cgt/i,
  hydro: /hydro|water|\bror\b/i,
  wind: /wind/i,
  solar: /solar|\bsun\b|pv\b|\bcsp\b/i,
};

export interface UnitGroup {
  label: string;
  units: UnitTrack[];
  colour: (palette: Palette) => string;
}
type Members = Omit<UnitGroup, "colour">;

/** In $/MWh, over the unit's range of output. */
function incrementalCost({ unit }: UnitTrack): number {
  const fromMw = Math.min(unit.minMw ?? 0, unit.maxMw - 1);
  return (generationCost(unit, unit.maxMw) - generationCost(unit, fromMw)) / (unit.maxMw - fromMw);
}

/** Bands of about equal capacity, from units in merit order. Units of one cost stay together. */
function costBands(meritOrder: readonly UnitTrack[]): Members[] {
  const sizeOf = ({ baseMw }: UnitTrack): number => Math.max(0, highest(baseMw));
  const bandMw = sum(meritOrder.map(sizeOf)) / COST_BANDS;
  const bands: { from: string; to: string; units: UnitTrack[] }[] = [];
  let belowMw = 0;
  for (const track of meritOrder) {
    const [cost, band] = [formatNumber(incrementalCost(track)), bands.at(-1)];
    if (band && (band.to === cost || belowMw < bands.length * bandMw || bands.length === COST_BANDS)) {
      band.to = cost;
      band.units.push(track);
    } else bands.push({ from: cost, to: cost, units: [track] });
    belowMw += sizeOf(track);
  }
  return bands.map(({ from, to, units }) => ({
    label: `${from === to ? from : `${from}–${to}`} $/MWh (${formatCount(units.length, "unit")})`,
    units,
  }));
}

/** The colour of a kind's fuel while that has a shade left, and otherwise the next of the plain ones. */
function coloured(groups: readonly Members[], areKinds: boolean): UnitGroup[] {
  const shadesTaken = new Map<Fuel, number>();
  let plain = 0;
  return groups.map((group): UnitGroup => {
    const fuel = areKinds
      ? (Object.keys(FUEL_WORDS) as Fuel[]).find((name) => FUEL_WORDS[name].test(group.label))
      : undefined;
    const shade = fuel ? (shadesTaken.get(fuel) ?? 0) : 0;
    if (fuel && shade < PALETTES.light.fuels[fuel].length) {
      shadesTaken.set(fuel, shade + 1);
      return { ...group, colour: ({ fuels }) => fuels[fuel][shade] };
    }
    const index = plain++;
    return { ...group, colour: ({ units }) => units[index % units.length] };
  });
}

export const hasKinds = (units: readonly UnitTrack[]): boolean => units.some(({ unit }) => unit.kind);

/** Dispatchable kinds by their mean cost, and then the renewables, whose swings would bend every band above them. */
function byKind(units: readonly UnitTrack[]): Members[] {
  const kinds = new Map<string, UnitTrack[]>();
  for (const track of units) {
    const kind = track.unit.kind || OTHER_KIND;
    if (!kinds.get(kind)?.push(track)) kinds.set(kind, [track]);
  }
  const capacityMw = (tracks: UnitTrack[]): number => sum(tracks.map(({ unit }) => Math.abs(unit.maxMw)));
  const smallest = rankBy([...kinds], ([, tracks]) => capacityMw(tracks)).slice(MOST_KINDS);
  for (const [kind, tracks] of smallest.filter(([kind]) => kind !== OTHER_KIND)) {
    kinds.set(OTHER_KIND, [...(kinds.get(OTHER_KIND) ?? []), ...tracks]);
    kinds.delete(kind);
  }
  const groups = [...kinds].map(([label, tracks]) => ({ label, units: tracks }));
  const meanCost = ({ units: tracks }: Members): number => sum(tracks.map(incrementalCost)) / tracks.length;
  const isRenewable = (group: Members): boolean => group.units.every(({ unit }) => isVariableRenewable(unit));
  const meritOrder = rankBy(groups, (group) => -meanCost(group));
  return [...meritOrder.filter((group) => !isRenewable(group)), ...meritOrder.filter(isRenewable)];
}

function byCost(units: readonly UnitTrack[]): Members[] {
  const meritOrder = rankBy(units, (track) => -incrementalCost(track));
  if (units.length <= MOST_SINGLE_UNITS)
    return meritOrder.map((track) => ({ label: track.unit.name ?? track.unit.id, units: [track] }));
  const weatherDriven = meritOrder.filter(({ unit }) => unit.profile !== undefined);
  return [
    ...(weatherDriven.length > 0
      ? [{ label: `Wind and sun (${formatCount(weatherDriven.length, "unit")})`, units: weatherDriven }]
      : []),
    ...costBands(meritOrder.filter(({ unit }) => unit.profile === undefined)),
  ];
}

/** From the bottom of the stack up: by kind where the case gives kinds. Otherwise a few units stand alone, and many are pooled by cost. */
export const groupUnits = memoize((units: readonly UnitTrack[]): UnitGroup[] =>
  hasKinds(units) ? coloured(byKind(units), true) : coloured(byCost(units), false),
);
