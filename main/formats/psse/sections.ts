import { InputError } from "../../../solver/case/problem.js";
import type { Findings } from "../grids/findings.js";
import { layoutsOf, NEWEST_VERSION, OLDEST_VERSION, SECTIONS, type Section } from "./layout.js";
import { RawLine, RawRecord } from "./record.js";

export interface RawFile {
  version: number;
  baseMva: number;
  title: string;
  /** Each record is one or more lines. */
  records(section: Section): RawRecord[][];
}

const ORDER = Object.keys(SECTIONS) as Section[];
const LOOKS_LIKE_DATA = /^\s*(?:\d+[\s,]+'.{0,20}'[\s,]+[\d.]+[\s,]+[1-4]\b|0\s*\/\s*END OF|GENERAL\s*,|@!)/i;
const ADVICE = `Save the case as a RAW file of version ${OLDEST_VERSION} to ${NEWEST_VERSION}`;

/** The place in `ORDER` of the section that a comment such as "END OF BUS DATA, BEGIN LOAD DATA" names, or -1. */
function sectionAfter(words: RegExp, { comment }: RawLine): number {
  const [, name = ""] = comment.toUpperCase().replace(/\s+/g, " ").split(words);
  return ORDER.findIndex((section) => SECTIONS[section].test(name));
}

/** Parts a RAW file into its sections and records. Sections go by their order, checked by the comments between them. */
class SectionReader {
  private readonly texts: string[];
  private at = 0;
  private version = 0;
  private layouts: ReturnType<typeof layoutsOf> = {};
  private readonly sections = new Map<Section, RawRecord[][]>();

  constructor(
    private readonly text: string,
    private readonly source: string,
    private readonly findings: Findings,
  ) {
    this.texts = text
      .replaceAll("\x1a", "")
      .trimEnd()
      .split(/\r*\n|\r/);
  }

  read(): RawFile {
    const baseMva = this.header();
    const title: string[] = [];
    while (title.length < 2 && !LOOKS_LIKE_DATA.test(this.texts[this.at] ?? ""))
      title.push(this.texts[this.at++]?.trim() ?? "");
    const first = this.peek();
    const hasSystemData = this.version >= 34 && first && (first.endsSection || /^\s*[A-Z]/i.test(first.text));
    for (let index = hasSystemData ? 0 : 1; index < ORDER.length; ) index = this.section(index);
    const records = (section: Section): RawRecord[][] => this.sections.get(section) ?? [];
    return { version: this.version, baseMva, title: title.join("\n").trim(), records };
  }

  private fail(message: string, number = this.texts.length): never {
    const [earlier] = this.findings.faults;
    throw new InputError(`${this.source}, ${earlier ?? `line ${number}: ${message}`}.`);
  }

  /** The next line that holds data. */
  private peek(): RawLine | undefined {
    while (this.at < this.texts.length && /^\s*(?:@!|\/|$)/.test(this.texts[this.at])) this.at++;
    return this.at < this.texts.length ? new RawLine(this.texts[this.at].trimEnd(), this.at + 1) : undefined;
  }

  private take(): RawLine | undefined {
    const line = this.peek();
    this.at++;
    return line;
  }

  private header(): number {
    const line = this.take();
    if (!line) throw new InputError(`${this.source} is empty.`);
    const [change, baseMva, stated] = [0, 100, 0].map((fallback, k) => Number(line.fields[k] || fallback));
    const fail = (message: string): never => this.fail(message, line.number);
    if ((change !== 0 && change !== 1) || !(baseMva > 0 && baseMva < Infinity) || !(stated >= 0))
      fail('a PSS/E RAW file starts with its change code, base MVA and version, such as "0, 100.0, 33"');
    if (change === 1) fail(`IC is 1, so the file holds changes to another case, and not a whole one. ${ADVICE}`);
    const looksLike33 = /FIXED (?:BUS )?SHUNT DATA/i.test(this.text) && !/SWITCHING DEVICE DATA/i.test(this.text);
    if (!stated && !looksLike33) fail(`the file states no version, as those of version 30 and older do. ${ADVICE}`);
    if (!stated) this.findings.warn("The file states no version, and was read as version 33.");
    this.version = Math.floor(stated || 33);
    if (this.version < OLDEST_VERSION || this.version > NEWEST_VERSION)
      fail(`version ${stated} is ${stated < OLDEST_VERSION ? "older" : "newer"} than GridFleet reads. ${ADVICE}`);
    this.layouts = layoutsOf(this.version);
    return baseMva;
  }

