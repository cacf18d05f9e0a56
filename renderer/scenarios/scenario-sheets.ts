import type { Place } from "../../solver/case/problem.js";
import { sheetChoiceHook } from "../data/use-sheet-choice.js";
import { showTab } from "../store/navigation.js";
import { getState } from "../store/store.js";

export type SheetName = "spread" | "scenarios" | "outages" | "check";

export const scenarioSheetOf = ({ table }: Place): SheetName =>
  table === "scenarios" || table === "outages" ? table : "spread";

const openSheets = new Map<number, SheetName>();
export const useSheetChoice = sheetChoiceHook(() => "spread", scenarioSheetOf, openSheets);

/** Opens the out-of-sample check of the selected run. */
export function showReplay(): void {
  const { open } = getState();
  if (open) openSheets.set(open.caseId, "check");
  showTab("scenarios");
}
