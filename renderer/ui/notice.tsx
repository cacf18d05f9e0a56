import { CircleAlert, CircleCheck, Info, TriangleAlert } from "lucide";
import type { ComponentChildren, JSX } from "preact";
import { Icon } from "./icon.js";

const TONE_ICONS = { info: Info, success: CircleCheck, warning: TriangleAlert, danger: CircleAlert };

export interface NoticeProps {
  tone?: keyof typeof TONE_ICONS;
  actions?: ComponentChildren;
  children: ComponentChildren;
}

export function Notice({ tone = "info", actions, children }: NoticeProps): JSX.Element {
  return (
    <div class={`notice tone-${tone}`} role={tone === "danger" ? "alert" : "status"}>
      <Icon icon={TONE_ICONS[tone]} />
      <div class="notice-text">{children}</div>
      {actions}
    </div>
  );
}
