import {
  CellStyleModule,
  ClientSideRowModelApiModule,
  ClientSideRowModelModule,
  ColumnApiModule,
  createGrid,
  type GridApi,
  NumberFilterModule,
  QuickFilterModule,
  RenderApiModule,
  RowApiModule,
  ScrollApiModule,
  TextFilterModule,
  TooltipModule,
} from "ag-grid-community";
import { columnDefinitions, columnId, columnIndex, type RowData, widthPx } from "./column-definitions.js";
import { gridTheme, ROW_PX } from "./grid-theme.js";
import { boundsOf, type Position, type Selection } from "./selection.js";
import type { Range, SheetProps } from "./sheet-props.js";

const MODULES = [
  CellStyleModule,
  ClientSideRowModelApiModule,
  ClientSideRowModelModule,
  ColumnApiModule,
  NumberFilterModule,
  QuickFilterModule,
  RenderApiModule,
  RowApiModule,
  ScrollApiModule,
  TextFilterModule,
  TooltipModule,
];

const shownRowCount = ({ rowCount, editing }: SheetProps): number => rowCount + (editing?.blankRowHint ? 1 : 0);
const layoutOf = ({ columns }: SheetProps): string =>
  JSON.stringify(columns.map(({ key, label, unit }) => [key, label, unit]));

/** An AG Grid with a selected range, which its Community edition lacks. It turns places on screen into rows and keys. */
export class SheetGrid {
  readonly api: GridApi<RowData>;
  selection: Selection = { anchor: { y: 0, x: 0 }, head: { y: 0, x: 0 } };
  /** Runs once, when the edit that has just been made comes back as props. */
  afterUpdate?: () => void;

  constructor(
    readonly element: HTMLElement,
    public props: SheetProps,
    private readonly onChange: () => void,
  ) {
    const isBlankRow = (data?: RowData): boolean => data !== undefined && data.row >= this.props.rowCount;
    this.api = createGrid<RowData>(
      element,
      {
        theme: gridTheme,
        columnDefs: columnDefinitions(this),
        defaultColDef: { cellDataType: false, suppressMovable: true, suppressKeyboardEvent: () => true },
        rowData: this.rowData(),
        getRowId: ({ data }) => String(data.row),
        alwaysPassFilter: ({ data }) => isBlankRow(data),
        postSortRows: ({ nodes }) => {
          const blank = nodes.findIndex(({ data }) => isBlankRow(data));
          if (blank >= 0) nodes.push(...nodes.splice(blank, 1));
        },
        onSortChanged: () => this.select(this.selection, "quietly"),
        onFilterChanged: () => this.select(this.selection, "quietly"),
        // The list of problems takes its room from below, where the active cell may be.
        onGridSizeChanged: () =>
          this.positionOf(document.activeElement) && this.api.ensureIndexVisible(this.selection.head.y),
        animateRows: false,
        tooltipShowDelay: 500,
        suppressScrollOnNewData: true,
      },
      { modules: MODULES },
    );
    this.api.setGridAriaProperty("label", props.label);
  }

  /** Rows on screen, the blank one among them. */
  get height(): number {
    return this.api.getDisplayedRowCount();
  }

  get dataHeight(): number {
    return this.height - (shownRowCount(this.props) - this.props.rowCount);
  }

  get width(): number {
    return this.props.columns.length;
  }

  rowAt(y: number): number {
    return this.api.getDisplayedRowAtIndex(y)?.data?.row ?? this.props.rowCount;
  }

  /** Where a row is on screen, unless a filter hides it. */
  yOf(row: number): number | undefined {
    const y = this.api.getRowNode(String(row))?.rowIndex ?? -1;
    return y >= 0 && this.rowAt(y) === row ? y : undefined;
  }

  positionOf(target: EventTarget | null): Position | undefined {
    const cell = target instanceof Element && this.element.contains(target) ? target.closest(".ag-cell") : null;
    const y = cell?.closest("[row-index]")?.getAttribute("row-index");
    return cell && y ? { y: Number(y), x: columnIndex(cell.getAttribute("col-id") ?? "") } : undefined;
  }

  cellElement({ y, x }: Position): HTMLElement | null {
    return this.element.querySelector(`[row-index="${y}"] [col-id="${columnId(x)}"]`);
  }

  /** The cells within the bounds, without the blank row. */
  range({ top, left, bottom, right } = boundsOf(this.selection)): Range {
    const length = Math.max(0, Math.min(bottom + 1, this.dataHeight) - top);
    return {
      rows: Array.from({ length }, (_, k) => this.rowAt(top + k)),
      keys: this.props.columns.slice(left, right + 1).map(({ key }) => key),
    };
  }

