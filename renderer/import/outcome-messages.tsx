import type { JSX } from "preact";
import type { ImportOutcome } from "../../main/formats/import-types.js";
import { formatCount } from "../../presentation/format.js";
import { Notice, type NoticeProps } from "../ui/notice.js";

const MOST_SHOWN = 30;

/** Messages name a setting in words and then its flag, which only the command line has. */
const withoutFlags = (message: string): string => message.replace(/ \(--[a-z][^)]*\)/g, "");

function Messages({
  tone,
  title,
  lines,
}: {
  tone: NoticeProps["tone"];
  title: string;
  lines: string[];
}): JSX.Element | null {
  if (lines.length === 0) return null;
  return (
    <Notice tone={tone}>
      <strong>{title}</strong>
      <ul>
        {lines.slice(0, MOST_SHOWN).map((line, index) => (
          <li key={index}>{withoutFlags(line)}</li>
        ))}
        {lines.length > MOST_SHOWN && <li>and {lines.length - MOST_SHOWN} more</li>}
      </ul>
    </Notice>
  );
}

export function OutcomeMessages({ outcome }: { outcome: ImportOutcome }): JSX.Element {
  const { error, problems, warnings, changes } = outcome;
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
    <section class="import-messages" aria-label="What the import will do" tabIndex={0}>
      <Messages tone="danger" title="This cannot be imported yet" lines={error?.split(/\n\s*/) ?? []} />
      <Messages
        tone="danger"
        title={`${formatCount(problems.length, "problem")} to mend in the case before it can be solved`}
        lines={problems}
      />
      <Messages tone="warning" title={formatCount(warnings.length, "warning")} lines={warnings} />
      <Messages tone="success" title="What you will get" lines={changes} />
    </section>
  );
}
