export type MethodOf<Member> = {
  [M in keyof Member]-?: Member[M] extends (...args: never[]) => unknown ? M : never;
}[keyof Member];
export type ArgumentsOf<Method> = Method extends (...args: infer Args) => unknown ? Args : never;
export type AnswerOf<Method> = Method extends (...args: never[]) => infer Answer ? Awaited<Answer> : never;

/** Objects that work side by side, in this process or in others. */
export interface WorkerGroup<Member> {
  readonly size: number;
  /** Calls one method of every member, and waits for all. */
  all<M extends MethodOf<Member>>(
    method: M,
    argumentsOf: (index: number) => ArgumentsOf<Member[M]>,
  ): Promise<AnswerOf<Member[M]>[]>;
}

export function groupOfOne<Member>(member: Member): WorkerGroup<Member> {
  return {
    size: 1,
    all: async (method, argumentsOf) => [await Reflect.apply(member[method] as () => never, member, argumentsOf(0))],
  };
}
