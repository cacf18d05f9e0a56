export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** "A, B and C", or "A, B, C and 12 more". */
export function formatList(items: readonly string[], most = 6): string {
  const rest = items.length - most;
  const parts = rest > 0 ? [...items.slice(0, most), `${rest.toLocaleString("en-US")} more`] : items;
  return parts.length < 2 ? parts.join("") : `${parts.slice(0, -1).join(", ")} and ${parts.at(-1)}`;
}

/** "3 problems:", and under it an indented line for each. */
export function listProblems(problems: readonly string[], most: number): string {
  const lines = problems.slice(0, most);
  if (problems.length > lines.length) lines.push(`and ${problems.length - lines.length} more`);
  const count = `${problems.length.toLocaleString("en-US")} ${problems.length === 1 ? "problem" : "problems"}`;
  return `${count}:\n  ${lines.join("\n  ")}`;
}
