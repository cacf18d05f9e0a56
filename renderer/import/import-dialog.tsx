import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { ImportOptions, ImportOutcome, Mapping } from "../../main/formats/import-types.js";
import type { FileData } from "../../main/workbench/protocol.js";
import { formatCount } from "../../presentation/format.js";
import { IMPORT_TABLES, type ImportTable } from "../../presentation/spreadsheet/column-fields.js";
import type { CaseDraft } from "../../solver/case/draft.js";
import { WEEK_HOURS } from "../../solver/case/hour-labels.js";
import { LIMITS } from "../../solver/case/limits.js";
import { capitalised } from "../../solver/case/wording.js";
import { createCase } from "../store/cases.js";
import { edit } from "../store/editing.js";
import { jumpTo } from "../store/navigation.js";
import { getState } from "../store/store.js";
import { toast } from "../store/toasts.js";
import { Button } from "../ui/button.js";
import { Select } from "../ui/choices.js";
import { Dialog } from "../ui/dialog.js";
import { Labelled } from "../ui/labelled.js";
import { ProgressBar } from "../ui/progress-bar.js";
import { ColumnTable } from "./column-table.js";
import { GridControls } from "./grid-controls.js";
import { LogControls } from "./log-controls.js";
import { NumberBox, type OptionProps, OptionSelect } from "./option-controls.js";
import { OutcomeMessages } from "./outcome-messages.js";
import { ReadingOptions } from "./reading-options.js";
import { SeriesPanel } from "./series-panel.js";
import { useOutcome } from "./use-outcome.js";
import "./import.css";

export interface ImportDialogProps {
  /** One file, or the CSV files of one case. */
  files: FileData[];
  /** The table that the planner was looking at. */
  table?: ImportTable;
  /** Given the import as it starts, so that the next file can wait for it. */
  onApply(work: Promise<void>): void;
  close(): void;
}

/** Corrections that belong to one sheet read as one table. */
const SHEET_OPTIONS: ImportOptions = {
  mappings: undefined,
  headerRow: undefined,
  start: undefined,
  stamps: undefined,
  dispatch: undefined,
  bus: undefined,
  chargerKw: undefined,
  scale: undefined,
  v2gShare: undefined,
  drainKwh: undefined,
  wearCost: undefined,
};

function withMapping({ mappings = [] }: ImportOptions, mapping: Mapping): Mapping[] {
  const old = mappings.find(({ from }) => from === mapping.from);
  // A unit that was chosen for another field may not fit the new one.
  return [...mappings.filter((other) => other !== old), { to: old?.to, ...mapping }];
}

async function replaceOpenCase(draft: CaseDraft, { table, preview }: ImportOutcome, title: string): Promise<void> {
  if (table) jumpTo({ table: preview?.isHourly ? "profiles" : table });
  edit(`Import ${title}`, () => draft);
  toast(`Imported ${title}. Undo takes it back.`, { tone: "success" });
}

function SheetControls({
  outcome,
  isInto,
  ...props
}: OptionProps & { outcome: ImportOutcome; isInto: boolean }): JSX.Element {
  const { options, change } = props;
  const { kind, sheetNames, holdsTables, preview } = outcome;
  const sheets = [
    ...(holdsTables ? [{ value: undefined, label: "All tables" }] : []),
    ...sheetNames.map((name) => ({ value: name, label: name })),
  ];
  const wholeTables = IMPORT_TABLES.filter((table) => table !== "trips" && table !== "outages");
  const tableLabel = (table: ImportTable): string =>
    table === "profiles" ? "Profiles: wind, sun, shapes" : capitalised(table);
  return (
    <>
      {sheetNames.length > 1 && (
        <Labelled label="Sheet">
          <Select
            label="Sheet"
            value={kind === "book" ? undefined : outcome.sheet}
            options={sheets}
            onChange={(sheet) => change({ ...SHEET_OPTIONS, sheet, table: undefined })}
          />
        </Labelled>
      )}
      {outcome.table && (
        <Labelled label="Table">
          <Select
            label="Table"
            value={options.table ?? outcome.table}
            options={IMPORT_TABLES.map((value) => ({ value, label: tableLabel(value) }))}
            onChange={(table) =>
              change({ ...SHEET_OPTIONS, table, sheet: sheetNames.length > 1 ? outcome.sheet : undefined })
            }
          />
        </Labelled>
      )}
      {isInto && (kind === "matpower" || kind === "grid" || kind === "case") && (
        <OptionSelect
          {...props}
          name="table"
          label="Table"
          choices={[
            [undefined, "All tables"],
            ...wholeTables.map((table): [ImportTable, string] => [table, capitalised(table)]),
          ]}
        />
      )}
      {preview && (
        <NumberBox
          label="Header row"
          value={options.headerRow}
          fallback={preview.headerRow || "none"}
          range={{ min: 0, max: 10_000 }}
          onChange={(headerRow) => change({ headerRow, mappings: undefined })}
        />
      )}
      {preview?.hourly?.series.some(({ to }) => /^(?:generator|profile):/.test(to)) && (
        <OptionSelect
          {...props}
          name="dispatch"
          label="Dispatch"
          choices={[
            [undefined, "As set now"],
            ["curtailable", "Curtailable"],
            ["must-take", "Must-take"],
          ]}
        />
      )}
      {isInto && !preview?.isHourly && (
        <OptionSelect
          {...props}
          name="rows"
          label="Rows that the file lacks"
          choices={[
            [undefined, "Keep them"],
            ["replace", "Remove them"],
          ]}
        />
      )}
    </>
  );
}

