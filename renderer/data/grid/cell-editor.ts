import { keysOf } from "../../shell/keys.js";
import { editedText } from "./cell-texts.js";
import type { SheetGrid } from "./sheet-grid.js";

export type Step = "up" | "down" | "left" | "right" | "next" | "previous" | "enter";

const LEAST_WIDTH_PX = 110;
const ARROWS = new Map<string, Step>([
  ["ArrowUp", "up"],
  ["ArrowDown", "down"],
  ["ArrowLeft", "left"],
  ["ArrowRight", "right"],
]);

/** Tab and Enter step the same way whether or not a cell is being edited. */
export function stepOf({ key, shiftKey }: KeyboardEvent): Step | undefined {
  if (key === "Tab") return shiftKey ? "previous" : "next";
  if (key === "Enter") return shiftKey ? "up" : "enter";
  return undefined;
}

/** Solving, saving or turning to another view must first take in what is being typed. */
export const endsTyping = (event: KeyboardEvent): boolean => /F9$|^CmdOrCtrl\+(?:Shift\+)?[\dSON]$/.test(keysOf(event));

/**
 * Lays a text box over the active cell. Started by `typed` text, it replaces the cell and the arrow keys leave it,
 * as in Excel. Started without, it holds the cell's value and they move the caret.
 */
export function openEditor(grid: SheetGrid, step: (step: Step) => void, typed?: string): void {
  const { editing, columns, rowCount } = grid.props;
  const position = grid.selection.anchor;
  grid.moveTo(position);
  const [cell, host] = [grid.cellElement(position), grid.element.parentElement];
  if (!editing || columns[position.x].isReadOnly || !cell || !host) return;
  const [row, column] = [grid.rowAt(position.y), columns[position.x]];
  const original = row < rowCount ? editedText(column.value(row)) : "";
  if (column.isSwitch && (typed === undefined || typed === " ")) {
    editing.type(row, column.key, (original || column.placeholder) === "Yes" ? "No" : "Yes");
    return;
  }
  const choices = column.choices?.() ?? [];

  const list = Object.assign(document.createElement("datalist"), { id: "sheet-choices" });
  list.append(...choices.map((choice) => new Option(choice, choice)));
  const input = Object.assign(document.createElement("input"), {
    className: column.numeric ? "sheet-editor number" : "sheet-editor",
    value: typed ?? original,
    spellcheck: false,
    autocomplete: "off",
  });
  input.setAttribute("aria-label", column.label);
  if (choices.length > 0) input.setAttribute("list", list.id);
  const [box, frame] = [cell.getBoundingClientRect(), host.getBoundingClientRect()];
  Object.assign(input.style, {
    top: `${box.top - frame.top}px`,
    left: `${box.left - frame.left}px`,
    height: `${box.height + 1}px`,
    width: `${Math.min(frame.right - box.left, Math.max(box.width, column.numeric ? 0 : LEAST_WIDTH_PX, 8 * original.length + 24))}px`,
  });

  const listening = new AbortController();
  function close(keeps: boolean, then?: Step | "stay"): void {
    listening.abort();
    const text = input.value;
    if (then) grid.moveTo(position);
    input.remove();
    list.remove();
    const movedTo = keeps && text !== original ? grid.props.editing?.type(row, column.key, text) : undefined;
    if (then === undefined || then === "stay") return;
    if (movedTo === undefined) step(then);
    else
      grid.afterUpdate = () => {
        const goesOnAdding = row >= rowCount && (then === "enter" || then === "down");
        if (goesOnAdding) grid.moveTo({ y: grid.height - 1, x: position.x });
        else grid.reveal({ rows: [movedTo], keys: [column.key] });
        step(then);
      };
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.isComposing) return;
    if (endsTyping(event)) close(true, "stay");
    const picksFromList = choices.length > 0 && (event.key === "ArrowUp" || event.key === "ArrowDown");
    const then = stepOf(event) ?? (typed === undefined || picksFromList ? undefined : ARROWS.get(event.key));
    if (!then && event.key !== "Escape") return;
    event.preventDefault();
    event.stopPropagation();
    close(then !== undefined, then ?? "stay");
  }

  const { signal } = listening;
  input.addEventListener("keydown", onKeyDown, { signal });
  // Switching to another window, to look a figure up, leaves the edit open.
  input.addEventListener("blur", () => document.activeElement !== input && close(true), { signal });
  host.addEventListener("wheel", () => close(true, "stay"), { signal, passive: true });
  host.append(input, list);
  input.focus({ preventScroll: true });
  if (typed === undefined) input.select();
}
