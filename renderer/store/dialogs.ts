import type { ComponentChildren } from "preact";
import { getState, setState } from "./store.js";

let lastId = 0;

/** Shows a `Dialog` above everything else, and resolves when it has closed. */
export function openDialog(draw: (close: () => void) => ComponentChildren): Promise<void> {
  return new Promise((resolve) => {
    const id = ++lastId;
    const close = (): void => {
      setState({ dialogs: getState().dialogs.filter((dialog) => dialog.id !== id) });
      resolve();
    };
    setState({ dialogs: [...getState().dialogs, { id, content: draw(close) }] });
  });
}
