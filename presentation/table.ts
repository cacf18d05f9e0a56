/** A small table of finished text, which the window and the report each lay out. The first cell names its row. */
export interface TextTable {
  title: string;
  caption?: string;
  columns: { label: string; isNumeric?: boolean }[];
  rows: string[][];
}

/** The first column is text, and the others are numbers. */
export function figureColumns(...labels: string[]): TextTable["columns"] {
  return labels.map((label, index) => ({ label, isNumeric: index > 0 }));
}
