/** A value, which is undefined for an empty cell, or why the text cannot be read. */
export type Reading<T> = { value: T | undefined; fault?: undefined } | { value?: undefined; fault: string };

/**
 * Settles texts such as 1,234 and 1.234, which read two ways. Under "unknown" both are refused. With no mark
 * at all, as for one typed cell, 1.234 has decimals and 1,234 is refused.
 */
export type DecimalMark = "." | "," | "unknown";

const NUMBER =
  /^([+-]?) ?([$€£¥]?) ?([+-]?)([.,]?\d(?:[\d.,]|[ '’_](?=\d{3}(?!\d)))*)(?:[eEdD]([+-]?\d+))?(-$)? ?(.*)$/;
const PLAIN = /^-?(?:\d+|0\.\d+|\d+\.(?:\d\d?|\d{4,}))$/;
const TWO_WAY = /^[1-9]\d{0,2}[.,]\d{3}$/;
const FORMS = {
  ".": /^(?:\d*|[1-9]\d{0,2}([, '’_])\d{3}(?:\1\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.\d*)?$/,
  ",": /^(?:\d*|[1-9]\d{0,2}([. '’_])\d{3}(?:\1\d{3})*)(?:,\d*)?$/,
};
const LONGEST_NUMBER = 400;

interface Parts {
  sign: string;
  digits: string;
  exponent?: string;
  unit: string;
}

/** Folds the spaces, minus signs and full-width characters of word processors and other scripts into ASCII. */
export function plainText(text: string): string {
  if (/^[!-~]*$/.test(text)) return text;
  return text
    .normalize("NFKC")
    .replace(/[\u200b-\u200f\u2060\ufeff]/g, "")
    .replace(/[\u2010-\u2015\u2212]/g, "-")
    .replace(/\s+/g, " ")
    .trim();
}

function partsOf(text: string): Parts | undefined {
  if (text.length > LONGEST_NUMBER) return undefined;
  // A spreadsheet marks a number that it keeps as text with '12 or ="12", and accountants write -12 as (12).
  const bare = plainText(text)
    .replace(/^'|^="(.*)"$/, "$1")
    .replace(/^([$€£¥]?) ?\((.*)\)$/, "-$1$2");
  const match = NUMBER.exec(bare);
  if (!match) return undefined;
  const [, before, currency, after, digits, exponent, trailing = "", unit] = match;
  const sign = before + after + trailing;
  return sign.length > 1 ? undefined : { sign, digits, exponent, unit: currency + unit };
}

/** The marks under which the digits form a number. */
function possibleMarks({ digits, exponent }: Parts): ("." | ",")[] {
  if (exponent !== undefined && TWO_WAY.test(digits)) return [digits.includes(".") ? "." : ","];
  return ([".", ","] as const).filter((mark) => FORMS[mark].test(digits));
}

/** Whether the text is a number such as 1,234 or 1.234, whose value depends on the decimal mark. */
export function readsTwoWays(text: string): boolean {
  if (TWO_WAY.test(text)) return true;
  const parts = /[.,]\d{3}/.test(text) ? partsOf(text) : undefined;
  return parts !== undefined && parts.exponent === undefined && TWO_WAY.test(parts.digits);
}

/** The mark that the numbers of a column or block show: "unknown" if they show both, undefined if neither. */
export function decimalMarkOf(texts: Iterable<string>): DecimalMark | undefined {
  let shown: DecimalMark | undefined;
  for (const text of texts) {
    if (!/[.,]/.test(text) || TWO_WAY.test(text)) continue;
    const parts = PLAIN.test(text) ? undefined : partsOf(text);
    const marks = parts ? possibleMarks(parts) : PLAIN.test(text) ? (["."] as const) : [];
    if (marks.length !== 1) continue;
    if (shown !== undefined && shown !== marks[0]) return "unknown";
    shown = marks[0];
  }
  return shown;
}

/** Reads a number and whatever unit stands with it. The value is undefined when the text is no number at all. */
export function readQuantity(text: string, decimalMark?: DecimalMark): Reading<{ amount: number; unit: string }> {
  if (PLAIN.test(text) || (decimalMark === "." && /^\d+\.\d+$/.test(text)))
    return { value: { amount: Number(text), unit: "" } };
  const parts = partsOf(text);
  const marks = parts ? possibleMarks(parts) : [];
  if (!parts || marks.length === 0) return { value: undefined };
  const { sign, digits, exponent = "0", unit } = parts;
  let mark = marks[0];
  if (marks.length === 2 && TWO_WAY.test(digits)) {
    const settled = decimalMark ?? (digits.includes(".") ? "." : "unknown");
    if (settled === "unknown")
      return {
        fault: `"${text.trim()}" may mean ${digits.replace(/[.,]/, "")} or ${Number(digits.replace(",", "."))}`,
      };
    mark = settled;
  }
  const bare = digits.replace(mark === "." ? /[^\d.]/g : /[^\d,]/g, "").replace(",", ".");
  return { value: { amount: Number(`${sign}${bare}e${exponent}`), unit } };
}
