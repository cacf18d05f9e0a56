import { ArrowDownToLine, ClipboardPaste, Copy, Eraser, Scissors } from "lucide";
import { showKeys } from "../../shell/keys.js";
import { toast } from "../../store/toasts.js";
import type { MenuItem } from "../../ui/menu.js";
import { boundsOf } from "./selection.js";
import { pasteText, selectionText } from "./sheet-clipboard.js";
import type { SheetGrid } from "./sheet-grid.js";

const MODIFIER = showKeys("CmdOrCtrl+");

/** With one row selected, the row above it is the model. */
export function fillDown(grid: SheetGrid): void {
  const bounds = boundsOf(grid.selection);
  const range = grid.range(bounds.top === bounds.bottom ? { ...bounds, top: Math.max(0, bounds.top - 1) } : bounds);
  if (range.rows.length > 1) grid.props.editing?.fillDown(range);
}

export function selectAll(grid: SheetGrid): void {
  grid.select({ anchor: { y: 0, x: 0 }, head: { y: grid.dataHeight - 1, x: Infinity } }, "anchor");
}

/** A browser may refuse a page the clipboard, but never refuses the keys. */
async function withClipboard(key: string, use: (clipboard: Clipboard) => Promise<unknown>): Promise<void> {
  await use(navigator.clipboard).catch(() =>
    toast(`The clipboard is closed to menus here. Press ${MODIFIER}${key} instead.`),
  );
}

export function sheetMenu(grid: SheetGrid): MenuItem[] {
  const { editing } = grid.props;
  const range = grid.range();
  const copy = (withHeaders: boolean): Promise<void> =>
    withClipboard("C", (clipboard) => clipboard.writeText(selectionText(grid, withHeaders)));
  const copying: MenuItem[] = [
    { label: "Copy", icon: Copy, shortcut: `${MODIFIER}C`, run: () => copy(false) },
    { label: "Copy with headers", run: () => copy(true) },
  ];
  const selecting: MenuItem = { label: "Select all", shortcut: `${MODIFIER}A`, run: () => selectAll(grid) };
  if (!editing) return [...copying, selecting];
  const cut = (): Promise<void> =>
    withClipboard("X", (clipboard) => clipboard.writeText(selectionText(grid)).then(() => editing.clear(range)));
  const paste = (): Promise<void> =>
    withClipboard("V", async (clipboard) => pasteText(grid, await clipboard.readText()));
  return [
    { label: "Cut", icon: Scissors, shortcut: `${MODIFIER}X`, run: cut },
    ...copying,
    { label: "Paste", icon: ClipboardPaste, shortcut: `${MODIFIER}V`, run: paste },
    "separator",
    { label: "Fill down", icon: ArrowDownToLine, shortcut: `${MODIFIER}D`, run: () => fillDown(grid) },
    { label: "Clear", icon: Eraser, shortcut: "Delete", run: () => editing.clear(range) },
    selecting,
    "separator",
    ...editing.menu(range),
  ];
}
