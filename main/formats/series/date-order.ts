import { InputError } from "../../../solver/case/problem.js";
import type { ImportSession } from "../import-session.js";
import { DAY_MS, type Timestamp, wallText } from "./timestamp.js";

export type DateOrder = "dayFirstMs" | "monthFirstMs";

/**
 * Day first or month first: the one under which the most dates exist, or else under which the days follow each other.
 * `placeOf` names the row and text of a stamp.
 */
export function dateOrder(stamps: Timestamp[], placeOf: (index: number) => string, session: ImportSession): DateOrder {
  const { dates } = session.options;
  if (dates) return dates === "day-first" ? "dayFirstMs" : "monthFirstMs";
  const doubtful = stamps.findIndex(({ dayFirstMs, monthFirstMs }) => dayFirstMs !== monthFirstMs);
  if (doubtful < 0) return "dayFirstMs";
  const [dayFirst, monthFirst] = (["dayFirstMs", "monthFirstMs"] as const).map((order) => {
    const days = stamps.flatMap((stamp) => stamp[order] ?? []).sort((a, b) => a - b);
    return { order, count: days.length, skipped: (days[days.length - 1] - days[0]) / DAY_MS + 1 - new Set(days).size };
  });
  if (dayFirst.count !== monthFirst.count) return dayFirst.count > monthFirst.count ? dayFirst.order : monthFirst.order;
  const dateAs = (order: DateOrder): string => wallText(stamps[doubtful][order] ?? 0).slice(0, 10);
  const [best, other] = dayFirst.skipped < monthFirst.skipped ? [dayFirst, monthFirst] : [monthFirst, dayFirst];
  if (best.skipped > 2 || other.skipped < 20)
    throw new InputError(
      `${placeOf(doubtful)} is ambiguous: it may be ${dateAs("dayFirstMs")} or ${dateAs("monthFirstMs")}. Set the date order (--dates day-first or month-first).`,
    );
  session.warn(
    `${placeOf(doubtful)} was read as ${dateAs(best.order)}, because only then do the days follow each other.`,
  );
  return best.order;
}
