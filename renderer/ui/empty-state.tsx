import type { ComponentChildren, JSX } from "preact";
import { Icon, type IconNode } from "./icon.js";

export interface EmptyStateProps {
  icon?: IconNode;
  title: string;
  /** What to do next. */
  children?: ComponentChildren;
  actions?: ComponentChildren;
}

export function EmptyState({ icon, title, children, actions }: EmptyStateProps): JSX.Element {
  return (
    <div class="empty-state">
      {icon && <Icon icon={icon} size={36} />}
      <h2>{title}</h2>
      {children && <div class="muted">{children}</div>}
      {actions && <div class="row">{actions}</div>}
    </div>
  );
}
