import type { ChildProcess } from "node:child_process";

const KEPT_ERROR_CHARACTERS = 20_000;

export interface Exit {
  code: number | null;
  signal: NodeJS.Signals | null;
  /** The end of its standard error. */
  errorText: string;
}

export function exitOf(child: ChildProcess): Promise<Exit> {
  let errorText = "";
  child.stderr?.on("data", (chunk) => {
    errorText = `${errorText}${chunk}`.slice(-KEPT_ERROR_CHARACTERS);
  });
  return new Promise((resolve) => {
    child.on("error", (error) => resolve({ code: null, signal: null, errorText: error.message }));
    child.on("close", (code, signal) => resolve({ code, signal, errorText }));
  });
}

/** The first line of standard error that matches `telling`, or else the last one, or else how the child ended. */
export function causeOf({ code, signal, errorText }: Exit, telling = /^\w*Error\b|FATAL|error while loading/): string {
  const lines = errorText
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean);
  return (
    lines.find((line) => telling.test(line)) ?? lines.at(-1) ?? (signal ? `signal ${signal}` : `exit code ${code}`)
  );
}
