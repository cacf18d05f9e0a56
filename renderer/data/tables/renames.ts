import { groupBy } from "./table.js";

export interface SettledIds {
  /** The id of each row, with refused edits taken back. */
  ids: unknown[];
  /** Old id to new, for the references to follow. */
  renames: Map<string, string>;
  /** Ids that stayed, because emptying or doubling them would have cut their references loose. */
  refused: string[];
}

/**
 * Tells renames from other changes of a table's ids. Ids that only change places, as when rows are pasted
 * in another order, are no renames. An id that another row held before is a rename only when nothing but ids
 * was edited, as when buses are numbered anew.
 */
export function settleIds(
  before: unknown[],
  edited: unknown[],
  inUse: Set<string>,
  onlyIdsEdited: boolean,
): SettledIds {
  const ids = [...edited];
  const refused: string[] = [];
  const isUsed = (id: unknown): id is string => typeof id === "string" && inUse.has(id);
  // Taking one edit back can double another, so repeat until nothing more is refused.
  for (let known = -1; known < refused.length; ) {
    known = refused.length;
    const holders = groupBy(ids, (id) => id);
    before.forEach((id, row) => {
      const isFit = typeof ids[row] === "string" && holders.get(ids[row])?.length === 1;
      if (!isUsed(id) || holders.has(id) || isFit) return;
      ids[row] = id;
      refused.push(id);
    });
  }
  const [earlier, later] = [new Set(before), new Set(ids)];
  const isRenumbering = onlyIdsEdited && before.some((id) => id !== undefined && !later.has(id));
  const unchanged = new Set(before.filter((id, row) => id === ids[row]));
  const renames = new Map<string, string>();
  before.forEach((id, row) => {
    const renamed = ids[row];
    if (!isUsed(id) || unchanged.has(id) || typeof renamed !== "string") return;
    if (isRenumbering || (!later.has(id) && !earlier.has(renamed))) renames.set(id, renamed);
  });
  return { ids, renames, refused };
}
