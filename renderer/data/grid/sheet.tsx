import "./sheet.css";
import type { JSX } from "preact";
import { useLayoutEffect, useReducer, useRef } from "preact/hooks";
import { MenuButton } from "../../ui/menu.js";
import { isSame } from "./selection.js";
import { listenToClipboard } from "./sheet-clipboard.js";
import { sheetMenu } from "./sheet-commands.js";
import { SheetGrid } from "./sheet-grid.js";
import { SheetKeys } from "./sheet-keys.js";
import { listenToPointer } from "./sheet-pointer.js";
import type { SheetProps } from "./sheet-props.js";
import { SheetStatus } from "./sheet-status.js";

export type { SheetColumn } from "./sheet-props.js";

/** A table with a spreadsheet's selection, clipboard and keys. Keep `columns` the same array while the data is the same. */
export function Sheet(props: SheetProps): JSX.Element {
  const frame = useRef<HTMLDivElement>(null);
  const cells = useRef<HTMLDivElement>(null);
  const status = useRef<HTMLDivElement>(null);
  const current = useRef<SheetGrid>(undefined);
  const [, redraw] = useReducer<number, void>((count) => count + 1, 0);

  useLayoutEffect(() => {
    if (!cells.current) return undefined;
    const listening = new AbortController();
    const { signal } = listening;
    const report = (): void => {
      if (!current.current || signal.aborted) return;
      current.current.props.onSelect?.(current.current.range());
      redraw();
    };
    const grid = new SheetGrid(cells.current, props, report);
    // Focusing an edge of the sheet lets the browser's own Tab go on from there.
    const keys = new SheetKeys(grid, (backwards) => (backwards ? frame : status).current?.focus());
    const followFocus = ({ target }: FocusEvent): void => {
      const position = grid.positionOf(target);
      if (position && !isSame(position, grid.selection.anchor)) grid.moveTo(position);
    };
    grid.element.addEventListener("keydown", (event) => keys.onKeyDown(event), { signal, capture: true });
    grid.element.addEventListener("focusin", followFocus, { signal });
    listenToPointer(grid, () => keys.edit(), signal);
    listenToClipboard(grid, signal);
    current.current = grid;
    report();
    return () => {
      listening.abort();
      grid.api.destroy();
    };
  }, []);
  useLayoutEffect(() => current.current?.update(props));
  useLayoutEffect(() => props.reveal && current.current?.reveal(props.reveal), [props.reveal]);

  const grid = current.current;
  return (
    <div class="sheet">
      {props.toolbar && (
        <div class="toolbar">
          {props.toolbar}
          <span class="spacer" />
          <MenuButton variant="quiet" items={() => (grid ? sheetMenu(grid) : [])}>
            Cells
          </MenuButton>
          <input
            type="search"
            class="sheet-search"
            placeholder="Find rows"
            aria-label="Find rows"
            value={grid?.search ?? ""}
            onInput={({ currentTarget }) => {
              if (grid) grid.search = currentTarget.value;
            }}
          />
        </div>
      )}
      <div class="sheet-body">
        <div class="sheet-frame" ref={frame} tabIndex={-1}>
          <div class="sheet-cells" ref={cells} />
          {props.guide && <div class="sheet-guide">{props.guide}</div>}
        </div>
        {props.aside}
      </div>
      <div class="sheet-status" ref={status} tabIndex={-1}>
        {grid && <SheetStatus grid={grid} />}
      </div>
    </div>
  );
}
