import { readFile } from "node:fs/promises";
import { extname, join } from "node:path";

const CONTENT_POLICY = [
  "default-src 'self'",
  // AG Grid and ECharts write their styles, and draw their icons, at run time.
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data:",
  "object-src 'none'",
  "frame-src 'none'",
  "frame-ancestors 'none'",
  "base-uri 'none'",
  "form-action 'none'",
].join("; ");

export const SECURITY_HEADERS = {
  "Content-Security-Policy": CONTENT_POLICY,
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Resource-Policy": "same-origin",
  "Referrer-Policy": "same-origin",
  "X-Content-Type-Options": "nosniff",
  "Cache-Control": "no-store",
};

const CONTENT_TYPES = new Map([
  [".html", "text/html; charset=utf-8"],
  [".js", "text/javascript; charset=utf-8"],
  [".css", "text/css; charset=utf-8"],
  [".svg", "image/svg+xml"],
  [".woff2", "font/woff2"],
]);

export interface Asset {
  content: Buffer<ArrayBuffer>;
  headers: Record<string, string>;
}

/** A file of the built window, for either transport. The folder is flat, so no name can lead out of it. */
export async function readWindowAsset(distFolder: string, requested: string): Promise<Asset | undefined> {
  const name = requested || "index.html";
  const type = CONTENT_TYPES.get(extname(name));
  if (!type || !/^\w[\w.-]*$/.test(name)) return undefined;
  const content = await readFile(join(distFolder, "window", name)).catch(() => undefined);
  return content && { content, headers: { ...SECURITY_HEADERS, "Content-Type": type } };
}
