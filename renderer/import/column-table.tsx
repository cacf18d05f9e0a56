import type { JSX } from "preact";
import type { Mapping, SheetPreview } from "../../main/formats/import-types.js";
import { formatCount } from "../../presentation/format.js";
import { Select } from "../ui/choices.js";

export const LEAVE_OUT = { value: "ignore", label: "Leave out" };

/** The top of the sheet as it was read, with what each column is taken for above it. */
export function ColumnTable({ preview, remap }: { preview: SheetPreview; remap(mapping: Mapping): void }): JSX.Element {
  const { columns, choices, rows, rowCount, headerRow } = preview;
  const nameOf = (column: number): string => columns[column].header || `Column ${column + 1}`;
  const classOf = (column: number): string | undefined =>
    columns[column].to === LEAVE_OUT.value ? "import-left-out" : undefined;
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
    <section class="import-sheet" aria-label="Columns of the file" tabIndex={0}>
      <table class="data-table">
        <thead>
          <tr>
            <th scope="col" class="number">
              {headerRow > 0 ? `Row ${headerRow}` : "Row"}
            </th>
            {columns.map(({ to, unit, units }, column) => (
              <th scope="col" key={column} class={classOf(column)}>
                <div class="import-header truncated" title={nameOf(column)}>
                  {nameOf(column)}
                </div>
                <div class="import-mapping">
                  <Select
                    label={`Read ${nameOf(column)} as`}
                    value={to}
                    options={[LEAVE_OUT, ...choices]}
                    onChange={(value) => remap({ from: column, to: value })}
                  />
                  {units.length > 1 && (
                    <Select
                      label={`Unit of ${nameOf(column)}`}
                      value={unit}
                      options={units.map((value) => ({ value, label: value || "No unit" }))}
                      onChange={(value) => remap({ from: column, unit: value })}
                    />
                  )}
                </div>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map(({ number, cells }) => (
            <tr key={number}>
              <th scope="row" class="number muted">
                {number}
              </th>
              {cells.map((text, column) => (
                <td key={column} class={classOf(column)}>
                  {text}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {rowCount > rows.length && <p class="import-more muted">and {formatCount(rowCount - rows.length, "more row")}</p>}
    </section>
  );
}
