import { isUtf8 } from "node:buffer";
import { InputError } from "../../solver/case/problem.js";
import { decodeWindows1252, guessLegacyText } from "./legacy-text.js";

export type Warn = (message: string) => void;

const BYTE_ORDER_MARKS: [encoding: string, mark: number[]][] = [
  ["utf-8", [0xef, 0xbb, 0xbf]],
  ["utf-32le", [0xff, 0xfe, 0, 0]],
  ["utf-32be", [0, 0, 0xfe, 0xff]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
];

/** Without a mark, UTF-16 shows itself by the zero in each ASCII character. */
function unmarkedUtf16(bytes: Buffer): string | undefined {
  const start = bytes.subarray(0, 400);
  const zeros = [0, 1].map((parity) => start.filter((byte, k) => byte === 0 && k % 2 === parity).length);
  if (Math.max(...zeros) <= start.length / 4) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

function decodeAs(encoding: string, bytes: Buffer, source: string): string {
  if (encoding.startsWith("utf-32")) throw new InputError(`${source} is in UTF-32. Save it as UTF-8.`);
  try {
    const decoder = new TextDecoder(encoding.replace(/^cp-?932$/i, "shift_jis"), { fatal: true });
    return decoder.encoding === "windows-1252" ? decodeWindows1252(bytes) : decoder.decode(bytes);
  } catch (error) {
    if (error instanceof RangeError)
      throw new InputError(`Unknown encoding "${encoding}". Use a name such as utf-8, windows-1250 or shift_jis.`);
    throw new InputError(`${source} is not valid ${encoding} text: it is damaged, or in another encoding.`);
  }
}

function decodeLegacy(bytes: Buffer, source: string, warn: Warn): string {
  const { text, encoding } = guessLegacyText(bytes);
  const first = text.search(/\P{ASCII}/u);
  const { line, column } = positionOf(text, first);
  const [excerpt] = text.slice(first - Math.min(15, column - 1), first + 25).split(/[\r\n]/);
  warn(
    `${source} is not UTF-8, and was read as ${encoding}: line ${line} has "${excerpt.trim()}". If that looks wrong, save it as UTF-8, or import it with its encoding set (--encoding).`,
  );
  return text;
}

/** Turns a text file into text, however it was saved. `encoding` is for files that do not mark their own. */
export function decodeText(content: Uint8Array, source: string, warn: Warn, encoding?: string): string {
  const whole = Buffer.from(content.buffer, content.byteOffset, content.byteLength);
  const [marked, mark = []] = BYTE_ORDER_MARKS.find(([, bytes]) => bytes.every((byte, k) => whole[k] === byte)) ?? [];
  const bytes = whole.subarray(mark.length);
  const known = marked ?? encoding ?? unmarkedUtf16(bytes) ?? "utf-8";
  let text: string;
  if (known !== "utf-8") text = decodeAs(known, bytes, source);
  else text = isUtf8(bytes) ? bytes.toString("utf8") : decodeLegacy(bytes, source, warn);
  // Tools that add a mark without looking leave two, and DOS ended a file with Ctrl-Z.
  if (text.startsWith("\ufeff")) text = text.slice(1);
  return text.endsWith("\x1a") ? text.slice(0, -1) : text;
}

/** Line and column of an offset in a text, both from 1. */
export function positionOf(text: string, offset: number): { line: number; column: number } {
  const lines = text.slice(0, offset).split(/\r\n|\r|\n/);
  return { line: lines.length, column: lines[lines.length - 1].length + 1 };
}
