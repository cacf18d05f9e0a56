import { InputError } from "../../../solver/case/problem.js";

const SPACE = /(?:[^\S\n]+|\.\.\..*\n?|[%#].*)/y;

/** Empties the lines of `%{ … %}` comments, which may nest, and keeps the line numbers. */
function withoutBlockComments(text: string): string {
  if (!/[%#]\{/.test(text)) return text;
  let depth = 0;
  const blankIfInside = (line: string): string => {
    if (/^\s*[%#]\{\s*$/.test(line)) depth++;
    const inside = depth > 0;
    if (inside && /^\s*[%#]\}\s*$/.test(line)) depth--;
    return inside ? "" : line;
  };
  return text.split("\n").map(blankIfInside).join("\n");
}

/** A place in the text of a MATLAB file. */
export class Cursor {
  private readonly text: string;
  private at = 0;
  private counted = 0;
  private linesBefore = 0;

  constructor(
    text: string,
    private readonly source: string,
  ) {
    this.text = withoutBlockComments(text.replace(/\r+\n?/g, "\n").replace(/[\u2028\u2029]/g, " "));
  }

  get line(): number {
    for (; this.counted < this.at; this.counted++) if (this.text[this.counted] === "\n") this.linesBefore++;
    return this.linesBefore + 1;
  }

  get atEnd(): boolean {
    return this.at >= this.text.length;
  }

  /** Whether a sticky pattern matches here. */
  sees(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    return pattern.test(this.text);
  }

  peek(pattern: RegExp): string | undefined {
    return this.sees(pattern) ? this.text.slice(this.at, pattern.lastIndex) : undefined;
  }

  /** Moves past a match of a sticky pattern, and returns its text. */
  take(pattern: RegExp): string | undefined {
    const text = this.peek(pattern);
    this.at += text?.length ?? 0;
    return text;
  }

  /** Passes spaces, comments and `...`, but not the end of a line. */
  skipSpace(): void {
    while (this.sees(SPACE)) this.at = SPACE.lastIndex;
  }

  takeAfterSpace(pattern: RegExp): string | undefined {
    this.skipSpace();
    return this.take(pattern);
  }

  get followsSpace(): boolean {
    return /\s/.test(this.text[this.at - 1] ?? "");
  }

  fail(message: string, line = this.line): never {
    throw new InputError(`${this.source}, line ${line}: ${message}.`);
  }

  /** Refuses code whose effect on the tables cannot be known without running it. */
  refuse(): never {
    if (this.atEnd) this.fail("the file ends in the middle of a statement, so it may have been cut off");
    const start = this.text.lastIndexOf("\n", Math.max(0, this.at - 1)) + 1;
    const [code] = this.text.slice(start, start + 70).split("\n");
    this.fail(
      `cannot read "${code.trim().replace(/\s+/g, " ")}". GridFleet reads tables and arithmetic on them, and runs no ` +
        "code. If this line is right, load the case in MATPOWER and write it out with savecase",
    );
  }
}
