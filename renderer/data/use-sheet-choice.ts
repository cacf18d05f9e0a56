import { useReducer, useRef } from "preact/hooks";
import type { CaseDraft } from "../../solver/case/draft.js";
import type { Place } from "../../solver/case/problem.js";
import type { CaseViewProps } from "../shell/view-props.js";

export interface SheetChoice<Name> {
  sheet: Name;
  /** The jump, until the planner turns to another sheet. */
  jump?: { place: Place };
  choose(sheet: Name): void;
}

/**
 * Makes a hook that holds which sheet of a view is open in each case. A jump opens the sheet of its place, and
 * undo and redo open the sheet where the edit was made, so that nothing changes out of sight.
 */
export function sheetChoiceHook<Name>(
  firstSheet: (draft: CaseDraft) => Name,
  sheetOf: (place: Place) => Name,
  openSheets = new Map<number, Name>(),
): (props: CaseViewProps) => SheetChoice<Name> {
  const births = new WeakMap<CaseDraft, { order: number; sheet?: Name }>();
  let draftCount = 0;

  return function useSheetChoice({ caseId, draft, jump }: CaseViewProps): SheetChoice<Name> {
    const [, redraw] = useReducer<number, void>((count) => count + 1, 0);
    const seen = useRef<{ draft?: CaseDraft; jump?: object; spentJump?: object }>({}).current;
    let sheet = openSheets.get(caseId) ?? firstSheet(draft);
    const [now, before] = [births.get(draft), seen.draft && births.get(seen.draft)];
    if (!now) births.set(draft, { order: draftCount++, sheet: seen.draft && sheet });
    else if (before && before !== now) sheet = (now.order > before.order ? now : before).sheet ?? sheet;
    if (jump && jump !== seen.jump) sheet = sheetOf(jump.place);
    else if (sheet !== openSheets.get(caseId)) seen.spentJump = jump;
    Object.assign(seen, { draft, jump });
    openSheets.set(caseId, sheet);
    return {
      sheet,
      jump: jump === seen.spentJump ? undefined : jump,
      choose: (chosen) => {
        openSheets.set(caseId, chosen);
        seen.spentJump = jump;
        redraw();
      },
    };
  };
}
