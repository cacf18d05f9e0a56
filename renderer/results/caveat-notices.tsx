import type { JSX } from "preact";
import { type Caveat, caveatsOf } from "../../presentation/caveats.js";
import type { ScenarioView } from "../../presentation/scenario-view.js";
import type { TableName } from "../../solver/case/schema.js";
import { jumpTo } from "../store/navigation.js";
import { Button } from "../ui/button.js";
import { Notice } from "../ui/notice.js";

const goTo = (label: string, table: TableName, field: string): JSX.Element => (
  <Button onClick={() => jumpTo({ table, row: 0, field })}>Go to the {label}</Button>
);

export function CaveatNotices({
  view,
  kinds,
  showSecurity,
}: {
  view: ScenarioView;
  kinds?: Caveat["kind"][];
  showSecurity?(): void;
}): JSX.Element {
  const actions: Record<Caveat["kind"], JSX.Element | undefined> = {
    costs: goTo("units", "generators", "costLinear"),
    flat: goTo("loads", "loads", "profile"),
    ratings: goTo("lines", "lines", "limitMw"),
    minimums: goTo("units", "generators", "committable"),
    security: showSecurity && <Button onClick={showSecurity}>Show the pairs</Button>,
    gap: undefined,
  };
  return (
    <>
      {caveatsOf(view)
        .filter(({ kind }) => kinds?.includes(kind) ?? true)
        .map(({ kind, tone, text }) => (
          <Notice key={kind} tone={tone} actions={actions[kind]}>
            {text}
          </Notice>
        ))}
    </>
  );
}
