import { numberFault, quote } from "../../../solver/case/check-fields.js";
import { isRecord, own } from "../../../solver/case/records.js";
import { type Findings, SourceRow } from "./findings.js";

/** An object of another program's JSON. A value that is missing or unfit is a fault, and reads as 0 or as empty. */
export class JsonEntry extends SourceRow {
  private readonly values: Record<string, unknown>;

  constructor(value: unknown, place: string, findings: Findings) {
    super(place, findings);
    this.values = isRecord(value) ? value : {};
    if (!isRecord(value)) this.fault(`must be an object with named fields, not ${quote(value)}`);
  }

  has(name: string): boolean {
    return (own(this.values, name) ?? null) !== null;
  }

  private checked(name: string, value: unknown): number {
    const fault = value === undefined ? "is missing" : numberFault(value);
    if (fault) this.fault(`${name} ${fault}`);
    return fault ? 0 : (value as number);
  }

  private list(name: string): unknown[] {
    const value = own(this.values, name);
    if (Array.isArray(value) && value.length > 0) return value;
    this.fault(`${name} must be a list of one or more values, not ${quote(value)}`);
    return [];
  }

  number(name: string): number {
    return this.checked(name, own(this.values, name));
  }

  flag(name: string): boolean {
    const value = own(this.values, name);
    if (![0, 1, false, true].includes(value as number)) this.fault(`${name} must be 0 or 1, not ${quote(value)}`);
    return Boolean(value);
  }

  series(name: string, hours: number): number[] {
    const values = this.list(name);
    if (values.length < hours) this.fault(`${name} has ${values.length} values for ${hours} hours`);
    return values.slice(0, hours).map((value, hour) => this.checked(`${name} of hour ${hour}`, value));
  }

  /** A list of objects, as pairs of two of their numbers. */
  points(name: string, x: string, y: string): [number, number][] {
    return this.list(name).map((point, index) => {
      const read = (key: string): number =>
        this.checked(`${key} of ${name} point ${index + 1}`, isRecord(point) ? own(point, key) : undefined);
      return [read(x), read(y)];
    });
  }

  /** The objects that a field holds by name. */
  entries(name: string): [string, JsonEntry][] {
    const { values } = new JsonEntry(own(this.values, name), name, this.findings);
    return Object.entries(values).map(([id, value]) => [id, new JsonEntry(value, `${name} "${id}"`, this.findings)]);
  }
}
