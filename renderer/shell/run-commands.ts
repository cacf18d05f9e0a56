import { api } from "../store/client.js";
import { getState, subscribe } from "../store/store.js";
import type { MenuItem } from "../ui/menu.js";
import { COMMANDS, type Command, MENUS } from "./commands.js";
import { isTyping, keysOf, showKeys } from "./keys.js";

const isEnabled = (command: Command): boolean => command.isEnabled?.(getState()) ?? true;

/** Behind a dialog nothing may happen, but for undo within its fields. */
function perform(command: Command | undefined): void {
  if (!command || !isEnabled(command)) return;
  const { dialogs, fault, connection } = getState();
  const isBlocked = dialogs.length > 0 || fault?.isOpen === false || connection === "replaced";
  if (!isBlocked || (isTyping() && MENUS.Edit.includes(command))) void command.run();
}

export function runCommand(label: string): void {
  perform(COMMANDS.find((command) => command.label === label));
}

export function listenForShortcuts(): void {
  addEventListener("keydown", (event) => {
    const command = COMMANDS.find(({ keys }) => keys?.includes(keysOf(event)));
    if (!command || event.defaultPrevented) return;
    event.preventDefault();
    if (!event.repeat || MENUS.Edit.includes(command)) perform(command);
  });
}

export function menuItems(commands: (Command | "separator")[]): MenuItem[] {
  return commands.map((command) =>
    command === "separator"
      ? command
      : {
          label: command.label,
          shortcut: command.keys && showKeys(command.keys[0]),
          checked: command.isChecked?.(getState()),
          disabled: !isEnabled(command),
          run: command.run,
        },
  );
}

/** Keeps the desktop's menu bar in step with what can be done. */
export function mirrorNativeMenus(): void {
  let shown = "";
  function update(): void {
    const menus = Object.entries(MENUS).map(([label, commands]) => ({
      label,
      items: commands.map((command) =>
        command === "separator"
          ? command
          : {
              id: command.label,
              label: command.label,
              accelerator: command.keys?.[0],
              enabled: isEnabled(command),
              checked: command.isChecked?.(getState()),
            },
      ),
    }));
    if (JSON.stringify(menus) !== shown) void api("desktop.setMenus", menus);
    shown = JSON.stringify(menus);
  }
  update();
  subscribe(update);
}
