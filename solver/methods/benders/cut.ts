/** A bound on one scenario's weighted cost in one hour, linear in the master's decisions for that hour. */
export interface Cut {
  world: number;
  hour: number;
  constant: number;
  /** By unit. */
  perBaseMw: Float64Array;
  perReserveMw: Float64Array;
  /** By fleet: per MW of charging, and the opposite for discharging. */
  perChargeMw: Float64Array;
  /** By bus: how the constant rises with demand. */
  prices: Float64Array;
}
