import { Columns3 } from "lucide";
import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { IMPORT_TABLES } from "../../presentation/spreadsheet/column-fields.js";
import type { CaseViewProps } from "../shell/view-props.js";
import { jumpTo } from "../store/navigation.js";
import { Segmented } from "../ui/choices.js";
import { MenuButton } from "../ui/menu.js";
import { Notice } from "../ui/notice.js";
import { ImportButton } from "./import-button.js";
import { GUIDES, type RowSheetName, rowSheetTable, SHEET_LABELS } from "./sheets.js";
import { SingleVehiclesButton } from "./single-vehicles-dialog.js";
import { TableSheet } from "./table-sheet.js";
import { COLUMN_GROUPS, type ColumnGroup, type FleetFigures, isInUse } from "./tables/column-sets.js";

const FIGURE_CHOICES = [
  { value: "totals", label: "Fleet totals", title: "Energy and power of the whole fleet, in MWh and MW" },
  { value: "perVehicle", label: "Per vehicle", title: "Battery, charger and driving of one vehicle, in kWh and kW" },
] as const;

let lastFigures: FleetFigures = "totals";
let lastRequested: ColumnGroup[] = [];

/** A sheet with a row for each bus, line, unit, fleet or the like. */
export function RowSheet({ name, draft, study, problems, jump }: CaseViewProps & { name: RowSheetName }): JSX.Element {
  const [figures, setFigures] = useState(lastFigures);
  const [requested, setRequested] = useState(lastRequested);
  const [selectedRows, setSelectedRows] = useState<number[]>([]);
  [lastFigures, lastRequested] = [figures, requested];
  const groups = COLUMN_GROUPS.filter(({ table }) => table === name);
  // A run's cause may lead to a cell whose column is not in use yet.
  const ledTo = groups.filter(({ keys }) => keys.includes(jump?.place.field ?? ""));
  const table = useMemo(
    () => rowSheetTable(draft, name, figures, [...requested, ...ledTo]),
    [draft, name, figures, requested, jump],
  );
  const groupItems = groups.map((group) => {
    const isUsed = isInUse(group, draft) || ledTo.includes(group);
    const isRequested = requested.includes(group);
    const show = (): void => {
      setRequested([...requested, group]);
      // The new columns may lie far to the right.
      jumpTo({ table: group.table, row: 0, field: group.keys[0] });
    };
    const canHide = isRequested && !isInUse(group, draft);
    const hide = (): void => {
      setRequested(requested.filter((other) => other !== group));
      jumpTo({ table: group.table });
    };
    return { label: group.label, checked: isUsed || isRequested, run: canHide ? hide : show };
  });
  const importedAs = IMPORT_TABLES.find((table: string) => table === name);
  return (
    <TableSheet
      label={SHEET_LABELS[name]}
      table={table}
      problems={problems}
      jump={jump}
      onSelect={name === "fleets" ? ({ rows }) => setSelectedRows(rows) : undefined}
      tools={
        <>
          {importedAs && <ImportButton table={importedAs} />}
          {groups.length > 0 && (
            <MenuButton variant="quiet" icon={Columns3} items={groupItems}>
              Columns
            </MenuButton>
          )}
          {name === "fleets" && <SingleVehiclesButton draft={draft} study={study} selectedRows={selectedRows} />}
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
