import type { IconNode } from "lucide";
import { h, type JSX } from "preact";

export type { IconNode };

/** Draws an icon of the `lucide` package. It is decoration: the text or label beside it carries the meaning. */
export function Icon({ icon, size = 15, spins }: { icon: IconNode; size?: number; spins?: boolean }): JSX.Element {
  return (
    <svg
      class={spins ? "icon spinning" : "icon"}
      width={size}
      height={size}
      viewBox="0 0 24 24"
      fill="none"
      stroke="currentColor"
      stroke-width={size > 24 ? 1.25 : 2}
      stroke-linecap="round"
      stroke-linejoin="round"
      aria-hidden="true"
    >
      {icon.map(([tag, attributes]) => h(tag, attributes))}
    </svg>
  );
}
