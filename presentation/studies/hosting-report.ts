import type { Cause } from "../../solver/case/result.js";
import type { Policy } from "../../solver/case/settings.js";
import type { Hosting } from "../../solver/case/studies.js";
import { capitalised, formatList } from "../../solver/case/wording.js";
import { busLabel } from "../bus-label.js";
import { formatNumber, formatQuantity, NO_VALUE } from "../format.js";
import type { BusFigure } from "../network/snapshot.js";
import { CHOICE_LABELS } from "../setting-labels.js";
import {
  obstacleOf,
  type PointRun,
  Points,
  policyInText,
  type ResultsOf,
  type StudyReport,
  type StudyTable,
  verdictOf,
} from "./points.js";

/** Whole vehicles, but for a size so small that its fraction is more than the search's precision. */
export const formatFleetSize = (vehicles: number): string =>
  vehicles >= 100 || Number.isInteger(vehicles) ? formatNumber(Math.floor(vehicles)) : formatQuantity(vehicles);

const hasServedSize = ({ status }: Hosting): boolean => status !== "infeasible" && status !== "undecided";

/** Only a proven limit stands as a bare number. */
export function limitText(hosting: Hosting): string {
  if (!hasServedSize(hosting)) return hosting.status === "infeasible" ? "none found" : "undecided";
  return `${hosting.status === "limit" ? "" : "at least "}${formatFleetSize(hosting.vehicles)}`;
}

const CAUSE_NAMES: Partial<Record<Cause["kind"], string>> = {
  capacity: "Generation",
  surplus: "Minimum outputs",
  ramp: "Ramp limits",
  angle: "Angle limits",
  spinningReserve: "Spinning reserve",
  modes: "Least rates",
  unknown: NO_VALUE,
};

function limitedBy({ causes: [cause] }: Hosting): string {
  if (!cause) return NO_VALUE;
  const ids = formatList(cause.ids, 3);
  if (cause.kind === "security") return `N-1: ${ids}`;
  const name = CAUSE_NAMES[cause.kind];
  if (name || cause.ids.length === 0) return name ?? capitalised(cause.kind);
  const isPlural = cause.ids.length > 1 && ["line", "fleet", "session"].includes(cause.kind);
  return `${capitalised(cause.kind)}${isPlural ? "s" : ""} ${ids}`;
}

const FIRST_HOURS = 8;

/** Charging that may wait can be short of time in the first night alone, which has no evening before it. */
const bindsAtStart = ({ causes: [cause] }: Hosting, policy: Policy): boolean =>
  policy !== "immediate" && cause?.hours.length > 0 && cause.hours.every((hour) => hour < FIRST_HOURS);

const SCOPE =
  "Only the units and lines of the case set a limit, and not voltages or the distribution grid behind a bus.";

/** What the search proved of one fleet under one policy, and no more. */
export function hostingSentence(hosting: Hosting, fleet: string, policy: Policy): string {
  const { status, vehicles, givenVehicles, failsAtVehicles, probes } = hosting;
  const under = `Under ${policyInText(policy)},`;
  const size = `${formatFleetSize(vehicles)} vehicles`;
  switch (status) {
    case "limit": {
      if (vehicles === 0) return `${under} the case can be served without ${fleet}, but with none of its vehicles.`;
      const isNeeded = probes.some((probe) => probe.vehicles === 0 && probe.verdict === "infeasible");
      const needed = isNeeded ? " The grid needs this fleet: without it the case is infeasible." : "";
      const early = bindsAtStart(hosting, policy)
        ? " It binds in the first hours, so it depends on the fleets' initial energy."
        : "";
      return `${under} ${fleet} can have ${size}, ${formatQuantity(vehicles / givenVehicles)} times its ${formatFleetSize(givenVehicles)}.${needed}${early}`;
    }
    case "at-least": {
      const above = failsAtVehicles === undefined ? "" : `, and cannot have ${formatFleetSize(failsAtVehicles)}`;
      return `${under} ${fleet} can have at least ${size}${above}. The limit is not proven, because the search was stopped or a solve ended without an answer. A longer time limit may give one.`;
    }
    case "no-limit":
      return `${under} ${fleet} met no limit: the largest size tried, ${size}, can be served.`;
    case "infeasible": {
      const most = Math.max(...probes.map((probe) => probe.vehicles));
      return `${under} the case is infeasible without ${fleet}, and with each size tried up to ${formatFleetSize(most)} vehicles.`;
    }
    case "undecided":
      return `${under} no size of ${fleet} was served, but a solve ended without an answer. A longer time limit may give one.`;
  }
}

