import fc from "fast-check";
import { expect, test } from "vitest";
import { timeTicks } from "../../presentation/charts/time-chart.js";
import {
  formatChange,
  formatGap,
  formatMoney,
  formatMw,
  formatPrice,
  formatSeconds,
} from "../../presentation/format.js";
import { hoursLabel, rangeLabel, zoomRange } from "../../presentation/hour-range.js";
import { colourAt, PALETTES } from "../../presentation/palette.js";
import { formatList } from "../../solver/case/wording.js";

test.each([
  [formatMoney(477010.79), "$477,011"],
  [formatMoney(-12.5), "−$12.50"],
  [formatMoney(-0.001), "$0"],
  [formatMoney(undefined), "–"],
  [formatMw(24.84), "24.8 MW"],
  [formatMw(0.0073), "0.007 MW"],
  [formatMw(-1e-9), "0 MW"],
  [formatPrice(Number.NaN), "–"],
  [formatGap(2e-9), "2e-9"],
  [formatGap(0.0035), "0.35%"],
  [formatGap(-1e-12), "0"],
  [formatSeconds(59.99), "1 min"],
  [formatSeconds(3900), "1 h 5 min"],
  [formatChange(1500, formatMoney), "+$1,500"],
  [formatChange(1e-4, formatMoney), "$0"],
  [formatList(["A", "B", "C", "D"], 2), "A, B and 2 more"],
])("a figure reads %s", (text, expected) => expect(text).toBe(expected));

test("hours are named as ranges of the clock", () => {
  const week = { hours: 168 };
  expect(rangeLabel(week, { startHour: 23, endHour: 24 })).toBe("Mon 23:00–24:00");
  expect(rangeLabel(week, { startHour: 22, endHour: 26 })).toBe("Mon 22:00 – Tue 02:00");
  expect(rangeLabel({ hours: 48, start: "2026-07-06T22:00" }, { startHour: 2, endHour: 3 })).toBe(
    "Tue 7 Jul 00:00–01:00",
  );
  expect(hoursLabel(week, [40, 15, 16, 39])).toBe("Mon 15:00–17:00 and Tue 15:00–17:00");
});

test("ticks fall on midnights of the calendar, and a view without one still names its day", () => {
  const late = { hours: 72, start: "2026-07-06T18:00" };
  expect(timeTicks(late, { startHour: 0, endHour: 72 }, 4).map(({ hour, label }) => [hour, label])).toEqual([
    [6, "Tue 7 Jul"],
    [30, "Wed 8 Jul"],
    [54, "Thu 9 Jul"],
  ]);
  expect(timeTicks({ hours: 168 }, { startHour: 33, endHour: 36 }, 300).map(({ label }) => label)).toEqual([
    "Tue 09:00",
    "10:00",
    "11:00",
  ]);
});

test("any zoom gives whole hours inside the horizon", () => {
  const factors = fc.array(fc.tuple(fc.double({ min: 0.1, max: 10, noNaN: true }), fc.nat(2000)));
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 2000 }), factors, (hours, steps) => {
      const { startHour, endHour } = steps.reduce(
        (range, [factor, around]) => zoomRange(range, factor, around, hours),
        { startHour: 0, endHour: hours },
      );
      expect(Number.isInteger(startHour) && Number.isInteger(endHour)).toBe(true);
      expect(startHour >= 0 && startHour < endHour && endHour <= hours).toBe(true);
    }),
    { seed: 1 },
  );
});

/** Relative luminance, as WCAG defines it. */
function luminance(colour) {
  const [red, green, blue] = [1, 3, 5].map(
    (at) => ((Number.parseInt(colour.slice(at, at + 2), 16) / 255 + 0.055) / 1.055) ** 2.4,
  );
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

test.each(Object.entries(PALETTES))(
  "the %s scales can be read without seeing hue, and text has contrast",
  (_, palette) => {
    const contrast = (colour) => {
      const [dark, light] = [colour, palette.surface].map(luminance).sort((a, b) => a - b);
      return (light + 0.05) / (dark + 0.05);
    };
    for (const scale of [palette.chargingScale, palette.feedingScale, palette.priceScale, palette.loadingScale]) {
      const steps = [0, 0.25, 0.5, 0.75, 1].map((share) => contrast(colourAt(scale, share)));
      expect(steps).toEqual(steps.toSorted((a, b) => a - b));
    }
    const layers = palette.units.map(contrast);
    for (let at = 1; at < layers.length; at++)
      expect(Math.max(layers[at] / layers[at - 1], layers[at - 1] / layers[at])).toBeGreaterThan(1.8);
    for (const text of [palette.ink, palette.mutedInk, palette.alarm]) expect(contrast(text)).toBeGreaterThan(4.5);
  },
);
