import type { CaseDraft } from "../../solver/case/draft.js";
import { describeProblem, type Problem } from "../../solver/case/problem.js";
import { senseWarnings } from "../../solver/case/sense.js";
import { validateCase } from "../../solver/case/validate.js";
import { formatList } from "../../solver/case/wording.js";
import type { ImportSession } from "./import-session.js";

function rowAt(draft: CaseDraft, { table, row = -1, parentRow }: Problem): object | undefined {
  if (table === "case" || table === "profiles" || table === "uncertainty" || table === "spinningReserve")
    return undefined;
  if (table === "trips") return draft.fleets[parentRow ?? -1]?.trips?.[row];
  return parentRow === undefined ? draft[table]?.[row] : draft.scenarios?.[parentRow]?.outages?.[row];
}

/** Fleets and their trips come in two files, so a fleet may be without trips between two imports. */
function awaitsTrips(draft: CaseDraft, { table, row = -1, field }: Problem): boolean {
  const { bus, trips } = draft.fleets[row] ?? {};
  return table === "fleets" && field === "bus" && bus === undefined && !trips?.length;
}

function doubtText({ generators }: CaseDraft, doubt: Problem): string {
  if (doubt.table === "generators" && doubt.field === "costLinear" && doubt.row === undefined)
    return `The units have no costs, so a run means little until you add them. Enter them under Generators, or import a table with the columns id (such as ${generators[0].id}) and costLinear (--table generators).`;
  return `${describeProblem(doubt).replace(/\.$/, "")}.`;
}

/** What is wrong with the case that was not wrong before, by its place in the file where it has one. */
export function newProblems(draft: CaseDraft, before: CaseDraft | undefined, session: ImportSession): string[] {
  const keyOf = ({ table, id, row, field, message }: Problem): string =>
    JSON.stringify([table, id ?? row, field, message]);
  const known = new Set(before && validateCase(before).problems.map(keyOf));
  const all = validateCase(draft).problems;
  const waiting = all.filter((problem) => awaitsTrips(draft, problem)).map(({ id }) => id ?? "");
  if (waiting.length > 0)
    session.warn(
      `The case cannot be solved until these fleets have trips or a bus: ${formatList(waiting)}. Import their trips next.`,
    );
  const doubted = new Set(before && senseWarnings(before).map(keyOf));
  for (const doubt of senseWarnings(draft)) if (!doubted.has(keyOf(doubt))) session.warn(doubtText(draft, doubt));
  const others = all.filter((problem) => !awaitsTrips(draft, problem));
  const old = others.filter((problem) => known.has(keyOf(problem)));
  if (old.length > 0)
    session.warn(`The case still has problems from before this import, such as: ${describeProblem(old[0])}.`);
  return others
    .filter((problem) => !known.has(keyOf(problem)))
    .map((problem) => {
      const origin = session.origins.get(rowAt(draft, problem) ?? {});
      const { id, field, message } = problem;
      return origin
        ? `${origin}${id ? ` (${id})` : ""}${field ? `, ${field}` : ""}: ${message}`
        : describeProblem(problem);
    });
}
