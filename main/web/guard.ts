import { timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";

export type Admission = { route: string } | { refusal: string };

/**
 * Every address starts with the token of this launch, which keeps other users of the machine out. The
 * Host check stops DNS rebinding, and the Origin check stops other sites open in the same browser.
 */
export function admit({ headers, url = "", socket }: IncomingMessage, token: string): Admission {
  const hosts = ["127.0.0.1", "localhost"].map((name) => `${name}:${socket.localPort}`);
  if (!hosts.includes(headers.host ?? "")) return { refusal: "This Host is not served." };
  if (headers.origin !== undefined && headers.origin !== `http://${headers.host}`)
    return { refusal: "This Origin is not served." };
  const [, given = "", route] = /^\/([^/?]*)\/([^?]*)/.exec(url) ?? [];
  const [offered, expected] = [Buffer.from(given), Buffer.from(token)];
  if (offered.length !== expected.length || !timingSafeEqual(offered, expected))
    return { refusal: "Open the whole address that GridFleet printed when it started. It changes with every start." };
  return { route };
}
