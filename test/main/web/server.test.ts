import { request } from "node:http";
import { afterAll, beforeAll, expect, test } from "vitest";
import { emptyDraft } from "../../../solver/case/draft.js";
import { pack } from "../../../solver/case/packed.js";
import { folderForTest, withStorage } from "../../db/support.js";
import { removeFolder, scratchFolder, startServer } from "../../e2e/support/server.js";

const folder = scratchFolder();
let server: Awaited<ReturnType<typeof startServer>>;
let address: URL;

beforeAll(async () => {
  server = await startServer(folder);
  address = new URL(server.url);
});
afterAll(async () => {
  await server.stop();
  removeFolder(folder);
});

/** `fetch` would tidy the path and refuse to set Host. */
function send(path, headers = {}, body?) {
  return new Promise((resolve, reject) => {
    const options = {
      host: "127.0.0.1",
      port: address.port,
      path,
      headers,
      method: body ? "POST" : "GET",
      agent: false,
    };
    request(options, (response) => {
      resolve({ status: response.statusCode, headers: response.headers });
      response.destroy();
    })
      .on("error", reject)
      .end(body);
  });
}

const creation = pack({ name: "cases.create", input: { draft: emptyDraft("Uninvited") } });

test("the window is served with its token, under a policy that allows no inline or foreign script", async () => {
  const { status, headers } = await send(address.pathname);
  expect(status).toBe(200);
  expect(headers["content-security-policy"]).toMatch(/^default-src 'self';/);
  expect(headers["content-security-policy"]).not.toMatch(/script-src|unsafe-eval/);
  expect((await send(address.pathname, { Host: `localhost:${address.port}` })).status).toBe(200);
});

test("nothing is served, or done, without the token or for a foreign Host or Origin", async () => {
  const wrongToken = address.pathname.replace(/\w/, (first) => (first === "a" ? "b" : "a"));
  const attempts = [
    ["/", {}],
    ["//", {}],
    [wrongToken, {}],
    [address.pathname, { Host: `gridfleet.example:${address.port}` }],
    [address.pathname, { Host: "127.0.0.1" }],
    [address.pathname, { Origin: "https://gridfleet.example" }],
    [address.pathname, { Origin: "http://127.0.0.1:1" }],
    [address.pathname, { Origin: "null" }],
  ];
  for (const [base, headers] of attempts) {
    for (const route of ["", "main.js", "events"]) expect((await send(base + route, headers)).status).toBe(403);
    expect((await send(`${base}call`, headers, creation)).status).toBe(403);
  }
  expect((await server.api("workspace.overview")).cases).toEqual([]);
});

test.each([
  "../gridfleet.cjs",
  "..%2fchild.cjs",
  "../../renderer/index.html",
  "..\\..\\renderer\\index.html",
  "missing.js",
])("%s is not found", async (route) => expect((await send(address.pathname + route)).status).toBe(404));

test("a call must be a POST of bounded size", async () => {
  expect((await send(`${address.pathname}call`)).status).toBe(405);
  expect((await send(`${address.pathname}call`, { "Content-Length": "9000000000" }, creation)).status).toBe(413);
});

test("each start has its own token, and a port in use is explained", async () => {
  const other = await startServer(folderForTest());
  await other.stop();
  expect(new URL(other.url).pathname).not.toBe(address.pathname);
  expect(await other.exited).toEqual([0, null]);
  await expect(startServer(folderForTest(), { flags: ["--port", address.port] })).rejects.toThrow("it is in use");
});

test("a second start on the same data points at the first, and ends", async () => {
  const second = await startServer(folder);
  expect([second.url, await second.exited]).toEqual([server.url, [0, null]]);
  expect(second.output()).toContain("already running");
});

test("the address of a server that was killed is not offered when something else holds the data", async () => {
  const dataFolder = folderForTest();
  await (await startServer(dataFolder)).stop("SIGKILL");
  await withStorage(dataFolder, () => expect(startServer(dataFolder)).rejects.toThrow("Another GridFleet is using"));
});
