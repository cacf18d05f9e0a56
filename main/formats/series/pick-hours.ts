import { formatCount } from "../../../presentation/format.js";
import { type CaseDraft, draftHours } from "../../../solver/case/draft.js";
import { HOUR_MS, parseStart, WEEK_HOURS } from "../../../solver/case/hour-labels.js";
import { InputError } from "../../../solver/case/problem.js";
import type { ImportSession } from "../import-session.js";
import type { Timeline } from "./timeline.js";
import { DAY_MS, wallText } from "./timestamp.js";

const MONTH_HOURS = 744;

/** The part of a file that goes into the case. */
export interface Span {
  startWallMs: number;
  /** The horizon of the case after the import. */
  hours: number;
  /** Fewer than `hours` when the series is too short. */
  hoursInFile: number;
  /** The start date of the case after the import. */
  start: unknown;
}

/** As a case's `start` has it. */
export const startText = (wallMs: number): string =>
  `${wallText(wallMs).slice(0, 13).replace(" ", "T")}:00`.replace("T00:00", "");

function givenStart(timeline: Timeline, start: string, source: string): number {
  const { firstWallMs, lastWallMs, isDated } = timeline;
  const wallMs = /^\d+$/.test(start)
    ? firstWallMs + Number(start) * HOUR_MS
    : isDated
      ? parseStart(start)?.getTime()
      : undefined;
  if (wallMs === undefined)
    throw new InputError(
      isDated
        ? `The start must be a date such as 2026-07-06, not "${start}".`
        : `${source} has no dates, so the start must be a number of hours to pass over, not "${start}".`,
    );
  if (wallMs + HOUR_MS <= firstWallMs || wallMs > lastWallMs)
    throw new InputError(
      `${source} runs from ${timeline.label(firstWallMs)} to ${timeline.label(lastWallMs)}, so it cannot start at ${start}.`,
    );
  return wallMs;
}

/** Starts where the user says, or on the case's own start date if the file has it, or else where the file does. */
export function pickSpan(timeline: Timeline, draft: CaseDraft, source: string, { options, warn }: ImportSession): Span {
  const { firstWallMs, lastWallMs, isDated } = timeline;
  const caseStartMs = isDated && typeof draft.start === "string" ? parseStart(draft.start)?.getTime() : undefined;
  const hasCaseStart = caseStartMs !== undefined && caseStartMs >= firstWallMs && caseStartMs <= lastWallMs;
  // A horizon that has been raised to the file's length, such as a whole year, fits in one place only.
  const wanted = options.hours ?? Number(draft.hours);
  const takesAll =
    Object.values(draft.profiles ?? {}).every(({ length }) => length < wanted) &&
    hasCaseStart &&
    !options.start &&
    caseStartMs > firstWallMs &&
    timeline.hoursFrom(firstWallMs) === wanted;
  if (takesAll)
    warn(
      `The horizon needs all of ${source}, so the case's start moves from ${draft.start}. Import its other series again.`,
    );
  const startWallMs = options.start
    ? givenStart(timeline, options.start, source)
    : hasCaseStart && !takesAll
      ? caseStartMs
      : firstWallMs;
  const available = timeline.hoursFrom(startWallMs);
  // One hour is what a MATPOWER file gives, and stands for no choice of horizon.
  const caseHours = draftHours(draft) === 1 ? undefined : draftHours(draft);
  const hours = options.hours ?? caseHours ?? (available > MONTH_HOURS ? WEEK_HOURS : Math.max(1, available));
  const setsStart = isDated && (options.start || !draft.start || takesAll);
  return {
    startWallMs,
    hours,
    hoursInFile: Math.min(hours, available),
    start: setsStart ? startText(startWallMs) : draft.start,
  };
}

/** Refuses a series that is too short, and tells what the choice of hours leaves out or shifts. */
export function checkSpan(
  span: Span,
  timeline: Timeline,
  draft: CaseDraft,
  source: string,
  session: ImportSession,
): void {
  const { startWallMs, hours, hoursInFile, start } = span;
  const { options, warn, changes } = session;
  const from = timeline.label(startWallMs);
  if (hoursInFile < hours && (options.short !== "repeat" || hoursInFile === 0))
    throw new InputError(
      `${source} is too short: it has ${formatCount(hoursInFile, "hour")} from ${from}, and the case has ${hours}. ` +
        (timeline.hoursFrom(timeline.firstWallMs) >= hours ? "Start earlier (--start), repeat" : "Repeat") +
        ` the series (--short repeat), or shorten the horizon (--hours ${Math.max(1, hoursInFile)}).`,
    );
  if (hoursInFile < hours) changes.push(`The ${formatCount(hoursInFile, "hour")} of the file repeat over the horizon.`);
  const fileHours = timeline.hoursFrom(timeline.firstWallMs);
  if (fileHours > hours && !options.start && startWallMs === timeline.firstWallMs)
    warn(
      `${source} has ${formatCount(fileHours, "hour")}, and only the first ${hours} were taken. To take others, set the start (--start).${timeline.isDated ? "" : " If its rows are parts of hours, set the period length (--step)."}`,
    );
  else if (fileHours > hours) changes.push(`${formatCount(hours, "hour")} were taken from ${from} on.`);
  if (timeline.stepMinutes < 60) changes.push(`The ${timeline.stepMinutes}-minute values were combined into hours.`);
  if (hours !== draft.hours) changes.push(`The horizon is now ${formatCount(hours, "hour")}.`);
  if (start !== draft.start) changes.push(`The case now starts on ${from}.`);
  else if (timeline.isDated && parseStart(String(start))?.getTime() !== Math.floor(startWallMs / HOUR_MS) * HOUR_MS)
    warn(`${source} starts on ${from}, but the case on ${start}. Its first value went to hour 0.`);
  if (startWallMs % DAY_MS >= HOUR_MS)
    warn(
      `${source}: hour 0 of the case is now ${from}, which is not the start of a day. The hours of trips count from it.${startWallMs % DAY_MS === HOUR_MS ? " If each time marks the end of its hour, say so (--stamps end)." : ""}`,
    );
}
