import { formatList } from "../../../solver/case/wording.js";

/** What a conversion has to tell. One remark about many rows becomes one warning. */
export class Findings {
  readonly faults: string[] = [];
  private readonly general: string[] = [];
  private readonly idsByRemark = new Map<string, string[]>();

  warn(text: string): void {
    this.general.push(text);
  }

  remark(text: string, id: string): void {
    const ids = this.idsByRemark.get(text) ?? [];
    this.idsByRemark.set(text, ids);
    ids.push(id);
  }

  get warnings(): string[] {
    return [...this.general, ...[...this.idsByRemark].map(([text, ids]) => `${text}: ${formatList(ids)}.`)];
  }
}

/** One record of a file. Only its first fault is told, since the others may follow from it. */
export class SourceRow {
  private hasFault = false;

  constructor(
    readonly place: string,
    readonly findings: Findings,
  ) {}

  fault(message: string): void {
    if (!this.hasFault) this.findings.faults.push(`${this.place}: ${message}`);
    this.hasFault = true;
  }
}
