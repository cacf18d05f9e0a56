import { Play } from "lucide";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { APP_ONLY, CHOICE_LABELS } from "../../../presentation/setting-labels.js";
import type { Field } from "../../../solver/case/field.js";
import type { Case } from "../../../solver/case/schema.js";
import {
  DEFAULT_SUB_HORIZON_HOURS,
  methodFault,
  resolveSettings,
  SETTING_CHOICES,
  SETTING_FIELDS,
  type Settings,
} from "../../../solver/case/settings.js";
import { useStore } from "../../store/store.js";
import { Button } from "../../ui/button.js";
import { Select } from "../../ui/choices.js";
import { Dialog } from "../../ui/dialog.js";
import { Labelled } from "../../ui/labelled.js";
import { Notice } from "../../ui/notice.js";
import { queueRun } from "./queueing.js";
import { rememberChoices, rememberedChoices, rememberedSettings } from "./remembered-settings.js";
import { nextRunName } from "./run-names.js";
import { type NumberName, readTexts, settingText, toTexts } from "./setting-texts.js";

type ChoiceName = keyof typeof SETTING_CHOICES;

interface Props {
  caseId: number;
  study: Case;
  close(): void;
}

const ADVANCED: readonly NumberName[] = ["workers", "rho", "gamma", "alpha", "lambda"];
const EMPTY_SUB_HORIZON: Record<Settings["method"], string> = {
  schur: "automatic",
  app: String(DEFAULT_SUB_HORIZON_HOURS),
  central: "no split",
  benders: "no split",
};

export function RunDialog({ caseId, study, close }: Props): JSX.Element {
  const defaults = resolveSettings({}, study);
  const [choices, setChoices] = useState<Pick<Settings, ChoiceName>>(() => rememberedSettings(study));
  const [texts, setTexts] = useState(() => toTexts(rememberedChoices(study)));
  const [name, setName] = useState("");
  const [showsAdvanced, setShowsAdvanced] = useState(false);
  const siblings = useStore(({ runs }) => runs).filter((run) => run.caseId === caseId);
  const { method, engine, policy, start } = choices;
  const applies = (setting: string): boolean =>
    APP_ONLY.has(setting)
      ? method === "app"
      : method !== "central" || !["subHorizonHours", "workers"].includes(setting);
  const { values, faults } = readTexts(texts);
  const faulty = (Object.keys(faults) as NumberName[]).filter(applies);
  const refusal = methodFault(study, { ...defaults, method, engine, policy });
  const suggestedName = nextRunName(siblings, choices);

  async function solve(): Promise<void> {
    if (faulty.some((setting) => ADVANCED.includes(setting))) setShowsAdvanced(true);
    if (faulty.length > 0 || refusal) return;
    const chosen = { method, engine, policy, start, ...values };
    rememberChoices(study, chosen);
    close();
    await queueRun(caseId, { name: name.trim() || suggestedName, settings: resolveSettings(chosen, study) });
  }

  function reset(): void {
    setChoices(defaults);
    setTexts(toTexts({}));
  }

  function choice(setting: ChoiceName, label: string): JSX.Element {
    const options = Object.entries(CHOICE_LABELS[setting]).map(([value, text]) => ({ value, label: text }));
    return (
      <Labelled label={label} help={(SETTING_CHOICES[setting] as Record<string, string>)[choices[setting]]}>
        <Select<string>
          label={label}
          value={choices[setting]}
          options={options}
          disabled={!applies(setting)}
          onChange={(value) => setChoices({ ...choices, [setting]: value })}
        />
      </Labelled>
    );
  }

  function number(setting: NumberName, placeholder = "automatic"): JSX.Element {
    const field: Field = SETTING_FIELDS[setting];
    const error = applies(setting) ? faults[setting] : undefined;
    return (
      <Labelled label={field.label} unit={field.unit} help={field.meaning} error={error}>
        <input
          inputMode="decimal"
          value={texts[setting]}
          placeholder={settingText(defaults[setting]) || placeholder}
          disabled={!applies(setting)}
          aria-invalid={error !== undefined}
          onInput={({ currentTarget }) => setTexts({ ...texts, [setting]: currentTarget.value })}
        />
      </Labelled>
    );
  }

  const actions = (
    <>
      <Button variant="quiet" onClick={reset}>
        Reset to defaults
      </Button>
      <span class="spacer" />
      <Button onClick={close}>Cancel</Button>
      <Button variant="primary" type="submit" icon={Play} disabled={refusal !== undefined}>
        Solve
      </Button>
    </>
  );
  return (
    <Dialog title={`Solve ${study.name}`} widthPx={880} close={close} onSubmit={solve} actions={actions}>
      <div class="fields">
        <Labelled label="Name of the run">
          <input
            autofocus
            maxLength={200}
            value={name}
            placeholder={suggestedName}
            onInput={({ currentTarget }) => setName(currentTarget.value)}
          />
        </Labelled>
        {choice("policy", "Charging policy")}
        {choice("method", "Method")}
      </div>
      {refusal && <Notice tone="danger">{refusal}</Notice>}
      {!refusal && method === "benders" && !study.scenarios?.length && (
        <Notice>Benders splits a case by its scenarios, and this one has none. Draw some under Scenarios.</Notice>
      )}
      <div class="fields">
        {number("subHorizonHours", EMPTY_SUB_HORIZON[method])}
        {number("tolerance")}
        {number("timeLimitSeconds", "no limit")}
      </div>
      <details
        class="advanced"
        open={showsAdvanced}
        onToggle={({ currentTarget }) => setShowsAdvanced(currentTarget.open)}
      >
        <summary>Advanced</summary>
        <div class="stack">
          <div class="fields">
            {choice("engine", "Engine")}
            {number("workers")}
          </div>
          <h3>
            Auxiliary problem principle{" "}
            {method !== "app" && <span class="muted">(only for the method {CHOICE_LABELS.method.app})</span>}
          </h3>
          <div class="fields five">
            {number("rho")}
            {number("gamma")}
            {number("alpha")}
            {number("lambda")}
            {choice("start", "Start")}
          </div>
        </div>
      </details>
    </Dialog>
  );
}
