import { useCallback, useState } from "preact/hooks";

const kept = new Map<string, unknown>();

/**
 * State that outlives its component, so that a view is as the planner left it after a look at another run or tab.
 * Without a key it is ordinary state.
 */
export function useKept<T>(key: string | undefined, initial: T): [T, (value: T) => void] {
  const [own, setOwn] = useState({ value: initial });
  const keep = useCallback(
    (value: T): void => {
      if (key !== undefined) kept.set(key, value);
      setOwn({ value });
    },
    [key],
  );
  if (key === undefined) return [own.value, keep];
  return [kept.has(key) ? (kept.get(key) as T) : initial, keep];
}
