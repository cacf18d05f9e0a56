import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { RunSummary } from "../../../main/workbench/protocol.js";
import { describeSettings } from "../../../presentation/setting-labels.js";
import { api } from "../../store/client.js";
import { messageOf } from "../../store/toasts.js";
import { Button } from "../../ui/button.js";
import { Dialog } from "../../ui/dialog.js";
import { Labelled } from "../../ui/labelled.js";
import { Notice } from "../../ui/notice.js";
import { RunLog, useRunLog } from "./run-log.js";
import { formatMoment } from "./run-names.js";

function factsOf({ settings, createdAt }: RunSummary): { label: string; value: string }[] {
  return [
    { label: "Queued", value: formatMoment(createdAt) },
    ...describeSettings(settings).filter(({ applies }) => applies),
  ];
}

/** A run's name and notes, which can change, and its settings and log, which cannot. */
export function RunDetails({ run, close }: { run: RunSummary; close(): void }): JSX.Element {
  const [name, setName] = useState(run.name);
  const [notes, setNotes] = useState(run.notes);
  const [error, setError] = useState<string>();
  const lines = useRunLog(run);

  async function save(): Promise<void> {
    try {
      if (name !== run.name || notes !== run.notes)
        await api("runs.describe", { runId: run.id, name: name.trim() || run.name, notes });
      close();
    } catch (cause) {
      setError(messageOf(cause));
    }
  }

  const actions = (
    <>
      <Button onClick={close}>Cancel</Button>
      <Button variant="primary" type="submit">
        Save
      </Button>
    </>
  );
  return (
    <Dialog title="Run details" widthPx={720} close={close} onSubmit={save} actions={actions}>
      {error && <Notice tone="danger">{error}</Notice>}
      <Labelled label="Name">
        <input autofocus maxLength={200} value={name} onInput={({ currentTarget }) => setName(currentTarget.value)} />
      </Labelled>
      <Labelled label="Notes">
        <textarea
          rows={3}
          maxLength={100_000}
          value={notes}
          placeholder="Why you made this run, and what it showed"
          onInput={({ currentTarget }) => setNotes(currentTarget.value)}
        />
      </Labelled>
      <dl class="facts">
        {factsOf(run).map(({ label, value }) => (
          <div key={label}>
            <dt class="muted">{label}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
      <RunLog lines={lines} />
    </Dialog>
  );
}
