import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { LIMITS } from "../../solver/case/limits.js";
import { pack } from "../../solver/case/packed.js";
import { InputError } from "../../solver/case/problem.js";
import type { WorkbenchEvent } from "../workbench/protocol.js";
import { readWindowAsset, SECURITY_HEADERS } from "../workbench/window-assets.js";
import { openWorkbench, type Workbench } from "../workbench/workbench.js";
import type { SolverService } from "../workers/solver-service.js";
import { admit } from "./guard.js";

export interface WebTransportOptions {
  distFolder: string;
  dataFolder: string;
  solvers: SolverService;
  /** 0 takes any free port. */
  port: number;
}

export interface WebTransport {
  url: string;
  workbench: Workbench;
  close(): Promise<void>;
}

/** The largest file, with room for the rest of the request. */
const MOST_REQUEST_BYTES = LIMITS.fileBytes + 50_000_000;

function refuse(response: ServerResponse, status: number, text: string): void {
  response
    .writeHead(status, { ...SECURITY_HEADERS, "Content-Type": "text/plain; charset=utf-8", Connection: "close" })
    .end(text);
}

async function call(workbench: Workbench, request: IncomingMessage, response: ServerResponse): Promise<void> {
  if (!(Number(request.headers["content-length"]) <= MOST_REQUEST_BYTES))
    return refuse(response, 413, "The request is too large, or does not say its length.");
  const chunks: Buffer[] = [];
  for await (const chunk of request) chunks.push(chunk);
  const reply = await workbench.answer(Buffer.concat(chunks));
  response.writeHead(200, { ...SECURITY_HEADERS, "Content-Type": "application/octet-stream" }).end(reply);
}

/** Serves the window to a browser on this machine only. */
export async function openWebTransport({
  distFolder,
  dataFolder,
  solvers,
  port,
}: WebTransportOptions): Promise<WebTransport> {
  const token = randomBytes(24).toString("base64url");
  let listener: ServerResponse | undefined;
  const onEvent = (event: WorkbenchEvent): void =>
    void listener?.write(`data: ${Buffer.from(pack(event)).toString("base64")}\n\n`);
  const workbench = await openWorkbench({
    dataFolder,
    examplesFolder: join(distFolder, "..", "examples"),
    solvers,
    onEvent,
  });

  /** One tab at a time, as Electron has one window: two would overwrite each other's edits. */
  function listen(response: ServerResponse): void {
    listener?.end("event: replaced\ndata:\n\n");
    listener = response;
    response.writeHead(200, { ...SECURITY_HEADERS, "Content-Type": "text/event-stream" }).write("retry: 1000\n\n");
  }

  async function serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const admission = admit(request, token);
    if ("refusal" in admission) return refuse(response, 403, admission.refusal);
    const { route } = admission;
    if (request.method !== (route === "call" ? "POST" : "GET"))
      return refuse(response, 405, "This method is not served.");
    if (route === "call") return call(workbench, request, response);
    if (route === "events") return listen(response);
    const asset = await readWindowAsset(distFolder, route);
    if (!asset) return refuse(response, 404, "There is no such file.");
    response.writeHead(200, asset.headers).end(asset.content);
  }

  const server = createServer((request, response) => void serve(request, response).catch(() => response.destroy()));
  try {
    await once(server.listen(port, "127.0.0.1"), "listening");
  } catch (error) {
    await workbench.close();
    const isTaken = (error as NodeJS.ErrnoException).code === "EADDRINUSE";
    throw new InputError(`Cannot serve on port ${port}: ${isTaken ? "it is in use" : (error as Error).message}.`);
  }
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/${token}/`,
    workbench,
    async close() {
      server.close();
      await workbench.close();
      server.closeAllConnections();
    },
  };
}
