export const [OLDEST_VERSION, NEWEST_VERSION] = [32, 35];

/** The sections in their order, each with the name by which the comments between them call it. */
export const SECTIONS = {
  "system-wide": /^SYSTEM.WIDE/,
  bus: /^BUS/,
  load: /^LOAD/,
  "fixed shunt": /^FIXED/,
  generator: /^GENERAT/,
  branch: /^(?:NON.?TRANSFORMER )?BRANCH/,
  "switching device": /^(?:SYSTEM )?SWITCHING DEVICE/,
  transformer: /^TRANSFORMER(?! IMP)/,
  area: /^AREA/,
  "two-terminal DC": /^(?:TWO|2).TERM/,
  "VSC DC": /^(?:VSC|VOLTAGE SOURCE)/,
  "impedance correction": /^(?:TRANSFORMER )?IMPEDANCE/,
  "multi-terminal DC": /^MULTI.TERM/,
  "multi-section line": /^MULTI.SEC/,
  zone: /^ZONE/,
  "inter-area transfer": /^INTER.?AREA/,
  owner: /^OWNER/,
  FACTS: /^FACTS/,
  "switched shunt": /^SWITCHED/,
  GNE: /^GNE/,
  "induction machine": /^INDUCTION/,
  substation: /^SUBSTATION/,
} as const;
export type Section = keyof typeof SECTIONS;

/** The names of the fields on each line of a record, up to the last one that is used. The last line's repeat. */
export function layoutsOf(version: number): Partial<Record<Section, string[][]>> {
  const since = (first: number, names: string): string => (version >= first ? names : "");
  const rates = `RATEA RATEB RATEC ${since(34, "RATE4 RATE5 RATE6 RATE7 RATE8 RATE9 RATE10 RATE11 RATE12")}`;
  const owners = "O1 F1 O2 F2 O3 F3 O4 F4";
  const layouts = {
    bus: ["I NAME BASKV IDE AREA"],
    load: [`I ID STATUS AREA ZONE PL QL IP IQ YP YQ OWNER SCALE INTRPT ${since(34, "DGENP DGENQ DGENF")}`],
    "fixed shunt": ["I ID STATUS GL"],
    generator: [
      `I ID PG QG QT QB VS IREG ${since(35, "NREG")} MBASE ZR ZX RT XT GTAP STAT RMPCT PT PB ${since(35, "BASLOD")} ${owners} WMOD`,
    ],
    branch: [`I J CKT R X B ${since(34, "NAME")} ${rates} GI BI GJ BJ ST`],
    "switching device": [`I J CKT X ${rates} STAT`],
    transformer: [
      `I J K CKT CW CZ CM MAG1 MAG2 NMETR NAME STAT ${owners} VECGRP ${since(34, "ZCOD")}`,
      "R1-2 X1-2 SBASE1-2 R2-3 X2-3 SBASE2-3 R3-1 X3-1 SBASE3-1",
      `WINDV NOMV ANG ${rates} COD CONT ${since(35, "NODE")} RMA RMI VMA VMI NTP TAB`,
    ],
    "two-terminal DC": ["NAME MDC RDC SETVL VSCHD", "IP"],
    "VSC DC": ["NAME MDC", "IBUS TYPE MODE DCSET ACSET ALOSS BLOSS MINLOSS SMAX"],
    "multi-terminal DC": ["NAME NCONV NDCBS NDCLN"],
    FACTS: ["NAME I J MODE"],
  };
  return Object.fromEntries(
    Object.entries(layouts).map(([section, lines]) => [section, lines.map((names) => names.trim().split(/ +/))]),
  );
}
