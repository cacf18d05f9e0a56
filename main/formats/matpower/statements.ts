import { CONSTANTS, INDEX_FUNCTIONS } from "./columns.js";
import { Cursor } from "./cursor.js";
import { ExpressionReader, NAME, TEXT } from "./expression.js";
import { assigned, type Matrix, MatrixError, numbersOf, scalar, sizeOf } from "./matrix.js";

export interface MatpowerFile {
  functionName?: string;
  /** The fields that a case is made from, as they stand when the file ends. */
  fields: Map<string, Matrix>;
  /** The names of the other fields that hold something. */
  otherFields: string[];
}

const USED_FIELDS = ["version", "baseMVA", "bus", "gen", "branch", "gencost", "bus_name", "gen_name"];
const STATEMENT_END = /[;,\n]|$/y;
const BLOCK_START = /^(?:if|for|parfor|while|switch|try)$/;
const BLOCK_END = /^end(?:if|for|while|switch|_try_catch)?$/;

/** Follows a file's assignments in order. A statement that might change a table in any other way is refused. */
class StatementReader {
  private readonly expressions: ExpressionReader;
  private readonly otherFields = new Set<string>();
  private functionName?: string;
  /** What comes before a field's name: `mpc.`, or nothing in a version 1 file. */
  private prefix = "mpc.";
  private openIfs = 0;

  constructor(
    private readonly cursor: Cursor,
    private readonly usedFields: Set<string>,
  ) {
    this.expressions = new ExpressionReader(cursor);
  }

  read(): MatpowerFile {
    try {
      while (this.toNextStatement() && this.statement());
    } catch (error) {
      if (error instanceof MatrixError) this.cursor.fail(error.message);
      throw error;
    }
    const fields = new Map<string, Matrix>();
    for (const name of this.usedFields) {
      const value = this.expressions.variables.get(this.prefix + name);
      if (value) fields.set(name, value);
    }
    return { functionName: this.functionName, fields, otherFields: [...this.otherFields] };
  }

  private toNextStatement(): boolean {
    while (this.cursor.takeAfterSpace(/[;,\n]/y));
    return !this.cursor.atEnd;
  }

  /** Returns false where the case's function ends. */
  private statement(): boolean {
    const { cursor } = this;
    if (cursor.take(/\[/y)) this.indexNames();
    else {
      const word = cursor.take(NAME) ?? cursor.refuse();
      if (word === "function") return this.header();
      if (word === "return" || word === "endfunction") return false;
      if (BLOCK_END.test(word)) return this.openIfs-- > 0;
      if (word === "if") return this.branch();
      if (word === "else" || word === "elseif") return this.skipBranch(false);
      if (word === "define_constants") this.define(CONSTANTS);
      else if (word === "disp" || word === "fprintf" || word === "clc") this.skipStatement();
      else if (word === "clear" && this.expressions.variables.size === 0) this.skipStatement();
      else this.assignment(word);
    }
    if (cursor.takeAfterSpace(STATEMENT_END) === undefined) cursor.refuse();
    return true;
  }

  private header(): boolean {
    if (this.functionName !== undefined || this.expressions.variables.size > 0) return false;
    const outputs = this.cursor.take(/[^=\n]*=/y)?.match(/\w+/g) ?? this.cursor.refuse();
    this.prefix = outputs.length === 1 ? `${outputs[0]}.` : "";
    this.functionName = this.cursor.takeAfterSpace(/[\w-]+/y) ?? this.cursor.refuse();
    this.skipStatement();
    return true;
  }

  private define(constants: Iterable<[string, number]>): void {
    for (const [name, value] of constants) this.expressions.variables.set(name, scalar(value));
  }

  /** `[PQ, PV, …] = idx_bus` gives values by position, whatever the names are. */
  private indexNames(): void {
    const { cursor } = this;
    const names: string[] = [];
    while (!cursor.takeAfterSpace(/\]/y)) if (!cursor.take(/,/y)) names.push(cursor.take(/\w+|~/y) ?? cursor.refuse());
    const values = cursor.takeAfterSpace(/=/y) && INDEX_FUNCTIONS.get(cursor.takeAfterSpace(NAME) ?? "");
    if (!values || names.length > values.length) return void cursor.refuse();
    cursor.take(/\(\)/y);
    this.define(names.map((name, index) => [name, values[index][1]]));
  }

  private assignment(name: string): void {
    const { cursor, expressions } = this;
    if (this.prefix === `${name}.`) {
      if (expressions.variables.size > 0 || !cursor.takeAfterSpace(/=\s*struct(?:\(\))?/y)) cursor.refuse();
      return;
    }
    const [field] = name.slice(this.prefix.length).split(".");
    if (this.prefix !== "" && name.startsWith(this.prefix) && !this.usedFields.has(field)) {
      if (!cursor.sees(/\s*=\s*[[{]\s*[\]}]/y)) this.otherFields.add(field);
      this.skipStatement();
      return;
    }
    const before = cursor.takeAfterSpace(/\(/y) ? (expressions.variables.get(name) ?? cursor.refuse()) : undefined;
    const subscripts = before && expressions.subscripts(before);
    if (!cursor.takeAfterSpace(/=(?!=)/y)) cursor.refuse();
    expressions.padsShortRows = field === "gencost";
    const value = expressions.expression();
    expressions.spend(before ? sizeOf(before) : 0);
    expressions.variables.set(name, before && subscripts ? assigned(before, subscripts, value) : value);
  }

  /** Enters the first branch of an `if` whose condition, a plain number, holds. */
  private branch(): boolean {
    const condition = numbersOf(this.expressions.expression());
    if (this.cursor.takeAfterSpace(STATEMENT_END) === undefined) this.cursor.refuse();
    this.openIfs++;
    return (condition.length > 0 && !condition.includes(0)) || this.skipBranch(true);
  }

  private skipBranch(mayEnterNext: boolean): boolean {
    const { cursor } = this;
    const { line } = cursor;
    for (let depth = 0; depth >= 0; ) {
      if (!this.toNextStatement()) cursor.fail('this "if" has no "end"', line);
      const word = cursor.take(NAME) ?? "";
      if (depth === 0 && mayEnterNext && word === "else") return true;
      if (depth === 0 && mayEnterNext && word === "elseif") {
        this.openIfs--;
        return this.branch();
      }
      if (BLOCK_START.test(word)) depth++;
      if (BLOCK_END.test(word)) depth--;
      if (word !== "else" && word !== "try") this.skipStatement();
    }
    this.openIfs--;
    return true;
  }

  private skipStatement(): void {
    const { cursor } = this;
    const { line } = cursor;
    for (let depth = 0; ; ) {
      cursor.skipSpace();
      if (depth === 0 && cursor.sees(STATEMENT_END)) return;
      if (cursor.atEnd) cursor.fail("this statement has no closing bracket, so the file may have been cut off", line);
      if (cursor.take(/[[({]/y)) depth++;
      else if (cursor.take(/[\])}]/y)) depth = Math.max(0, depth - 1);
      // A quote straight after a value transposes it, and starts no text.
      else if (!cursor.take(/(?<=[\w\])}.])'/y) && !cursor.take(TEXT)) cursor.take(/\w+|./sy);
    }
  }
}

/** A field that is not used is passed over, whatever code fills it. */
export function readStatements(text: string, source: string, moreFields: string[] = []): MatpowerFile {
  return new StatementReader(new Cursor(text, source), new Set([...USED_FIELDS, ...moreFields])).read();
}
