import type { JSX } from "preact";

/** Without a `fraction` from 0 to 1, it shows only that work goes on. */
export function ProgressBar({ label, fraction }: { label: string; fraction?: number }): JSX.Element {
  const percent = fraction === undefined ? undefined : Math.round(100 * Math.min(1, Math.max(0, fraction)));
  return (
    <div class="progress-bar" role="progressbar" aria-label={label} aria-valuenow={percent}>
      <div style={percent === undefined ? undefined : { width: `${percent}%` }} />
    </div>
  );
}
