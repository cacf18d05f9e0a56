import type { AnswerOf, ArgumentsOf, MethodOf, WorkerGroup } from "../engines/worker-group.js";
import type { Reply } from "./workers.js";

export interface ActorTransport {
  perform(member: number, method: string, args: unknown[]): Promise<Reply>;
  /** Waits for calls that run side by side, and books their time. */
  gather(replies: Promise<Reply>[]): Promise<Reply[]>;
}

/** A group of actors in workers. */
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
      const reply = await this.perform(member, method as string, argumentsOf(member));
      onAnswer?.(member);
      return reply;
    });
    return (await this.link.gather(replies)).map(({ value }) => value as AnswerOf<Member[M]>);
  }

  /** For a group of one. */
  ask<M extends MethodOf<Member>>(method: M, ...args: ArgumentsOf<Member[M]>): Promise<AnswerOf<Member[M]>> {
    return this.askMember(0, method, ...args);
  }

  /** Calls one member, while the others may be busy with calls of their own. */
  async askMember<M extends MethodOf<Member>>(
    member: number,
    method: M,
    ...args: ArgumentsOf<Member[M]>
  ): Promise<AnswerOf<Member[M]>> {
    const [{ value }] = await this.link.gather([this.perform(member, method as string, args)]);
    return value as AnswerOf<Member[M]>;
  }

  /** The time that each member has worked since this was last called. */
  takeSeconds(): number[] {
    const seconds = this.workedSeconds;
    this.workedSeconds = seconds.map(() => 0);
    return seconds;
  }

  private async perform(member: number, method: string, args: unknown[]): Promise<Reply> {
    const reply = await this.link.perform(member, method, args);
    this.workedSeconds[member] += reply.seconds;
    return reply;
  }
}
