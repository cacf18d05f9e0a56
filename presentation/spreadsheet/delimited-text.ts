export type Delimiter = "\t" | ";" | "|" | ",";

export interface DelimitedRow {
  cells: string[];
  /** A cell opens a quote and does not close it, and was taken as it stands. */
  hasOpenQuote: boolean;
}

/** Splits CSV or clipboard text. Line ends may be mixed, and a quoted cell may have spaces around it. */
export function* splitDelimited(text: string, delimiter: Delimiter): Generator<DelimitedRow> {
  const cell = new RegExp(
    `(?: *"([^"]*(?:""[^"]*)*)" *|([^${delimiter}\\r\\n]*))([${delimiter}]|\\r+\\n|\\r|\\n|$)`,
    "y",
  );
  let row: DelimitedRow = { cells: [], hasOpenQuote: false };
  for (let match = cell.exec(text); match; match = cell.exec(text)) {
    const [, quoted, bare, end] = match;
    row.cells.push(quoted?.replaceAll('""', '"') ?? bare);
    if (bare?.startsWith('"') && !bare.includes('"', 1)) row.hasOpenQuote = true;
    if (end === delimiter) continue;
    yield row;
    if (cell.lastIndex >= text.length) return;
    row = { cells: [], hasOpenQuote: false };
  }
}

/** One row, with its line end. In a file, a cell with any delimiter is quoted, since spreadsheets guess which applies. */
export function joinDelimited(cells: readonly string[], delimiter: Delimiter): string {
  const needsQuotes = delimiter === "\t" ? /["\t\r\n]/ : /["\p{Cc},;|]/u;
  return `${cells.map((text) => (needsQuotes.test(text) ? `"${text.replaceAll('"', '""')}"` : text)).join(delimiter)}\r\n`;
}
