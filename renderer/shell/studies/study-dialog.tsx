import { Play } from "lucide";
import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import { formatCount, formatSeconds } from "../../../presentation/format.js";
import { CHOICE_LABELS } from "../../../presentation/setting-labels.js";
import type { Case } from "../../../solver/case/schema.js";
import { hasCommitment, type Policy, resolveSettings, type Settings } from "../../../solver/case/settings.js";
import { POLICY_ORDER, type StudyDefinition } from "../../../solver/case/studies.js";
import { startStudy } from "../../store/studies.js";
import { messageOf } from "../../store/toasts.js";
import { Button } from "../../ui/button.js";
import { Dialog } from "../../ui/dialog.js";
import { Notice } from "../../ui/notice.js";
import { choicesForStudy } from "../runs/remembered-settings.js";

export interface StudyDialogProps {
  caseId: number;
  study: Case;
  close(): void;
}

interface FrameProps extends StudyDialogProps {
  title: string;
  /** Absent while a field is wrong. */
  definition?: StudyDefinition;
  runCount: number;
  children: ComponentChildren;
}

/** A search over commitments often takes its whole time limit, so the planner hears of it first. */
function effortText({ kind }: StudyDefinition, runCount: number, { timeLimitSeconds = 0 }: Settings): string {
  if (kind === "hosting" || kind === "busHosting") return ", each a search that may take minutes";
  return `, which may take up to ${formatSeconds(runCount * timeLimitSeconds)}`;
}

/** What the dialogs of all studies share. It stays open until the study is stored, so that a refusal loses nothing. */
export function StudyDialog({ caseId, study, close, title, definition, runCount, children }: FrameProps): JSX.Element {
  const [{ isBusy, error }, setStatus] = useState<{ isBusy?: boolean; error?: string }>({});
  const settings = choicesForStudy(study);
  const canStart = definition !== undefined && runCount > 0 && !isBusy;

  async function start(): Promise<void> {
    if (!canStart) return;
    setStatus({ isBusy: true });
    await startStudy(caseId, definition, settings).then(close, (cause) => setStatus({ error: messageOf(cause) }));
  }

  const actions = (
    <>
      <span class="muted spacer">
        {definition && formatCount(runCount, "run")}
        {definition && hasCommitment(study) && effortText(definition, runCount, resolveSettings(settings, study))}
      </span>
      <Button onClick={close}>Cancel</Button>
      <Button variant="primary" type="submit" icon={Play} disabled={!canStart}>
        Start
      </Button>
    </>
  );
  return (
    <Dialog title={title} widthPx={680} close={close} onSubmit={start} actions={actions}>
      {children}
      {error && <Notice tone="danger">{error}</Notice>}
    </Dialog>
  );
}

export interface PolicyChoice {
  policies: Policy[];
  hasFairEnds: boolean;
}

export function PolicyFields({
  choice,
  onChange,
}: {
  choice: PolicyChoice;
  onChange(choice: PolicyChoice): void;
}): JSX.Element {
  const { policies, hasFairEnds } = choice;
  const toggle = (toggled: Policy): void =>
    onChange({
      ...choice,
      policies: POLICY_ORDER.filter((policy) => policies.includes(policy) !== (policy === toggled)),
    });
  return (
    <fieldset class="checks">
      <legend class="labelled-name">Charging policies</legend>
      <div class="row">
        {POLICY_ORDER.map((policy) => (
          <label key={policy} class="row">
            <input type="checkbox" checked={policies.includes(policy)} onChange={() => toggle(policy)} />
            {CHOICE_LABELS.policy[policy]}
          </label>
        ))}
      </div>
      <label class="row">
        <input
          type="checkbox"
          checked={hasFairEnds}
          onChange={() => onChange({ ...choice, hasFairEnds: !hasFairEnds })}
        />
        Set the fleets' first and last energy so that the policies compare fairly
      </label>
    </fieldset>
  );
}
