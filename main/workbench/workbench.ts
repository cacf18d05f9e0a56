import { z } from "zod";
import { type Bytes, pack, unpack } from "../../solver/case/packed.js";
import { InputError, isInputError } from "../../solver/case/problem.js";
import type { SolverService } from "../workers/solver-service.js";
import { OPERATIONS } from "./api.js";
import { type Context, type Operation, operation } from "./operation.js";
import type { Reply, WorkbenchEvent } from "./protocol.js";
import { Workspace } from "./workspace.js";

export interface WorkbenchOptions {
  dataFolder: string;
  examplesFolder: string;
  solvers: SolverService;
  onEvent(event: WorkbenchEvent): void;
  /** What only this transport can do, such as showing a native dialog. */
  transportOperations?: Record<string, Operation>;
}

export interface Workbench {
  readonly workspace: Workspace;
  /** Answers a packed `Request` with a packed `Reply`. It never rejects. */
  answer(request: Uint8Array): Promise<Bytes>;
  /** Lets saves finish, interrupts the runs and ends the solvers. */
  close(): Promise<void>;
}

const requestSchema = z.strictObject({
  name: z.string(),
  input: z.unknown().optional(),
  callId: z.string().optional(),
});

function parse<Schema extends z.ZodType>(schema: Schema, value: unknown, what: string): z.output<Schema> {
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;
  const faults = parsed.error.issues.map(({ path, message }) => [...path.map(String), message].join(": "));
  throw new InputError(`${what} is not valid: ${faults.join("; ")}`);
}

function toReply(error: unknown): Reply {
  if (!(error instanceof Error)) return { error: { name: "Error", message: String(error) } };
  return {
    error: { name: error.name, message: error.message, problems: isInputError(error) ? error.problems : undefined },
  };
}

/** Always opens: a database that cannot be used is reported to the window, which offers the ways out. */
export async function openWorkbench(options: WorkbenchOptions): Promise<Workbench> {
  const { dataFolder, examplesFolder, solvers, onEvent } = options;
  const workspace = new Workspace(dataFolder, solvers, onEvent);
  await workspace.open();
  const calls = new Map<AbortController, { callId?: string; reply: Promise<unknown> }>();
  const cancel = operation(z.strictObject({ callId: z.string() }), async ({ callId }) => {
    for (const [controller, call] of calls) if (call.callId === callId) controller.abort();
  });
  const operations = new Map<string, Operation>(
    Object.entries({ ...OPERATIONS, ...options.transportOperations, "calls.cancel": cancel }),
  );

  async function perform(packed: Uint8Array): Promise<unknown> {
    const { name, input, callId } = parse(requestSchema, unpack(packed), "The request");
    const found = operations.get(name);
    if (!found) throw new InputError(`There is no operation "${name}".`);
    const controller = new AbortController();
    const context: Context = {
      get storage() {
        return workspace.storage;
      },
      get queue() {
        return workspace.queue;
      },
      workspace,
      solvers,
      examplesFolder,
      signal: controller.signal,
      onProgress: (progress) => void (callId && onEvent({ kind: "callProgress", callId, progress })),
    };
    const reply = found.run(parse(found.input, input, `The input of ${name}`), context);
    // A transport's operation may wait for the planner in a dialog, or be the very request to quit.
    if (name in OPERATIONS) calls.set(controller, { callId, reply });
    return reply.finally(() => calls.delete(controller));
  }

  return {
    workspace,
    answer: (request) =>
      perform(request)
        .then((output) => pack({ output }))
        .catch((error: unknown) => pack(toReply(error))),
    async close() {
      for (const controller of calls.keys()) controller.abort();
      await Promise.allSettled([...calls.values()].map(({ reply }) => reply));
      await workspace.close();
      solvers.close();
    },
  };
}