/** Shows what a file will do to the case, and lets the planner correct how it is read. Nothing changes before Import. */
export function ImportDialog({ files, table, onApply, close }: ImportDialogProps): JSX.Element {
  const [open] = useState(getState().open);
  const [{ name: fileName }] = files;
  const isGrid = /\.(?:m|raw)$/i.test(fileName);
  const [chosenInto, setChosenInto] = useState(
    table || (isGrid ? open?.draft.buses.length === 0 : undefined) ? true : undefined,
  );
  const [isWhole, setIsWhole] = useState(isGrid || files.length > 1);
  const [options, setOptions] = useState<ImportOptions>({ table: isGrid ? undefined : table });
  const into = (chosenInto ?? !isWhole) ? open?.draft : undefined;
  const request = useMemo(
    () => ({
      files,
      into,
      options: { ...options, hours: options.hours ?? (isGrid && !into ? WEEK_HOURS : undefined) },
    }),
    [files, into, options, isGrid],
  );
  const { outcome, isStale } = useOutcome(request);
  // A file that turns out to be a whole case opens as a new one, unless the planner has said otherwise.
  if (outcome && outcome.kind !== "sheet" && !isWhole) setIsWhole(true);

  const change = (patch: ImportOptions): void => setOptions({ ...options, ...patch });
  const remap = (mapping: Mapping): void => change({ mappings: withMapping(options, mapping) });
  const title = files.length > 1 ? formatCount(files.length, "CSV file") : fileName;
  const draft = isStale ? undefined : outcome?.draft;
  const apply = (): void => {
    if (!draft || !outcome) return;
    onApply(into ? replaceOpenCase(draft, outcome, title) : createCase(draft));
    close();
  };
  const destinations = [
    ...(open ? [{ value: true, label: `The open case: ${open.draft.name}` }] : []),
    { value: false, label: "A new case" },
  ];
  const actions = (
    <>
      <div class="spacer">{isStale && outcome && <ProgressBar label="Reading the file" />}</div>
      <Button onClick={close}>Cancel</Button>
      <Button type="submit" variant="primary" disabled={!draft}>
        {outcome?.draft && outcome.problems.length > 0 ? "Import with problems" : "Import"}
      </Button>
    </>
  );
  const preview = outcome?.preview;
  return (
    <Dialog
      title={`Import ${title}`}
      widthPx={isWhole && !preview ? 760 : 1400}
      close={close}
      onSubmit={apply}
      actions={actions}
    >
      {outcome ? (
        <div class={preview ? "import import-wide" : "import"} aria-busy={isStale}>
          <div class="import-main">
            <div class="import-controls">
              <Labelled label="Import into">
                <Select
                  label="Import into"
                  value={into !== undefined}
                  options={destinations}
                  onChange={setChosenInto}
                />
              </Labelled>
              <SheetControls outcome={outcome} isInto={into !== undefined} options={options} change={change} />
              <GridControls offers={outcome.offers} options={options} change={change} />
              {(isGrid || (options.hours ?? outcome.offers?.hours) !== undefined || preview?.hourly) && (
                <NumberBox
                  label="Horizon"
                  unit="h"
                  value={options.hours}
                  fallback={preview?.hourly?.hours || outcome.offers?.hours || (into?.hours ?? WEEK_HOURS)}
                  range={{ min: 1, max: LIMITS.hours }}
                  onChange={(hours) => change({ hours })}
                />
              )}
            </div>
            {preview?.isLog && (
              <LogControls buses={into?.buses ?? []} preview={preview} options={options} change={change} />
            )}
            {preview?.hourly && (
              <SeriesPanel
                hourly={preview.hourly}
                isLog={preview.isLog}
                remap={remap}
                options={options}
                change={change}
              />
            )}
            {preview && <ColumnTable preview={preview} remap={remap} />}
            <ReadingOptions outcome={outcome} options={options} change={change} />
          </div>
          <OutcomeMessages outcome={outcome} />
        </div>
      ) : (
        <ProgressBar label="Reading the file" />
      )}
    </Dialog>
  );
}
