import { numberFault, quote } from "../../../solver/case/check-fields.js";
import { type Findings, SourceRow } from "../grids/findings.js";

/** A quote closes only before a separator, so that a name may hold an apostrophe. */
const TOKEN = /\s*(?:(,)|\/(.*)|'(.*?)'(?=[\s,/]|$)|"(.*?)"(?=[\s,/]|$)|([^\s,/'"][^\s,/]*)|(['"]))/sy;
const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eEdD][+-]?\d+)?$/;

/** One line of a RAW file. Commas or blanks part its fields, and a field that is left out takes its default. */
export class RawLine {
  readonly fields: string[] = [];
  comment = "";
  hasOpenQuote = false;

  constructor(
    readonly text: string,
    readonly number: number,
  ) {
    TOKEN.lastIndex = 0;
    let followsField = false;
    for (let match = TOKEN.exec(text); match && !this.hasOpenQuote; match = TOKEN.exec(text)) {
      const [, comma, comment, single, double, bare, openQuote] = match;
      if (comment !== undefined) this.comment = comment;
      else if (openQuote) this.hasOpenQuote = true;
      else if (!comma || !followsField) this.fields.push((single ?? double ?? bare ?? "").trim());
      followsField = !comma;
    }
  }

  /** Whether this line, where a record should start, ends its section. */
  get endsSection(): boolean {
    return /^\s*0+\s*(?:[\s,/]|$)/.test(this.text);
  }

  get endsFile(): boolean {
    return /^\s*Q\s*(?:\/|$)/i.test(this.text);
  }
}

/** A line whose fields are read by their names in the format's manual. */
export class RawRecord extends SourceRow {
  constructor(
    readonly line: RawLine,
    private readonly columns: readonly string[],
    section: string,
    findings: Findings,
  ) {
    super(`line ${line.number}, ${section} data`, findings);
    if (line.hasOpenQuote) this.fault("a quote opens and is never closed");
  }

  /** Empty for a field that is left out, or that this version does not have. */
  text(name: string): string {
    return this.line.fields[this.columns.indexOf(name)] ?? "";
  }

  /** Without a default the field must be there. */
  number(name: string, fallback?: number): number {
    return this.parse(name, this.text(name), fallback);
  }

  parse(name: string, text: string, fallback?: number): number {
    if (text === "" && fallback !== undefined) return fallback;
    const value = NUMBER.test(text) ? Number(text.replace(/d/i, "e")) : text;
    const fault = text === "" ? "is missing" : numberFault(value);
    if (fault) this.fault(`${name} ${fault}`);
    return fault ? (fallback ?? 0) : (value as number);
  }

  /** A whole number that stands for one of several cases. */
  code(name: string, least: number, most: number, fallback: number): number {
    const value = this.number(name, fallback);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    this.fault(`${name} must be a whole number from ${least} to ${most}, not ${quote(value)}`);
    return fallback;
  }
}
