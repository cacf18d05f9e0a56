import { Menu, type MenuItemConstructorOptions } from "electron";
import { z } from "zod";

const itemSchema = z.strictObject({
  id: z.string(),
  label: z.string(),
  accelerator: z.string().optional(),
  enabled: z.boolean(),
  checked: z.boolean().optional(),
});

/** The page declares its commands once, and sends them here for the menu bar. */
export const menusSchema = z.array(
  z.strictObject({ label: z.string(), items: z.array(z.union([itemSchema, z.literal("separator")])) }),
);

const isMac = process.platform === "darwin";
const separator = { type: "separator" } as const;

/** What only the system can do, by the menu that it is added to. */
const SYSTEM_ITEMS = new Map<string, MenuItemConstructorOptions[]>([
  ["File", [separator, { role: isMac ? "close" : "quit" }]],
  ["Edit", [separator, { role: "cut" }, { role: "copy" }, { role: "paste" }, { role: "selectAll" }]],
  ["View", [separator, { role: "zoomIn" }, { role: "zoomOut" }, { role: "resetZoom" }, { role: "togglefullscreen" }]],
]);

export function showMenus(menus: z.output<typeof menusSchema>, onCommand: (id: string) => void): void {
  const toNative = (item: z.output<typeof itemSchema> | "separator"): MenuItemConstructorOptions =>
    item === "separator"
      ? separator
      : {
          ...item,
          type: item.checked === undefined ? "normal" : "checkbox",
          // The page handles the keys, as it does in a browser: the menu only shows them.
          registerAccelerator: false,
          click: () => onCommand(item.id),
        };
  const template: MenuItemConstructorOptions[] = menus.map(({ label, items }) => ({
    label: isMac ? label : `&${label}`,
    submenu: [...items.map(toNative), ...(SYSTEM_ITEMS.get(label) ?? [])],
  }));
  if (isMac) template.splice(-1, 0, { role: "windowMenu" });
  Menu.setApplicationMenu(Menu.buildFromTemplate(isMac ? [{ role: "appMenu" }, ...template] : template));
}
