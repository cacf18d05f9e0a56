import type { JSX } from "preact";
import type { ImportOptions } from "../../main/formats/import-types.js";
import { Select } from "../ui/choices.js";
import { Labelled } from "../ui/labelled.js";

export interface OptionProps {
  options: ImportOptions;
  change(patch: ImportOptions): void;
}

interface SelectProps<Name extends keyof ImportOptions> extends OptionProps {
  name: Name;
  label: string;
  /** The first stands for the option being absent. */
  choices: [value: ImportOptions[Name], label: string][];
}

export function OptionSelect<Name extends keyof ImportOptions>({
  name,
  label,
  choices,
  options,
  change,
}: SelectProps<Name>): JSX.Element {
  return (
    <Labelled label={label}>
      <Select
        label={label}
        value={options[name]}
        options={choices.map(([value, text]) => ({ value, label: text }))}
        onChange={(value) => change({ [name]: value })}
      />
    </Labelled>
  );
}

interface NumberProps {
  label: string;
  unit?: string;
  value: number | undefined;
  /** What holds while the box is empty. */
  fallback: unknown;
  range: { min: number; max: number };
  onChange(value: number | undefined): void;
}

export function WholeNumber({ label, unit, value, fallback, range, onChange }: NumberProps): JSX.Element {
  const take = ({ valueAsNumber }: HTMLInputElement): void =>
    onChange(
      Number.isNaN(valueAsNumber) ? undefined : Math.min(range.max, Math.max(range.min, Math.round(valueAsNumber))),
    );
  return (
    <Labelled label={label} unit={unit}>
      <input
        class="import-number"
        type="number"
        {...range}
        value={value ?? ""}
        placeholder={String(fallback ?? "")}
        onInput={({ currentTarget }) => take(currentTarget)}
      />
    </Labelled>
  );
}
