import { guardText, joinForPaste, splitPasted } from "../../../presentation/spreadsheet/cell-text.js";
import { copiedText } from "./cell-texts.js";
import { boundsOf } from "./selection.js";
import type { SheetGrid } from "./sheet-grid.js";

/** The selection as tab-separated text, in the order on screen. */
export function selectionText(grid: SheetGrid, withHeaders = false): string {
  const { left, right } = boundsOf(grid.selection);
  const { rowHeader } = grid.props;
  const columns = grid.props.columns.slice(left, right + 1);
  const { rows } = grid.range();
  const cells = rows.map((row) => columns.map(({ value }) => copiedText(value(row))));
  if (!withHeaders) return joinForPaste(cells);
  const headers = columns.map(({ label, unit }) => guardText(unit ? `${label} (${unit})` : label));
  if (!rowHeader) return joinForPaste([headers, ...cells]);
  return joinForPaste([[rowHeader.label, ...headers], ...cells.map((line, k) => [rowHeader.text(rows[k]), ...line])]);
}

export function pasteText(grid: SheetGrid, text: string): void {
  if (text === "") return;
  const onward = grid.range({ ...boundsOf(grid.selection), bottom: Infinity, right: Infinity });
  grid.props.editing?.paste(splitPasted(text), { selection: grid.range(), onward });
}

/** Just after a click on a tab or a button, a paste can only be meant for the sheet. */
export const isFreeToPaste = (): boolean => !document.activeElement?.closest("input, textarea, dialog");

/** The browser sends these events to the document, not to a focused cell. */
export function listenToClipboard(grid: SheetGrid, signal: AbortSignal): void {
  const listen = (type: "copy" | "cut" | "paste", handle: (clipboard: DataTransfer) => void): void => {
    const listener = (event: ClipboardEvent): void => {
      const isForSheet =
        type === "paste" ? grid.props.editing && isFreeToPaste() : grid.positionOf(document.activeElement);
      if (!event.clipboardData || !isForSheet) return;
      event.preventDefault();
      handle(event.clipboardData);
    };
    document.addEventListener(type, listener, { signal });
  };
  listen("copy", (clipboard) => clipboard.setData("text/plain", selectionText(grid)));
  listen("cut", (clipboard) => {
    clipboard.setData("text/plain", selectionText(grid));
    grid.props.editing?.clear(grid.range());
  });
  listen("paste", (clipboard) => pasteText(grid, clipboard.getData("text/plain")));
}
