import { AppWindow, DatabaseZap } from "lucide";
import type { JSX } from "preact";
import type { StorageFault } from "../../main/workbench/protocol.js";
import { saveNow } from "../store/autosave.js";
import { saveCaseFile } from "../store/cases.js";
import { api } from "../store/client.js";
import { saveFile } from "../store/files.js";
import { hasResult, saveResultFile } from "../store/runs.js";
import { getState, type State, useStore } from "../store/store.js";
import { Button } from "../ui/button.js";
import { EmptyState } from "../ui/empty-state.js";
import { Notice } from "../ui/notice.js";
import { showStorage } from "./commands.js";
import { BackupList, replaceDatabase, useStorage } from "./dialogs/storage-dialog.js";

const TITLES: Record<StorageFault, string> = {
  damaged: "The database is damaged",
  newer: "The database is from a newer GridFleet",
  inUse: "GridFleet is already running",
  full: "The disk is full",
  readOnly: "The data folder is read-only",
  unavailable: "The database cannot be opened",
};

async function reopen(): Promise<void> {
  await api("workspace.reopen");
  location.reload();
}

/** Takes the whole window when there is no database to work with, and offers the ways out. */
export function FaultScreen({ fault: { kind, message } }: { fault: NonNullable<State["fault"]> }): JSX.Element {
  const storage = useStorage();
  const isReplaceable = kind === "damaged" || kind === "newer";
  const actions = (
    <>
      <Button variant="primary" disabled={storage.isBusy} onClick={() => storage.act(reopen)}>
        Try again
      </Button>
      {isReplaceable && (
        <Button disabled={storage.isBusy} onClick={() => storage.act(() => replaceDatabase())}>
          Set it aside and start empty…
        </Button>
      )}
    </>
  );
  return (
    <main class="view whole">
      <h1 class="visually-hidden">GridFleet</h1>
      <div class="fault stack">
        <EmptyState icon={DatabaseZap} title={TITLES[kind]} actions={actions}>
          {message}
        </EmptyState>
        {isReplaceable && <BackupList {...storage} />}
        {storage.status}
      </div>
    </main>
  );
}

export function ReplacedScreen(): JSX.Element {
  return (
    <main class="view whole">
      <h1 class="visually-hidden">GridFleet</h1>
      <EmptyState
        icon={AppWindow}
        title="GridFleet is open in another tab"
        actions={
          <Button variant="primary" onClick={() => location.reload()}>
            Use it here
          </Button>
        }
      >
        Only one tab works at a time, so that neither overwrites the other's edits.
      </EmptyState>
    </main>
  );
}

/** Needs no server, unlike the usual way of saving a case file. */
function rescueOpenCase(): Promise<void> {
  return saveFile({
    name: "Rescued case.json",
    bytes: new TextEncoder().encode(JSON.stringify(getState().open?.draft)),
  });
}

/** Whatever keeps work from reaching the disk, shown until it is mended. */
export function FaultBanner(): JSX.Element | null {
  const [save, fault, caseId] = [
    useStore((state) => state.save),
    useStore((state) => state.fault),
    useStore(({ open }) => open?.caseId),
  ];
  const isLost = useStore(({ connection }) => connection === "lost");
  const unsavedRun = useStore(({ runs }) => runs.find((run) => run.saveFault));
  const toStorage = <Button onClick={showStorage}>Storage…</Button>;
  if (isLost)
    return (
      <Notice tone="danger" actions={caseId && <Button onClick={rescueOpenCase}>Save as a file…</Button>}>
        GridFleet's server does not answer, so nothing can be saved or solved. If it was stopped, start it again and
        open the new address.
      </Notice>
    );
  if (save.state === "failed") {
    const actions = (
      <>
        <Button onClick={saveNow}>Retry now</Button>
        {caseId && <Button onClick={() => saveCaseFile(caseId)}>Save as a file…</Button>}
        {toStorage}
      </>
    );
    return (
      <Notice tone="danger" actions={actions}>
        Your latest edits are not saved. {save.message} GridFleet keeps them, and keeps trying.
      </Notice>
    );
  }
  if (unsavedRun) {
    const actions = (
      <>
        {hasResult(unsavedRun) && <Button onClick={() => saveResultFile(unsavedRun.id)}>Save as a file…</Button>}
        {toStorage}
      </>
    );
    return (
      <Notice tone="danger" actions={actions}>
        The run "{unsavedRun.name}" is not saved. {unsavedRun.saveFault} GridFleet keeps it, and keeps trying.
      </Notice>
    );
  }
  if (!fault) return null;
  return (
    <Notice tone="warning" actions={<Button onClick={reopen}>Try again</Button>}>
      You can look and export, but not save or solve. {fault.message}
    </Notice>
  );
}
