import type { Program } from "../engines/program.js";
import { NO_COLUMN } from "./series.js";

/** A coefficient times a column. A term without a column counts as 0. */
export type Term = [coefficient: number, column: number];

export interface NamedRow {
  row: number;
  device: number;
  hour: number;
}

/** Writes the named constraints of one kind's devices. */
export class Rows {
  private readonly program: Program;
  private readonly firstGroup: number;
  private readonly rowsByName = new Map<string, number[]>();
  private group = 0;

  /** `firstGroup` numbers the kind's first device among those of all kinds. */
  constructor(program: Program, firstGroup: number) {
    this.program = program;
    this.firstGroup = firstGroup;
  }

  /** Names the device that the next rows belong to. */
  of(device: number): this {
    this.group = this.groupOf(device);
    return this;
  }

  groupOf(device: number): number {
    return this.firstGroup + device;
  }

  equal(name: string, hour: number, terms: Term[], value: number): number {
    return this.between(name, hour, terms, value, value);
  }

  atMost(name: string, hour: number, terms: Term[], most: number): number {
    return this.between(name, hour, terms, -Infinity, most);
  }

  atLeast(name: string, hour: number, terms: Term[], least: number): number {
    return this.between(name, hour, terms, least, Infinity);
  }

  /** No column may stand in two terms. */
  between(name: string, hour: number, terms: Term[], least: number, most: number): number {
    const { program, rowsByName } = this;
    let isLocal = true;
    for (let k = 0; k < terms.length; k++) {
      const coefficient = terms[k][0];
      const column = terms[k][1] | 0;
      if (column === NO_COLUMN || coefficient === 0) continue;
      program.addEntry(column, coefficient);
      isLocal &&= program.columnHour[column] === hour;
    }
    const row = program.closeRow(isLocal ? "local" : "chain", hour, this.group, least, most);
    if (rowsByName.get(name)?.push(row) === undefined) rowsByName.set(name, [row]);
    return row;
  }

  named(name: string): NamedRow[] {
    const { rowGroup, rowHour } = this.program;
    return (this.rowsByName.get(name) ?? []).map((row) => ({
      row,
      device: rowGroup[row] - this.firstGroup,
      hour: rowHour[row],
    }));
  }
}
