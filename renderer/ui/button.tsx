import type { ComponentProps, JSX } from "preact";
import { Icon, type IconNode } from "./icon.js";

export type ButtonProps = Omit<ComponentProps<"button">, "icon"> & {
  variant?: "primary" | "quiet" | "danger";
  icon?: IconNode;
};

/** A promise that `onClick` rejects is shown as an error, like every other that nobody catches. */
export function Button({ variant, icon, children, class: extraClass, ...rest }: ButtonProps): JSX.Element {
  return (
    <button type="button" class={["button", variant, extraClass].filter(Boolean).join(" ")} {...rest}>
      {icon && <Icon icon={icon} />}
      {children}
    </button>
  );
}

export function IconButton({ label, ...rest }: ButtonProps & { icon: IconNode; label: string }): JSX.Element {
  return <Button variant="quiet" class="icon-only" aria-label={label} title={label} {...rest} />;
}
