import { type Filled, withDefaults } from "../case/field.js";
import { own } from "../case/records.js";
import type { Case, FleetRatios, Generator, Line, Outage, Scenario } from "../case/schema.js";
import { inService } from "../case/series.js";
import { UNCERTAINTY_FIELDS } from "../case/uncertainty.js";
import { formatList } from "../case/wording.js";
import { DrivingScreen } from "./drivable.js";
import { correlatedNormals, truncatedRatio } from "./errors.js";
import { drawOutageSpans } from "./outage-chain.js";
import { type Random, randomStream, standardNormal } from "./random.js";
import { stratifiedDraws } from "./stratified-draws.js";
import { type ProfileKind, profileKinds, withDemandProfiles } from "./uncertain-profiles.js";

type Settings = Filled<typeof UNCERTAINTY_FIELDS>;
type StreamFor = (...name: string[]) => (draw: number) => Random;

/** A unit or line that may fail. `index` counts among those in service. */
export interface ForcedOutage {
  kind: "generator" | "line";
  id: string;
  index: number;
  rate: number;
  repairHours: number;
}

export interface Sampler {
  /** The case that the draws belong to. It may have gained a profile. */
  readonly study: Case;
  /** What was changed in it. */
  readonly studyNotes: string[];
  readonly outages: ForcedOutage[];
  /** Draw number `index`, which is the same whenever it is asked for. */
  draw(index: number): Scenario;
  /** What the planner should know of the draws so far. */
  drawNotes(): string[];
}

/** Four decimals keep case files short, and lie far below any forecast's accuracy. */
const rounded = (ratio: number): number => Math.round(ratio * 1e4) / 1e4;

function profileDrawer(
  study: Case,
  names: string[],
  kind: ProfileKind,
  settings: Settings,
  streamFor: StreamFor,
): (index: number) => [string, number[]][] {
  const errorPercent = kind === "demand" ? settings.demandErrorPercent : settings.windErrorPercent;
  if (errorPercent === 0 || names.length === 0) return () => [];
  const ratioOf = truncatedRatio(errorPercent, settings.truncationDeviations);
  const [together, apart] = [Math.sqrt(settings.profileCorrelation), Math.sqrt(1 - settings.profileCorrelation)];
  const commonStream = streamFor(kind);
  const profiles = names.map((name) => {
    const forecast = (own(study.profiles, name) ?? []).slice(0, study.hours);
    // No weather lifts a unit above its max output, or above the forecast's own peak where that is higher.
    const ceiling = kind === "supply" ? forecast.reduce((a, b) => Math.max(a, b), 1) : Infinity;
    const mostRatios = forecast.map((factor) => (factor > 0 ? Math.floor((ceiling / factor) * 1e4) / 1e4 : Infinity));
    return { name, mostRatios, stream: streamFor("profile", name) };
  });
  return (index) => {
    const common = correlatedNormals(commonStream(index), study.hours, settings.hourlyCorrelation);
    return profiles.map(({ name, mostRatios, stream }) => {
      const local = correlatedNormals(stream(index), study.hours, settings.hourlyCorrelation);
      const ratioAt = (hour: number): number => rounded(ratioOf(together * common[hour] + apart * local[hour]));
      return [name, mostRatios.map((most, hour) => Math.min(most, ratioAt(hour)))];
    });
  };
}

function fleetDrawer(
  screens: DrivingScreen[],
  settings: Settings,
  streamFor: StreamFor,
): (index: number) => [string, FleetRatios][] {
  if (screens.length === 0 || settings.fleetSizeErrorPercent + settings.drivingErrorPercent === 0) return () => [];
  const sizeOf = truncatedRatio(settings.fleetSizeErrorPercent, settings.truncationDeviations);
  const drivingOf = truncatedRatio(settings.drivingErrorPercent, settings.truncationDeviations);
  const streams = screens.map(({ fleet }) => streamFor("fleet", fleet.id));
  return (index) =>
    screens.map((screen, k) => {
      const random = streams[k](index);
      const vehicles = rounded(sizeOf(standardNormal(random)));
      return [screen.fleet.id, { vehicles, energy: screen.nearest(drivingOf(standardNormal(random))) }];
    });
}

