import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import type { GridOffers, GridOptions } from "../../main/formats/grids/grid-options.js";
import { Select } from "../ui/choices.js";
import { Labelled } from "../ui/labelled.js";

const CONTROLS: { name: keyof GridOptions; label: string; choices: Record<string, string> }[] = [
  { name: "commitment", label: "Commitment", choices: { no: "Units always run", yes: "Units switch on and off" } },
  { name: "links", label: "DC lines", choices: { no: "Leave them out", yes: "Take them as links" } },
  { name: "emergency", label: "Emergency limits", choices: { a: "Rating A (normal)", b: "Rating B", c: "Rating C" } },
];

type Chosen = GridOptions & { start?: string };

interface GridControlsProps {
  offers?: GridOffers;
  options: Chosen;
  change(patch: Chosen): void;
}

/** The choices that a whole-grid file leaves open. */
export function GridControls({ offers: given, options, change }: GridControlsProps): JSX.Element {
  // An import that fails offers nothing, and the choice that made it fail must still be there to take back.
  const last = useRef<GridOffers>({});
  if (given) last.current = given;
  const offers = last.current;
  return (
    <>
      {CONTROLS.filter(({ name }) => offers[name]).map(({ name, label, choices }) => (
        <Labelled key={name} label={label}>
          <Select<string | undefined>
            label={label}
            value={options[name] ?? offers[name]}
            options={Object.entries(choices).map(([value, text]) => ({ value, label: text }))}
            onChange={(value) => change({ [name]: value })}
          />
        </Labelled>
      ))}
      {offers.start && (
        <Labelled label="Start">
          <input
            type="date"
            value={(options.start ?? offers.start).slice(0, 10)}
            onChange={({ currentTarget }) => change({ start: currentTarget.value || undefined })}
          />
        </Labelled>
      )}
    </>
  );
}
