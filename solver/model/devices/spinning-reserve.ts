import { profileFactors } from "../../case/series.js";
import type { DeviceKind } from "../device.js";
import type { Grid } from "../grid.js";
import { NO_COLUMN } from "../series.js";
import type { Span } from "../span.js";
import { isCommitted, unitLayout, unitRows, unitSeries } from "./units.js";

/**
 * Σ r ≥ requirement in each base-case hour, where r is the room of a running unit without a profile. This adds the
 * columns r, which the ramps and the commitment limit further.
 */
export const spinningReserve: DeviceKind = {
  name: "spinningReserve",
  series: ["spinningMw"],
  isRecourse: false,
  isIn: (grid) => grid.hasBaseCase && (grid.study.spinningReserve?.mw ?? 0) > 0,
  layout: unitLayout,
  add(span) {
    const { program, grid } = span;
    const requiredMw = spinningRequirementMw(grid);
    const { unservedCost } = grid.scenarios[0];
    const blockAt = span.addBlocks(unservedCost !== undefined);
    const slotAt = (hour: number): number => blockAt(hour) * program.terminals;
    const onFirstTerminal = new Float64Array(program.terminals).fill(1, 0, 1);
    const capacityMw = grid.units.reduce((mw, { minMw, maxMw }) => mw + maxMw - minMw, 1);
    unitLayout(grid, span).forEachHour((g, hour) => {
      const room = requiredMw[hour] > 0 ? addRoom(span, g, hour) : NO_COLUMN;
      if (room !== NO_COLUMN) program.inject(room, slotAt(hour), 1);
    });
    for (let hour = span.startHour; hour < span.endHour; hour++) {
      const mw = requiredMw[hour];
      if (mw <= 0) continue;
      program.addNetworkRow(blockAt(hour), mw, mw + capacityMw, onFirstTerminal);
      // An elastic base case may fall short of this rule as of its balance.
      if (unservedCost !== undefined) program.inject(program.addColumn(hour, 0, mw + 1, unservedCost), slotAt(hour), 1);
    }
    return {
      read({ y }, plan) {
        const rowAt = (k: number): number => program.networkBlocks[blockAt(span.startHour + k)].rows[0];
        plan.spinningPrices = new Float64Array(span.hours).map((_, k) => y[rowAt(k)] ?? 0);
      },
    };
  },
};

export function spinningRequirementMw({ study }: Grid): Float64Array {
  const { mw = 0, profile } = study.spinningReserve ?? {};
  return profileFactors(study, profile).map((factor) => mw * factor);
}

export function givesSpinningReserve(grid: Grid, g: number): boolean {
  const { profile, minMw, maxMw } = grid.units[g];
  return profile === undefined && maxMw > minMw && spinningReserve.isIn(grid);
}

/** p + r ≤ most. Returns the column r, if the unit has any room. */
function addRoom(span: Span, g: number, hour: number): number {
  const { program, grid } = span;
  const { minMw, maxMw } = grid.units[g];
  if (!givesSpinningReserve(grid, g) || grid.scenarios[0].isOut(g, hour)) return NO_COLUMN;
  const room = unitSeries(span, "spinningMw").set(g, hour, program.addColumn(hour, 0, maxMw - minMw + 1));
  if (isCommitted(grid, g)) return room;
  const output = unitSeries(span, "outputMw").at(g, hour);
  unitRows(span)
    .of(g)
    .atMost(
      "spinningRoom",
      hour,
      [
        [1, output],
        [1, room],
      ],
      program.upper[output],
    );
  return room;
}
