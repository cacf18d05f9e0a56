/** A cell by its place on screen, counted from 0. */
export interface Position {
  y: number;
  x: number;
}

/** The anchor is the active cell. Extending a selection moves its head. */
export interface Selection {
  anchor: Position;
  head: Position;
}

export interface Bounds {
  top: number;
  left: number;
  bottom: number;
  right: number;
}

export function boundsOf({ anchor, head }: Selection): Bounds {
  return {
    top: Math.min(anchor.y, head.y),
    left: Math.min(anchor.x, head.x),
    bottom: Math.max(anchor.y, head.y),
    right: Math.max(anchor.x, head.x),
  };
}

export function contains(selection: Selection, { y, x }: Position): boolean {
  const { top, left, bottom, right } = boundsOf(selection);
  return y >= top && y <= bottom && x >= left && x <= right;
}

export const isSame = (a: Position, b: Position): boolean => a.y === b.y && a.x === b.x;
