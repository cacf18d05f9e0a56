import type { Fields } from "../solver/case/field.js";
import { SETTING_FIELDS, type Settings } from "../solver/case/settings.js";

export const METHOD_LABELS: Record<Settings["method"], string> = {
  schur: "Decomposed, exact",
  app: "Decomposed, APP",
  central: "Centralised",
  benders: "Benders",
};
export const POLICY_LABELS: Record<Settings["policy"], string> = {
  v2g: "V2G",
  smart: "Smart charging",
  immediate: "Immediate charging",
};
export const ENGINE_LABELS: Record<Settings["engine"], string> = { auto: "Interior point", highs: "HiGHS" };
const START_LABELS: Record<Settings["start"], string> = {
  windows: "Windows around the cuts",
  apart: "Sub-horizons apart",
};
const APP_ONLY = new Set(["start", "rho", "gamma", "alpha", "lambda"]);

export interface SettingText {
  name: keyof Settings;
  label: string;
  value: string;
  /** Whether the run's method reads it. */
  applies: boolean;
}

export function describeSettings(settings: Settings): SettingText[] {
  const choices = [
    { name: "policy", label: "Charging policy", value: POLICY_LABELS[settings.policy] },
    { name: "method", label: "Method", value: METHOD_LABELS[settings.method] },
    { name: "engine", label: "Engine", value: ENGINE_LABELS[settings.engine] },
    { name: "start", label: "Start", value: START_LABELS[settings.start] },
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
