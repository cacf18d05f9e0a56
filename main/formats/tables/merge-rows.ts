import { formatCount } from "../../../presentation/format.js";
import { COLUMN_FIELDS, type RowTable } from "../../../presentation/spreadsheet/column-fields.js";
import type { CaseDraft } from "../../../solver/case/draft.js";
import { InputError } from "../../../solver/case/problem.js";
import { unusedName } from "../../../solver/case/records.js";
import { formatList } from "../../../solver/case/wording.js";
import { refuseFaults } from "../faults.js";
import type { ImportSession } from "../import-session.js";
import { deriveFields, type Row } from "./derived-columns.js";
import { IdFinder } from "./id-finder.js";
import type { ReadRow } from "./read-rows.js";
import { findUnitIds } from "./unit-ids.js";

const ID_TABLES = {
  buses: { noun: "bus", prefix: "" },
  lines: { noun: "line", prefix: "L" },
  links: { noun: "link", prefix: "DC" },
  sessions: { noun: "session", prefix: "EV" },
  generators: { noun: "generator", prefix: "G" },
  loads: { noun: "load", prefix: "D" },
  fleets: { noun: "fleet", prefix: "F" },
  scenarios: { noun: "scenario", prefix: "S" },
} as const;
type IdTable = keyof typeof ID_TABLES;

/** Tables whose rows each belong to a fleet or a scenario. */
const OWNED_TABLES = {
  trips: { owners: "fleets", column: "fleet", list: "trips" },
  scenarioOutages: { owners: "scenarios", column: "scenario", list: "outages" },
  scenarioFleets: { owners: "scenarios", column: "scenario", list: "fleets" },
} as const;
type OwnedTable = keyof typeof OWNED_TABLES;

const withoutEmpty = (row: Row): Row =>
  Object.fromEntries(Object.entries(row).filter(([, value]) => value !== undefined));

/** "2 fleets added, 1 fleet updated and 4 fleets kept." */
export function describeMerge(table: IdTable, before: number, read: number, added: number, replaces: boolean): string {
  const counts = { added, updated: read - added, [replaces ? "removed" : "kept"]: before - (read - added) };
  const told = Object.entries(counts).filter(([, count]) => count > 0);
  return `${formatList(told.map(([verb, count]) => `${formatCount(count, ID_TABLES[table].noun, table)} ${verb}`))}.`;
}

/** Puts the rows of one sheet into a case, without changing the case that it was given. */
class Merger {
  private readonly faults: string[] = [];
  private readonly replaces: boolean;

  constructor(
    private readonly draft: CaseDraft,
    private readonly table: RowTable,
    private readonly source: string,
    private readonly session: ImportSession,
  ) {
    this.replaces = session.options.rows === "replace";
  }

  merge(rows: ReadRow[]): CaseDraft {
    const { table } = this;
    if (!this.session.isExported) this.respellReferences(rows);
    let draft: CaseDraft;
    if (table === "outages") draft = this.outages(rows);
    else draft = table in OWNED_TABLES ? this.owned(table as OwnedTable, rows) : this.byId(table as IdTable, rows);
    refuseFaults(this.source, this.faults);
    return draft;
  }

  private respell(finder: IdFinder, text: string): string {
    const id = finder.find(text) ?? text;
    if (id !== text && this.session.warnings.size < 20)
      this.session.warn(`${this.source}: "${text}" was taken to mean "${id}".`);
    return id;
  }

  private respellReferences(rows: ReadRow[]): void {
    for (const [field, { refersTo }] of Object.entries(COLUMN_FIELDS[this.table])) {
      if (!refersTo) continue;
      const { profiles = {} } = this.draft;
      const finder = refersTo === "profiles" ? IdFinder.of(Object.keys(profiles)) : new IdFinder(this.draft[refersTo]);
      for (const { values } of rows)
        if (typeof values[field] === "string") values[field] = this.respell(finder, values[field]);
    }
  }

