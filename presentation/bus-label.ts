import type { Bus } from "../solver/case/schema.js";
import { capitalised } from "../solver/case/wording.js";

/** Every view calls a bus by its id, as the case's sheets do: "bus 5". An id such as "Northgate" or "Bus5" speaks for itself. */
export const busLabel = (id: string): string => (/\p{L}{3}/u.test(id) ? id : `bus ${id}`);

/** A name that only repeats the id, as "BUS 5" does, is left out. */
export function busName({ id, name }: Pick<Bus, "id" | "name">): string | undefined {
  return [id, `bus ${id}`].some((text) => text.toLowerCase() === name?.toLowerCase()) ? undefined : name;
}

/** Where there is room, the name follows the id and never replaces it: "Bus 5, Olive". */
export const busTitle = (bus: Pick<Bus, "id" | "name">): string =>
  [capitalised(busLabel(bus.id)), busName(bus)].filter(Boolean).join(", ");
