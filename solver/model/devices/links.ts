import { byId } from "../../case/records.js";
import type { DeviceKind } from "../device.js";
import { Layout } from "../series.js";

/** A lossless DC link takes its flow from one bus and gives it to another, freely in each scenario. */
export const links: DeviceKind = {
  name: "links",
  series: ["linkFlowMw"],
  isRecourse: true,
  isIn: (grid) => grid.links.length > 0,
  layout: (grid, part) => new Layout(grid.links.length, part),
  buses: (grid) => grid.links.flatMap(({ from, to }) => [from, to]),
  add(span) {
    const { program, grid } = span;
    for (let s = 0; s < span.networkScenarios; s++) {
      const flows = span.series("linkFlowMw", s, links.layout(grid, span));
      flows.layout.forEachHour((k, hour) => {
        const { from, to, limitMw, reverseLimitMw = limitMw } = grid.links[k];
        const flow = flows.set(k, hour, program.addColumn(hour, -reverseLimitMw, limitMw));
        span.inject(flow, s, grid.network.indexOf(from), -1);
        span.inject(span.copyOf(flow), s, grid.network.indexOf(to), 1);
      });
    }
    return {};
  },
  report: (grid, plan, s, round) => ({
    links: byId(grid.links, (_, k) => ({
      flowMw: round(plan.scenarios[s].series.linkFlowMw, k * grid.study.hours, grid.study.hours),
    })),
  }),
};
