/** Writes a small RAW file in the layout of a version. `parts` replaces the lines of sections. */
export function rawFile(version, parts = {}) {
  const since = (first, text) => (version >= first ? text : "");
  const rates = (a, b, c) => `${a}, ${b}, ${c}${since(34, ", 0".repeat(9))}`;
  const unit = (bus, id, status, most, least) =>
    `${bus},'${id} ', 10, 0, 99, -99, 1.0, 0, ${since(35, "0, ")}100, 0, 1, 0, 0, 1, ${status}, 100, ${most}, ${least}`;
  const sections = {
    ...(version >= 34 && { "SYSTEM-WIDE": ["GENERAL, THRSHZ=0.0001", 'RATING, 1, "RATE1 ", "RATING SET 1"'] }),
    BUS: ["1,'O'HARE, A/B', 230.0, 3, 1", "2,'MID', 115.0, 1, 1", "3,'LOW', 13.8, 2, 7", "4,'DEAD', 115.0, 4, 7"],
    LOAD: ["2,'1 ',1,1,1, 50, 9, 7, 9, 3, 9", "3,'A',1,7,1, 5", "3,'B',0,7,1, 6", "4,'1',1,7,1, 8"],
    "FIXED SHUNT": ["2,'1',1, 1.5, 30", "3,'1',1, 0, 30"],
    GENERATOR: [unit(1, 1, 1, 200, 20), unit(3, "W", 0, 40, 0)],
    BRANCH: [
      `1, -2,'1 ', 0.01, 0.1, 0.02, ${since(34, "'Main line', ")}${rates(100, 110, 130)}, 0.002, 0, 0, 0, 1`,
      `1, 2,'2 ', 0.01, -0.2, 0.02, ${since(34, "'', ")}${rates(80, 90, 0)}, 0, 0, 0, 0, 0`,
      "2, 4,'1 ', 0, 0.3",
    ],
    ...(version >= 34 && { "SYSTEM SWITCHING DEVICE": [] }),
    TRANSFORMER: ["2, 3, 0,'1 ',1,1,1, 0, 0, 2,'T', 1", "0, 0.05, 100", `1.02, 0, -3, ${rates(60, 0, 0)}`, "1.0, 0"],
    AREA: ["1, 1, 0, 10, 'NORTH'"],
    "TWO-TERMINAL DC": [],
    "VSC DC LINE": [],
    "IMPEDANCE CORRECTION": [],
    "MULTI-TERMINAL DC": [],
    "MULTI-SECTION LINE": [],
    ZONE: [],
    "INTER-AREA TRANSFER": [],
    OWNER: [],
    "FACTS DEVICE": [],
    "SWITCHED SHUNT": [],
    GNE: [],
    ...(version >= 33 && { "INDUCTION MACHINE": [] }),
    ...parts,
  };
  const body = Object.entries(sections).flatMap(([name, lines]) => [
    ...(version >= 34 ? ["@! a line of column names"] : []),
    ...lines,
    `0 / END OF ${name} DATA`,
  ]);
  const header = [...(version >= 34 ? ["@!IC,SBASE,REV"] : []), `0, 100.0, ${version}, 0, 0, 60 / made up`];
  return [...header, "A test grid", "", ...body, "Q", ""].join("\n");
}
