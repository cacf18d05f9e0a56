import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { busName } from "../../../presentation/bus-label.js";
import { formatCount, formatMw, formatNumber } from "../../../presentation/format.js";
import { highest } from "../../../presentation/hourly.js";
import { TYPICAL_FLEET_TEXT } from "../../../presentation/studies/hosting-report.js";
import type { Case } from "../../../solver/case/schema.js";
import { inService } from "../../../solver/case/series.js";
import { hasCommitment } from "../../../solver/case/settings.js";
import { POLICY_ORDER } from "../../../solver/case/studies.js";
import { Button } from "../../ui/button.js";
import { Segmented, Select } from "../../ui/choices.js";
import { Labelled } from "../../ui/labelled.js";
import { type PolicyChoice, PolicyFields, StudyDialog, type StudyDialogProps } from "./study-dialog.js";

const FIRST_BUSES = 10;
/** With commitment, each search takes a minute or more. */
const FIRST_BUSES_WITH_COMMITMENT = 3;
const MOST_LISTED = 300;

interface BusChoice {
  id: string;
  label: string;
  peakMw: number;
}

/** The largest load first. A bus's figure is the sum of its loads' own peaks. */
function busChoices({ buses, loads, profiles = {}, hours }: Case): BusChoice[] {
  const peaks = new Map<unknown, number>(
    Object.entries(profiles).map(([name, values]) => [name, highest(values.slice(0, hours))]),
  );
  const peakMw = new Map<string, number>();
  for (const { bus, mw, profile } of inService(loads))
    peakMw.set(bus, (peakMw.get(bus) ?? 0) + mw * (peaks.get(profile) ?? 1));
  return buses
    .map((bus) => ({
      id: bus.id,
      label: busName(bus) ? `${bus.id} (${bus.name})` : bus.id,
      peakMw: peakMw.get(bus.id) ?? 0,
    }))
    .sort((a, b) => b.peakMw - a.peakMw);
}

function BusList({
  buses,
  chosen,
  onChange,
}: {
  buses: BusChoice[];
  chosen: string[];
  onChange(ids: string[]): void;
}): JSX.Element {
  const [search, setSearch] = useState("");
  const found = buses.filter(({ label }) => label.toLowerCase().includes(search.trim().toLowerCase()));
  const toggle = (id: string): void =>
    onChange(chosen.includes(id) ? chosen.filter((other) => other !== id) : [...chosen, id]);
  return (
    <fieldset class="checks">
      <legend class="labelled-name">Buses ({formatNumber(chosen.length)} chosen)</legend>
      <div class="row">
        <input
          type="search"
          class="spacer"
          aria-label="Find a bus"
          placeholder="Find a bus"
          value={search}
          onInput={({ currentTarget }) => setSearch(currentTarget.value)}
          onKeyDown={(event) => event.key === "Enter" && event.preventDefault()}
        />
        <Button onClick={() => onChange(buses.flatMap(({ id, peakMw }) => (peakMw > 0 ? [id] : [])))}>
          All with load
        </Button>
        <Button onClick={() => onChange([])}>None</Button>
      </div>
      <div class="check-list">
        {found.slice(0, MOST_LISTED).map(({ id, label, peakMw }) => (
          <label key={id} class="row">
            <input type="checkbox" checked={chosen.includes(id)} onChange={() => toggle(id)} />
            <span class="truncated spacer">{label}</span>
            {peakMw !== 0 && <span class="muted number">{formatMw(peakMw)}</span>}
          </label>
        ))}
        {found.length > MOST_LISTED && <span class="muted">and {formatNumber(found.length - MOST_LISTED)} more</span>}
      </div>
    </fieldset>
  );
}

export function HostingDialog(props: StudyDialogProps): JSX.Element {
  const { study } = props;
  const fleets = useMemo(
    () =>
      study.fleets
        .filter(({ vehicles }) => vehicles > 0)
        .map(({ id, vehicles }) => ({ value: id, label: `${id} (${formatCount(vehicles, "vehicle")})` })),
    [study],
  );
  const buses = useMemo(() => busChoices(study), [study]);
  const [isByBus, setIsByBus] = useState(fleets.length === 0);
  const [fleet, setFleet] = useState(fleets[0]?.value);
  const [model, setModel] = useState<string>();
  const firstBuses = hasCommitment(study) ? FIRST_BUSES_WITH_COMMITMENT : FIRST_BUSES;
  const [chosen, setChosen] = useState(buses.slice(0, firstBuses).map(({ id }) => id));
  const [choice, setChoice] = useState<PolicyChoice>({ policies: [...POLICY_ORDER], hasFairEnds: true });
  const kinds = [
    { value: false, label: "A fleet of the case" },
    { value: true, label: "New vehicles at each bus" },
  ];
  const models = [
    { value: undefined, label: "Typical commuters" },
    ...fleets.map(({ value }) => ({ value, label: `Like fleet ${value}` })),
  ];
  return (
    <StudyDialog
      {...props}
      title="Hosting capacity"
      definition={
        isByBus ? { kind: "busHosting", buses: chosen, fleet: model, ...choice } : { kind: "hosting", fleet, ...choice }
      }
      runCount={(isByBus ? chosen.length : 1) * choice.policies.length}
    >
      <p class="muted">
        Finds the most vehicles that can be served, to within 1%, and the line or hour that limits them.
      </p>
      {fleets.length > 0 && (
        <div class="row">
          <Segmented label="What to host" value={isByBus} options={kinds} onChange={setIsByBus} />
        </div>
      )}
      {isByBus ? (
        <>
          <Labelled
            label="Vehicles"
            help={model === undefined ? TYPICAL_FLEET_TEXT : "Every stay is moved to the bus."}
          >
            <Select label="Vehicles" value={model} options={models} onChange={setModel} />
          </Labelled>
          <BusList buses={buses} chosen={chosen} onChange={setChosen} />
        </>
      ) : (
        <Labelled label="Fleet" help="It grows or shrinks, and each of its vehicles stays as it is.">
          <Select label="Fleet" value={fleet} options={fleets} onChange={setFleet} />
        </Labelled>
      )}
      <PolicyFields choice={choice} onChange={setChoice} />
    </StudyDialog>
  );
}
