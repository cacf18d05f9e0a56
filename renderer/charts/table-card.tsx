import { Copy } from "lucide";
import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import { formatNumber, NO_VALUE } from "../../presentation/format.js";
import { joinForPaste, writeCell } from "../../presentation/spreadsheet/cell-text.js";
import type { TextTable } from "../../presentation/table.js";
import { toast } from "../store/toasts.js";
import { IconButton } from "../ui/button.js";
import { Card } from "./card.js";

const FIRST_ROWS = 16;
const FURTHER_ROWS = 200;

/** A spreadsheet reads a hyphen as a minus sign, but not the typographic one. */
const pasteText = (text: string): string =>
  text === NO_VALUE ? "" : /^[−+]\$?[\d,.]+%?$/.test(text) ? text.replace("−", "-").replace("+", "") : writeCell(text);

export async function copyRows(rows: string[][], what: string): Promise<void> {
  await navigator.clipboard.writeText(joinForPaste(rows));
  toast(`Copied ${what}. Paste it into a spreadsheet.`, { tone: "success" });
}

interface Props {
  table: TextTable;
  /** How many rows show before the planner asks for more. */
  firstRows?: number;
  /** Replaces the text that names a row, for instance with a link. */
  rowHeader?: (text: string, row: number) => ComponentChildren;
  controls?: ComponentChildren;
  /** Above the table. */
  children?: ComponentChildren;
}

export function TableCard({
  table: { title, caption, columns, rows },
  firstRows = FIRST_ROWS,
  rowHeader = (text) => text,
  controls,
  children,
}: Props): JSX.Element {
  const [shownRows, setShownRows] = useState(firstRows);
  const copy = (): Promise<void> =>
    copyRows(
      [columns.map(({ label }) => label), ...rows].map((row) => row.map(pasteText)),
      `“${title}”`,
    );
  const classOf = (column: number): string | undefined => (columns[column].isNumeric ? "number" : undefined);
  return (
    <Card
      title={title}
      caption={caption}
      controls={
        <>
          {controls}
          {rows.length > 0 && <IconButton icon={Copy} label={`Copy “${title}”`} onClick={copy} />}
        </>
      }
    >
      {children}
      <div class="view-table">
        <table class="data-table" aria-label={title} hidden={rows.length === 0}>
          <thead>
            <tr>
              {columns.map(({ label }, column) => (
                <th key={column} scope="col" class={classOf(column)}>
                  {label}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.slice(0, shownRows).map(([name, ...cells], row) => (
              <tr key={row}>
                <th scope="row">{rowHeader(name, row)}</th>
                {cells.map((text, at) => (
                  <td key={at} class={classOf(at + 1)}>
                    {text}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {rows.length > shownRows && (
        <button type="button" class="link more-rows" onClick={() => setShownRows(shownRows + FURTHER_ROWS)}>
          Show more ({formatNumber(shownRows)} of {formatNumber(rows.length)} rows shown)
        </button>
      )}
    </Card>
  );
}
