import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Api } from "../../../main/workbench/api.js";
import type { Backup } from "../../../main/workbench/protocol.js";
import { formatNumber } from "../../../presentation/format.js";
import { saveNow } from "../../store/autosave.js";
import { restoreDeleted } from "../../store/cases.js";
import { api } from "../../store/client.js";
import { messageOf } from "../../store/toasts.js";
import { Button } from "../../ui/button.js";
import { Dialog } from "../../ui/dialog.js";
import { Notice } from "../../ui/notice.js";
import { ProgressBar } from "../../ui/progress-bar.js";
import { formatMoment } from "../runs/run-names.js";
import { confirm } from "./questions.js";

type Description = Api["storage.describe"]["output"];

export interface StorageAccess {
  description?: Description;
  /** The progress or the error of the last action. */
  status: JSX.Element | false;
  isBusy: boolean;
  act(action: () => Promise<unknown>): Promise<void>;
}

const KINDS = { cases: "Case", studies: "Study", runs: "Run" };

const megabytes = (bytes: number): string => `${formatNumber(Math.max(0.1, bytes / 1e6), 1)} MB`;

export function useStorage(): StorageAccess {
  const [description, setDescription] = useState<Description>();
  const [{ isBusy, error }, setStatus] = useState<{ isBusy: boolean; error?: string }>({ isBusy: false });
  async function act(action: () => Promise<unknown>): Promise<void> {
    setStatus({ isBusy: true });
    try {
      await action();
      setDescription(await api("storage.describe"));
      setStatus({ isBusy: false });
    } catch (cause) {
      setStatus({ isBusy: false, error: messageOf(cause) });
    }
  }
  useEffect(() => void act(async () => {}), []);
  const status = error ? <Notice tone="danger">{error}</Notice> : isBusy && <ProgressBar label="Working" />;
  return { description, status, isBusy, act };
}

/** Puts a backup, or an empty database, in the place of the present one, and starts the window afresh. */
export async function replaceDatabase(backup?: Backup): Promise<void> {
  const title = backup ? `Go back to ${formatMoment(backup.madeAt)}?` : "Start with an empty database?";
  const text =
    "The present database is not deleted. It is set aside in the same folder, under a name that begins with set-aside.";
  if (!(await confirm(title, text, backup ? "Restore the backup" : "Start empty"))) return;
  await saveNow().catch(() => {});
  await api("storage.replace", { backup: backup?.name });
  location.reload();
}

export function BackupList({ description, isBusy, act }: StorageAccess): JSX.Element {
  return (
    <ul class="item-list">
      {description?.backups.map((backup) => (
        <li class="row" key={backup.name}>
          <span class="spacer">Backup of {formatMoment(backup.madeAt)}</span>
          <span class="muted number">{megabytes(backup.bytes)}</span>
          <Button variant="quiet" disabled={isBusy} onClick={() => act(() => replaceDatabase(backup))}>
            Restore…
          </Button>
        </li>
      ))}
      {description?.backups.length === 0 && <li class="row muted">There is no backup yet.</li>}
    </ul>
  );
}

async function emptyBin(): Promise<void> {
  if (
    await confirm(
      "Remove them for good?",
      "The deleted cases, studies and runs cannot be put back afterwards.",
      "Remove for good",
    )
  )
    await api("bin.empty");
}

export function StorageDialog({ close }: { close(): void }): JSX.Element {
  const storage = useStorage();
  const { description, status, isBusy, act } = storage;
  const deleted = description?.deleted ?? [];
  return (
    <Dialog title="Storage and backups" widthPx={620} close={close}>
      <p class="muted">
        Cases and runs are kept in <span class="path">{description?.path}</span> ({megabytes(description?.bytes ?? 0)}).
      </p>
      <div class="row">
        <h3>Backups</h3>
        <span class="muted spacer">One is made each day, and the last three are kept.</span>
        <Button disabled={isBusy} onClick={() => act(() => saveNow().then(() => api("storage.backUp")))}>
          Back up now
        </Button>
      </div>
      <BackupList {...storage} />
      <div class="row">
        <h3>Recently deleted</h3>
        <span class="muted spacer">Kept for 30 days.</span>
        <Button disabled={isBusy || deleted.length === 0} onClick={() => act(emptyBin)}>
          Remove for good…
        </Button>
      </div>
      <ul class="item-list">
        {deleted.map((item) => (
          <li class="row" key={`${item.table}${item.id}`}>
            <span class="truncated spacer">{item.name}</span>
            <span class="muted">
              {KINDS[item.table]}, deleted {formatMoment(item.deletedAt)}
            </span>
            <Button
              variant="quiet"
              disabled={isBusy}
              aria-label={`Put back ${item.name}`}
              onClick={() => act(() => restoreDeleted(item))}
            >
              Put back
            </Button>
          </li>
        ))}
        {deleted.length === 0 && <li class="row muted">Nothing has been deleted.</li>}
      </ul>
      {status}
    </Dialog>
  );
}
