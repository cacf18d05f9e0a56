import { expect, it } from "vitest";
import { BestRuns } from "../../../solver/model/devices/best-runs.js";
import { Switching } from "../../../solver/model/devices/switching.js";
import { Grid } from "../../../solver/model/grid.js";
import { smallCase, unit } from "../../support/cases.js";
import { switchingCost } from "../../support/enumerate.js";
import { dice } from "../../support/random-case.js";

const HOURS = 8;

it("finds the most gainful valid runs, as trying every pattern does", () => {
  for (let seed = 0; seed < 150; seed++) {
    const { real, whole, maybe, pick, times } = dice(seed);
    const initialHours = maybe(0.7, pick([-5, -2, -1, 1, 3]));
    const startCurve = [
      [whole(1, 2), real(0, 3)],
      [whole(3, 6), real(3, 15)],
    ];
    const row = unit("G", 1, {
      committable: true,
      minUpHours: whole(1, 4),
      minDownHours: whole(1, 3),
      initialHours,
      initialMw: 0,
      startCurve,
    });
    const outage = maybe(0.4, { generator: "G", start: 3, end: whole(4, 5) });
    const switching = new Switching(
      new Grid(smallCase(Array(HOURS).fill(0), { generators: [row], outages: outage && [outage] }), "v2g"),
      0,
    );
    const gains = Float64Array.from(times(HOURS, () => real(-10, 10)));
    const isOut = (hour) => outage !== undefined && outage.start <= hour && hour < outage.end;
    const gainOf = (on) =>
      on.reduce((sum, isOn, hour) => sum + (isOn ? gains[hour] : 0), -(switchingCost(row, on, isOut) ?? Infinity));
    const found = new BestRuns(switching, HOURS).find({ gains, startCosts: gains.map(() => startCurve[1][1]) });
    const patterns = times(2 ** HOURS, (bits) => times(HOURS, (hour) => Boolean((bits >> hour) & 1)));
    expect(gainOf([...found].map(Boolean)), `seed ${seed}`).toBeCloseTo(Math.max(...patterns.map(gainOf)), 9);
  }
});
