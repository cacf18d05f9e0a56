import type { Result } from "../../solver/case/result.js";

const CHUNK_BYTES = 1 << 20;
/** More than the longest number and its comma. */
const NUMBER_BYTES = 32;
const [ZERO, MINUS, POINT, COMMA, QUOTE, BACKSLASH, SPACE, TILDE] = Buffer.from('0-.,"\\ ~');
const DECIMALS = 9;
const STEPS_PER_UNIT = 10 ** DECIMALS;

/** Writes a whole number of billionths digit by digit, which is several times faster than the general conversion. */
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
  let decimals = DECIMALS;
  for (; fraction % 1000 === 0; decimals -= 3) fraction = (fraction / 1000) | 0;
  for (; fraction % 10 === 0; decimals--) fraction = (fraction / 10) | 0;
  bytes[at] = POINT;
  for (let k = at + decimals; k > at; k--, fraction = (fraction / 10) | 0) bytes[k] = ZERO + (fraction % 10);
  return at + decimals + 1;
}

/** Whether JSON writes a text as it is, in one byte for each character. */
function isPlain(text: string): boolean {
  for (let k = 0; k < text.length; k++) {
    const code = text.charCodeAt(k);
    if (code < SPACE || code > TILDE || code === QUOTE || code === BACKSLASH) return false;
  }
  return true;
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
    for (const key of Object.keys(record)) {
      const member = (record as Record<string, unknown>)[key];
      if (member === undefined) continue;
      this.ascii(separator);
      this.key(key);
      this.value(member);
      separator = ",\n";
    }
    this.ascii(separator === "{" ? "{}" : "}");
  }

  private series(values: number[]): void {
    this.ascii("[");
    this.reserve(NUMBER_BYTES * values.length);
    const { bytes } = this;
    let at = this.length;
    for (let k = 0; k < values.length; k++) {
      at = writeNumber(bytes, at, values[k]);
      bytes[at++] = COMMA;
    }
    this.length = at - 1;
    this.ascii("]");
  }

  private key(key: string): void {
    if (isPlain(key)) {
      this.ascii('"');
      this.ascii(key);
      this.ascii('":');
    } else this.text(`${JSON.stringify(key)}:`);
  }

  /** For a short text, this is quicker than a call to the encoder. */
  private ascii(text: string): void {
    this.reserve(text.length);
    for (let k = 0; k < text.length; k++) this.bytes[this.length++] = text.charCodeAt(k);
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
