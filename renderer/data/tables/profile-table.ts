import { type CaseDraft, draftHours } from "../../../solver/case/draft.js";
import { DAY_HOURS } from "../../../solver/case/hour-labels.js";
import { LIMITS } from "../../../solver/case/limits.js";
import { own, unusedName } from "../../../solver/case/records.js";
import { repeatedTo } from "./horizon.js";
import { ProfileEditor } from "./profile-editor.js";
import { profileUsers } from "./references.js";
import { type CellEdit, type Change, type Column, groupBy, type Table } from "./table.js";

export const HOUR_NOUN = ["hour", "hours"] as const;

/** Values that were pasted past the horizon are kept, and the planner is told how to use them. */
export function beyondHorizonNotes(draft: CaseDraft, edits: CellEdit[]): string[] {
  const hours = draftHours(draft) ?? 0;
  const needed = edits.reduce((most, { row }) => Math.max(most, row + 1), 0);
  if (needed <= hours) return [];
  return [
    `The values run to ${needed} hours, past the horizon of ${hours}. They are kept: lengthen the horizon under Case to use them.`,
  ];
}

/** Each profile is a column, keyed by its name. Writing to a name that is not there yet adds that profile. */
export function profileTable(draft: CaseDraft): Table {
  const hours = draftHours(draft) ?? 0;
  const names = Object.keys(draft.profiles ?? {});
  const usersOf = groupBy(profileUsers(draft), ({ profile }) => profile);
  const column = (name: string): Column => {
    const values = own(draft.profiles, name);
    const users = usersOf.get(name)?.length ?? 0;
    const meaning = `Hourly factor on the demand of a load, the max output of a generator, or the spinning reserve. Rows that follow it: ${users}.`;
    return {
      key: name,
      field: { kind: "number", label: name, unit: "ratio", meaning },
      value: (hour) => values?.[hour],
    };
  };
  // An unfit value past the horizon is a problem too, so its row must be there to mend.
  const rowCount = Object.values(draft.profiles ?? {}).reduce(
    (most, values) => Math.max(most, 1 + values.findLastIndex((value) => typeof value !== "number")),
    hours,
  );

  function write(given: CellEdit[]): Change {
    const edits = given.filter(({ row, value }) => row < rowCount || (value !== undefined && row < LIMITS.hours));
    const editor = new ProfileEditor(draft);
    const notes = beyondHorizonNotes(draft, edits);
    for (const [name, cells] of groupBy(edits, ({ key }) => key)) {
      if (!editor.has(name)) {
        if (cells.every(({ value }) => value === undefined)) continue;
        editor.add(name);
        const areWholeDays = cells.length % DAY_HOURS === 0 && cells.every(({ row }, hour) => row === hour);
        const days = areWholeDays
          ? repeatedTo(
              cells.map(({ value }) => value),
              hours,
            )
          : [];
        for (const [hour, value] of days.entries()) editor.set(name, hour, value);
        notes.push(
          `Added profile "${name}"${days.length > cells.length ? ", repeated over the horizon" : ""}. Name it in the Profile column of a load or generator.`,
        );
      }
      for (const { row, value } of cells) editor.set(name, row, value);
    }
    return { draft: editor.result(), notes: notes.slice(0, 3) };
  }

  return {
    noun: HOUR_NOUN,
    columns: names.map(column),
    rowCount,
    write,
    locate: ({ table, field, row }) => {
      if (table !== "profiles" || field === undefined) return undefined;
      return { key: field, row: row ?? Math.min(own(draft.profiles, field)?.length ?? 0, hours - 1) };
    },
    newColumn: (offset, name) => column(name ?? unusedName(`Profile ${names.length + offset + 1}`, new Set(names))),
  };
}
