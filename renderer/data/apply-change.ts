import { InputError } from "../../solver/case/problem.js";
import { edit } from "../store/editing.js";
import { toast } from "../store/toasts.js";
import type { Change } from "./tables/table.js";

/** Makes a change one step of undo, and tells the planner whatever else it did. */
export function applyChange(label: string, { draft, notes = [], instead }: Change): void {
  edit(label, () => draft);
  const action = instead && {
    label: instead.label,
    run: () =>
      edit(instead.label, (now) => {
        if (now !== draft) throw new InputError("The case has changed since. Undo back to that edit instead.");
        return instead.draft();
      }),
  };
  if (notes.length > 0) toast(notes.join(" "), { action });
}
