import type { Relaxation } from "../relaxation.js";
import type { Run } from "../run.js";
import { Coordination } from "./coordination.js";

/** The paper's method. Where coordination stalls, neighbours are joined and it starts again. */
export async function startAuxiliaryProblem(run: Run, subHorizonHours: number): Promise<Relaxation> {
  let lengthHours = subHorizonHours;
  let coordination = await Coordination.start(run, lengthHours);
  return {
    async solve(choices) {
      for (;;) {
        const relaxed = await coordination.solve(choices);
        if (relaxed.status !== "stalled" || run.subHorizons.length === 1) return relaxed;
        run.note(`Sub-horizons of ${lengthHours} h did not come to agree, so neighbours were joined.`);
        lengthHours *= 2;
        await coordination.dispose();
        coordination = await Coordination.start(run, lengthHours);
      }
    },
  };
}
