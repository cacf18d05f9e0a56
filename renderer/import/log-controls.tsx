import type { JSX } from "preact";
import type { SheetPreview } from "../../main/formats/import-types.js";
import type { CaseDraft } from "../../solver/case/draft.js";
import { NumberBox, type OptionProps, OptionSelect } from "./option-controls.js";

interface LogControlsProps extends OptionProps {
  buses: CaseDraft["buses"];
  preview: SheetPreview;
}

/** What a charging log does not say: where its chargers stand, how many vehicles it stands for, and which may feed back. */
export function LogControls({ buses, preview, ...props }: LogControlsProps): JSX.Element {
  const { options, change } = props;
  const has = (role: string): boolean => preview.columns.some(({ to }) => to === role);
  const amount = (name: "chargerKw" | "scale" | "drainKwh" | "wearCost", min: number, max: number) => ({
    value: options[name],
    range: { min, max },
    hasFractions: true,
    onChange: (value?: number) => change({ [name]: value }),
  });
  const setShare = (percent?: number): void =>
    change(percent ? { v2gShare: percent / 100 } : { v2gShare: undefined, drainKwh: undefined, wearCost: undefined });
  return (
    <div class="import-controls">
      <OptionSelect
        {...props}
        name="bus"
        label="Chargers stand at"
        choices={[
          [undefined, has("bus") ? "The bus in the log" : "Spread over the loads"],
          ...buses.map(({ id }): [string, string] => [String(id), `Bus ${id}`]),
        ]}
      />
      <NumberBox
        label="Charger"
        unit="kW"
        fallback={has("charger") ? "as logged" : 7.4}
        {...amount("chargerKw", 0.1, 10_000)}
      />
      <NumberBox label="Vehicles per session" fallback={1} {...amount("scale", 0.001, 1e7)} />
      <NumberBox
        label="May feed back"
        unit="%"
        value={options.v2gShare && Number((100 * options.v2gShare).toPrecision(12))}
        fallback={0}
        range={{ min: 0, max: 100 }}
        hasFractions
        onChange={setShare}
      />
      {options.v2gShare !== undefined && (
        <>
          <NumberBox label="Max drain" unit="kWh" fallback={10} {...amount("drainKwh", 0, 10_000)} />
          <NumberBox label="Wear cost" unit="$/MWh" fallback={0} {...amount("wearCost", 0, 100_000)} />
        </>
      )}
    </div>
  );
}
