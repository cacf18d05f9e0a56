import type { Settings } from "../../solver/case/settings.js";
import { QUANTITIES, type Quantity, type StudyDefinition, type StudyPoint } from "../../solver/case/studies.js";
import { capitalised } from "../../solver/case/wording.js";
import { busLabel } from "../bus-label.js";
import { formatCount } from "../format.js";
import { CHOICE_LABELS } from "../setting-labels.js";

const VARIANT_LABELS = new Map([
  ["none", "Without N-1"],
  ["n-1", "With N-1"],
  ["summed", "Summed batteries"],
  ["single", "Single cars"],
]);

/** "×2", "$50/t" or "80%". */
export function valueLabel(quantity: Quantity, value: number): string {
  const { unit } = QUANTITIES[quantity];
  const digits = (number: number): string => String(Number(number.toPrecision(10)));
  if (unit === "×") return `×${digits(value)}`;
  return unit === "0-1" ? `${digits(100 * value)}%` : unit.replace("$", () => `$${digits(value)}`);
}

export function studyName(definition: StudyDefinition): string {
  switch (definition.kind) {
    case "policies":
      return "What is V2G worth?";
    case "methods":
      return "Centralised against decomposed";
    case "sweep":
      return `Sweep: ${QUANTITIES[definition.quantity].label}`;
    case "security":
      return "Cost of N-1 security";
    case "vehicles":
      return "Fleets against single cars";
    case "hosting":
      return `Hosting: ${definition.fleet}`;
    case "busHosting":
      return `Hosting at ${formatCount(new Set(definition.buses).size, "bus", "buses")}`;
  }
}

export function variantLabel(definition: StudyDefinition, variant: StudyPoint["variant"]): string {
  const { kind } = definition;
  if (kind === "sweep") return valueLabel(definition.quantity, variant as number);
  if (kind === "busHosting") return capitalised(busLabel(variant as string));
  return (kind !== "hosting" && VARIANT_LABELS.get(variant as string)) || String(variant);
}

export function pointName(definition: StudyDefinition, variant: StudyPoint["variant"], settings: Settings): string {
  if (definition.kind === "methods") return CHOICE_LABELS.method[settings.method];
  const policy = CHOICE_LABELS.policy[settings.policy];
  if (definition.kind === "policies") return policy;
  const quantity = definition.kind === "sweep" ? `${QUANTITIES[definition.quantity].label} ` : "";
  return `${quantity}${variantLabel(definition, variant)} · ${policy}`;
}
