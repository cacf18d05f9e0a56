import { Check, ChevronDown } from "lucide";
import { type JSX, render } from "preact";
import { moveFocus } from "./arrow-keys.js";
import { Button, type ButtonProps, IconButton } from "./button.js";
import { Icon, type IconNode } from "./icon.js";

export type MenuItem =
  | "separator"
  | {
      label: string;
      /** A second, quieter line. */
      detail?: string;
      icon?: IconNode;
      shortcut?: string;
      checked?: boolean;
      disabled?: boolean;
      run(): unknown;
    };

const MARGIN_PX = 8;
const ENABLED = "button:enabled";

function Menu({ items, close }: { items: MenuItem[]; close(): void }): JSX.Element {
  const hasIcons = items.some((item) => item !== "separator" && (item.icon || item.checked !== undefined));
  function onKeyDown(event: KeyboardEvent): void {
    event.stopPropagation();
    moveFocus(event, ENABLED, "vertical");
    if (event.key === "Escape") event.preventDefault();
    if (event.key === "Escape" || event.key === "Tab") close();
  }
  return (
    <div class="menu" role="menu" tabIndex={-1} onKeyDown={onKeyDown}>
      {items.map((item, index) => {
        if (item === "separator") return <hr key={index} />;
        const icon = item.checked ? Check : item.icon;
        const role =
          item.checked === undefined
            ? ({ role: "menuitem" } as const)
            : ({ role: "menuitemcheckbox", "aria-checked": item.checked } as const);
        const choose = (): void => {
          close();
          void item.run();
        };
        return (
          <button
            key={index}
            type="button"
            {...role}
            disabled={item.disabled}
            onClick={choose}
            onPointerMove={({ currentTarget }) => currentTarget.focus()}
          >
            {hasIcons && <Icon icon={icon ?? []} />}
            <span class="menu-label">
              <span class="truncated">{item.label}</span>
              {item.detail && <span class="muted">{item.detail}</span>}
            </span>
            {item.shortcut && <span class="muted">{item.shortcut}</span>}
          </button>
        );
      })}
    </div>
  );
}

let closeOpenMenu: (() => void) | undefined;

/** Opens a menu under an element, or at the pointer for a `contextmenu` event. */
export function openMenu(at: HTMLElement | MouseEvent, items: MenuItem[]): void {
  closeOpenMenu?.();
  const anchor = at instanceof HTMLElement ? at : undefined;
  if (at instanceof MouseEvent) at.preventDefault();
  const box = at instanceof HTMLElement ? at.getBoundingClientRect() : new DOMRect(at.clientX, at.clientY);
  const opener = anchor ?? (document.activeElement as HTMLElement | null);
  // Everything outside a modal dialog is inert.
  const host = (opener?.closest("dialog") ?? document.querySelector("main") ?? document.body).appendChild(
    document.createElement("div"),
  );
  host.style.display = "contents";
  const listening = new AbortController();
  function close(): void {
    closeOpenMenu = undefined;
    listening.abort();
    anchor?.setAttribute("aria-expanded", "false");
    opener?.focus({ preventScroll: true });
    render(null, host);
    host.remove();
  }
  closeOpenMenu = close;
  render(<Menu items={items} close={close} />, host);
  const menu = host.firstElementChild as HTMLElement;
  const left = box.left + menu.offsetWidth + MARGIN_PX > innerWidth ? box.right - menu.offsetWidth : box.left;
  menu.style.left = `${Math.max(MARGIN_PX, left)}px`;
  menu.style.top = `${Math.max(MARGIN_PX, Math.min(box.bottom + 2, innerHeight - menu.offsetHeight - MARGIN_PX))}px`;
  (menu.querySelector<HTMLElement>(ENABLED) ?? menu).focus();
  anchor?.setAttribute("aria-expanded", "true");
  const { signal } = listening;
  const isOutside = ({ target }: Event): boolean => ![menu, anchor].some((part) => part?.contains(target as Node));
  addEventListener("pointerdown", (event) => isOutside(event) && close(), { signal, capture: true });
  for (const type of ["blur", "resize"]) addEventListener(type, close, { signal });
}

export type MenuButtonProps = ButtonProps & {
  /** Without children, the button shows only its icon. */
  label?: string;
  items: MenuItem[] | (() => MenuItem[]);
};

export function MenuButton({ items, label = "More", children, icon, ...rest }: MenuButtonProps): JSX.Element {
  const toggle = ({ currentTarget }: { currentTarget: HTMLElement }): void => {
    if (currentTarget.getAttribute("aria-expanded") === "true") closeOpenMenu?.();
    else openMenu(currentTarget, typeof items === "function" ? items() : items);
  };
  if (!children)
    return <IconButton icon={icon ?? ChevronDown} label={label} aria-haspopup="menu" onClick={toggle} {...rest} />;
  return (
    <Button icon={icon} aria-haspopup="menu" onClick={toggle} {...rest}>
      {children}
      <Icon icon={ChevronDown} size={13} />
    </Button>
  );
}
