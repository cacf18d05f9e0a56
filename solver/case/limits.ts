/** Input beyond these is refused before any work is done on it. */
export const LIMITS = {
  fileBytes: 400_000_000,
  /** What a workbook or a zip file may unpack to. */
  unpackedBytes: 400_000_000,
  /** In one sheet or CSV file. */
  cells: 20_000_000,
  buses: 30_000,
  hours: 17_568,
  scenarios: 1_000,
  sessions: 1_200_000,
  rowsPerTable: 100_000,
  /** Units, fleets and links, times hours, times the base case and scenarios: what a solve must hold in memory. */
  deviceHours: 20_000_000,
  /** The hours that each session touches, summed. One schedule serves all scenarios. */
  sessionHours: 15_000_000,
  /** Buses and lines, times hours: what a result must hold. */
  networkHours: 20_000_000,
  /** Larger numbers leave too few digits for a schedule that is right to 0.001 MW. */
  magnitude: 1e12,
} as const;
