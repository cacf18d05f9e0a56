import "./data.css";
import { ChartSpline } from "lucide";
import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { draftHours } from "../../solver/case/draft.js";
import type { CaseViewProps } from "../shell/view-props.js";
import { jumpTo } from "../store/navigation.js";
import { Button } from "../ui/button.js";
import { Segmented } from "../ui/choices.js";
import { EmptyState } from "../ui/empty-state.js";
import { Notice } from "../ui/notice.js";
import { CaseSettings } from "./case-settings.js";
import { ImportButton } from "./import-button.js";
import { ProblemList } from "./problem-list.js";
import { ProfilesSheet } from "./profiles-sheet.js";
import { SeriesSheet } from "./series-sheet.js";
import { SheetTabs } from "./sheet-tabs.js";
import {
  GUIDES,
  type RowSheetName,
  rowCountOf,
  rowSheetTable,
  SHEET_LABELS,
  type SheetName,
  sheetOf,
} from "./sheets.js";
import { TableSheet } from "./table-sheet.js";
import type { FleetFigures } from "./tables/column-sets.js";
import { hourlyLoadTable } from "./tables/hourly-load-table.js";
import { groupBy } from "./tables/table.js";
import { sheetChoiceHook } from "./use-sheet-choice.js";

const FIGURE_CHOICES = [
  { value: "totals", label: "Fleet totals", title: "Energy and power of the whole fleet, in MWh and MW" },
  { value: "perVehicle", label: "Per vehicle", title: "Battery, charger and driving of one vehicle, in kWh and kW" },
] as const;

const useSheetChoice = sheetChoiceHook<SheetName>(
  ({ buses, fleets }) => (buses.length === 0 ? "buses" : fleets.length === 0 ? "generators" : "fleets"),
  (place) => sheetOf(place) ?? "case",
);
let lastFigures: FleetFigures = "totals";

function RowSheet({ name, draft, problems, jump }: CaseViewProps & { name: RowSheetName }): JSX.Element {
  const [figures, setFigures] = useState(lastFigures);
  lastFigures = figures;
  const table = useMemo(() => rowSheetTable(draft, name, figures), [draft, name, figures]);
  return (
    <TableSheet
      label={SHEET_LABELS[name]}
      table={table}
      problems={problems}
      jump={jump}
      tools={
        <>
          <ImportButton table={name} />
          {(name === "fleets" || name === "trips") && (
            <Segmented label="Figures" value={figures} options={FIGURE_CHOICES} onChange={setFigures} />
          )}
        </>
      }
      guide={
        table.rowCount === 0 && <Notice>{GUIDES[name]} Type in the blank row, or paste from a spreadsheet.</Notice>
      }
    />
  );
}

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
  return (
    <div class="data-view">
      <SheetTabs label="Sheets" tabs={tabs} current={sheet} onChange={choose} />
      <OpenSheet key={sheet} name={sheet} {...props} jump={jump} />
      <ProblemList problems={problems} />
    </div>
  );
}
