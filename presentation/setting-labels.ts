import type { Fields } from "../solver/case/field.js";
import { type SETTING_CHOICES, SETTING_FIELDS, type Settings } from "../solver/case/settings.js";

export const CHOICE_LABELS: { [Name in keyof typeof SETTING_CHOICES]: Record<Settings[Name], string> } = {
  method: { schur: "Decomposed, exact", app: "Decomposed, APP", central: "Centralised", benders: "Benders" },
  policy: { v2g: "V2G", smart: "Smart charging", immediate: "Immediate charging" },
  engine: { auto: "Automatic", highs: "HiGHS" },
  start: { windows: "Windows around the cuts", apart: "Apart, from λ" },
};
export const APP_ONLY = new Set(["start", "rho", "gamma", "alpha", "lambda"]);

export interface SettingText {
  name: keyof Settings;
  label: string;
  value: string;
  /** Whether the run's method reads it. */
  applies: boolean;
}

export function describeSettings(settings: Settings): SettingText[] {
  const choices = [
    { name: "policy", label: "Charging policy", value: CHOICE_LABELS.policy[settings.policy] },
    { name: "method", label: "Method", value: CHOICE_LABELS.method[settings.method] },
    { name: "engine", label: "Engine", value: CHOICE_LABELS.engine[settings.engine] },
    { name: "start", label: "Start", value: CHOICE_LABELS.start[settings.start] },
  ];
  const numbers = Object.entries(SETTING_FIELDS as Fields).map(([name, { label, unit }]) => {
    const value = settings[name as keyof typeof SETTING_FIELDS];
    if (value === undefined) return { name, label, value: name === "timeLimitSeconds" ? "None" : "Automatic" };
    return { name, label, value: [value > 0 && value < 1e-3 ? value.toExponential() : value, unit].join(" ").trim() };
  });
  return [...choices, ...numbers].map((text) => ({
    ...text,
    name: text.name as keyof Settings,
    applies: settings.method === "app" || !APP_ONLY.has(text.name),
  }));
}
