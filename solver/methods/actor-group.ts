import type { AnswerOf, ArgumentsOf, MethodOf, WorkerGroup } from "../engines/worker-group.js";
import type { Reply } from "./workers.js";

export interface ActorTransport {
  perform(member: number, method: string, args: unknown[]): Promise<Reply>;
  /** Waits for calls that run side by side, and books their time. */
  gather(replies: Promise<Reply>[]): Promise<Reply[]>;
}

/** A team of actors in workers. */
export class ActorGroup<Member> implements WorkerGroup<Member> {
  readonly size: number;
  private readonly link: ActorTransport;
  private workedSeconds: number[];

  constructor(size: number, link: ActorTransport) {
    this.size = size;
    this.link = link;
    this.workedSeconds = new Array(size).fill(0);
  }

  async all<M extends MethodOf<Member>>(
    method: M,
    argumentsOf: (index: number) => ArgumentsOf<Member[M]>,
    onAnswer?: (index: number) => void,
  ): Promise<AnswerOf<Member[M]>[]> {
    const replies = this.workedSeconds.map(async (_, member) => {
      const reply = await this.link.perform(member, method as string, argumentsOf(member));
      this.workedSeconds[member] += reply.seconds;
      onAnswer?.(member);
      return reply;
    });
    return (await this.link.gather(replies)).map(({ value }) => value as AnswerOf<Member[M]>);
  }

  /** For a group of one. */
  async ask<M extends MethodOf<Member>>(method: M, ...args: ArgumentsOf<Member[M]>): Promise<AnswerOf<Member[M]>> {
    return (await this.all(method, () => args))[0];
  }

  /** The time that each member has worked since this was last called. */
  takeSeconds(): number[] {
    const seconds = this.workedSeconds;
    this.workedSeconds = seconds.map(() => 0);
    return seconds;
  }
}
