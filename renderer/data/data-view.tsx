import "./data.css";
import { ChartSpline, Plus } from "lucide";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { draftHours } from "../../solver/case/draft.js";
import { senseWarnings } from "../../solver/case/sense.js";
import type { CaseViewProps } from "../shell/view-props.js";
import { jumpTo } from "../store/navigation.js";
import { Button } from "../ui/button.js";
import { EmptyState } from "../ui/empty-state.js";
import { MenuButton } from "../ui/menu.js";
import { CaseSettings } from "./case-settings.js";
import { ImportButton } from "./import-button.js";
import { ProblemList } from "./problem-list.js";
import { ProfilesSheet } from "./profiles-sheet.js";
import { RowSheet } from "./row-sheet.js";
import { SeriesSheet } from "./series-sheet.js";
import { SheetTabs } from "./sheet-tabs.js";
import { OPTIONAL_SHEETS, rowCountOf, SHEET_LABELS, type SheetName, sheetOf } from "./sheets.js";
import { hourlyLoadTable } from "./tables/hourly-load-table.js";
import { groupBy } from "./tables/table.js";
import { sheetChoiceHook } from "./use-sheet-choice.js";

const useSheetChoice = sheetChoiceHook<SheetName>(
  ({ buses, fleets, sessions }) => {
    if (buses.length === 0) return "buses";
    return fleets.length > 0 ? "fleets" : sessions?.length ? "sessions" : "generators";
  },
  (place) => sheetOf(place) ?? "case",
);

function HourlyLoadsSheet({ draft, problems }: CaseViewProps): JSX.Element {
  const table = useMemo(() => hourlyLoadTable(draft), [draft]);
  if (draft.loads.length > 0)
    return (
      <SeriesSheet
        label="Hourly loads"
        draft={draft}
        table={table}
        problems={problems}
        after={<ImportButton table="loads" />}
      />
    );
  return (
    <EmptyState
      icon={ChartSpline}
      title="No loads yet"
      actions={<Button onClick={() => jumpTo({ table: "loads" })}>Go to Loads</Button>}
    >
      Add a load with its bus first. Its demand then shows here hour by hour, to type, paste, scale or repeat.
    </EmptyState>
  );
}

function OpenSheet({ name, ...props }: CaseViewProps & { name: SheetName }): JSX.Element {
  if (name === "case") return <CaseSettings {...props} />;
  if (name !== "hourly" && name !== "profiles") return <RowSheet name={name} {...props} />;
  if (draftHours(props.draft) !== undefined)
    return name === "hourly" ? <HourlyLoadsSheet {...props} /> : <ProfilesSheet {...props} />;
  const mend = <Button onClick={() => jumpTo({ table: "case", field: "hours" })}>Set the horizon</Button>;
  return (
    <EmptyState icon={ChartSpline} title="The horizon is not set" actions={mend}>
      Hourly values need a horizon of a whole number of hours.
    </EmptyState>
  );
}

/** The open case as a workbook: a sheet for each table, and its problems below. */
export function DataSheets(props: CaseViewProps): JSX.Element {
  const { draft, problems } = props;
  const { sheet, jump, choose } = useSheetChoice(props);
  const problemsBySheet = groupBy(problems, sheetOf);
  const tabs = (Object.keys(SHEET_LABELS) as SheetName[]).map((name) => ({
    name,
    label: SHEET_LABELS[name],
    rowCount: rowCountOf(draft, name),
    problemCount: problemsBySheet.get(name)?.length,
  }));
  const unused = tabs.filter(({ name, rowCount }) => OPTIONAL_SHEETS[name] && rowCount === 0 && name !== sheet);
  const offers = unused.map(({ name, label }) => ({ label, detail: OPTIONAL_SHEETS[name], run: () => choose(name) }));
  const warnings = useMemo(() => senseWarnings(draft), [draft]);
  return (
    <div class="data-view">
      <SheetTabs
        label="Sheets"
        tabs={tabs.filter((tab) => !unused.includes(tab))}
        current={sheet}
        onChange={choose}
        after={offers.length > 0 && <MenuButton label="More sheets" icon={Plus} items={offers} />}
      />
      <OpenSheet key={sheet} name={sheet} {...props} jump={jump} />
      <ProblemList problems={problems} />
      <ProblemList kind="warning" problems={warnings} />
    </div>
  );
}
