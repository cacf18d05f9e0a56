import { NO_COLUMN, type Span } from "./span.js";

/**
 * (36): |p_s − p| ≤ reserve for each running unit of each scenario. Returns the table of reserve columns.
 * A reserve that is free and has no limit restricts nothing, and has no column.
 */
export function addReserves(span: Span, [baseOutputs, ...scenarioOutputs]: Int32Array[]): Int32Array {
  const { program, grid } = span;
  const { lower, upper } = program;
  const reserves = span.table(grid.units.length);
  const scenarios = span.worlds.slice(1);
  if (scenarios.length === 0) return reserves;
  for (let hour = span.startHour; hour < span.endHour; hour++)
    grid.units.forEach(({ reserveCost, reserveMaxMw = Infinity }, g) => {
      const at = span.at(g, hour);
      const base = baseOutputs[at];
      if (base === NO_COLUMN) return;
      const running = scenarios.filter((world) => !world.isOut(g, hour));
      const usefulMw = running.reduce(
        (most, world) => Math.max(most, upper[base] - world.leastMw(g, hour), world.mostMw(g, hour) - lower[base]),
        0,
      );
      if (usefulMw === 0 || (reserveCost === 0 && reserveMaxMw >= usefulMw)) return;
      reserves[at] = program.addColumn(hour, 0, Math.min(reserveMaxMw, usefulMw + 1), reserveCost);
      program.denseColumns.push(base, reserves[at]);
      for (const outputs of scenarioOutputs)
        if (outputs[at] !== NO_COLUMN) program.addBand(outputs[at], base, reserves[at]);
    });
  return reserves;
}
