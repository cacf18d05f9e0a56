import { InputError } from "../case/problem.js";
import type { Case, Fleet } from "../case/schema.js";
import { inService, sum } from "../case/series.js";
import { committableCount, methodFault, type Policy, type Settings } from "../case/settings.js";
import {
  hasEvs,
  MOST_POINTS,
  POLICY_ORDER,
  type StudyDefinition,
  type StudyPoint,
  sweepValuesFault,
} from "../case/studies.js";
import { requireValidCase } from "../case/validate.js";
import { formatList } from "../case/wording.js";
import { withSingleVehicles } from "../scenarios/single-vehicles.js";
import { withFleetAt } from "./bus-fleet.js";
import { withFairEnds } from "./fair-ends.js";
import { idleQuantityNote, withQuantity } from "./quantities.js";

/** Above this many hourly values in a schedule, several solves at once could exhaust the memory. */
const MOST_VALUES_SIDE_BY_SIDE = 600_000;
/** Committable units times hours. */
const MOST_SWITCHES_SIDE_BY_SIDE = 1000;
const USUAL_SESSION_HOURS = 10;

interface Variant {
  key: StudyPoint["variant"];
  study: Case;
  settings?: Partial<Settings>;
  hostedFleet?: string;
}

interface Design {
  variants: Variant[];
  policies: readonly Policy[];
  hasFairEnds: boolean;
  note?: string;
}

export interface PlannedRun {
  /** Runs with the same inputs share this object. */
  study: Case;
  settings: Settings;
  point: StudyPoint;
}

function fleetWithVehicles({ fleets }: Case, id: string): Fleet {
  const fleet = fleets.find((row) => row.id === id);
  if (!fleet) {
    const known =
      fleets.length > 0 ? `Its fleets are ${formatList(fleets.map((row) => row.id))}.` : "It has no fleets.";
    throw new InputError(`The case has no fleet "${id}". ${known}`);
  }
  if (fleet.vehicles > 0) return fleet;
  throw new InputError(`Fleet ${id} has no vehicles, so its figures do not say what one vehicle needs.`);
}

function designOf(study: Case, definition: StudyDefinition, settings: Settings): Design {
  switch (definition.kind) {
    case "policies":
      if (!hasEvs(study)) throw new InputError("The case has no fleets or sessions, so the policies cost the same.");
      return { variants: [{ key: "case", study }], policies: POLICY_ORDER, hasFairEnds: true };
    case "methods": {
      // The centralised run comes first, as the reference that the others are measured against.
      const methods = (["central", "schur", "app"] as const).filter(
        (method) => method !== "app" || !methodFault(study, { ...settings, method }),
      );
      const variants = methods.map((method) => ({ key: method, study, settings: { method } }));
      return { variants, policies: [settings.policy], hasFairEnds: true };
    }
    case "sweep": {
      const { quantity, values } = definition;
      const fault = sweepValuesFault(quantity, values);
      if (fault) throw new InputError(fault);
      const variants = [...new Set(values)].map((key) => ({ key, study: withQuantity(study, quantity, key) }));
      return { ...definition, variants, note: idleQuantityNote(study, quantity) };
    }
    case "security": {
      const { overloadCost } = definition;
      const variants = (["none", "n-1"] as const).map((key) => ({
        key,
        study: { ...study, security: key, overloadCost },
      }));
      return { variants, policies: hasEvs(study) ? ["smart", "v2g"] : ["v2g"], hasFairEnds: true };
    }
    case "vehicles": {
      const drawn = withSingleVehicles(study, definition.spread);
      const variants = [
        { key: "summed", study },
        { key: "single", study: drawn.study },
      ];
      const note = [...drawn.notes, "The proven ranges hold for this draw of cars, and another seed gives others."];
      return { variants, policies: POLICY_ORDER, hasFairEnds: true, note: note.join(" ") };
    }
    case "hosting": {
      const fleet = fleetWithVehicles(study, definition.fleet);
      const fleets = study.fleets.map((row) => (row === fleet ? { ...row, inService: undefined } : row));
      const note = fleet.inService === false ? `Fleet ${fleet.id} was put in service for this study.` : undefined;
      return { ...definition, variants: [{ key: fleet.id, study: { ...study, fleets }, hostedFleet: fleet.id }], note };
    }
    case "busHosting": {
      const model = definition.fleet === undefined ? undefined : fleetWithVehicles(study, definition.fleet);
      const known = new Set(study.buses.map(({ id }) => id));
      const variants = [...new Set(definition.buses)].map((bus) => {
        if (!known.has(bus)) throw new InputError(`The case has no bus "${bus}".`);
        const grown = withFleetAt(study, bus, model);
        return { key: bus, study: grown, hostedFleet: grown.fleets.at(-1)?.id };
      });
      return { ...definition, variants };
    }
  }
}

