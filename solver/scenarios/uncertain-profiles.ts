import { own, unusedName } from "../case/records.js";
import type { Case } from "../case/schema.js";
import { inService } from "../case/series.js";

export type ProfileKind = "demand" | "supply";

const CONSTANT_PROFILE = "constant demand";

/** Scenarios vary only profiles, so loads without one get a profile of ones. The base case stays the same. */
export function withDemandProfiles(study: Case): { study: Case; notes: string[] } {
  const bare = new Set(inService(study.loads).filter(({ profile, mw }) => profile === undefined && mw !== 0));
  if (bare.size === 0) return { study, notes: [] };
  const isReusable = own(study.profiles, CONSTANT_PROFILE)?.every((factor) => factor === 1);
  const name = isReusable ? CONSTANT_PROFILE : unusedName(CONSTANT_PROFILE, new Set(Object.keys(study.profiles ?? {})));
  const profiles = { ...study.profiles, [name]: new Array<number>(study.hours).fill(1) };
  const loads = study.loads.map((load) => (bare.has(load) ? { ...load, profile: name } : load));
  const subject =
    bare.size === 1 ? "1 load had no profile. It follows" : `${bare.size} loads had no profile. They follow`;
  return { study: { ...study, profiles, loads }, notes: [`${subject} "${name}", all ones, so that demand can vary.`] };
}

/** Which error each profile in use takes. Sun that is booked both as a unit and as a negative load is supply. */
export function profileKinds(study: Case): { kinds: Map<string, ProfileKind>; notes: string[] } {
  const kinds = new Map<string, ProfileKind>();
  const shared = new Set<string>();
  for (const { profile } of inService(study.generators)) if (profile !== undefined) kinds.set(profile, "supply");
  for (const { profile, mw } of inService(study.loads)) {
    if (profile === undefined || (kinds.has(profile) && mw <= 0)) continue;
    if (kinds.get(profile) === "supply") shared.add(profile);
    kinds.set(profile, "demand");
  }
  const notes = [...shared].map((name) => `Loads and generators share profile "${name}": it takes the demand error.`);
  return { kinds, notes };
}
