/** Looks up a user's id, which may be `__proto__` or `constructor`, without reaching the prototype. */
export function own<T>(record: Readonly<Record<string, T>> | undefined, key: string): T | undefined {
  return record !== undefined && Object.hasOwn(record, key) ? record[key] : undefined;
}

/** Builds a record keyed by id. Unlike assignment, `Object.fromEntries` keeps `__proto__` as a plain key. */
export function byId<Item extends { id: string }, T>(
  items: readonly Item[],
  value: (item: Item, index: number) => T,
): Record<string, T> {
  return Object.fromEntries(items.map((item, index) => [item.id, value(item, index)]));
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** The name itself if it is free, and otherwise the next that is: "F1" gives "F2", and "wind" gives "wind 2". */
export function unusedName(name: string, taken: { has(name: string): boolean }): string {
  if (!taken.has(name)) return name;
  const [, stem, digits] = /^(.*?)(\d{1,9})$/s.exec(name) ?? [name, `${name} `, "1"];
  for (let number = Number(digits) + 1; ; number++) {
    const next = stem + String(number).padStart(digits.length, "0");
    if (!taken.has(next)) return next;
  }
}