  /** Reads one section, and returns the place of the next in `ORDER`. */
  private section(index: number): number {
    const section = ORDER[index];
    if (section === "switching device" && this.version < 34) return index + 1;
    const records: RawRecord[][] = [];
    this.sections.set(section, records);
    for (let line = this.take(); line; line = this.take()) {
      if (line.endsFile) return ORDER.length;
      // The lists of a GNE device, which follow its first line, may start with 0.
      if (line.endsSection && (section !== "GNE" || line.fields.length === 1))
        return this.afterEnd(index, line, records.length > 0);
      records.push(this.record(section, line));
      if (section === "substation") return ORDER.length;
    }
    if (records.length > 0 || index <= ORDER.indexOf("transformer"))
      this.fail(`the file ends in the ${section} data, so it may have been cut off`);
    if (index <= ORDER.indexOf("switched shunt"))
      this.findings.warn(`The file ends before its ${section} data without a Q, so it may have been cut off.`);
    return ORDER.length;
  }

  private afterEnd(index: number, line: RawLine, hasRecords: boolean): number {
    const [ended, begun] = [
      sectionAfter(/END (?:OF )?/, line),
      sectionAfter(/(?:BEGIN|START)(?:NING)? (?:OF )?/, line),
    ];
    if (ended >= 0 && ended !== index && hasRecords && index <= ORDER.indexOf("multi-terminal DC"))
      this.fail(
        `the ${ORDER[ended]} data end here, but the ${ORDER[index]} data should: a line with 0 between sections is missing or out of place`,
        line.number,
      );
    // The end of an earlier section, once more.
    if (ended >= 0 && ended < index && !hasRecords) return index;
    return Math.max(index + 1, ended + 1, begun);
  }

  private record(section: Section, first: RawLine): RawRecord[] {
    const layout = this.layouts[section] ?? [[]];
    // A stray quote does no harm in a section that is not read.
    first.hasOpenQuote &&= section in this.layouts;
    const lines = [new RawRecord(first, layout[0], section, this.findings)];
    while (this.continues(section, lines)) {
      const line = this.take();
      if (!line || line.endsFile || (line.endsSection && line.fields.length === 1))
        this.fail(`the ${section} record that starts on line ${first.number} is cut short`, line?.number);
      lines.push(new RawRecord(line, layout[Math.min(lines.length, layout.length - 1)], section, this.findings));
    }
    return lines;
  }

  private continues(section: Section, lines: RawRecord[]): boolean {
    const [first] = lines;
    if (section === "transformer") return lines.length < (/^0*$/.test(first.text("K")) ? 4 : 5);
    if (section === "two-terminal DC" || section === "VSC DC") return lines.length < 3;
    if (section === "multi-terminal DC")
      return lines.length <= first.number("NCONV") + first.number("NDCBS") + first.number("NDCLN");
    if (section !== "impedance correction" || this.version < 34) return false;
    // A table runs on in threes up to a point of zeros. A new one starts with its number.
    const hasEnded = lines[lines.length - 1].line.fields.slice(-3).every((field) => Number(field) === 0);
    const next = this.peek()?.fields ?? [];
    return !hasEnded && next.length > 1 && (next.length % 3 === 0 || !/^\d+$/.test(next[0]));
  }
}

export function readSections(text: string, source: string, findings: Findings): RawFile {
  return new SectionReader(text, source, findings).read();
}
