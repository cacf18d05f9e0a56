import type { ComponentType } from "preact";
import { studyName } from "../../../presentation/studies/names.js";
import { inService } from "../../../solver/case/series.js";
import { hasEvs } from "../../../solver/case/studies.js";
import { isDrawable } from "../../../solver/case/vehicle-spread.js";
import { openDialog } from "../../store/dialogs.js";
import { startStudy } from "../../store/studies.js";
import { toast } from "../../store/toasts.js";
import { choicesForStudy } from "../runs/remembered-settings.js";
import { solvableCase } from "../runs/solving.js";
import { HostingDialog } from "./hosting-dialog.js";
import { SecurityDialog, VehiclesDialog } from "./number-dialogs.js";
import type { StudyDialogProps } from "./study-dialog.js";
import { SweepDialog } from "./sweep-dialog.js";

type Case = StudyDialogProps["study"];

interface StudyCommand {
  label: string;
  detail: string;
  run(): Promise<void>;
}

/** `obstacle` says why the study makes no sense for a case, if so. */
function command(
  label: string,
  detail: string,
  start: "policies" | "methods" | ComponentType<StudyDialogProps>,
  obstacle: (study: Case) => string | false = () => false,
): StudyCommand {
  async function run(): Promise<void> {
    const solvable = await solvableCase();
    if (!solvable) return;
    const reason = obstacle(solvable.study);
    if (reason) return toast(reason, { tone: "warning" });
    if (typeof start === "string") return startStudy(solvable.caseId, { kind: start }, choicesForStudy(solvable.study));
    const Form = start;
    await openDialog((close) => <Form {...solvable} close={close} />);
  }
  return { label, detail, run };
}

export const POLICY_STUDY = command(
  studyName({ kind: "policies" }),
  "Solves immediate charging, smart charging and V2G",
  "policies",
  (study) =>
    !hasEvs(study) &&
    "This case has no fleets or sessions, so the three policies would cost the same. Add some under Data first.",
);

export const METHOD_STUDY = command(
  studyName({ kind: "methods" }),
  "Compares their cost, iterations and time",
  "methods",
);

export const STUDIES: StudyCommand[] = [
  POLICY_STUDY,
  command("Sweep…", "What if there are more EVs, more demand or more wind?", SweepDialog),
  command("Hosting capacity…", "How many vehicles a fleet or a bus can have", HostingDialog),
  command(
    "Cost of N-1 security…",
    "The cost of security, and how much of it V2G saves",
    SecurityDialog,
    ({ lines }) => inService(lines).length === 0 && "This case has no lines to lose.",
  ),
  command(
    "Fleets against single cars…",
    "How much a summed battery overstates the saving",
    VehiclesDialog,
    ({ fleets }) => !fleets.some(isDrawable) && "This case has no fleet with trips to draw cars from.",
  ),
  METHOD_STUDY,
];
