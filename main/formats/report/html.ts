import { escapeHtml, formatNumber } from "../../../presentation/format.js";
import type { TextTable } from "../../../presentation/table.js";

/** Markup that is safe to put in a page. */
export class Html {
  constructor(readonly text: string) {}
}

export type Content = Html | string | false | undefined | readonly Content[];

function markupOf(content: Content): string {
  if (content instanceof Html) return content.text;
  if (typeof content === "string") return escapeHtml(content);
  return content ? content.map(markupOf).join("") : "";
}

/** A template that escapes every text put into it, so that no user's name can become markup. */
export function html(parts: TemplateStringsArray, ...contents: Content[]): Html {
  return new Html(parts.map((part, index) => part + markupOf(contents[index])).join(""));
}

export function section(title: string, caption: string | undefined, body: Content): Html {
  return html`<section><h2>${title}</h2>${caption && html`<p class="caption">${caption}</p>`}${body}</section>\n`;
}

export const paragraphs = (texts: readonly string[]): Html[] => texts.map((text) => html`<p>${text}</p>`);

const MOST_ROWS = 120;
const MOST_ROOMY_COLUMNS = 6;

export function tableSection({ title, caption, columns, rows }: TextTable, mostRows = MOST_ROWS): Html {
  const align = (column: number): Html => new Html(columns[column].isNumeric ? ' class="number"' : "");
  const head = columns.map(({ label }, column) => html`<th scope="col"${align(column)}>${label}</th>`);
  const body = rows
    .slice(0, mostRows)
    .map(
      ([name, ...cells]) =>
        html`<tr><th scope="row">${name}</th>${cells.map((text, at) => html`<td${align(at + 1)}>${text}</td>`)}</tr>`,
    );
  return section(title, caption, [
    rows.length > 0 &&
      html`<table${new Html(columns.length > MOST_ROOMY_COLUMNS ? ' class="wide"' : "")}><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table>`,
    rows.length > mostRows &&
      html`<p class="caption">The first ${formatNumber(mostRows)} of ${formatNumber(rows.length)} rows.</p>`,
  ]);
}
