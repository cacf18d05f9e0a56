import { InputError } from "../../solver/case/problem.js";
import { positionOf } from "./decode-text.js";

const DEEPEST_NESTING = 100;
const SCALAR = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?(?![\w.])|(?:true|false|null)\b/y;
const HINTS: [RegExp, string][] = [
  [/^(?:\/[/*]|#)/, "JSON has no comments"],
  [/^['‘’“”„]/, 'text goes in straight double quotes (")'],
  [/^-?(?:NaN|Inf)/i, "leave the field out to mean no limit"],
  [/^(?:True|False|None|TRUE|FALSE)/, "JSON spells them true, false and null"],
];

/** Walks JSON to say where it is wrong, which `JSON.parse` does not do alike on every version of Node. */
class FaultFinder {
  private at = 0;

  constructor(
    private readonly text: string,
    private readonly source: string,
  ) {}

  check(): void {
    this.value(0);
    if (this.next() !== undefined) this.expected("the end of the file");
  }

  private fail(message: string, offset = this.at): never {
    const { line, column } = positionOf(this.text, offset);
    throw new InputError(`${this.source}, line ${line}, column ${column}: ${message}.`);
  }

  private expected(what: string): never {
    const rest = this.text.slice(this.at, this.at + 20);
    if (rest === "") this.fail(`the file ends where ${what} should follow, so it may have been cut off`);
    const hint = HINTS.find(([pattern]) => pattern.test(rest))?.[1];
    const found = /^\s/.test(rest) ? "an unusual space" : JSON.stringify(rest.split(/\s/)[0]);
    this.fail(`this is not valid JSON: expected ${what}, but found ${found}${hint ? ` (${hint})` : ""}`);
  }

  private next(): string | undefined {
    while (this.at < this.text.length && " \t\r\n".includes(this.text[this.at])) this.at++;
    return this.text[this.at];
  }

  private string(): string {
    const start = this.at;
    for (this.at++; this.text[this.at] !== '"'; this.at += this.text[this.at] === "\\" ? 2 : 1)
      if (this.at >= this.text.length || "\r\n".includes(this.text[this.at]))
        this.fail("this text has no closing quote on its line", start);
    try {
      return JSON.parse(this.text.slice(start, ++this.at));
    } catch {
      this.fail("this text holds a tab, a control character or a lone backslash: write \\t or \\\\", start);
    }
  }

  private key(keys: Set<string>): void {
    if (this.next() !== '"') this.expected("a name in double quotes");
    const start = this.at;
    const key = this.string();
    if (keys.has(key)) this.fail(`duplicate key ${JSON.stringify(key)}: keep one of the two`, start);
    keys.add(key);
    if (this.next() !== ":") this.expected("a colon");
    this.at++;
  }

  private members(closer: "}" | "]", depth: number): void {
    if (depth > DEEPEST_NESTING) this.fail("brackets are nested too deeply");
    const keys = new Set<string>();
    this.at++;
    while (this.next() !== closer) {
      if (closer === "}") this.key(keys);
      this.value(depth + 1);
      if (this.next() === closer) break;
      if (this.next() !== ",") this.expected(`a comma or ${closer}`);
      const comma = this.at++;
      if (this.next() === closer) this.fail(`this is not valid JSON: remove the comma before ${closer}`, comma);
    }
    this.at++;
  }

  private value(depth: number): void {
    const first = this.next();
    SCALAR.lastIndex = this.at;
    if (first === "{" || first === "[") this.members(first === "{" ? "}" : "]", depth);
    else if (first === '"') this.string();
    else if (SCALAR.test(this.text)) this.at = SCALAR.lastIndex;
    else this.expected("a value");
  }
}

function countKeys(value: unknown, depth = 0): number {
  if (typeof value !== "object" || value === null) return 0;
  if (depth > DEEPEST_NESTING) return Number.NaN;
  const members = Array.isArray(value) ? value : Object.values(value);
  let count = members === value ? 0 : members.length;
  for (let k = 0; k < members.length; k++)
    if (typeof members[k] === "object") count += countKeys(members[k], depth + 1);
  return count;
}

/** Never less than the number of keys in the text, and seldom more. */
function countKeyEnds(text: string): number {
  const keyEnd = /"\s*:/g;
  let count = 0;
  while (keyEnd.test(text)) count++;
  return count;
}

/** Parses JSON, and refuses a repeated key, which `JSON.parse` would let overwrite the first without a word. */
export function parseJson(text: string, source: string): unknown {
  if (!/\S/.test(text)) throw new InputError(`${source} is empty.`);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    new FaultFinder(text, source).check();
    throw new InputError(`${source} is not valid JSON: ${(error as Error).message}`);
  }
  if (countKeys(value) !== countKeyEnds(text)) new FaultFinder(text, source).check();
  return value;
}
