import type { JSX } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { clamp } from "../../presentation/hourly.js";
import { remember } from "../store/preferences.js";
import { useStore } from "../store/store.js";

const [LEAST_PX, USUAL_PX, MOST_PX] = [160, 240, 520];
const KEY_STEPS_PX = new Map([
  ["ArrowLeft", -20],
  ["ArrowRight", 20],
]);

const fitted = (px: number): number => Math.round(clamp(px, LEAST_PX, MOST_PX));

/** The sidebar's edge, for dragging when names are long. A double click lets it follow the window again. */
export function SidebarResizer(): JSX.Element {
  const remembered = useStore(({ preferences }) => preferences.sidebarPx);
  const [dragged, setDragged] = useState<number>();
  const widthPx = dragged ?? remembered;
  useLayoutEffect(() => {
    document.body.style.setProperty("--sidebar-width", widthPx ? `${widthPx}px` : null);
  }, [widthPx]);
  function onKeyDown({ key }: KeyboardEvent): void {
    const step = KEY_STEPS_PX.get(key);
    if (step) remember({ sidebarPx: fitted((widthPx ?? USUAL_PX) + step) });
  }
  function drop(): void {
    if (dragged) remember({ sidebarPx: dragged });
    setDragged(undefined);
  }
  return (
    <hr
      class="side-resizer"
      tabIndex={0}
      aria-label="Width of the sidebar"
      aria-orientation="vertical"
      aria-valuemin={LEAST_PX}
      aria-valuemax={MOST_PX}
      aria-valuenow={widthPx ?? USUAL_PX}
      onKeyDown={onKeyDown}
      onPointerDown={(event) => {
        event.preventDefault();
        event.currentTarget.setPointerCapture(event.pointerId);
      }}
      onPointerMove={({ currentTarget, pointerId, clientX }) =>
        currentTarget.hasPointerCapture(pointerId) && setDragged(fitted(clientX))
      }
      onLostPointerCapture={drop}
      onDblClick={() => remember({ sidebarPx: null })}
    />
  );
}
