import type { NetworkBlock, Program, RowKind } from "../program.js";

/** Unknowns of the KKT system that are ordered as one. An unknown is a row, or the row count plus a dense column's number. */
export interface Cluster {
  kind: "local" | "dense" | "chain" | "network" | "elasticNetwork" | "entry" | "exit";
  hour: number;
  members: number[];
}

const CLUSTER_SIZE = 8;
const COUPLED_HOURS = 8;
/** The entry and the exit stay last, and are not eliminated. */
export const LINK_CLUSTERS = 2;

/** Groups devices into families with about `CLUSTER_SIZE` rows an hour, the same in every hour, which keeps the fill narrow. */
function familiesOf({ rowGroup, rowHour }: Program, ownRows: number[]): Map<number, number> {
  const rowsOfDevice = new Map<number, number>();
  const hours = new Set<number>();
  for (const row of ownRows) {
    rowsOfDevice.set(rowGroup[row], (rowsOfDevice.get(rowGroup[row]) ?? 0) + 1);
    hours.add(rowHour[row]);
  }
  const familyOf = new Map<number, number>();
  let [family, rows] = [0, 0];
  for (const [device, count] of [...rowsOfDevice].sort(([a], [b]) => a - b)) {
    if (rows + count > CLUSTER_SIZE * hours.size) [family, rows] = [family + 1, 0];
    rows += count;
    familyOf.set(device, family);
  }
  return familyOf;
}

/** A cluster for each network block. If devices couple their hours anyway, several share one, which saves padding. */
function networkClusters({ networkBlocks }: Program, isCoupled: boolean): Cluster[] {
  const clusters: Cluster[] = [];
  networkBlocks.forEach(({ hour, isElastic, rows }, block) => {
    const before: NetworkBlock | undefined = networkBlocks[block - 1];
    const joins = isCoupled && hour % COUPLED_HOURS > 0 && before?.hour === hour - 1 && before.isElastic === isElastic;
    if (joins) clusters[clusters.length - 1].members.push(...rows);
    else clusters.push({ kind: isElastic ? "elasticNetwork" : "network", hour, members: rows.slice() });
  });
  return clusters;
}

/** The last two clusters are the entry and the exit, which may be empty. */
export function clustersOf(program: Program, isCoupled: boolean): Cluster[] {
  const { rowKind, rowHour, rowGroup, rowCount } = program;
  const rowsOfKind: Partial<Record<RowKind, number[]>> & Record<"local" | "chain" | "entry" | "exit", number[]> = {
    local: [],
    chain: [],
    entry: [],
    exit: [],
  };
  for (let row = 0; row < rowCount; row++) if (rowKind[row] !== "band") rowsOfKind[rowKind[row]]?.push(row);
  const clusters = networkClusters(program, isCoupled && program.denseColumns.length === 0);
  const open = (kind: Cluster["kind"], hour: number): Cluster =>
    clusters[clusters.push({ kind, hour, members: [] }) - 1];
  for (const kind of ["local", "chain"] as const) {
    const familyOf = familiesOf(program, rowsOfKind[kind]);
    const byHourAndFamily = new Map<number, Cluster>();
    for (const row of rowsOfKind[kind]) {
      const key = rowHour[row] * (familyOf.size + 1) + (familyOf.get(rowGroup[row]) as number);
      const cluster = byHourAndFamily.get(key) ?? open(kind, rowHour[row]);
      if (cluster.members.push(row) === 1) byHourAndFamily.set(key, cluster);
    }
  }
  const openOfHour = new Map<number, Cluster>();
  program.denseColumns.forEach((column, dense) => {
    const hour = program.columnHour[column];
    const cluster = openOfHour.get(hour) ?? open("dense", hour);
    if (cluster.members.push(rowCount + dense) < CLUSTER_SIZE) openOfHour.set(hour, cluster);
    else openOfHour.delete(hour);
  });
  for (const kind of ["entry", "exit"] as const) clusters.push({ kind, hour: 0, members: rowsOfKind[kind] });
  return clusters;
}
