import type { ComponentChildren, JSX } from "preact";

export interface LabelledProps {
  label: string;
  unit?: string;
  help?: string;
  /** Shown in place of the help. */
  error?: string;
  /** One input, select or text area. */
  children: ComponentChildren;
}

export function Labelled({ label, unit, help, error, children }: LabelledProps): JSX.Element {
  return (
    <div class="labelled">
      {/* biome-ignore lint/a11y/noLabelWithoutControl: the control is the child */}
      <label>
        <span class="labelled-name">
          {label}
          {unit && <span class="muted"> ({unit})</span>}
        </span>
        {children}
      </label>
      {(error ?? help) && (
        <span class="labelled-help" role={error ? "alert" : undefined}>
          {error ?? help}
        </span>
      )}
    </div>
  );
}
