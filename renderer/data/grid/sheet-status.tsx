import type { JSX } from "preact";
import { formatNumber } from "../../../presentation/format.js";
import { formatAsTyped } from "./cell-texts.js";
import { boundsOf } from "./selection.js";
import type { SheetGrid } from "./sheet-grid.js";

function figuresOf(grid: SheetGrid): string | undefined {
  const { left, right } = boundsOf(grid.selection);
  const { rows } = grid.range();
  let [count, sum] = [0, 0];
  for (const { value } of grid.props.columns.slice(left, right + 1))
    for (const row of rows) {
      const cell = value(row);
      if (typeof cell === "number") [count, sum] = [count + 1, sum + cell];
    }
  return count > 1
    ? `Sum ${formatAsTyped(sum)} · Mean ${formatAsTyped(sum / count)} · Count ${formatNumber(count)}`
    : undefined;
}

/** What the active cell means or what is wrong with it, and figures of the selection. */
export function SheetStatus({ grid }: { grid: SheetGrid }): JSX.Element {
  const { columns, rowCount } = grid.props;
  const { y, x } = grid.selection.anchor;
  const [column, row] = [columns.at(x), grid.rowAt(y)];
  const fault = row < rowCount ? column?.fault?.(row) : undefined;
  const text = fault ?? column?.help;
  return (
    <>
      <span class={fault ? "truncated sheet-fault" : "truncated"} title={text} aria-live="polite">
        {text && <strong>{column?.label}: </strong>}
        {text}
      </span>
      <span class="spacer" />
      <span class="number">{figuresOf(grid)}</span>
      {grid.api.isAnyFilterPresent() && (
        <button type="button" class="link" onClick={() => grid.clearFilters()}>
          {formatNumber(grid.dataHeight)} of {formatNumber(rowCount)} rows: show all
        </button>
      )}
    </>
  );
}
