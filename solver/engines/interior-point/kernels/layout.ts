// The memory layout and the constants that the kernels and their callers share. This file is both AssemblyScript and TypeScript.

/** A SIMD vector holds a pair of numbers. */
export const LANES = 2;
export const PAIR_BYTES = 16;
/** The rows of a supernodal matrix come in strips of 4, which is the shape of the product kernel. */
export const STRIP = 4;
/** The hours that `flows.ts` takes at once. */
export const FLOW_HOURS = 8;
/** The size of a `Term` of `terms.ts`. */
export const TERM_BYTES = 32;
/** The size of a `Target` of `complement.ts` with the pair of factors that follows it. */
export const CROSS_TARGET_BYTES = 24;
/** A variable with less room than this is fixed. */
export const LEAST_WIDTH = 1e-9;
/** The range of a typical column, in MW. Every variable of a device is scaled to lie between 0 and this. */
export const TYPICAL_WIDTH = 100;
/** A predictor that is blocked sooner than this says little about the second-order term. */
export const TRUSTED_STEP = 0.1;

/** The arrays of an iterate, which follow one another. Those before `Y` are by variable, and outlast an iteration. */
export enum IterateField {
  Lower,
  Upper,
  Quadratic,
  Linear,
  X,
  ToLower,
  ToUpper,
  LowerDual,
  UpperDual,
  /** Aᵀy for a column, and −y for a slack. */
  ATy,
  Y,
  Residual,
  HessianDiagonal,
  Rhs,
  Dx,
  Dy,
  /** What the Newton step wants the product of a distance and its dual to become. */
  LowerTarget,
  UpperTarget,
  Count,
}

/** What condensing a band leaves for the KKT matrix. */
export enum BandWeight {
  Centre,
  Radius,
  Cross,
  Count,
}

/** The sums and maxima that a pass over the variables adds to. Each is a pair, to be reduced by the caller. */
export enum Figure {
  Complementarity,
  Pairs,
  InversePrimal,
  InverseDual,
  PerPrimal,
  PerDual,
  PerBoth,
  Cost,
  LowerBound,
  FarkasValue,
  /** The sum of the magnitudes of the lower bound's terms. */
  TermSizes,
  LargestMultiplier,
  LargestResidual,
  Count,
}

/** A batch holds two devices with one pattern, so each of its numbers is a pair. It starts with these fields. */
export enum BatchField {
  /** How many devices of the typical size each stands for. A spare lane repeats the other, with a weight of 0. */
  Weight,
  /** The least μ that its own predictor makes worth aiming at, and its share of Mehrotra's second-order term. */
  LeastMu,
  SecondOrderWeight,
  /** The longest steps that it can take. */
  PrimalStep,
  DualStep,
  Count,
}

/** The record of each column of a batch. */
export enum ColumnField {
  X,
  ToUpper,
  LowerDual,
  UpperDual,
  Linear,
  Quadratic,
  /** Aᵀy − ∇cost */
  AffineRhs,
  Dx,
  /** D = 1 / H. Once the corrector is solved, the step of the lower dual. */
  Scaling,
  /** The predictor's step. Once the corrector is solved, the step of the upper dual. */
  AffineDx,
  Count,
}

/** The record of each row of a batch. */
export enum RowField {
  Rhs,
  /** The size of the program's row that one unit of this row stands for. */
  Scale,
  Y,
  Residual,
  Dy,
  Count,
}

/**
 * The descriptor of all the batches with one pattern, as 32-bit integers. A position is the byte offset of a pair in a
 * vector over the rows, in order of elimination, and then the ports.
 */
export enum GroupField {
  FirstBatch,
  Batches,
  BatchBytes,
  Columns,
  Rows,
  Ports,
  // Byte offsets within a batch.
  RowsAt,
  /** A, by column. A column's port is its last entry. */
  EntriesAt,
  /** L, by column: 1 / the diagonal, the later rows, and then a range of ports. */
  FactorAt,
  /** The diagonal of C·D·Cᵀ, where C holds the ports' entries. */
  PortDiagonalAt,
  /** The slots of each port, as two 32-bit integers. */
  SlotsAt,
  // Addresses of the arrays of a `DevicePattern`.
  ColumnStart,
  EntryPosition,
  RowEntryStart,
  RowEntries,
  FactorStart,
  FactorPosition,
  UpdateStart,
  Updates,
  FourfoldUpdateStart,
  FourfoldUpdates,
  PortUpdateStart,
  PortUpdates,
  Count,
}

/** One device, as `complement.ts` visits it from each of its terminals. 32-bit integers. */
export enum VisitField {
  Group,
  Batch,
  Lane,
  Count,
}

/** The record of each network block that devices inject into, in order of time. 32-bit integers. */
export enum CoupledField {
  Rows,
  /** Where its rows start among all, when each block has an even number. */
  FirstRow,
  /** The earliest block that a device couples it to. */
  FirstCoupled,
  // Where its part starts in the arrays of `complement.ts`.
  OwnAt,
  ProjectedAt,
  ComplementAt,
  Count,
}
