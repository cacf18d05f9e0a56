import { edit } from "../store/editing.js";
import { toast } from "../store/toasts.js";
import type { Change } from "./tables/table.js";

/** Makes a change one step of undo, and tells the planner whatever else it did. */
export function applyChange(label: string, { draft, notes = [] }: Change): void {
  edit(label, () => draft);
  if (notes.length > 0) toast(notes.join(" "));
}
