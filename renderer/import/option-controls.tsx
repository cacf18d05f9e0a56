import type { JSX } from "preact";
import { useState } from "preact/hooks";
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
  /** By default the number is rounded to a whole one. */
  hasFractions?: boolean;
  onChange(value: number | undefined): void;
}

export function NumberBox({ label, unit, value, fallback, range, hasFractions, onChange }: NumberProps): JSX.Element {
  // What is being typed, such as "0.", stays in the box until it loses the focus.
  const [typed, setTyped] = useState<string>();
  const take = ({ value: text, valueAsNumber }: HTMLInputElement): void => {
    const number = Math.min(range.max, Math.max(range.min, hasFractions ? valueAsNumber : Math.round(valueAsNumber)));
    setTyped(text);
    onChange(Number.isNaN(number) ? undefined : number);
  };
  return (
    <Labelled label={label} unit={unit}>
      <input
        class="import-number"
        type="number"
        {...range}
        step={hasFractions ? "any" : 1}
        value={typed ?? value ?? ""}
        onBlur={() => setTyped(undefined)}
        placeholder={String(fallback ?? "")}
        onInput={({ currentTarget }) => take(currentTarget)}
      />
    </Labelled>
  );
}
