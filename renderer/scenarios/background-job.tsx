import type { JSX } from "preact";
import { useLayoutEffect, useReducer } from "preact/hooks";
import type { DrawProgress } from "../../solver/case/scenario-reports.js";
import type { CallOptions } from "../store/client.js";
import { reportError } from "../store/toasts.js";
import { Button } from "../ui/button.js";
import { ProgressBar } from "../ui/progress-bar.js";

interface Running {
  progress?: DrawProgress;
  cancel(): void;
}

/** Jobs of one kind, by case or run. They go on, and keep what they found, while the planner looks elsewhere. */
export class BackgroundJobs<Outcome> {
  private readonly running = new Map<number, Running>();
  private readonly outcomes = new Map<number, Outcome>();
  private readonly listeners = new Set<() => void>();

  async start(id: number, work: (options: CallOptions) => Promise<Outcome>): Promise<void> {
    const controller = new AbortController();
    const job: Running = { cancel: () => controller.abort() };
    const onProgress = (progress: unknown): void => {
      job.progress = progress as DrawProgress;
      this.announce();
    };
    this.running.set(id, job);
    this.announce();
    try {
      this.outcomes.set(id, await work({ signal: controller.signal, onProgress }));
    } catch (error) {
      reportError(error);
    } finally {
      this.running.delete(id);
      this.announce();
    }
  }

  stateOf(id: number): { running?: Running; outcome?: Outcome } {
    return { running: this.running.get(id), outcome: this.outcomes.get(id) };
  }

  subscribe(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  private announce(): void {
    for (const listener of this.listeners) listener();
  }
}

export function useJob<Outcome>(jobs: BackgroundJobs<Outcome>, id: number): { running?: Running; outcome?: Outcome } {
  const [, redraw] = useReducer<number, void>((count) => count + 1, 0);
  useLayoutEffect(() => jobs.subscribe(() => redraw()), [jobs]);
  return jobs.stateOf(id);
}

export function JobProgress({ job: { progress, cancel } }: { job: Running }): JSX.Element {
  const text = progress?.text ?? "Starting";
  return (
    <div class="job-progress row">
      <div>
        <div class="muted truncated">{text}…</div>
        <ProgressBar label={text} fraction={progress?.fraction} />
      </div>
      <Button onClick={cancel}>Cancel</Button>
    </div>
  );
}
