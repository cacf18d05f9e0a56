import type { JSX } from "preact";
import { moveFocus } from "./arrow-keys.js";

export interface ChoiceProps<Value> {
  /** What a screen reader says. */
  label: string;
  value: Value;
  options: readonly { value: Value; label: string; title?: string }[];
  onChange(value: Value): void;
}

/** A few choices side by side. */
export function Segmented<Value>({ label, value, options, onChange }: ChoiceProps<Value>): JSX.Element {
  return (
    <div
      class="segmented"
      role="radiogroup"
      aria-label={label}
      onKeyDown={(event) => moveFocus(event, "button", "horizontal")?.click()}
    >
      {options.map((option) => (
        // biome-ignore lint/a11y/useSemanticElements: native radios cannot be drawn as joined buttons
        <button
          key={option.label}
          type="button"
          role="radio"
          aria-checked={option.value === value}
          tabIndex={option.value === value ? 0 : -1}
          title={option.title}
          onClick={() => onChange(option.value)}
        >
          {option.label}
        </button>
      ))}
    </div>
  );
}

/** A drop-down list, whose values may be of any type. */
export function Select<Value>({
  label,
  value,
  options,
  onChange,
  disabled,
}: ChoiceProps<Value> & { disabled?: boolean }): JSX.Element {
  return (
    <select
      aria-label={label}
      disabled={disabled}
      value={options.findIndex((option) => option.value === value)}
      onChange={({ currentTarget }) => onChange(options[currentTarget.selectedIndex].value)}
    >
      {options.map((option, index) => (
        <option key={index} value={index} title={option.title}>
          {option.label}
        </option>
      ))}
    </select>
  );
}
