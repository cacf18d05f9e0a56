import { useCallback, useLayoutEffect, useState } from "preact/hooks";

const kept = new Map<string, unknown>();
const listeners = new Set<(key: string, value: unknown) => void>();

/** Sets kept state from outside its component, so that another view opens on it. */
export function keep(key: string, value: unknown): void {
  kept.set(key, value);
  for (const listener of listeners) listener(key, value);
}

/**
 * State that outlives its component, so that a view is as the planner left it after a look at another run or tab.
 * Components with the same key share it, and without a key it is ordinary state.
 */
export function useKept<T>(key: string | undefined, initial: T): [T, (value: T) => void] {
  const [own, setOwn] = useState({ value: initial });
  useLayoutEffect(() => {
    const listener = (changed: string, value: unknown): void => {
      if (changed === key) setOwn({ value: value as T });
    };
    listeners.add(listener);
    return () => void listeners.delete(listener);
  }, [key]);
  const set = useCallback((value: T): void => (key === undefined ? setOwn({ value }) : keep(key, value)), [key]);
  if (key === undefined) return [own.value, set];
  return [kept.has(key) ? (kept.get(key) as T) : initial, set];
}
