import { type CaseDraft, type DraftRow, draftHours } from "../../solver/case/draft.js";
import type { Place, Problem } from "../../solver/case/problem.js";
import type { Case } from "../../solver/case/schema.js";

const asText = (value: unknown): string | undefined => (typeof value === "string" && value !== "" ? value : undefined);

/**
 * What can be drawn of a case that is still being typed in: its buses, every line between two of them, and the
 * other rows that have no problem. It is not fit to solve.
 */
export function drawablePart(draft: CaseDraft, problems: readonly Problem[]): Case {
  const faulty = new Set(
    problems.map(({ table, row, parentRow }) =>
      table === "trips" ? `fleets ${parentRow}` : `${table} ${parentRow === undefined ? row : ""}`,
    ),
  );
  const isSound = (table: Place["table"], row: number): boolean => !faulty.has(`${table} ${row}`);
  const sound = (table: Place["table"], rows: readonly DraftRow[] = []): DraftRow[] =>
    rows.filter((_, row) => isSound(table, row));
  const buses = new Map(draft.buses.flatMap(({ id, name }) => (asText(id) ? [[id, { id, name: asText(name) }]] : [])));
  const lines = draft.lines
    .map((line, row) =>
      isSound("lines", row) ? line : { id: asText(line.id) ?? `row ${row + 1}`, from: line.from, to: line.to },
    )
    .filter(({ from, to }) => buses.has(from) && buses.has(to));
  const profiles = Object.entries(draft.profiles ?? {}).map(([name, values]) => [
    name,
    values.map((value) => (typeof value === "number" ? value : 0)),
  ]);
  return {
    format: draft.format,
    version: draft.version,
    name: draft.name,
    hours: draftHours(draft) ?? 1,
    start: asText(draft.start),
    buses: [...buses.values()],
    lines,
    links: sound("links", draft.links).filter(({ from, to }) => buses.has(from) && buses.has(to)),
    generators: sound("generators", draft.generators),
    loads: sound("loads", draft.loads),
    fleets: sound("fleets", draft.fleets),
    sessions: sound("sessions", draft.sessions).filter(({ bus }) => buses.has(bus)),
    outages: sound("outages", draft.outages),
    profiles: Object.fromEntries(profiles),
  } as Case;
}
