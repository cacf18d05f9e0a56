import type { z } from "zod";
import type { Operation } from "./operation.js";
import { caseOperations } from "./operations/cases.js";
import { exampleOperations } from "./operations/examples.js";
import { fileOperations } from "./operations/files.js";
import { flowOperations } from "./operations/flows.js";
import { runOperations } from "./operations/runs.js";
import { scenarioOperations } from "./operations/scenarios.js";
import { studyOperations } from "./operations/studies.js";
import { workspaceOperations } from "./operations/workspace.js";

/** Everything that the window can ask for, through either transport. */
export const OPERATIONS = {
  ...workspaceOperations,
  ...exampleOperations,
  ...caseOperations,
  ...runOperations,
  ...studyOperations,
  ...fileOperations,
  ...flowOperations,
  ...scenarioOperations,
};

export type Signatures<Operations extends Record<string, Operation>> = {
  [Name in keyof Operations]: {
    input: z.input<Operations[Name]["input"]>;
    output: Awaited<ReturnType<Operations[Name]["run"]>>;
  };
};

export type Api = Signatures<typeof OPERATIONS> & { "calls.cancel": { input: { callId: string }; output: undefined } };
