import { formatGap, formatMoney } from "../../presentation/format.js";
import type { Progress } from "../../solver/case/result.js";

const BAR_WIDTH = 24;

/** Shows a solve's notes on standard error, and on a terminal a bar that is redrawn in place. */
export class ProgressLine {
  private readonly isTerminal = process.stderr.isTTY === true;
  private phase = "";
  private detail = "";
  private fraction = 0;
  private hasSchedule = false;

  readonly show = (progress: Progress): void => {
    if (progress.kind === "note") {
      this.clear();
      console.error(`Note: ${progress.text}`);
    } else if (progress.kind === "phase") this.phase = progress.text;
    else if (progress.kind === "schedule") {
      this.hasSchedule = true;
      this.detail = `: best ${formatMoney(progress.cost)}, proven gap ${formatGap(progress.gap)}`;
    } else if (progress.kind === "iteration") {
      const { iteration, mismatch, seconds } = progress.record;
      this.fraction = progress.fraction;
      if (!this.hasSchedule)
        this.detail = `: iteration ${iteration}, mismatch ${mismatch.toExponential(1)}, ${seconds.toFixed(1)} s`;
    }
    if (!this.isTerminal) return;
    const bar = "█".repeat(Math.round(BAR_WIDTH * this.fraction)).padEnd(BAR_WIDTH, "░");
    process.stderr.write(
      `\r${`${bar} ${this.phase}${this.detail}`.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`,
    );
  };

  /** For work that is no solve. */
  readonly showStep = ({ text, fraction }: { text: string; fraction: number }): void => {
    this.fraction = fraction;
    this.show({ kind: "phase", text });
  };

  clear(): void {
    if (this.isTerminal) process.stderr.write("\r\x1b[K");
  }
}
