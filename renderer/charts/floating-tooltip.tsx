import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { type Tooltip, tooltipHtml } from "../../presentation/charts/drawing.js";

const OFFSET_PX = 14;

/** Stands beside a point of the window, on the side that has room. */
export function FloatingTooltip({ tooltip, x, y }: { tooltip: Tooltip; x: number; y: number }): JSX.Element {
  const element = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const box = element.current as HTMLDivElement;
    box.innerHTML = tooltipHtml(tooltip);
    const place = (at: number, size: number, room: number): number =>
      Math.max(0, at + OFFSET_PX + size < room ? at + OFFSET_PX : at - OFFSET_PX - size);
    box.style.translate = `${place(x, box.offsetWidth, innerWidth)}px ${place(y, box.offsetHeight, innerHeight)}px`;
  });
  return <div ref={element} class="floating-tooltip" aria-hidden="true" />;
}
