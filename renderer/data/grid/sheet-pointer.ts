import { openMenu } from "../../ui/menu.js";
import { contains, isSame, type Position } from "./selection.js";
import { sheetMenu } from "./sheet-commands.js";
import type { SheetGrid } from "./sheet-grid.js";

const SCROLL_INTERVAL_MS = 50;
/** Beyond the edge, each this many pixels add a row to the scrolling speed. */
const PX_PER_ROW = 12;

/** Extends the selection to the cell under the pointer, and scrolls while the pointer is beyond an edge. */
function dragSelection(grid: SheetGrid, start: MouseEvent, wholeRows: boolean): void {
  const dragging = new AbortController();
  let pointer = start;
  const extendTo = ({ y, x }: Position): void => {
    const head = { y, x: wholeRows ? grid.width - 1 : x };
    if (isSame(head, grid.selection.head)) return;
    if (wholeRows) grid.api.ensureIndexVisible(Math.max(0, Math.min(y, grid.height - 1)));
    grid.select({ ...grid.selection, head }, wholeRows ? "neither" : "head");
  };
  const scroll = (): void => {
    const { left, right, bottom } = grid.element.getBoundingClientRect();
    const top = grid.element.querySelector(".ag-header")?.getBoundingClientRect().bottom ?? 0;
    const beyond = (at: number, low: number, high: number): number => Math.max(0, at - high) + Math.min(0, at - low);
    const [down, across] = [
      beyond(pointer.clientY, top, bottom - PX_PER_ROW),
      beyond(pointer.clientX, left, right - PX_PER_ROW),
    ];
    const { y, x } = grid.selection.head;
    if (down !== 0 || across !== 0)
      extendTo({ y: y + Math.sign(down) * Math.ceil(Math.abs(down) / PX_PER_ROW), x: x + Math.sign(across) });
  };
  let timer: number | undefined;
  const onMove = (event: MouseEvent): void => {
    pointer = event;
    timer ??= window.setInterval(scroll, SCROLL_INTERVAL_MS);
    const position = grid.positionOf(event.target);
    if (position) extendTo(position);
  };
  const stop = (): void => {
    clearInterval(timer);
    dragging.abort();
  };
  addEventListener("mousemove", onMove, { signal: dragging.signal });
  for (const type of ["mouseup", "blur"]) addEventListener(type, stop, { signal: dragging.signal });
}

export function listenToPointer(grid: SheetGrid, edit: () => void, signal: AbortSignal): void {
  const listen = (
    type: "pointerdown" | "mousedown" | "dblclick" | "contextmenu",
    handle: (position: Position, event: MouseEvent) => void,
  ): void => {
    const listener = (event: MouseEvent): void => {
      const position = grid.positionOf(event.target);
      if (!position) return;
      event.stopPropagation();
      handle(position, event);
    };
    grid.element.addEventListener(type, listener, { signal, capture: true });
  };
  // The grid's own handling would move the focus off the anchor of a range.
  listen("pointerdown", () => {});
  listen("mousedown", (position, event) => {
    event.preventDefault();
    const wholeRows = position.x < 0;
    const isInside = contains(grid.selection, wholeRows ? { ...grid.selection.anchor, y: position.y } : position);
    const anchor = event.shiftKey ? grid.selection.anchor : position;
    const selection = wholeRows
      ? { anchor: { ...anchor, x: 0 }, head: { ...position, x: Infinity } }
      : { anchor, head: position };
    grid.select(event.button !== 0 && isInside ? grid.selection : selection, "neither");
    if (event.button === 0) dragSelection(grid, event, wholeRows);
  });
  listen("dblclick", ({ x }) => x >= 0 && edit());
  listen("contextmenu", (_, event) => openMenu(event, sheetMenu(grid)));
}