/**
 * Policies that share their inputs, strictest first. Hosting compares no costs, so immediate charging gets its own
 * ends there: shared with it, the others would be held to its charging on the last evening, and host too few.
 */
function policyGroups(policies: readonly Policy[], isHosting: boolean): Policy[][] {
  const ordered = POLICY_ORDER.filter((policy) => policies.includes(policy));
  if (!isHosting) return [ordered];
  return [ordered.filter((policy) => policy === "immediate"), ordered.filter((policy) => policy !== "immediate")];
}

/** A large case, or a long search for the best commitment, makes better use of the cores than several solves would. */
function needsAllCores(study: Case, takesFirstValid: boolean): boolean {
  const { hours, generators, fleets, buses, lines, scenarios = [], sessions = [] } = study;
  const hourly = (generators.length + fleets.length) * (1 + scenarios.length) + buses.length + lines.length;
  if (hourly * hours + USUAL_SESSION_HOURS * sessions.length > MOST_VALUES_SIDE_BY_SIDE) return true;
  return !takesFirstValid && hours * committableCount(generators) > MOST_SWITCHES_SIDE_BY_SIDE;
}

const HOSTING_NOTE =
  "Under immediate charging, each fleet starts with the energy that this policy leaves it at that hour, week after week.";

/** The runs of a study, in the order in which to solve them, and what its reader must know about their inputs. */
export function planStudy(
  given: Case,
  definition: StudyDefinition,
  settings: Settings,
): { runs: PlannedRun[]; notes: string[] } {
  const { variants, policies, hasFairEnds, note } = designOf(given, definition, settings);
  const count = variants.length * new Set(policies).size;
  if (count === 0 || count > MOST_POINTS)
    throw new InputError(`A study takes from 1 to ${MOST_POINTS} runs, and this one would take ${count}.`);
  const isHosting = variants[0].hostedFleet !== undefined;
  const inOneProcess =
    (isHosting || (variants.length > 1 && definition.kind !== "methods")) &&
    !variants.some(({ study }) => needsAllCores(study, isHosting && count > 1));
  const notes = new Set([note]);
  const runs: PlannedRun[] = [];
  for (const [index, variant] of variants.entries())
    for (const group of policyGroups(policies, isHosting).filter(({ length }) => length > 0)) {
      const fair = hasFairEnds ? withFairEnds(variant.study, group) : { study: variant.study, note: undefined };
      const study = requireValidCase(fair.study, `With ${variant.key}, the case`);
      notes.add(fair.note && isHosting && group[0] === "immediate" ? HOSTING_NOTE : fair.note);
      const sizes = {
        vehicles: sum(inService(study.fleets).map(({ vehicles }) => vehicles)),
        sessions: sum(inService(study.sessions ?? []).map(({ count = 1 }) => count)),
      };
      for (const policy of group) {
        const { key, hostedFleet } = variant;
        const point = { variant: key, chain: isHosting ? runs.length : index, inOneProcess, hostedFleet, ...sizes };
        const run = { study, settings: { ...settings, ...variant.settings, policy }, point };
        const fault = methodFault(study, run.settings);
        if (fault) throw new InputError(fault);
        runs.push(run);
      }
    }
  return { runs, notes: [...notes].filter((text) => text !== undefined) };
}
