import type { JSX } from "preact";
import { formatCount } from "../../../presentation/format.js";
import type { Problem } from "../../../solver/case/problem.js";
import { inWindowWords, placeOf } from "../../data/problem-list.js";
import { jumpTo } from "../../store/navigation.js";
import { useStore } from "../../store/store.js";
import { Dialog } from "../../ui/dialog.js";

const MOST_LISTED = 100;

export function ProblemsDialog({ close }: { close(): void }): JSX.Element {
  const problems = useStore(({ open }) => open?.problems) ?? [];
  function follow(problem: Problem): void {
    close();
    // After the dialog has handed the focus back, so that the cell keeps it.
    setTimeout(() => jumpTo(problem));
  }
  return (
    <Dialog title={`${formatCount(problems.length, "problem")} to mend before solving`} widthPx={680} close={close}>
      <p class="muted">Choose one to go to its cell. Your edits are saved as they are.</p>
      <ul class="problem-choices">
        {problems.slice(0, MOST_LISTED).map((problem, index) => (
          <li key={index}>
            <button type="button" class="problem-choice" autofocus={index === 0} onClick={() => follow(problem)}>
              <span class="problem-place">{placeOf(problem)}</span> {inWindowWords(problem)}
            </button>
          </li>
        ))}
        {problems.length > MOST_LISTED && <li class="muted">and {problems.length - MOST_LISTED} more</li>}
      </ul>
    </Dialog>
  );
}
