import { ChevronDown, ChevronRight, CircleHelp, Menu, Moon, Plus, Sun } from "lucide";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { CaseSummary } from "../../main/workbench/protocol.js";
import { showCase, showStart } from "../store/navigation.js";
import { useStore } from "../store/store.js";
import { runsOfStudy } from "../store/studies.js";
import { moveFocus } from "../ui/arrow-keys.js";
import { IconButton } from "../ui/button.js";
import { Icon } from "../ui/icon.js";
import { MenuButton } from "../ui/menu.js";
import { caseMenu, deleteCase, renameCase } from "./case-actions.js";
import { MENUS, showHelp } from "./commands.js";
import { menuItems } from "./run-commands.js";
import { comparedRuns } from "./runs/compared-runs.js";
import { Item, RunItem, StudyItem } from "./sidebar-items.js";
import { SidebarResizer } from "./sidebar-resizer.js";

const FILTER_FROM_ITEMS = 15;

function CaseList({ filter }: { filter: string }): JSX.Element {
  const [cases, runs, open] = [
    useStore((state) => state.cases),
    useStore((state) => state.runs),
    useStore((state) => state.open),
  ];
  const [tab, runId, comparedIds] = [
    useStore((state) => state.tab),
    useStore((state) => state.runId),
    useStore((state) => state.comparedIds),
  ];
  const [studies, studyId] = [useStore((state) => state.studies), useStore((state) => state.studyId)];
  const inView =
    tab === "compare" ? comparedRuns({ runs, comparedIds, open, studies, studyId }).map(({ id }) => id) : [runId];
  const currentIds = open ? inView : [];
  const matches = (text: string): boolean => text.toLowerCase().includes(filter);

  function caseItem(summary: CaseSummary, index: number): JSX.Element | undefined {
    const { id, name } = summary;
    const isOpen = id === open?.caseId;
    const ownRuns = runs.filter((run) => run.caseId === id);
    const ownStudies = studies.filter((study) => study.caseId === id);
    const own = [...ownRuns.filter((run) => run.studyId === undefined), ...ownStudies];
    const found = filter
      ? [...ownRuns, ...ownStudies].filter(({ name, notes }) => matches(name) || matches(notes))
      : [];
    if (!matches(name) && found.length === 0) return undefined;
    const shown = (isOpen && found.length === 0 ? own : found).sort((a, b) => b.createdAt - a.createdAt || b.id - a.id);
    return (
      <li key={id}>
        <Item
          name={name}
          title={name}
          isCurrent={isOpen}
          isTabStop={isOpen || index === 0 || filter !== ""}
          menu={() => caseMenu(summary)}
          onClick={() => showCase(id, open ? {} : { tab: "data" })}
          onRename={() => renameCase(summary)}
          onDelete={() => deleteCase(summary)}
        >
          <Icon icon={isOpen || shown.length > 0 ? ChevronDown : ChevronRight} size={14} />
          <span class="truncated spacer">{name}</span>
          {own.length > 0 && <span class="side-figure">{own.length}</span>}
        </Item>
        {shown.length > 0 && (
          <ul class="side-runs" aria-label={`Runs of ${name}`}>
            {shown.map((item) =>
              "definition" in item ? (
                <StudyItem
                  key={`study ${item.id}`}
                  study={item}
                  runs={runsOfStudy(ownRuns, item.id)}
                  isCurrent={isOpen && tab === "compare" && studyId === item.id}
                  currentIds={currentIds}
                />
              ) : (
                <RunItem key={item.id} run={item} isCurrent={currentIds.includes(item.id)} />
              ),
            )}
          </ul>
        )}
      </li>
    );
  }

  const items = cases.map(caseItem).filter(Boolean);
  if (items.length === 0)
    return (
      <p class="side-cases side-hint">
        {filter ? "No case or run matches." : "Your cases and their runs will be listed here."}
      </p>
    );
  return (
    <ul class="side-cases" onKeyDown={(event) => moveFocus(event, ".side-link", "vertical")}>
      {items}
    </ul>
  );
}

export function Sidebar(): JSX.Element {
  const isLong = useStore(({ cases, runs }) => cases.length + runs.length >= FILTER_FROM_ITEMS);
  const isDark = useStore(({ theme }) => theme === "dark");
  const [filter, setFilter] = useState("");
  return (
    <nav class="sidebar" aria-label="Cases and runs">
      <div class="side-head row">
        <button type="button" class="brand spacer" title="Start screen" onClick={showStart}>
          <img src="icon.svg" alt="" width={20} height={20} />
          GridFleet
        </button>
        <MenuButton icon={Menu} label="Menu" items={() => menuItems(MENUS.File)} />
      </div>
      <div class="side-title row">
        <span class="spacer">Cases</span>
        <MenuButton
          icon={Plus}
          label="Add a case"
          items={() => menuItems(MENUS.File.slice(0, MENUS.File.indexOf("separator")))}
        />
      </div>
      {isLong && (
        <input
          type="search"
          aria-label="Find a case or run"
          placeholder="Find a case or run"
          value={filter}
          onInput={({ currentTarget }) => setFilter(currentTarget.value)}
        />
      )}
      <CaseList filter={isLong ? filter.trim().toLowerCase() : ""} />
      <div class="side-foot row">
        <IconButton icon={CircleHelp} label="Help (F1)" onClick={() => showHelp("guide")} />
        <MenuButton
          icon={isDark ? Moon : Sun}
          label="Theme"
          items={() => menuItems(MENUS.View.slice(MENUS.View.indexOf("separator") + 1))}
        />
      </div>
      <SidebarResizer />
    </nav>
  );
}
