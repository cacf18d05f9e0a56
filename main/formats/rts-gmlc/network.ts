import { scaled } from "../../../presentation/spreadsheet/units.js";
import type { Bus, Line, Link, Load } from "../../../solver/case/schema.js";
import { emergencyLimit, tieReactance } from "../grids/branch-rules.js";
import type { Findings } from "../grids/findings.js";
import type { GridOptions } from "../grids/grid-options.js";
import type { SourceCells } from "./source-table.js";

const SOURCE_BASE_MVA = 100;
const YEAR_HOURS = 8760;

const endsOf = ({ text }: SourceCells): Pick<Line, "id" | "from" | "to"> => ({
  id: text("UID"),
  from: text("From Bus"),
  to: text("To Bus"),
});

export function readBus({ text }: SourceCells): Bus {
  return {
    id: text("Bus ID"),
    name: text("Bus Name") || undefined,
    area: text("Area") || undefined,
    reference: /^ref/i.test(text("Bus Type")) || undefined,
  };
}

export function readLoads({ text, number }: SourceCells): Load[] {
  const bus = text("Bus ID");
  return [
    { id: `D${bus}`, bus, mw: number("MW Load") },
    { id: `Shunt${bus}`, bus, mw: number("MW Shunt G", 0) },
  ].filter(({ mw }) => mw !== 0);
}

/** A tap ratio of 0 marks a line. Permanent outages are counted per year, and last `Duration` hours. */
export function readBranch(cells: SourceCells, baseMva: number, options: GridOptions, findings: Findings): Line {
  const { number } = cells;
  const ends = endsOf(cells);
  const reactance = scaled(number("X"), ((number("Tr Ratio", 0) || 1) * baseMva) / SOURCE_BASE_MVA);
  const ratingsMw = [number("Cont Rating"), number("LTE Rating", 0), number("STE Rating", 0)];
  const repairHours = number("Duration", 0);
  const hoursOut = number("Perm OutRate", 0) * repairHours;
  return {
    ...ends,
    reactance: reactance === 0 ? tieReactance(ends.id, baseMva, findings) : reactance,
    limitMw: ratingsMw[0] || undefined,
    emergencyLimitMw: emergencyLimit(ends.id, ratingsMw, options, findings).emergencyLimitMw,
    ...(hoursOut > 0 && {
      forcedOutageRate: Number((hoursOut / (YEAR_HOURS + hoursOut)).toPrecision(4)),
      repairHours: Math.max(1, repairHours),
    }),
  };
}

/** RTS-GMLC's own MATPOWER file takes the scheduled power as the limit both ways. */
export function readDcBranch(cells: SourceCells): Link {
  return { ...endsOf(cells), limitMw: Math.abs(cells.number("MW Load")) };
}
