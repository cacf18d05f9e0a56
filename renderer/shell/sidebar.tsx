import { ChevronDown, ChevronRight, CircleHelp, Ellipsis, Menu, Moon, Plus, Sun } from "lucide";
import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import type { CaseSummary, RunSummary } from "../../main/workbench/protocol.js";
import { showCase, showRun, showStart } from "../store/navigation.js";
import { hasResult } from "../store/runs.js";
import { useStore } from "../store/store.js";
import { moveFocus } from "../ui/arrow-keys.js";
import { IconButton } from "../ui/button.js";
import { Icon } from "../ui/icon.js";
import { MenuButton, type MenuItem, openMenu } from "../ui/menu.js";
import { caseMenu, deleteCase, renameCase } from "./case-actions.js";
import { MENUS, showHelp } from "./commands.js";
import { menuItems } from "./run-commands.js";
import { comparedRuns } from "./runs/compared-runs.js";
import { deleteRun, runMenu, showRunDetails, toggleCompared } from "./runs/run-menu.js";
import { formatMoment, policyAndMethod } from "./runs/run-names.js";
import { RunStateIcon, runFigure } from "./runs/run-state.js";
import { SidebarResizer } from "./sidebar-resizer.js";

const FILTER_FROM_ITEMS = 15;

interface ItemProps {
  name: string;
  title: string;
  isCurrent: boolean;
  /** Arrow keys reach the rest, so that 200 runs are not 400 presses of Tab. */
  isTabStop: boolean;
  menu(): MenuItem[];
  onClick(event: MouseEvent): unknown;
  onRename(): unknown;
  onDelete(): unknown;
  children: ComponentChildren;
}

function Item({
  name,
  title,
  isCurrent,
  isTabStop,
  menu,
  onClick,
  onRename,
  onDelete,
  children,
}: ItemProps): JSX.Element {
  const tabIndex = isTabStop ? 0 : -1;
  function onKeyDown({ key }: KeyboardEvent): void {
    if (key === "F2") onRename();
    if (key === "Delete") onDelete();
  }
  return (
    <div class="side-item">
      <button
        type="button"
        class="side-link"
        title={title}
        aria-current={isCurrent || undefined}
        tabIndex={tabIndex}
        onClick={onClick}
        onKeyDown={onKeyDown}
        onContextMenu={(event) => openMenu(event, menu())}
      >
        {children}
      </button>
      <MenuButton icon={Ellipsis} label={`More for ${name}`} tabIndex={tabIndex} items={menu} />
    </div>
  );
}

function RunItem({ run, isCurrent }: { run: RunSummary; isCurrent: boolean }): JSX.Element {
  const isOfOpenCase = useStore(({ open }) => open?.caseId === run.caseId);
  const choose = ({ ctrlKey, metaKey }: MouseEvent): unknown =>
    (ctrlKey || metaKey) && hasResult(run) && isOfOpenCase ? toggleCompared(run) : showRun(run);
  const title = [run.name, policyAndMethod(run.settings), formatMoment(run.createdAt), run.notes]
    .filter(Boolean)
    .join("\n");
  return (
    <li>
      <Item
        name={run.name}
        title={title}
        isCurrent={isCurrent}
        isTabStop={isCurrent}
        menu={() => runMenu(run)}
        onClick={choose}
        onRename={() => showRunDetails(run)}
        onDelete={() => deleteRun(run)}
      >
        <RunStateIcon state={run.state} />
        <span class="truncated spacer">{run.name}</span>
        <span class="side-figure">{runFigure(run)}</span>
      </Item>
    </li>
  );
}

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
  const currentIds = tab === "compare" ? comparedRuns({ runs, comparedIds, open }).map(({ id }) => id) : [runId];
  const matches = (text: string): boolean => text.toLowerCase().includes(filter);

  function caseItem(summary: CaseSummary, index: number): JSX.Element | undefined {
    const { id, name } = summary;
    const isOpen = id === open?.caseId;
    const ownRuns = runs.filter((run) => run.caseId === id).reverse();
    const found = filter ? ownRuns.filter((run) => matches(run.name) || matches(run.notes)) : [];
    if (!matches(name) && found.length === 0) return undefined;
    const shown = isOpen && found.length === 0 ? ownRuns : found;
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
          {ownRuns.length > 0 && <span class="side-figure">{ownRuns.length}</span>}
        </Item>
        {shown.length > 0 && (
          <ul class="side-runs" aria-label={`Runs of ${name}`}>
            {shown.map((run) => (
              <RunItem key={run.id} run={run} isCurrent={open !== undefined && currentIds.includes(run.id)} />
            ))}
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
