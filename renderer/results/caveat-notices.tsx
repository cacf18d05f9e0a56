import type { JSX } from "preact";
import { type Caveat, caveatsOf } from "../../presentation/caveats.js";
import type { ScenarioView } from "../../presentation/scenario-view.js";
import { jumpTo } from "../store/navigation.js";
import { Button } from "../ui/button.js";
import { Notice } from "../ui/notice.js";

const toUnits = (field: string): JSX.Element => (
  <Button onClick={() => jumpTo({ table: "generators", row: 0, field })}>Go to the units</Button>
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
    costs: toUnits("costLinear"),
    minimums: toUnits("committable"),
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
