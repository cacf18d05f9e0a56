import type { JSX } from "preact";

export function SearchBox({
  label,
  value,
  onChange,
}: {
  label: string;
  value: string;
  onChange(text: string): void;
}): JSX.Element {
  return (
    <input
      type="search"
      aria-label={label}
      placeholder={label}
      value={value}
      onInput={({ currentTarget }) => onChange(currentTarget.value)}
    />
  );
}

/** The items with a name that holds the text, exact matches first. Commas separate several searches. */
export function matching<T>(items: readonly T[], search: string, namesOf: (item: T) => (string | undefined)[]): T[] {
  const terms = search
    .toLowerCase()
    .split(",")
    .map((term) => term.trim())
    .filter(Boolean);
  if (terms.length === 0) return [...items];
  const where = (fits: (name: string, term: string) => boolean): T[] =>
    items.filter((item) =>
      namesOf(item).some((name) => name !== undefined && terms.some((term) => fits(name.toLowerCase(), term))),
    );
  return [...new Set([...where((name, term) => name === term), ...where((name, term) => name.includes(term))])];
}
