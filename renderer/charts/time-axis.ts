import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import { fitRange, type HourRange, zoomRange } from "../../presentation/hour-range.js";
import type { Calendar } from "../../solver/case/hour-labels.js";

import { useKept } from "./use-kept.js";

/** The hour under the pointer. It lives outside Preact's state, so that moving it redraws no chart. */
class Cursor {
  hour: number | undefined;
  readonly listeners = new Set<(hour: number | undefined) => void>();

  moveTo(hour: number | undefined): void {
    this.hour = hour;
    for (const listener of this.listeners) listener(hour);
  }
}

/** The zoom and the cursor that hourly charts share. */
export interface TimeAxis {
  calendar: Calendar;
  range: HourRange;
  cursor: Cursor;
  show(startHour: number, lengthHours: number): void;
  zoom(factor: number, aroundHour?: number): void;
}

/** Opens on the first `openingHours`, or on the whole horizon. With `keptAs`, the zoom outlives the view. */
export function useTimeAxis({ hours, start }: Calendar, openingHours = hours, keptAs?: string): TimeAxis {
  const [chosen, setChosen] = useKept<{ hours: number; range: HourRange } | undefined>(
    keptAs && `zoom of ${keptAs}`,
    undefined,
  );
  const cursor = useMemo(() => new Cursor(), []);
  return useMemo(() => {
    const range = chosen?.hours === hours ? chosen.range : fitRange(0, openingHours, hours);
    return {
      calendar: { hours, start },
      range,
      cursor,
      show: (startHour, lengthHours) => setChosen({ hours, range: fitRange(startHour, lengthHours, hours) }),
      zoom: (factor, aroundHour = (range.startHour + range.endHour) / 2) =>
        setChosen({ hours, range: zoomRange(range, factor, aroundHour, hours) }),
    };
  }, [chosen, hours, start, openingHours, cursor, setChosen]);
}

export function useCursorHour({ cursor }: TimeAxis): number | undefined {
  const [hour, setHour] = useState(cursor.hour);
  useLayoutEffect(() => {
    cursor.listeners.add(setHour);
    return () => void cursor.listeners.delete(setHour);
  }, [cursor]);
  return hour;
}
