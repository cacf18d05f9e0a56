import type { Result } from "../../solver/case/result.js";
import { STEPS_PER_UNIT } from "../../solver/network/power-flow.js";

const CHUNK_BYTES = 1 << 20;
/** More than the longest number and its comma. */
const NUMBER_BYTES = 32;
const [ZERO, MINUS, POINT, COMMA] = Buffer.from("0-.,");

/** Writes a whole number of millionths digit by digit, which is several times faster than the general conversion. */
function writeNumber(bytes: Buffer, start: number, value: number): number {
  const steps = Math.floor(Math.abs(value) * STEPS_PER_UNIT + 0.5);
  if (!(steps < 1e15 && steps / STEPS_PER_UNIT === Math.abs(value)))
    return start + bytes.write(JSON.stringify(value), start);
  let at = start;
  if (value < 0) bytes[at++] = MINUS;
  const whole = Math.abs(value) | 0;
  let fraction = (steps - whole * STEPS_PER_UNIT) | 0;
  for (let power = 10; power <= whole; power *= 10) at++;
  for (let k = at++, rest = whole; k >= start + Number(value < 0); k--, rest = (rest / 10) | 0)
    bytes[k] = ZERO + (rest % 10);
  if (fraction === 0) return at;
  bytes[at] = POINT;
  for (let k = at + 6; k > at; k--, fraction = (fraction / 10) | 0) bytes[k] = ZERO + (fraction % 10);
  for (at += 7; bytes[at - 1] === ZERO; ) at--;
  return at;
}

class JsonWriter {
  private readonly chunks: Buffer[] = [];
  private bytes = Buffer.allocUnsafe(CHUNK_BYTES);
  private length = 0;

  value(value: unknown): void {
    if (typeof value !== "object" || value === null) this.text(JSON.stringify(value));
    else if (!Array.isArray(value)) this.record(value);
    else if (typeof value[0] === "number") this.series(value);
    else this.text(JSON.stringify(value));
  }

  finish(): Buffer[] {
    this.text("\n");
    return [...this.chunks, this.bytes.subarray(0, this.length)];
  }

  private record(record: object): void {
    let separator = "{";
    for (const [key, member] of Object.entries(record)) {
      if (member === undefined) continue;
      this.text(`${separator}${JSON.stringify(key)}:`);
      this.value(member);
      separator = ",\n";
    }
    this.text(separator === "{" ? "{}" : "}");
  }

  private series(values: number[]): void {
    this.text("[");
    this.reserve(NUMBER_BYTES * values.length);
    const { bytes } = this;
    let at = this.length;
    for (let k = 0; k < values.length; k++) {
      at = writeNumber(bytes, at, values[k]);
      bytes[at++] = COMMA;
    }
    this.length = at - 1;
    this.text("]");
  }

  private text(text: string): void {
    this.reserve(3 * text.length);
    this.length += this.bytes.write(text, this.length);
  }

  private reserve(room: number): void {
    if (this.length + room <= this.bytes.length) return;
    this.chunks.push(this.bytes.subarray(0, this.length));
    this.bytes = Buffer.allocUnsafe(Math.max(CHUNK_BYTES, room));
    this.length = 0;
  }
}

/** A result file, in pieces: a large one is longer than a string can be. Each series has a line of its own. */
export function resultFileParts(result: Result): Uint8Array[] {
  const writer = new JsonWriter();
  writer.value(result);
  return writer.finish();
}