  /** Selects, and focuses the anchor. `show` names the end to scroll to, and "quietly" leaves the focus alone too. */
  select({ anchor, head }: Selection, show: "anchor" | "head" | "neither" | "quietly" = "anchor"): void {
    const clamped = ({ y, x }: Position): Position => ({
      y: Math.max(0, Math.min(y, this.height - 1)),
      x: Math.max(0, Math.min(x, this.width - 1)),
    });
    this.selection = { anchor: clamped(anchor), head: clamped(head) };
    if (show !== "quietly" && this.height > 0 && this.width > 0) {
      if (show !== "neither") {
        this.api.ensureIndexVisible(this.selection[show].y);
        this.api.ensureColumnVisible(columnId(this.selection[show].x));
      }
      this.api.flushAllAnimationFrames();
      this.api.setFocusedCell(this.selection.anchor.y, columnId(this.selection.anchor.x));
    }
    this.api.refreshCells();
    this.onChange();
  }

  moveTo(position: Position): void {
    this.select({ anchor: position, head: position });
  }

  reveal({ rows = [], keys }: Partial<Range>): void {
    const exists = (row: number): boolean => row < this.props.rowCount;
    if (rows.length > 0 && rows.filter(exists).every((row) => this.yOf(row) === undefined)) this.clearFilters();
    const ys = rows.flatMap((row) => this.yOf(row) ?? []).sort((a, b) => a - b);
    const isWanted = new Set(keys);
    const xs = this.props.columns.flatMap(({ key }, x) => (!keys || isWanted.has(key) ? x : []));
    // Rows that a sort has scattered make no range, so then only the first is selected.
    const bottom = ys.at(ys.at(-1) === ys[0] + ys.length - 1 ? -1 : 0) ?? 0;
    if (ys.length > 0 && !this.isInView(ys[0])) this.api.ensureIndexVisible(ys[0], "middle");
    this.select({ anchor: { y: ys[0] ?? 0, x: xs[0] ?? 0 }, head: { y: bottom, x: xs.at(-1) ?? 0 } });
  }

  get search(): string {
    return this.api.getGridOption("quickFilterText") ?? "";
  }

  set search(text: string) {
    this.api.setGridOption("quickFilterText", text);
    this.onChange();
  }

  clearFilters(): void {
    this.api.setFilterModel(null);
    this.search = "";
  }

  /** Rows keep their places while cells change, as in a spreadsheet. They are sorted and filtered anew when rows come or go. */
  update(props: SheetProps): void {
    const before = this.props;
    this.props = props;
    if (props.columns === before.columns && props.rowCount === before.rowCount) return;
    const hadFocus = this.positionOf(document.activeElement) !== undefined;
    if (layoutOf(props) !== layoutOf(before)) {
      // Columns are known by position, so a sort, filter or width must not pass to the one that takes the place.
      this.api.setGridOption("columnDefs", []);
      this.api.setGridOption("columnDefs", columnDefinitions(this));
    } else this.widenTextColumns(before);
    if (shownRowCount(props) !== shownRowCount(before)) {
      this.api.setGridOption("rowData", this.rowData());
      this.api.refreshClientSideRowModel("filter");
    }
    this.api.refreshCells({ force: true });
    this.select(this.selection, hadFocus ? "neither" : "quietly");
    const { afterUpdate } = this;
    this.afterUpdate = undefined;
    afterUpdate?.();
  }

  /** Makes room for names that have been typed or pasted. A column that was narrowed by hand stays so until then. */
  private widenTextColumns(before: SheetProps): void {
    const widths = this.props.columns.flatMap(({ numeric }, x) => {
      if (numeric) return [];
      const [colId, width] = [columnId(x), widthPx(this.props, x)];
      const hasGrown = width > Math.max(widthPx(before, x), this.api.getColumn(colId)?.getActualWidth() ?? 0);
      return hasGrown ? { colId, width } : [];
    });
    if (widths.length > 0) this.api.applyColumnState({ state: widths });
  }

  private isInView(y: number): boolean {
    const { top, bottom } = this.api.getVerticalPixelRange();
    return y * ROW_PX >= top && y * ROW_PX < bottom;
  }

  private rowData(): RowData[] {
    return Array.from({ length: shownRowCount(this.props) }, (_, row) => ({ row }));
  }
}
