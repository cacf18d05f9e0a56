import { DAY_MS, readClockLabel, type TimeOfDay } from "./timestamp.js";

export const PERIODS_PER_DAY = [24, 48, 96, 144, 288, 1440];

/** The texts that are clock times, and not numbers of periods. 0100 to 2400 is one, when every text is like that. */
export function clocksOf(texts: string[]): (TimeOfDay | undefined)[] {
  const lacksColons = texts.includes("2300") && texts.every((text) => /^(?:\d{0,2}[0-5][05]|0)$/.test(text));
  return texts.map((text) => readClockLabel(lacksColons ? text.padStart(4, "0").replace(/\d\d$/, ":$&") : text));
}

/** How often the times of day have gone back from their highest to their lowest before each row: the days that have passed. */
export function restartsOf(times: number[], mostInDay: number): number[] {
  const [least, most] = [times.reduce((a, b) => Math.min(a, b)), times.reduce((a, b) => Math.max(a, b))];
  const isDay = most <= mostInDay && (mostInDay === DAY_MS || PERIODS_PER_DAY.includes(most - least + 1));
  let days = 0;
  return times.map((time, k) => (isDay && time === least && times[k - 1] === most ? ++days : days));
}
