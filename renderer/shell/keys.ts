export const isMac = navigator.userAgent.includes("Mac OS");

export function showKeys(keys: string): string {
  return keys.replace("CmdOrCtrl", isMac ? "⌘" : "Ctrl");
}

/** A key press as Electron writes accelerators. Letters follow the layout, unless it has no Latin ones. */
export function keysOf({ ctrlKey, metaKey, shiftKey, altKey, key = "", code }: KeyboardEvent): string {
  const physical = /^(?:Digit|Key)(.)$/.exec(code)?.[1];
  const name = /^[a-z.]$/i.test(key) ? key.toUpperCase() : (physical ?? key);
  return [(isMac ? metaKey : ctrlKey) && "CmdOrCtrl", altKey && "Alt", shiftKey && "Shift", name]
    .filter(Boolean)
    .join("+");
}

/** Whether the focus is in a field, where undo belongs to the text. */
export function isTyping(): boolean {
  return document.activeElement?.matches("textarea:read-write, input:read-write") ?? false;
}
