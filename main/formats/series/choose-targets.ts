import { formatList } from "../../../solver/case/wording.js";
import type { ImportSession } from "../import-session.js";
import type { Mapping } from "../import-types.js";
import { ROLE_LABELS } from "./header-row.js";
import type { SeriesSource } from "./sources.js";
import { IGNORE, type SeriesUse, type Target, type TargetFinder } from "./targets.js";

export interface TargetedSeries extends SeriesSource {
  target: Target;
  /** The user has said what it is for. */
  isChosen: boolean;
}

const isTarget = ({ to }: Mapping): boolean => to !== undefined && !Object.hasOwn(ROLE_LABELS, to);

/** The user's choices, and for the other series what their names suggest, unless that would clash with a choice. */
export function chooseTargets(
  sources: SeriesSource[],
  headers: string[],
  finder: TargetFinder,
  use: SeriesUse,
  session: ImportSession,
): TargetedSeries[] {
  const chosen = sources.map(({ name, aliases, column }) => {
    const byName = [name, ...aliases].map((one) => session.mappingFor(one, undefined, isTarget)).find(Boolean);
    const to = (byName ?? session.mappingFor(headers[column], column, isTarget))?.to;
    return to === undefined ? undefined : finder.parse(to, name);
  });
  const open = sources.filter((_, k) => chosen[k]?.kind !== "ignore");
  const guesses = new Map(
    finder
      .guess(
        open.map(({ name }) => name),
        use,
      )
      .map((target, k) => [open[k], target]),
  );
  const taken = new Set(chosen.flatMap((target) => (target ? finder.reachOf(target) : [])));
  const [unknown, clashing, bothPlaces]: string[][] = [[], [], []];
  const series = sources.map((source, k): TargetedSeries => {
    const guess = guesses.get(source) ?? IGNORE;
    if (chosen[k]) return { ...source, target: chosen[k], isChosen: true };
    const clashes = taken.size > 0 && finder.reachOf(guess).some((key) => taken.has(key));
    if (clashes || guess.kind === "ignore") (clashes ? clashing : unknown).push(`"${source.name}"`);
    else if (/^(?:bus|area)$/.test(guess.kind) && finder.isDoubtful(source.name))
      bothPlaces.push(`"${source.name}" for the ${guess.kind}`);
    return { ...source, target: clashes ? IGNORE : guess, isChosen: false };
  });
  if (unknown.length > 0)
    session.warn(
      `Left out, because the case has no ${use === "loads" ? "load, bus or area" : "generator"} of that name: ${formatList(unknown)}. Say what each is for (--map).`,
    );
  if (clashing.length > 0)
    session.warn(`Left out, because another series was chosen for the same: ${formatList(clashing)}.`);
  if (bothPlaces.length > 0)
    session.warn(
      `Names that fit both a bus and an area were taken thus: ${formatList(bothPlaces)}. If not, say so (--map).`,
    );
  return series;
}
