import type { ComponentChildren } from "preact";
import type { MenuItem } from "../../ui/menu.js";

/** Cells as they stand on screen: under a sort or filter, neighbouring rows need not be neighbours in the data. */
export interface Range {
  rows: number[];
  keys: string[];
}

export interface SheetColumn {
  key: string;
  label: string;
  unit?: string;
  help?: string;
  numeric?: boolean;
  /** Stays in view while the rest scroll. Only leading columns may be. */
  pinned?: boolean;
  isReadOnly?: boolean;
  /** Holds yes or no, which a double click or the space bar turns over. */
  isSwitch?: boolean;
  value(row: number): unknown;
  format?(value: number): string;
  /** Shown faintly in an empty cell: what empty means. */
  placeholder?: string;
  fault?(row: number): string | undefined;
  /** The texts to suggest while typing. */
  choices?(): string[];
}

export interface PasteTarget {
  selection: Range;
  /** Every row and column on screen from the selection's first cell on, without the blank row. */
  onward: Range;
}

export interface SheetEditing {
  /** Offers a blank row, numbered `rowCount`, below the others, with this hint in it. */
  blankRowHint?: string;
  /** Returns where the row stands afterwards, if rows were added or moved. */
  type(row: number, key: string, text: string): number | undefined;
  paste(block: string[][], target: PasteTarget): void;
  clear(range: Range): void;
  /** The first row of the range is the model for the rest. */
  fillDown(range: Range): void;
  /** More items for the context menu. */
  menu(range: Range): MenuItem[];
}

export interface SheetProps {
  /** What a screen reader calls the table. */
  label: string;
  columns: SheetColumn[];
  rowCount: number;
  /** In place of row numbers. */
  rowHeader?: { label: string; text(row: number): string };
  /** Without it, the sheet is read-only. */
  editing?: SheetEditing;
  /** Each new object selects these cells and brings them into view, through any filter. Without keys, whole rows. */
  reveal?: Partial<Range>;
  /** The blank row is never among the rows. */
  onSelect?(range: Range): void;
  /** Controls for a toolbar, which also gets a search box. */
  toolbar?: ComponentChildren;
  /** Shown over the empty space below the first row. */
  guide?: ComponentChildren;
  /** Shown to the right of the cells. */
  aside?: ComponentChildren;
}
