import { getState, setState, type Toast } from "./store.js";

const MOST_TOASTS = 3;
let lastId = 0;

export function dismissToast(id: number): void {
  setState({ toasts: getState().toasts.filter((shown) => shown.id !== id) });
}

export function toast(text: string, { tone = "info", action }: Partial<Pick<Toast, "tone" | "action">> = {}): void {
  const others = getState().toasts.filter((shown) => shown.text !== text || shown.action);
  setState({ toasts: [...others, { id: ++lastId, text, tone, action }].slice(-MOST_TOASTS) });
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Shows an error until it is dismissed. What the planner cancelled is no error. */
export function reportError(error: unknown): void {
  if (!(error instanceof Error && error.name === "AbortError")) toast(messageOf(error), { tone: "danger" });
}

/** Shows what is being waited for, with a way to cancel it, while `work` runs. */
export async function withProgress<T>(text: string, work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const task = { text, cancel: () => controller.abort() };
  setState({ tasks: [...getState().tasks, task] });
  try {
    return await work(controller.signal);
  } finally {
    setState({ tasks: getState().tasks.filter((other) => other !== task) });
  }
}