function forcedOutages(study: Case, settings: Settings): ForcedOutage[] {
  const tables: [kind: ForcedOutage["kind"], rows: (Generator | Line)[], rate: number, repairHours: number][] = [
    ["generator", study.generators, settings.unitOutageRate, settings.unitRepairHours],
    ["line", study.lines, settings.lineOutageRate, settings.lineRepairHours],
  ];
  return tables.flatMap(([kind, rows, usualRate, usualRepairHours]) =>
    inService(rows).flatMap(({ id, forcedOutageRate: rate = usualRate, repairHours = usualRepairHours }, index) =>
      rate === 0 ? [] : { kind, id, index, rate, repairHours },
    ),
  );
}

function outageDrawer(
  { kind, id, rate, repairHours }: ForcedOutage,
  hours: number,
  streamFor: StreamFor,
  strata?: number,
): (index: number) => Outage[] {
  const stream = streamFor(kind, id);
  const spansOf = (index: number): Omit<Outage, ForcedOutage["kind"]>[] =>
    drawOutageSpans(stream(index), hours, rate, repairHours);
  const hoursOut = (index: number): number => spansOf(index).reduce((out, { start, end }) => out + end - start, 0);
  const chosen = strata === undefined ? undefined : stratifiedDraws(strata, hoursOut, streamFor("strata", kind, id)(0));
  return (index) => spansOf(chosen?.[index] ?? index).map((span) => ({ [kind]: id, ...span }));
}

const MOST_FLEETS_NAMED = 8;

function drivingNotes(screens: DrivingScreen[], draws: number): string[] {
  const stuck = screens.filter((screen) => !screen.forecastIsDrivable).map(({ fleet }) => fleet.id);
  const moved = screens
    .filter((screen) => screen.moved > 0)
    .sort((a, b) => b.moved - a.moved)
    .map((screen) => `${screen.fleet.id} in ${screen.moved}`);
  const notes = [];
  if (moved.length > 0)
    notes.push(
      `Driving energy that a fleet could not keep to, within its battery, charging rates and final energy, was moved towards the forecast until it could: ${formatList(moved, MOST_FLEETS_NAMED)} of ${draws} draws.`,
    );
  if (stuck.length > 0)
    notes.push(
      `Even the forecast trips of ${formatList(stuck, MOST_FLEETS_NAMED)} cannot be driven, so that driving was not varied. A solve says why.`,
    );
  return notes;
}

/**
 * Draws for planning and draws for checking a plan never coincide, even with one seed. With `strata`, that many first
 * draws together hold each unit's and line's short and long outages in their due shares.
 */
export function createSampler(given: Case, seed: number, purpose: "plan" | "check", strata?: number): Sampler {
  const settings = withDefaults(UNCERTAINTY_FIELDS, given.uncertainty ?? {});
  const { study, notes } = settings.demandErrorPercent > 0 ? withDemandProfiles(given) : { study: given, notes: [] };
  const streamFor: StreamFor = (...name) => randomStream(JSON.stringify([purpose, seed, ...name]));
  const { kinds, notes: profileNotes } = profileKinds(study);
  const drawProfiles = (["demand", "supply"] as const).map((kind) => {
    const names = [...kinds.keys()].filter((name) => kinds.get(name) === kind);
    return profileDrawer(study, names, kind, settings, streamFor);
  });
  // A stationary battery has no vehicles to count and no driving to vary.
  const travelling = inService(study.fleets).filter(({ trips }) => trips?.length);
  const screens = travelling.map((fleet) => new DrivingScreen(fleet, study.hours));
  const drawFleets = fleetDrawer(screens, settings, streamFor);
  const failing = forcedOutages(study, settings);
  const drawOutages = failing.map((outage) => outageDrawer(outage, study.hours, streamFor, strata));
  const outageNotes =
    drawOutages.length > 0 ? [] : ["No generator or line has an outage rate, so none fails in the draws."];
  let drawn = 0;

  return {
    study,
    studyNotes: notes,
    outages: failing,
    draw: (index) => {
      drawn++;
      const scenario: Scenario = { id: `draw ${index + 1}`, weight: 1 };
      const factors = drawProfiles.flatMap((drawKind) => drawKind(index));
      const fleets = drawFleets(index);
      const outages = drawOutages.flatMap((drawDevice) => drawDevice(index));
      if (factors.length > 0) scenario.profileFactors = Object.fromEntries(factors);
      if (fleets.length > 0) scenario.fleets = Object.fromEntries(fleets);
      if (outages.length > 0) scenario.outages = outages;
      return scenario;
    },
    drawNotes: () => [...profileNotes, ...outageNotes, ...drivingNotes(screens, drawn)],
  };
}
