import { FlaskConical, Play, Redo2, SlidersHorizontal, Undo2 } from "lucide";
import type { JSX } from "preact";
import { redo, undo } from "../store/editing.js";
import { showTab } from "../store/navigation.js";
import { type OpenCase, type Tab, useStore } from "../store/store.js";
import { moveFocus } from "../ui/arrow-keys.js";
import { Button, IconButton } from "../ui/button.js";
import { MenuButton } from "../ui/menu.js";
import { TAB_LABELS } from "./commands.js";
import { rememberedSettings } from "./runs/remembered-settings.js";
import { policyAndMethod } from "./runs/run-names.js";
import { solveNow, solveWithOptions } from "./runs/solving.js";
import { STUDIES } from "./studies/study-commands.js";

export function CaseHeader({ open: { draft, study, undoLabel, redoLabel } }: { open: OpenCase }): JSX.Element {
  const current = useStore(({ tab }) => tab);
  const settings = useStore(() => policyAndMethod(rememberedSettings(study)));
  return (
    <header class="case-header">
      <h1 class="truncated" title={draft.name}>
        {draft.name}
      </h1>
      <div
        class="tabs"
        role="tablist"
        aria-label="Views"
        onKeyDown={(event) => moveFocus(event, "button", "horizontal")?.click()}
      >
        {(Object.entries(TAB_LABELS) as [Tab, string][]).map(([tab, label]) => (
          <button
            key={tab}
            id={`tab-${tab}`}
            type="button"
            role="tab"
            aria-selected={tab === current}
            aria-controls="tab-panel"
            tabIndex={tab === current ? 0 : -1}
            onClick={() => showTab(tab)}
          >
            {label}
          </button>
        ))}
      </div>
      <div class="header-actions row">
        <IconButton
          icon={Undo2}
          label="Undo"
          title={undoLabel ? `Undo: ${undoLabel}` : "Nothing to undo"}
          disabled={!undoLabel}
          onClick={undo}
        />
        <IconButton
          icon={Redo2}
          label="Redo"
          title={redoLabel ? `Redo: ${redoLabel}` : "Nothing to redo"}
          disabled={!redoLabel}
          onClick={redo}
        />
        <MenuButton icon={FlaskConical} items={STUDIES}>
          Studies
        </MenuButton>
        <div class="split-button">
          <Button variant="primary" icon={Play} title={`${settings} (F9)`} onClick={solveNow}>
            Solve
          </Button>
          <IconButton
            variant="primary"
            icon={SlidersHorizontal}
            label="Solve with options…"
            onClick={solveWithOptions}
          />
        </div>
      </div>
    </header>
  );
}
