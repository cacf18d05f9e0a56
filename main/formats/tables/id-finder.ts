import { plainText } from "../../../presentation/spreadsheet/number-text.js";

/** Spreadsheets change the case, spacing and leading zeros of ids, and turn 7 into 7.0. */
function loosely(text: string): string {
  return plainText(text)
    .toLowerCase()
    .replace(/^0*(\d+)(?:[.,]0+)?$/, "$1");
}

/** Finds a row's id from the way a file spells it: exactly, or else loosely or by its name, if only one row fits. */
export class IdFinder {
  private readonly exact = new Set<string>();
  private readonly byId = new Map<string, string | null>();
  private readonly byName = new Map<string, string | null>();

  constructor(rows: readonly { id?: unknown; name?: unknown }[]) {
    const add = (index: Map<string, string | null>, text: string, id: string): unknown =>
      index.set(loosely(text), index.has(loosely(text)) && index.get(loosely(text)) !== id ? null : id);
    for (const { id, name } of rows) {
      if (typeof id !== "string") continue;
      this.exact.add(id);
      add(this.byId, id, id);
      if (typeof name === "string") add(this.byName, name, id);
    }
  }

  static of(ids: Iterable<unknown>): IdFinder {
    return new IdFinder(Array.from(ids, (id) => ({ id })));
  }

  find(text: string): string | undefined {
    if (this.exact.has(text)) return text;
    const key = loosely(text);
    return (this.byId.has(key) ? this.byId.get(key) : this.byName.get(key)) ?? undefined;
  }
}
