import type { ComponentChildren, JSX } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { closeUp, wholeNetwork } from "../../presentation/network/camera.js";
import { networkLayout } from "../../presentation/network/layout.js";
import type { Target } from "../../presentation/network/placement.js";
import { mostTellingHour, type NetworkSource, snapshotAt } from "../../presentation/network/snapshot.js";
import { totalDemandMw } from "../../solver/case/series.js";
import { useKept } from "../charts/use-kept.js";
import { Diagram } from "./diagram.js";
import { HourSlider } from "./hour-slider.js";
import { NetworkPanel } from "./network-panel.js";
import { networkHourKey } from "./network-state.js";

interface Props {
  caseId: number;
  source: NetworkSource;
  controls?: ComponentChildren;
  onTrip?(lineId: string): void;
  /** Notices, above the diagram. */
  children?: ComponentChildren;
}

/** The diagram with its hour slider and side panel. */
export function NetworkExplorer({ caseId, source, controls, onTrip, children }: Props): JSX.Element {
  const { study, view } = source;
  const layout = useMemo(() => networkLayout(study), [study]);
  const demandMw = useMemo(() => view?.demandMw ?? totalDemandMw(study), [study, view]);
  const openingHour = useMemo(() => mostTellingHour(demandMw, view), [demandMw, view]);
  const [chosenHour, setHour] = useKept<number | undefined>(networkHourKey(caseId), undefined);
  const hour = Math.min(chosenHour ?? openingHour, study.hours - 1);
  const snapshot = useMemo(() => snapshotAt(source, hour), [source, hour]);
  const [camera, setCamera] = useKept(
    `camera on case ${caseId} of ${layout.width} by ${layout.height}`,
    useMemo(() => wholeNetwork(layout), [layout]),
  );
  const [picked, setPicked] = useState<Target>();
  useEffect(() => setPicked(undefined), [study]);
  // The pooled EVs of a bus change their place in the list from hour to hour.
  useEffect(
    () => setPicked((was) => (was?.kind === "fleets" && !snapshot.fleets[was.index]?.fleet ? undefined : was)),
    [snapshot],
  );
  const selected = picked && picked.index < snapshot[picked.kind].length ? picked : undefined;
  const reveal = (target?: Target): void => {
    setPicked(target);
    if (!target) return;
    const { from, to } =
      target.kind === "buses" ? { from: target.index, to: target.index } : snapshot[target.kind][target.index];
    setCamera(closeUp(camera, layout, from, to));
  };
  return (
    <>
      {(controls || !source.busFigure) && (
        <div class="toolbar">
          {controls}
          {!source.busFigure && <HourSlider calendar={study} hour={hour} onChange={setHour} />}
        </div>
      )}
      <div class="network-notices">{children}</div>
      <div class="network-body">
        <Diagram {...{ snapshot, layout, camera, selected }} onCamera={setCamera} onSelect={setPicked} />
        <NetworkPanel snapshot={snapshot} selected={selected} onSelect={reveal} onTrip={onTrip} />
      </div>
    </>
  );
}
