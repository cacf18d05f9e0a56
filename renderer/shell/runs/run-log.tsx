import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { LogLine, RunSummary } from "../../../main/workbench/protocol.js";
import { api } from "../../store/client.js";
import { reportError } from "../../store/toasts.js";

const clock = new Intl.DateTimeFormat("en-GB", {
  hour: "2-digit",
  minute: "2-digit",
  second: "2-digit",
  fractionalSecondDigits: 1,
});

export function useRunLog({ id, state }: RunSummary): LogLine[] | undefined {
  const [log, setLog] = useState<{ id: number; lines: LogLine[] }>();
  useEffect(() => void api("runs.log", { runId: id }).then((lines) => setLog({ id, lines }), reportError), [id, state]);
  return log?.id === id ? log.lines : undefined;
}

export function RunLog({ lines }: { lines?: LogLine[] }): JSX.Element {
  const text = lines?.map(({ at, text }) => `${clock.format(at)}  ${text}`).join("\n");
  const element = useRef<HTMLPreElement>(null);
  // Why a run ended stands last.
  useEffect(() => void element.current?.scrollTo({ top: element.current.scrollHeight }), [text]);
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a long log must scroll by keyboard
    <pre ref={element} class="run-log" role="log" aria-label="Log" tabIndex={0}>
      {text === "" ? "Nothing was logged." : text}
    </pre>
  );
}
