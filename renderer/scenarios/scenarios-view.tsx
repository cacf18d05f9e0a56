import "./scenarios.css";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { own } from "../../solver/case/records.js";
import { CASE_FIELDS, CASE_PARTS } from "../../solver/case/schema.js";
import { validateCase } from "../../solver/case/validate.js";
import { ProblemList } from "../data/problem-list.js";
import { type SheetTab, SheetTabs } from "../data/sheet-tabs.js";
import { sheetOf } from "../data/sheets.js";
import { TableSheet } from "../data/table-sheet.js";
import { childTable } from "../data/tables/child-table.js";
import type { CaseAndRunViewProps, CaseViewProps } from "../shell/view-props.js";
import { Notice } from "../ui/notice.js";
import { FanSheet } from "./fan-sheet.js";
import { ReplaySheet } from "./replay-sheet.js";
import { type SheetName, scenarioSheetOf, useSheetChoice } from "./scenario-sheets.js";
import { scenarioTable } from "./scenario-table.js";
import { UncertaintyPanel } from "./uncertainty-panel.js";

const GUIDES = {
  scenarios:
    "Generate scenarios on the left, or write your own: a row with a demand level of 1.1 is a week with a tenth more demand.",
  outages:
    "Outages that happen in one scenario only. Generate draws them from the outage rates, and you can add your own.",
};

function ScenarioSheet({ name, draft, problems, jump }: CaseViewProps & { name: keyof typeof GUIDES }): JSX.Element {
  const table = useMemo(
    () => (name === "scenarios" ? scenarioTable(draft) : childTable(draft, "outages")),
    [draft, name],
  );
  return (
    <TableSheet
      label={name === "scenarios" ? "Scenarios" : "Outages in scenarios"}
      table={table}
      problems={problems}
      jump={jump}
      guide={table.rowCount === 0 && <Notice>{GUIDES[name]}</Notice>}
    />
  );
}

/** From the size of the errors to scenarios that a solve plans for, and to a check of that plan. */
export function ScenariosView({ run, ...given }: CaseAndRunViewProps): JSX.Element {
  const { sheet, jump, choose } = useSheetChoice(given);
  const props = { ...given, jump };
  const { scenarios = [], ...rest } = given.draft;
  // Editing a scenario leaves the forecast the same object, so that its fan is not drawn again.
  const forecast = useMemo(
    () => validateCase(rest).study,
    [Object.keys(rest).length, ...[...Object.keys(CASE_FIELDS), ...CASE_PARTS].map((key) => own<unknown>(rest, key))],
  );
  const problemCount = (name: SheetName): number =>
    given.problems.filter((problem) => !sheetOf(problem) && scenarioSheetOf(problem) === name).length;
  const outageCount = scenarios.reduce((count, { outages }) => count + (outages?.length ?? 0), 0);
  const tabs: SheetTab<SheetName>[] = [
    { name: "spread", label: "Spread" },
    {
      name: "scenarios",
      label: "Weights and factors",
      rowCount: scenarios.length,
      problemCount: problemCount("scenarios"),
    },
    { name: "outages", label: "Outages", rowCount: outageCount, problemCount: problemCount("outages") },
    { name: "check", label: "Out-of-sample check" },
  ];
  return (
    <div class="scenarios-view">
      <UncertaintyPanel {...props} forecast={forecast} onGenerate={() => choose("spread")} />
      <div class="data-view">
        <SheetTabs label="Scenario sheets" tabs={tabs} current={sheet} onChange={choose} />
        {sheet === "spread" && <FanSheet {...props} forecast={forecast} />}
        {sheet === "check" && <ReplaySheet {...props} run={run} />}
        {(sheet === "scenarios" || sheet === "outages") && <ScenarioSheet key={sheet} name={sheet} {...props} />}
        <ProblemList problems={given.problems} />
      </div>
    </div>
  );
}
