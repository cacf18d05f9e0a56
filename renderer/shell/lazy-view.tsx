import { Bug } from "lucide";
import type { ComponentChildren, ComponentType, JSX } from "preact";
import { useEffect, useErrorBoundary, useState } from "preact/hooks";
import { messageOf } from "../store/toasts.js";
import { Button } from "../ui/button.js";
import { EmptyState } from "../ui/empty-state.js";
import { ProgressBar } from "../ui/progress-bar.js";

export function Loading(): JSX.Element {
  return (
    <div class="loading">
      <ProgressBar label="Loading" />
    </div>
  );
}

/** Keeps a fault in one view from taking the window, and the edits in it, along. */
export function ViewBoundary({ children }: { children: ComponentChildren }): ComponentChildren {
  const [error, reset] = useErrorBoundary((cause) => console.error(cause));
  if (!error) return children;
  return (
    <EmptyState icon={Bug} title="This view could not be drawn" actions={<Button onClick={reset}>Try again</Button>}>
      Your cases and runs are safe. The cause: {messageOf(error)}
    </EmptyState>
  );
}

export type LazyView<Props> = ((props: Props) => JSX.Element) & { preload(): Promise<unknown> };

/** A component whose code is fetched when it is first needed, so that the first screen does not wait for it. */
export function lazyView<Props extends object>(load: () => Promise<ComponentType<Props>>): LazyView<Props> {
  let View: ComponentType<Props> | undefined;
  const preload = async (): Promise<void> => {
    View ??= await load();
  };
  function Lazy(props: Props): JSX.Element {
    const [outcome, setOutcome] = useState<{ error?: unknown }>();
    const wasLoaded = View !== undefined;
    useEffect(() => {
      if (wasLoaded) return;
      preload().then(
        () => setOutcome({}),
        (error: unknown) => setOutcome({ error }),
      );
    }, []);
    if (outcome?.error) throw outcome.error;
    return View ? <View {...props} /> : <Loading />;
  }
  return Object.assign(Lazy, { preload });
}