  /** The row with its derived fields, on top of `base`. */
  private build({ number, values }: ReadRow, before: Row, base: Row): Row {
    const row: Row = { ...values };
    const fault = (message: string): void => void this.faults.push(`row ${number}: ${message}`);
    deriveFields(row, { table: this.table, before, draft: this.draft, fault, warn: this.session.warn });
    const built = withoutEmpty({ ...base, ...row });
    for (const part of [built, ...((row.trips as Row[] | undefined) ?? [])])
      this.session.origins.set(part, `${this.source}, row ${number}`);
    return built;
  }

  /** One message for a column that is absent, in place of one for each of its cells. */
  private requireColumns(rows: ReadRow[], built: Row[], newIds: string[] = []): void {
    const missing = Object.entries(COLUMN_FIELDS[this.table]).filter(
      ([field, { required }]) =>
        required && built.length > 0 && !(field in rows[0].values) && built.every((row) => !(field in row)),
    );
    if (missing.length === 0 || this.faults.length > 0) return;
    const names = missing.map(([field, { label }]) => `${label} (${field})`);
    const needed = newIds.length > 0 ? `, which a new row needs, and the case has no ${formatList(newIds)}` : "";
    throw new InputError(
      `${this.source} has no column for ${formatList(names, 10)}${needed}. Add it, or map another column to it (--map).`,
    );
  }

  /** A load without an id is the one load at its bus. Any other row without one is new. */
  private giveIds(table: IdTable, rows: ReadRow[]): void {
    const existing: Row[] = this.draft[table] ?? [];
    const taken = new Set(this.replaces && table !== "loads" ? [] : existing.map(({ id }) => id as string));
    const onlyLoadAt = new Map<unknown, unknown>();
    if (table === "loads")
      for (const { id, bus } of existing) onlyLoadAt.set(bus, onlyLoadAt.has(bus) ? undefined : id);
    let last = `${ID_TABLES[table].prefix}1`;
    for (const row of rows) {
      const { bus } = row.values;
      last = unusedName(table === "loads" && !taken.has(`D${bus}`) ? `D${bus}` : last, taken);
      const id = (onlyLoadAt.get(bus) as string | undefined) ?? last;
      onlyLoadAt.delete(bus);
      taken.add(id);
      row.values = { id, ...row.values };
    }
    const ids = rows.map(({ values }) => String(values.id));
    this.session.warn(`${this.source} has no id column, so its rows became ${formatList(ids)}.`);
  }

  private byId(table: IdTable, rows: ReadRow[]): CaseDraft {
    if (table === "generators" && !this.session.isExported) {
      const fault = (index: number, message: string): void =>
        void this.faults.push(`row ${rows[index].number}: ${message}`);
      findUnitIds(
        rows.map(({ values }) => values),
        this.draft.generators,
        fault,
        this.session.warn,
      );
      refuseFaults(this.source, this.faults);
    }
    const columns = Object.keys(rows[0]?.values ?? {});
    if (rows.length > 0 && !columns.includes("id") && table !== "buses") this.giveIds(table, rows);
    const existing: Row[] = this.draft[table] ?? [];
    const existingById = new Map(existing.map((row) => [row.id, row]));
    const finder = IdFinder.of(existingById.keys());
    const spelt = new Set(rows.map(({ values }) => values.id));
    const firstRowOf = new Map<unknown, number>();
    const built = rows.map((row) => {
      const { values, number } = row;
      if (typeof values.id === "string" && !spelt.has(finder.find(values.id)))
        values.id = this.respell(finder, values.id);
      if (values.id !== undefined && firstRowOf.has(values.id))
        this.faults.push(`row ${number}: duplicate id: row ${firstRowOf.get(values.id)} is also "${values.id}"`);
      else firstRowOf.set(values.id, number);
      const before = existingById.get(values.id) ?? {};
      return this.build(row, before, before);
    });
    const added = built.filter(({ id }) => !existingById.has(id));
    // A file that was meant to update rows may only have spelt their ids in another way.
    const mayBeMisspelt = existing.length > 0 && columns.includes("id");
    this.requireColumns(
      rows,
      added,
      mayBeMisspelt ? added.flatMap(({ id }) => (id === undefined ? [] : `"${id}"`)) : [],
    );
    if (columns.length === 1 && added.length === 0 && table !== "buses" && !this.replaces)
      throw new InputError(
        `${this.source} would change nothing: only its ${columns[0]} column was understood. Say what the others are (--map).`,
      );
    const builtById = new Map(built.map((row) => [row.id, row]));
    if (built.length > 0)
      this.session.changes.push(describeMerge(table, existing.length, built.length, added.length, this.replaces));
    return {
      ...this.draft,
      [table]: this.replaces ? built : [...existing.map((row) => builtById.get(row.id) ?? row), ...added],
    };
  }

