/** A child process that runs `dist/child.cjs`, however the front end started it. Messages are structured clones. */
export interface ChildHandle {
  readonly pid: number | undefined;
  send(message: unknown): void;
  onMessage(listener: (message: unknown) => void): void;
  /** Called once, whatever ended the child. `reason` is for people, such as "signal SIGKILL". */
  onExit(listener: (reason: string) => void): void;
  /** Ends the child at once, even in the middle of a computation. */
  kill(): void;
}

export type SpawnChild = () => ChildHandle;
