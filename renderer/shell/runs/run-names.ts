import type { RunSummary } from "../../../main/workbench/protocol.js";
import { CHOICE_LABELS } from "../../../presentation/setting-labels.js";
import { resolveSettings, type Settings } from "../../../solver/case/settings.js";

/** "Run 3", followed by whichever of policy and method is not the default. */
export function nextRunName(siblings: readonly RunSummary[], settings: Partial<Settings>): string {
  const numbers = siblings.map(({ name }) => Number(/^Run (\d{1,6})\b/.exec(name)?.[1] ?? 0));
  const defaults = resolveSettings();
  const { policy = defaults.policy, method = defaults.method } = settings;
  const parts = [`Run ${Math.max(0, ...numbers) + 1}`];
  if (policy !== defaults.policy) parts.push(CHOICE_LABELS.policy[policy]);
  if (method !== defaults.method) parts.push(CHOICE_LABELS.method[method]);
  return parts.join(" · ");
}

export function policyAndMethod({ policy, method }: Settings): string {
  return `${CHOICE_LABELS.policy[policy]} · ${CHOICE_LABELS.method[method]}`;
}

const timeFormat = new Intl.DateTimeFormat("en-GB", {
  day: "numeric",
  month: "short",
  year: "numeric",
  hour: "2-digit",
  minute: "2-digit",
});

export function formatMoment(milliseconds: number): string {
  return timeFormat.format(milliseconds);
}
