import { ImageDown, Maximize, ZoomIn, ZoomOut } from "lucide";
import type { JSX } from "preact";
import { useMemo, useRef, useState } from "preact/hooks";
import type { Point } from "../../presentation/charts/marks.js";
import { hourRangeLabel } from "../../presentation/hour-range.js";
import { type Camera, panned, viewCentre, wholeNetwork, zoomed } from "../../presentation/network/camera.js";
import { describeTarget } from "../../presentation/network/describe.js";
import { drawNetwork } from "../../presentation/network/diagram.js";
import { viewportOf } from "../../presentation/network/diagram-key.js";
import type { Layout } from "../../presentation/network/layout.js";
import { distance, place, type Target, targetAt } from "../../presentation/network/placement.js";
import type { Snapshot } from "../../presentation/network/snapshot.js";
import { Chart } from "../charts/chart.js";
import { FloatingTooltip } from "../charts/floating-tooltip.js";
import { saveImage } from "../charts/save-image.js";
import { usePalette } from "../charts/use-palette.js";
import { useSize } from "../charts/use-size.js";
import { IconButton } from "../ui/button.js";

const ZOOM_STEP = 1.6;
const ZOOM_PER_WHEEL_PX = 1.002;
const KEY_STEP_PX = 60;
const LEAST_DRAG_PX = 4;
const ARROW_KEYS: Record<string, Point> = {
  ArrowLeft: [1, 0],
  ArrowRight: [-1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

interface Props {
  snapshot: Snapshot;
  layout: Layout;
  camera: Camera;
  selected?: Target;
  onCamera(camera: Camera): void;
  onSelect(target?: Target): void;
}

/** Drag or press the arrow keys to move, turn the wheel to zoom, and click to select. */
export function Diagram({ snapshot, layout, camera, selected, onCamera, onSelect }: Props): JSX.Element {
  const element = useRef<HTMLDivElement>(null);
  const drag = useRef<{ from: Point; camera: Camera; hasMoved: boolean } | undefined>(undefined);
  const [pointer, setPointer] = useState<{ x: number; y: number; at: Point }>();
  const [{ widthPx, heightPx }, palette] = [useSize(element), usePalette()];
  const { source, hour } = snapshot;
  const viewport = useMemo(() => viewportOf(source, widthPx, heightPx), [source, widthPx, heightPx]);
  const draw = useMemo(() => drawNetwork(snapshot, layout, camera, selected), [snapshot, layout, camera, selected]);
  const isPointed = pointer !== undefined;
  const placement = useMemo(
    () => (isPointed ? place(snapshot, layout, viewport, camera) : undefined),
    [isPointed, snapshot, layout, viewport, camera],
  );
  const hovered = pointer && placement && targetAt(placement, pointer.at);

  const pointOf = ({ clientX, clientY }: MouseEvent): Point => {
    const { left, top } = (element.current as HTMLDivElement).getBoundingClientRect();
    return [clientX - left, clientY - top];
  };
  const zoom = (factor: number, around: Point = viewCentre(viewport)): void =>
    onCamera(zoomed(camera, layout, viewport, factor, around));
  const onPointerDown = (event: PointerEvent): void => {
    if (event.button !== 0) return;
    element.current?.setPointerCapture(event.pointerId);
    drag.current = { from: pointOf(event), camera, hasMoved: false };
  };
  const onPointerMove = (event: PointerEvent): void => {
    const [at, held] = [pointOf(event), drag.current];
    if (held && distance(held.from, at) >= LEAST_DRAG_PX) held.hasMoved = true;
    if (held?.hasMoved) onCamera(panned(held.camera, layout, viewport, [at[0] - held.from[0], at[1] - held.from[1]]));
    setPointer(held?.hasMoved ? undefined : { x: event.clientX, y: event.clientY, at });
  };
  const onPointerUp = (event: PointerEvent): void => {
    if (drag.current?.hasMoved === false) onSelect(targetAt(place(snapshot, layout, viewport, camera), pointOf(event)));
    drag.current = undefined;
  };
  const onWheel = (event: WheelEvent): void => {
    event.preventDefault();
    zoom(ZOOM_PER_WHEEL_PX ** -event.deltaY, pointOf(event));
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const direction = ARROW_KEYS[event.key];
    if (!direction) return;
    event.preventDefault();
    onCamera(panned(camera, layout, viewport, [direction[0] * KEY_STEP_PX, direction[1] * KEY_STEP_PX]));
  };
  const caption = [source.study.name, source.view?.scenario?.id, hourRangeLabel(source.study, hour)]
    .filter(Boolean)
    .join(" · ");
  return (
    <div class="network-diagram">
      <div
        ref={element}
        class={hovered ? "network-canvas is-on-target" : "network-canvas"}
        onPointerLeave={() => setPointer(undefined)}
        {...{ onPointerDown, onPointerMove, onPointerUp, onWheel }}
      >
        <Chart label={`Network diagram, ${caption}`} draw={draw} />
      </div>
      <fieldset class="network-tools" aria-label="Diagram: the arrow keys move it" onKeyDown={onKeyDown}>
        <IconButton icon={ZoomIn} label="Zoom in" onClick={() => zoom(ZOOM_STEP)} />
        <IconButton icon={ZoomOut} label="Zoom out" onClick={() => zoom(1 / ZOOM_STEP)} />
        <IconButton icon={Maximize} label="Show the whole network" onClick={() => onCamera(wholeNetwork(layout))} />
        <IconButton
          icon={ImageDown}
          label="Save “Network” as an image"
          onClick={() => saveImage({ title: "Network", caption, heightPx, draw }, widthPx, palette)}
        />
      </fieldset>
      {hovered && <FloatingTooltip tooltip={describeTarget(snapshot, hovered, palette)} x={pointer.x} y={pointer.y} />}
    </div>
  );
}
