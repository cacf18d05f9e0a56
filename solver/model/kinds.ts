import type { DeviceKind } from "./device.js";
import { commitment } from "./devices/commitment.js";
import { fleets } from "./devices/fleets.js";
import { generators } from "./devices/generators.js";
import { links } from "./devices/links.js";
import { lostLoad } from "./devices/lost-load.js";
import { ramps } from "./devices/ramps.js";
import { reserveCurve } from "./devices/reserve-curve.js";
import { reserves } from "./devices/reserves.js";
import { security } from "./devices/security.js";
import { sessions } from "./devices/sessions.js";
import { spinningReserve } from "./devices/spinning-reserve.js";
import type { Grid } from "./grid.js";

/** In the order in which they are built. Each may use the series of those before it. */
const DEVICE_KINDS = [
  generators,
  spinningReserve,
  commitment,
  ramps,
  reserves,
  reserveCurve,
  fleets,
  sessions,
  links,
  lostLoad,
  security,
];

export function kindsIn(grid: Grid): DeviceKind[] {
  return DEVICE_KINDS.filter((kind) => kind.isIn(grid));
}
