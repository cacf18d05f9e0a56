const STEPS = {
  horizontal: { ArrowLeft: -1, ArrowRight: 1 },
  vertical: { ArrowUp: -1, ArrowDown: 1 },
};

/** Moves the focus among the matching children of the listening element by arrows, Home and End. Returns the one that took it. */
export function moveFocus(
  event: KeyboardEvent,
  selector: string,
  direction: keyof typeof STEPS,
): HTMLElement | undefined {
  const items = [...(event.currentTarget as HTMLElement).querySelectorAll<HTMLElement>(selector)];
  const step = (STEPS[direction] as Record<string, number | undefined>)[event.key];
  const at = items.indexOf(document.activeElement as HTMLElement);
  let target: HTMLElement | undefined;
  if (step) target = items.at((Math.max(at, step < 0 ? 0 : -1) + step) % items.length);
  else if (event.key === "Home" || event.key === "End") target = items.at(event.key === "Home" ? 0 : -1);
  if (!target) return undefined;
  event.preventDefault();
  target.focus();
  return target;
}
