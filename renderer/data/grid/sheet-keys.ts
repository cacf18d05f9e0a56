import { keysOf } from "../../shell/keys.js";
import { openMenu } from "../../ui/menu.js";
import { openEditor, type Step, stepOf } from "./cell-editor.js";
import { columnId } from "./column-definitions.js";
import { ROW_PX } from "./grid-theme.js";
import type { Position } from "./selection.js";
import { fillDown, selectAll, sheetMenu } from "./sheet-commands.js";
import type { SheetGrid } from "./sheet-grid.js";

/** Excel's keys. Tab moves between cells, so Escape and then Tab leaves the sheet. */
export class SheetKeys {
  /** Where a run of Tabs began, for Enter to return to in the next row. */
  private tabRun?: { fromX: number; atX: number };
  private isLeaving = false;

  constructor(
    private readonly grid: SheetGrid,
    private readonly leave: (backwards: boolean) => void,
  ) {}

  edit(typed?: string): void {
    openEditor(this.grid, (step) => this.step(step), typed);
  }

  onKeyDown(event: KeyboardEvent): void {
    if (event.key === "Shift" || !this.grid.positionOf(event.target)) return;
    const { y, x } = this.grid.selection.anchor;
    const isAtEnd = event.shiftKey ? y === 0 && x === 0 : y === this.grid.height - 1 && x === this.grid.width - 1;
    const leaves = event.key === "Tab" && (this.isLeaving || isAtEnd || !this.grid.props.editing);
    this.isLeaving = event.key === "Escape";
    if (leaves) {
      event.stopPropagation();
      this.leave(event.shiftKey);
      return;
    }
    const action = this.actionOf(event);
    if (!action) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  }

  private step(step: Step): void {
    const { grid } = this;
    const { y, x } = grid.selection.anchor;
    const fromX = this.tabRun?.atX === x ? this.tabRun.fromX : x;
    const lastX = grid.width - 1;
    const targets: Record<Step, Position> = {
      up: { y: y - 1, x },
      down: { y: y + 1, x },
      left: { y, x: x - 1 },
      right: { y, x: x + 1 },
      next: x < lastX ? { y, x: x + 1 } : { y: y + 1, x: 0 },
      previous: x > 0 ? { y, x: x - 1 } : { y: y - 1, x: lastX },
      enter: { y: y + 1, x: fromX },
    };
    grid.moveTo(targets[step]);
    this.tabRun = step === "next" && x < lastX ? { fromX, atX: x + 1 } : undefined;
  }

  private destinationOf(key: string, { y, x }: Position, jumps: boolean): Position | undefined {
    const page = Math.max(1, Math.floor(this.grid.element.clientHeight / ROW_PX) - 3);
    const lastY = this.grid.dataHeight - 1;
    return new Map<string, Position>([
      ["ArrowUp", { y: jumps ? 0 : y - 1, x }],
      ["ArrowDown", { y: jumps ? Math.max(lastY, y + 1) : y + 1, x }],
      ["ArrowLeft", { y, x: jumps ? 0 : x - 1 }],
      ["ArrowRight", { y, x: jumps ? Infinity : x + 1 }],
      ["PageUp", { y: y - page, x }],
      ["PageDown", { y: y + page, x }],
      ["Home", { y: jumps ? 0 : y, x: 0 }],
      ["End", { y: jumps ? lastY : y, x: Infinity }],
    ]).get(key);
  }

  private actionOf(event: KeyboardEvent): (() => void) | undefined {
    const { grid } = this;
    const { key, shiftKey, altKey } = event;
    const { anchor, head } = grid.selection;
    // AltGr reports itself as Ctrl and Alt, and types a character.
    const isCommand = (event.ctrlKey && !altKey) || event.metaKey;
    const step = isCommand ? undefined : stepOf(event);
    if (step) return () => this.step(step);
    if (key === "ArrowUp" && anchor.y === 0 && !shiftKey && !isCommand)
      return () => grid.api.setFocusedHeader(columnId(anchor.x));
    const destination = altKey ? undefined : this.destinationOf(key, shiftKey ? head : anchor, isCommand);
    if (destination)
      return () => (shiftKey ? grid.select({ anchor, head: destination }, "head") : grid.moveTo(destination));
    if (key === "Escape") return () => grid.moveTo(anchor);
    if (key === "ContextMenu" || (key === "F10" && shiftKey))
      return () => openMenu(event.target as HTMLElement, sheetMenu(grid));
    if (key === " " && isCommand)
      return () => grid.select({ anchor: { ...anchor, y: 0 }, head: { ...head, y: grid.dataHeight - 1 } });
    if (key === " " && shiftKey)
      return () => grid.select({ anchor: { ...anchor, x: 0 }, head: { ...head, x: Infinity } });
    if (keysOf(event) === "CmdOrCtrl+A") return () => selectAll(grid);
    const { editing } = grid.props;
    if (!editing) return undefined;
    if (isCommand) return keysOf(event) === "CmdOrCtrl+D" ? () => fillDown(grid) : undefined;
    // Shift+Delete is the browser's cut.
    if ((key === "Delete" && !shiftKey) || key === "Backspace") return () => editing.clear(grid.range());
    if (key === "F2") return () => this.edit();
    // An input method or a dead key goes on composing in the editor, so its key must not be swallowed.
    if (key === "Process" || key === "Dead") this.edit("");
    return [...key].length === 1 ? () => this.edit(key) : undefined;
  }
}
