const numbered = (names: string): [string, number][] => names.split(" ").map((name, index) => [name, index + 1]);

/** What MATPOWER's index functions return, in their order. */
export const INDEX_FUNCTIONS = new Map<string, [name: string, value: number][]>([
  [
    "idx_bus",
    [
      ...numbered("PQ PV REF NONE"),
      ...numbered("BUS_I BUS_TYPE PD QD GS BS BUS_AREA VM VA BASE_KV ZONE VMAX VMIN LAM_P LAM_Q MU_VMAX MU_VMIN"),
    ],
  ],
  [
    "idx_brch",
    [
      ...numbered("F_BUS T_BUS BR_R BR_X BR_B RATE_A RATE_B RATE_C TAP SHIFT BR_STATUS"),
      ...Object.entries({ PF: 14, QF: 15, PT: 16, QT: 17, MU_SF: 18, MU_ST: 19 }),
      ...Object.entries({ ANGMIN: 12, ANGMAX: 13, MU_ANGMIN: 20, MU_ANGMAX: 21 }),
    ],
  ],
  [
    "idx_gen",
    [
      ...numbered("GEN_BUS PG QG QMAX QMIN VG MBASE GEN_STATUS PMAX PMIN"),
      ...Object.entries({ MU_PMAX: 22, MU_PMIN: 23, MU_QMAX: 24, MU_QMIN: 25 }),
      ...Object.entries({ PC1: 11, PC2: 12, QC1MIN: 13, QC1MAX: 14, QC2MIN: 15, QC2MAX: 16 }),
      ...Object.entries({ RAMP_AGC: 17, RAMP_10: 18, RAMP_30: 19, RAMP_Q: 20, APF: 21 }),
    ],
  ],
  ["idx_cost", [...numbered("PW_LINEAR POLYNOMIAL"), ...numbered("MODEL STARTUP SHUTDOWN NCOST COST")]],
]);

/** MATPOWER's named constants, among them the position of each column, from 1. */
export const CONSTANTS = new Map([...INDEX_FUNCTIONS.values()].flat());

/** The `dcline` table has names of its own, some of which stand for other columns elsewhere. */
export const DC_LINE_COLUMNS = new Map(
  numbered("F_BUS T_BUS BR_STATUS PF PT QF QT VF VT PMIN PMAX QMINF QMAXF QMINT QMAXT LOSS0 LOSS1"),
);
