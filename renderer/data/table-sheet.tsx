import { CopyPlus, Plus, Scaling, Trash2 } from "lucide";
import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import { formatCount } from "../../presentation/format.js";
import type { Place, Problem } from "../../solver/case/problem.js";
import { openDialog } from "../store/dialogs.js";
import { toast } from "../store/toasts.js";
import { Button } from "../ui/button.js";
import { applyChange } from "./apply-change.js";
import { Sheet } from "./grid/sheet.js";
import type { Range, SheetEditing, SheetProps } from "./grid/sheet-props.js";
import { ScaleDialog } from "./scale-dialog.js";
import { sheetColumns } from "./sheet-columns.js";
import { paste, readEdit } from "./tables/paste.js";
import { clearEdits, fillDownEdits, isScalable } from "./tables/range-edits.js";
import type { CellEdit, Change, Table } from "./tables/table.js";

export interface TableSheetProps extends Pick<SheetProps, "label" | "rowHeader" | "aside" | "guide" | "onSelect"> {
  table: Table;
  problems: Problem[];
  /** Each new object selects the cell at its place. */
  jump?: { place: Place };
  /** After the buttons for rows. */
  tools?: ComponentChildren;
}

/** One table of the open case as a spreadsheet. Every action on it is one step of undo. */
export function TableSheet({ table, problems, jump, tools, onSelect, ...sheet }: TableSheetProps): JSX.Element {
  const [selection, setSelection] = useState<Range>({ rows: [], keys: [] });
  const [reveal, setReveal] = useState<Partial<Range>>();
  const columns = useMemo(() => sheetColumns(table, problems), [table, problems]);
  useLayoutEffect(() => {
    const cell = jump && table.locate(jump.place);
    if (cell) setReveal({ rows: [cell.row ?? 0], keys: cell.key === undefined ? undefined : [cell.key] });
  }, [jump]);

  const { rows: actions, noun } = table;
  const counted = (rows: number[]): string => (rows.length === 1 ? noun[0] : formatCount(rows.length, ...noun));
  function applyAndShow(label: string, change: Change, rows: number[], keys?: string[]): void {
    applyChange(label, change);
    setReveal({ rows: rows.flatMap((row) => change.rowAfter?.(row) ?? []), keys });
  }
  function write(label: string, edits: CellEdit[], { rows, keys }: Range): void {
    const columnOf = new Map(table.columns.map((column) => [column.key, column]));
    if (edits.every(({ row, key, value }) => value === (columnOf.get(key)?.value(row) ?? undefined))) return;
    const change = table.write(edits);
    if (change.rowAfter) applyAndShow(label, change, rows, keys);
    else applyChange(label, change);
  }
  const rowCommands = ({ rows }: Range) =>
    actions
      ? [
          {
            label: `Add ${noun[0]}`,
            icon: Plus,
            run: () => applyAndShow(`Add ${noun[0]}`, actions.add(), [table.rowCount], [columns[0].key]),
          },
          {
            label: "Duplicate",
            icon: CopyPlus,
            disabled: rows.length === 0,
            run: () => applyAndShow(`Duplicate ${counted(rows)}`, actions.duplicate(rows), rows),
          },
          {
            label: rows.length > 1 ? `Delete ${rows.length} rows` : "Delete",
            icon: Trash2,
            disabled: rows.length === 0,
            run: () => applyChange(`Delete ${counted(rows)}`, actions.remove(rows)),
          },
        ]
      : [];

  const editing: SheetEditing = {
    blankRowHint: actions && `New ${noun[0]}`,
    type: (row, key, text) => {
      const column = table.columns.find((candidate) => candidate.key === key);
      if (!column) return undefined;
      const { value, fault } = readEdit(column, text);
      const change = table.write([{ row, key, value }]);
      applyChange(`Edit ${column.field.label.toLowerCase()}`, change);
      // The problem list says that it is no number, but not that its unit or its comma is to blame.
      if (fault && /\d/.test(text)) toast(`${fault}.`, { tone: "warning" });
      return change.rowAfter?.(row);
    },
    paste: (block, target) => {
      const pasted = paste(table, block, target);
      applyChange("Paste", pasted);
      setReveal(pasted.range);
    },
    clear: (range) => write("Clear cells", clearEdits(table, range), range),
    fillDown: (range) => write("Fill down", fillDownEdits(table, range), range),
    menu: (range) => [
      {
        label: "Scale…",
        icon: Scaling,
        disabled:
          range.rows.length === 0 ||
          !table.columns.some((column) => range.keys.includes(column.key) && isScalable(column)),
        run: () => openDialog((close) => <ScaleDialog table={table} selection={range} close={close} />),
      },
      ...rowCommands(range),
    ],
  };

  const toolbar = (
    <>
      {rowCommands(selection).map(({ label, icon, disabled, run }, k) => (
        <Button key={k} variant={k === 0 ? undefined : "quiet"} icon={icon} disabled={disabled} onClick={run}>
          {label}
        </Button>
      ))}
      {tools}
    </>
  );
  const select = (range: Range): void => {
    setSelection(range);
    onSelect?.(range);
  };
  return (
    <Sheet
      {...sheet}
      columns={columns}
      rowCount={table.rowCount}
      editing={editing}
      reveal={reveal}
      onSelect={select}
      toolbar={toolbar}
    />
  );
}
