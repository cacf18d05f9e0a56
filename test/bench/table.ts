import { cpus } from "node:os";

/** A figure that is missing leaves its cell empty. */
export const fixed = (value, decimals) => (Number.isFinite(value) ? value.toFixed(decimals) : "");
export const percent = (share) => fixed(100 * share, 3);

/** Prints the machine and the headings of a Markdown table, and returns what prints its rows. */
export function startTable(headings) {
  const printRow = (cells) => console.log(`| ${cells.join(" | ")} |`);
  console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}\n`);
  printRow(headings);
  printRow(headings.map(() => "---"));
  return printRow;
}
