import { availableParallelism } from "node:os";
import type { Case } from "../../solver/case/schema.js";
import { type Call, needsCase, type Reply, WorkerLost, type Workers } from "../../solver/methods/workers.js";
import type { ChildHandle, SpawnChild } from "./child-handle.js";
import { describeExit, type FromChild, fromFault, type ToChild } from "./messages.js";

interface Waiter {
  resolve(reply: Reply): void;
  reject(error: Error): void;
}

/** One child that hosts actors. Calls made in one tick travel as one message, and are answered in order. */
class Worker {
  private readonly child: ChildHandle;
  private readonly waiters: Waiter[] = [];
  private unsent: Call[] = [];
  private unsentStudy?: Case;
  private lost?: WorkerLost;

  constructor(child: ChildHandle, study: Case) {
    this.child = child;
    this.unsentStudy = study;
    child.onMessage((message) => this.receive(message as FromChild));
    child.onExit((reason) => {
      this.lost = new WorkerLost(describeExit(reason));
      for (const waiter of this.waiters.splice(0)) waiter.reject(this.lost);
    });
  }

  get isBusy(): boolean {
    return this.waiters.length > 0;
  }

  perform(call: Call): Promise<Reply> {
    if (this.lost) return Promise.reject(this.lost);
    if (this.unsentStudy && needsCase(call.kind)) {
      this.child.send({ kind: "open", study: this.unsentStudy } satisfies ToChild);
      this.unsentStudy = undefined;
    }
    if (this.unsent.push(call) === 1) queueMicrotask(() => this.flush());
    return new Promise((resolve, reject) => this.waiters.push({ resolve, reject }));
  }

  kill(): void {
    this.child.kill();
  }

  private flush(): void {
    this.child.send({ kind: "calls", calls: this.unsent } satisfies ToChild);
    this.unsent = [];
  }

  private receive(message: FromChild): void {
    if (message.kind !== "replies") return;
    for (const reply of message.replies) {
      const waiter = this.waiters.shift();
      if ("fault" in reply) waiter?.reject(fromFault(reply.fault));
      else waiter?.resolve(reply);
    }
  }
}

/** Up to `most` child processes, each started by its first call. */
export class WorkerPool implements Workers {
  readonly most: number;
  private readonly workers = new Map<number, Worker>();
  private readonly spawn: SpawnChild;
  private readonly study: Case;

  constructor(spawn: SpawnChild, study: Case, most: number = availableParallelism()) {
    this.spawn = spawn;
    this.study = study;
    this.most = most;
  }

  /** True while a call is unanswered. */
  get isBusy(): boolean {
    return [...this.workers.values()].some((worker) => worker.isBusy);
  }

  prepare(slots: number): void {
    for (let slot = 0; slot < Math.min(slots, this.most); slot++) this.workerAt(slot);
  }

  perform(slot: number, call: Call): Promise<Reply> {
    return this.workerAt(slot % this.most).perform(call);
  }

  reset(): void {
    for (const worker of this.workers.values()) worker.kill();
    this.workers.clear();
  }

  private workerAt(index: number): Worker {
    const worker = this.workers.get(index) ?? new Worker(this.spawn(), this.study);
    this.workers.set(index, worker);
    return worker;
  }
}
