import { Ellipsis, FlaskConical } from "lucide";
import type { ComponentChildren, JSX } from "preact";
import type { RunSummary, StoredStudy } from "../../main/workbench/protocol.js";
import { showRun, showStudy } from "../store/navigation.js";
import { hasResult } from "../store/runs.js";
import { useStore } from "../store/store.js";
import { Icon } from "../ui/icon.js";
import { MenuButton, type MenuItem, openMenu } from "../ui/menu.js";
import { deleteRun, runMenu, showRunDetails, toggleCompared } from "./runs/run-menu.js";
import { formatMoment, policyAndMethod } from "./runs/run-names.js";
import { RunStateIcon, runFigure } from "./runs/run-state.js";
import { askStudyName, deleteStudy, studyMenu } from "./studies/study-menu.js";

/** A study with more runs shows them only while one of them is in view. Its own view lists them all. */
const MOST_ALWAYS_LISTED = 3;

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

export function Item({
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

export function RunItem({ run, isCurrent }: { run: RunSummary; isCurrent: boolean }): JSX.Element {
  const isOfOpenCase = useStore(({ open }) => open?.caseId === run.caseId);
  const choose = ({ ctrlKey, metaKey }: MouseEvent): unknown =>
    (ctrlKey || metaKey) && hasResult(run) && isOfOpenCase ? toggleCompared(run) : showRun(run);
  const title = [run.name, policyAndMethod(run.settings), formatMoment(run.createdAt), run.notes]
    .filter(Boolean)
    .join("\n");
  return (
    <li class="side-run">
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

interface StudyItemProps {
  study: StoredStudy;
  runs: RunSummary[];
  isCurrent: boolean;
  currentIds: (number | undefined)[];
}

export function StudyItem({ study, runs, isCurrent, currentIds }: StudyItemProps): JSX.Element {
  const isOpen = runs.length <= MOST_ALWAYS_LISTED || runs.some(({ id }) => currentIds.includes(id));
  const answered = runs.filter(hasResult).length;
  return (
    <li class="side-study">
      <Item
        name={study.name}
        title={`${study.name}\n${formatMoment(study.createdAt)}`}
        isCurrent={isCurrent}
        isTabStop={isCurrent}
        menu={() => studyMenu(study)}
        onClick={() => showStudy(study)}
        onRename={() => askStudyName(study)}
        onDelete={() => deleteStudy(study)}
      >
        <Icon icon={FlaskConical} size={14} />
        <span class="truncated spacer">{study.name}</span>
        <span class="side-figure">
          {answered < runs.length ? `${answered}/${runs.length}` : !isOpen && runs.length}
        </span>
      </Item>
      {isOpen && runs.length > 0 && (
        <ul class="side-points" aria-label={`Runs of ${study.name}`}>
          {runs.map((run) => (
            <RunItem key={run.id} run={run} isCurrent={!isCurrent && currentIds.includes(run.id)} />
          ))}
        </ul>
      )}
    </li>
  );
}
