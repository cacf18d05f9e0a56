import type { JSX } from "preact";
import type { Mapping, SheetPreview } from "../../main/formats/import-types.js";
import { formatCount } from "../../presentation/format.js";
import { Select } from "../ui/choices.js";

export const LEAVE_OUT = { value: "ignore", label: "Leave out" };

/** A row for each column of the file, so that a wide table's whole mapping is in view, with its first values beside it. */
export function ColumnTable({ preview, remap }: { preview: SheetPreview; remap(mapping: Mapping): void }): JSX.Element {
  const { columns, choices, rows, rowCount } = preview;
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
    <section class="import-sheet" aria-label="Columns of the file" tabIndex={0}>
      <table class="data-table">
        <thead>
          <tr>
            <th scope="col">Column of the file</th>
            <th scope="col">Read as</th>
            <th scope="col">Unit</th>
            {rows.map(({ number }) => (
              <th scope="col" class="number" key={number}>
                Row {number}
              </th>
            ))}
            {rowCount > rows.length && <th scope="col">and {formatCount(rowCount - rows.length, "more row")}</th>}
          </tr>
        </thead>
        <tbody>
          {columns.map(({ header, to, unit, units }, column) => {
            const name = header || `Column ${column + 1}`;
            const unitOptions = units.map((value) => ({ value, label: value || "Not given" }));
            return (
              <tr key={column} class={to === LEAVE_OUT.value ? "import-left-out" : undefined}>
                <th scope="row" class="import-header" title={name}>
                  {name}
                </th>
                <td>
                  <Select
                    label={`Read ${name} as`}
                    value={to}
                    options={[LEAVE_OUT, ...choices]}
                    onChange={(value) => remap({ from: column, to: value })}
                  />
                </td>
                <td>
                  {units.length > 1 ? (
                    <Select
                      label={`Unit of ${name}`}
                      value={unit}
                      options={unitOptions}
                      onChange={(value) => remap({ from: column, unit: value })}
                    />
                  ) : (
                    unit
                  )}
                </td>
                {rows.map(({ number, cells }) => (
                  <td key={number} class="number">
                    {cells[column]}
                  </td>
                ))}
              </tr>
            );
          })}
        </tbody>
      </table>
    </section>
  );
}