  private outages(rows: ReadRow[]): CaseDraft {
    const kept: Row[] = this.replaces ? [] : (this.draft.outages ?? []);
    const keyOf = ({ generator, line, start, end }: Row): string => JSON.stringify([generator, line, start, end]);
    const known = new Set(kept.map(keyOf));
    const added = rows.map((row) => this.build(row, {}, {})).filter((row) => !known.has(keyOf(row)));
    this.requireColumns(rows, added);
    this.session.changes.push(`${formatCount(added.length, "outage")} added.`);
    return { ...this.draft, outages: [...kept, ...added] };
  }

  /** The rows of each owner that the file names take the place of those it had. */
  private owned(table: OwnedTable, rows: ReadRow[]): CaseDraft {
    const { owners: ownerTable, column, list } = OWNED_TABLES[table];
    const owners: Row[] = this.draft[ownerTable] ?? [];
    const ownersById = new Map(owners.map((owner) => [owner.id, owner]));
    const finder = new IdFinder(owners);
    const lists = new Map<unknown, Row[]>();
    const built = rows.map((row) => {
      const name = row.values[column];
      const owner = typeof name === "string" ? ownersById.get(this.respell(finder, name)) : undefined;
      if (!owner && column in row.values)
        this.faults.push(
          `row ${row.number}: ${name === undefined ? `the ${column} is missing` : `unknown ${column} "${name}"`}`,
        );
      const item = this.build(row, owner ?? {}, {});
      if (!lists.get(owner?.id)?.push(item)) lists.set(owner?.id, [item]);
      return item;
    });
    this.requireColumns(rows, built);
    for (const item of built) delete item[column];
    if (table === "trips" && rows.length > 0)
      this.session.changes.push(`${formatCount(rows.length, "trip")} set for ${formatCount(lists.size, "fleet")}.`);
    const withList = (owner: Row): Row => {
      const items = lists.get(owner.id);
      if (!items && !this.replaces) return owner;
      if (items && owner.bus !== undefined)
        this.session.warn("Fleets that now have trips no longer stand at one bus: their trips say where they are.");
      const value =
        table === "scenarioFleets"
          ? Object.fromEntries(items?.map(({ fleet, ...ratios }) => [fleet, ratios]) ?? [])
          : items;
      const changed = withoutEmpty({ ...owner, ...(items && { bus: undefined }), [list]: value });
      const origin = this.session.origins.get(owner);
      if (origin) this.session.origins.set(changed, origin);
      return changed;
    };
    return owners.length > 0 ? { ...this.draft, [ownerTable]: owners.map(withList) } : this.draft;
  }
}

/** Rows with a known id are updated in the columns that the file has, and the others are added. */
export function mergeRows(
  draft: CaseDraft,
  table: RowTable,
  rows: ReadRow[],
  source: string,
  session: ImportSession,
): CaseDraft {
  return new Merger(draft, table, source, session).merge(rows);
}
