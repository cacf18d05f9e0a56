import type { Choices } from "../model/choices.js";
import type { Plan } from "../model/plan.js";

export type Solved = { status: "solved"; plan: Plan; lowerBound: number };
export type Relaxed = Solved | { status: "infeasible" | "stalled" };

/** A method's way to solve the convex problem: first with the integer choices relaxed, and then perhaps with them fixed. */
export interface Relaxation {
  solve(choices?: Choices): Promise<Relaxed>;
  /** Where the last solve ended. After a proof of infeasibility, its prices are largest in the hours at fault. */
  lastIterate?(): Promise<Plan>;
}

/** An engine gets a tenth of the tolerance, which leaves the rest for choices and rounding. Prices need 1e-7 whatever it is. */
export function engineTolerance(tolerance: number): number {
  return Math.min(1e-7, Math.max(1e-9, tolerance / 10));
}
