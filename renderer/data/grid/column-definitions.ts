import type { ColDef, IHeaderParams, IInnerHeaderComponent } from "ag-grid-community";
import { shownText } from "./cell-texts.js";
import { contains, isSame, type Selection } from "./selection.js";
import type { SheetColumn, SheetProps } from "./sheet-props.js";

/** The grid holds only row numbers, and asks the newest props for everything else. */
export interface RowData {
  row: number;
}

export interface GridSource {
  readonly props: SheetProps;
  readonly selection: Selection;
}

const ROW_HEADER_ID = "row";
const ID_PREFIX = "column-";
const CHARACTER_PX = 7.2;
/** Numbers are slow to format and much alike. A long name may stand anywhere. */
const SAMPLED_ROWS = { numbers: 12, texts: 500 };
/** Letters are wider than digits. */
const LETTER_PX = 7.8;

export const columnId = (x: number): string => `${ID_PREFIX}${x}`;
/** The row header is column −1. */
export const columnIndex = (id: string): number => (id === ROW_HEADER_ID ? -1 : Number(id.slice(ID_PREFIX.length)));

class HeaderText implements IInnerHeaderComponent {
  private readonly element = Object.assign(document.createElement("div"), { className: "sheet-header" });

  init({ displayName, unit = "" }: IHeaderParams & { unit?: string }): void {
    const line = (textContent: string, className: string): HTMLElement =>
      Object.assign(document.createElement("div"), { textContent, className });
    this.element.append(line(displayName, "truncated"), line(unit, "sheet-unit truncated"));
  }

  getGui(): HTMLElement {
    return this.element;
  }

  refresh(): boolean {
    return false;
  }
}

const NATURAL_ORDER = new Intl.Collator("en", { numeric: true });

/** Numbers by size, text so that G2 precedes G10, and empty cells last either way. */
function compareCells(a: unknown, b: unknown, _nodeA: unknown, _nodeB: unknown, isDescending: boolean): number {
  const emptiness = Number(a === null) - Number(b === null);
  if (emptiness !== 0) return isDescending ? -emptiness : emptiness;
  return typeof a === "number" && typeof b === "number" ? a - b : NATURAL_ORDER.compare(String(a), String(b));
}

/** The width that column `x` needs for what it holds. */
export function widthPx({ columns, rowCount, editing }: SheetProps, x: number): number {
  const [column, hint = ""] = [columns[x], x === 0 ? editing?.blankRowHint : ""];
  const length = Math.min(rowCount, SAMPLED_ROWS[column.numeric ? "numbers" : "texts"]);
  const texts = Array.from({ length }, (_, row) => shownText(column, column.value(row)));
  if (rowCount === 0 && column.numeric) texts.push(shownText(column, 100));
  const cellPx =
    (column.numeric ? CHARACTER_PX : LETTER_PX) *
      Math.max(hint.length, column.placeholder?.length ?? 0, ...texts.map(({ length }) => length)) +
    24;
  const headerPx = 0.92 * CHARACTER_PX * Math.max(column.label.length, (column.unit?.length ?? 0) + 2) + 26;
  return Math.round(Math.min(260, Math.max(column.numeric ? 80 : 96, cellPx, headerPx)));
}

function rowHeaderDefinition(source: GridSource): ColDef<RowData> {
  const text = (row: number): string =>
    row >= source.props.rowCount ? "+" : (source.props.rowHeader?.text(row) ?? String(row + 1));
  const { rowHeader, rowCount } = source.props;
  return {
    colId: ROW_HEADER_ID,
    headerName: rowHeader?.label ?? "Row",
    headerComponentParams: { innerHeaderComponent: HeaderText },
    pinned: "left",
    width: Math.round(Math.max(52, CHARACTER_PX * text(Math.max(0, rowCount - 1)).length + 26)),
    sortable: false,
    valueGetter: ({ data }) => data && text(data.row),
    getQuickFilterText: ({ value }) => (rowHeader ? value : ""),
    cellClass: "sheet-row-header",
    cellClassRules: {
      "sheet-row-selected": ({ node }) =>
        contains(source.selection, { y: node.rowIndex ?? -1, x: source.selection.anchor.x }),
    },
  };
}

function cellDefinition(source: GridSource, x: number): ColDef<RowData> {
  const { label, unit, numeric, pinned, isReadOnly } = source.props.columns[x];
  const column = (): SheetColumn | undefined => source.props.columns[x];
  const isData = (data?: RowData): data is RowData => data !== undefined && data.row < source.props.rowCount;
  const valueAt = (data?: RowData): unknown => (isData(data) ? (column()?.value(data.row) ?? null) : null);
  const faultAt = (data?: RowData): string | undefined => (isData(data) ? column()?.fault?.(data.row) : undefined);
  const textAt = (data?: RowData): string => {
    const [value, current] = [valueAt(data), column()];
    if (!isData(data)) return x === 0 ? (source.props.editing?.blankRowHint ?? "") : "";
    return value === null || !current ? (current?.placeholder ?? "") : shownText(current, value);
  };
  return {
    colId: columnId(x),
    headerName: label,
    headerComponentParams: { innerHeaderComponent: HeaderText, unit },
    headerClass: numeric ? "ag-right-aligned-header" : undefined,
    headerTooltipValueGetter: () => column()?.help ?? label,
    pinned: pinned ? "left" : undefined,
    initialWidth: widthPx(source.props, x),
    comparator: compareCells,
    filter: numeric ? "agNumberColumnFilter" : "agTextColumnFilter",
    filterParams: { buttons: ["reset"], closeOnApply: true },
    filterValueGetter: ({ data }) => (numeric ? valueAt(data) : textAt(data)),
    getQuickFilterText: ({ data }) => String(valueAt(data) ?? ""),
    valueGetter: ({ data }) => valueAt(data),
    valueFormatter: ({ data }) => textAt(data),
    tooltipValueGetter: ({ data }) => faultAt(data),
    cellClass: [...(numeric ? ["number"] : []), ...(isReadOnly ? ["sheet-derived"] : [])],
    cellClassRules: {
      "sheet-empty": ({ data }) => valueAt(data) === null,
      "sheet-invalid": ({ data }) => faultAt(data) !== undefined,
      "sheet-selected": ({ node }) => contains(source.selection, { y: node.rowIndex ?? -1, x }),
      "sheet-active": ({ node }) => isSame(source.selection.anchor, { y: node.rowIndex ?? -1, x }),
    },
  };
}

export function columnDefinitions(source: GridSource): ColDef<RowData>[] {
  return [rowHeaderDefinition(source), ...source.props.columns.map((_, x) => cellDefinition(source, x))];
}