/** "At 12,000 vehicles: line 7 cannot carry enough…" */
export function failureText({ causes, causesAtVehicles }: Hosting, most = 1): string {
  const messages = causes.slice(0, most).map(({ message }) => message);
  return messages.length > 0 ? `At ${formatFleetSize(causesAtVehicles ?? 0)} vehicles: ${messages.join(" ")}` : "";
}

function limitTable(runs: PointRun[], header: string, nameOf: (run: PointRun) => string): StudyTable {
  return {
    title: "Limits",
    caption: "Each size has an audited schedule. A limit is proven to within 1%: a size that much larger has none.",
    columns: [
      { label: header },
      { label: "Vehicles", isNumeric: true },
      { label: "Limited by" },
      { label: "What fails" },
    ],
    rows: runs.map((run) => {
      const hosting = run.outcome?.hosting;
      return hosting
        ? [nameOf(run), limitText(hosting), limitedBy(hosting), failureText(hosting)]
        : [nameOf(run), NO_VALUE, verdictOf(run), obstacleOf(run)];
    }),
    runs,
  };
}

export function hostingReport(study: ResultsOf<"hosting">): StudyReport {
  const { runs } = new Points(study);
  const fleet = `fleet ${study.definition.fleet}`;
  const limits = runs.flatMap(({ outcome, settings }) =>
    outcome?.hosting ? [hostingSentence(outcome.hosting, fleet, settings.policy)] : [],
  );
  return {
    title: `How many vehicles ${fleet} can have`,
    sentences: limits.length > 0 ? [...limits, SCOPE] : [],
    tables: [limitTable(runs, "Policy", ({ settings }) => CHOICE_LABELS.policy[settings.policy])],
  };
}

/** By bus, the hosting of those where some size was served. */
function hostingByBus(points: Points, policy: Policy): Map<string, Hosting> {
  return new Map(
    points.variants.flatMap((bus): [string, Hosting][] => {
      const hosting = points.at(bus, policy)?.outcome?.hosting;
      return hosting && hasServedSize(hosting) ? [[String(bus), hosting]] : [];
    }),
  );
}

/** For the network diagram. */
export function hostingFigure(points: Points, policy: Policy): BusFigure {
  const buses = [...hostingByBus(points, policy)];
  const noteOf = (hosting: Hosting): string =>
    hosting.status === "limit" ? `Limited by: ${limitedBy(hosting)}` : "At least: no limit was proven";
  return {
    label: `Vehicles hosted under ${policyInText(policy)}`,
    format: formatFleetSize,
    values: new Map(buses.map(([bus, { vehicles }]) => [bus, vehicles])),
    notes: new Map(buses.map(([bus, hosting]) => [bus, noteOf(hosting)])),
  };
}

export const TYPICAL_FLEET_TEXT =
  "Cars of 60 kWh with 7.4 kW chargers, which are away from 08:00 to 18:00, use 9 kWh a day and leave at least 80% full.";

export function busHostingReport(study: ResultsOf<"busHosting">): StudyReport {
  const points = new Points(study);
  const ranges = points.policies.flatMap((policy) => {
    const buses = [...hostingByBus(points, policy)].sort(([, a], [, b]) => a.vehicles - b.vehicles);
    const [least, most] = [buses[0], buses[buses.length - 1]];
    const at = ([bus, hosting]: [string, Hosting]): string => `${limitText(hosting)} vehicles at ${busLabel(bus)}`;
    const under = `Under ${policyInText(policy)},`;
    if (least && least !== most && limitText(least[1]) === limitText(most[1]))
      return [`${under} there is room for ${limitText(least[1])} vehicles at any one of ${buses.length} buses.`];
    if (least)
      return [`${under} there is room for ${least === most ? at(least) : `between ${at(least)} and ${at(most)}`}.`];
    const isInfeasible = points.variants.some((bus) => points.at(bus, policy)?.outcome?.status === "infeasible");
    return isInfeasible ? [`${under} the case is infeasible before any vehicles are added.`] : [];
  });
  const earlyCount = points.runs.filter(
    ({ outcome, settings }) => outcome?.hosting?.status === "limit" && bindsAtStart(outcome.hosting, settings.policy),
  ).length;
  if (earlyCount > 0)
    ranges.push(
      `The first hours set ${earlyCount} of the limits, which therefore ${earlyCount > 1 ? "depend" : "depends"} on the fleets' initial energy.`,
    );
  const { fleet } = study.definition;
  const added = fleet === undefined ? TYPICAL_FLEET_TEXT : `Vehicles like those of fleet ${fleet}.`;
  const basis = `${added} They are added at one bus at a time, so the limits of several buses do not add up.`;
  return {
    title: "How many more vehicles each bus can host",
    sentences: ranges.length > 0 ? [...ranges, basis, SCOPE] : [],
    tables: [limitTable(points.runs, "Bus and policy", ({ name }) => name)],
  };
}
