/** Keeps what `work` returns for as long as its first argument lives. A result never changes, so what follows from it can stay. */
export function memoize<Key extends object, Rest extends unknown[], Value>(
  work: (key: Key, ...rest: Rest) => Value,
): (key: Key, ...rest: Rest) => Value {
  const known = new WeakMap<Key, Value>();
  return (key, ...rest) => {
    if (!known.has(key)) known.set(key, work(key, ...rest));
    return known.get(key) as Value;
  };
}
