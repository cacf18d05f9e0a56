import { ChevronLeft, ChevronRight, Pause, Play } from "lucide";
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { hourRangeLabel } from "../../presentation/hour-range.js";
import type { Calendar } from "../../solver/case/hour-labels.js";
import { IconButton } from "../ui/button.js";

const PLAY_STEP_MS = 450;

export function HourSlider({
  calendar,
  hour,
  onChange,
}: {
  calendar: Calendar;
  hour: number;
  onChange(hour: number): void;
}): JSX.Element {
  const [isPlaying, setPlaying] = useState(false);
  const lastHour = calendar.hours - 1;
  useEffect(() => {
    if (!isPlaying) return undefined;
    const timer = setTimeout(() => onChange((hour + 1) % calendar.hours), PLAY_STEP_MS);
    return () => clearTimeout(timer);
  }, [isPlaying, hour, calendar.hours, onChange]);
  const label = hourRangeLabel(calendar, hour);
  return (
    <div class="row spacer hour-slider">
      <IconButton
        icon={isPlaying ? Pause : Play}
        label={isPlaying ? "Pause" : "Play the hours"}
        disabled={lastHour === 0}
        onClick={() => setPlaying(!isPlaying)}
      />
      <IconButton icon={ChevronLeft} label="Hour before" disabled={hour === 0} onClick={() => onChange(hour - 1)} />
      <input
        type="range"
        class="spacer"
        aria-label="Hour"
        aria-valuetext={label}
        min={0}
        max={lastHour}
        value={hour}
        disabled={lastHour === 0}
        onInput={({ currentTarget }) => onChange(currentTarget.valueAsNumber)}
      />
      <IconButton
        icon={ChevronRight}
        label="Hour after"
        disabled={hour === lastHour}
        onClick={() => onChange(hour + 1)}
      />
      <span class="hour-slider-time">
        <strong>{label}</strong> <span class="muted">hour {hour}</span>
      </span>
    </div>
  );
}
