import { placeInDraft } from "../../presentation/causes.js";
import type { Place } from "../../solver/case/problem.js";
import { jumpTo } from "../store/navigation.js";
import { getState } from "../store/store.js";
import { toast } from "../store/toasts.js";

/** Goes from a place in a run's inputs to its cell in the open case. */
export function goToCell(place: Place): void {
  const draft = getState().open?.draft;
  const found = draft && placeInDraft(draft, place);
  if (found) jumpTo(found);
  else toast(`${place.id} is no longer in this case.`, { tone: "warning" });
}
