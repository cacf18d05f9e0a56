import { readFileSync } from "node:fs";
import { join } from "node:path";
import { app, type BrowserWindow, type Rectangle, screen } from "electron";
import { z } from "zod";
import { writeFileAtomically } from "../formats/atomic-write.js";

const boundsSchema = z.object({ x: z.int(), y: z.int(), width: z.int(), height: z.int(), isMaximized: z.boolean() });
const FIRST_SIZE = { width: 1440, height: 900 };

/** Not in the database, so that the window can open while that is still being checked. */
const boundsFile = (): string => join(app.getPath("userData"), "bounds.json");

/** Where the window was last, moved onto a screen that is still there. */
export function recallBounds(): Partial<Rectangle> & { isMaximized: boolean } {
  try {
    const saved = boundsSchema.parse(JSON.parse(readFileSync(boundsFile(), "utf8")));
    const area = screen.getDisplayMatching(saved).workArea;
    const [width, height] = [Math.min(saved.width, area.width), Math.min(saved.height, area.height)];
    const x = Math.max(area.x, Math.min(saved.x, area.x + area.width - width));
    const y = Math.max(area.y, Math.min(saved.y, area.y + area.height - height));
    return { x, y, width, height, isMaximized: saved.isMaximized };
  } catch {
    const area = screen.getPrimaryDisplay().workArea;
    return {
      width: Math.min(FIRST_SIZE.width, area.width),
      height: Math.min(FIRST_SIZE.height, area.height),
      isMaximized: false,
    };
  }
}

export function rememberBounds(window: BrowserWindow): void {
  try {
    writeFileAtomically(
      boundsFile(),
      JSON.stringify({ ...window.getNormalBounds(), isMaximized: window.isMaximized() }),
    );
  } catch {
    // A full or read-only disk must not keep the window from closing.
  }
}
