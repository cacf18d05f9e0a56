import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, lstatSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { childrenOf, signalAll, stillAlive } from "../../e2e/support/processes.js";
import { GRIDFLEET } from "../../e2e/support/server.js";
import { endlessCase, fixture, fixturePath } from "../../support/cases.js";
import { commandLine } from "../../support/command-line.js";
import { hasShared, sharedPath } from "../../support/shared.js";

const { folder, node, gridfleet, write, json, text } = commandLine();

describe("reference costs, from separate solvers", () => {
  const COSTS = {
    "six-bus": 477010.7913,
    "six-bus-tight": 418371.184,
    "six-bus-modes": 6033.895,
    "six-bus-stochastic": 503506.6762,
    ieee118: 17461697.8787,
    "ieee118-100-fleets": 17688514.3632,
    "ieee118-10-weeks": 174701582.7069,
    "ieee118-stochastic": 17606063.3469,
    goc2000: 129725032.6133,
  };
  const RUNS = [
    ...["six-bus", "six-bus-tight", "six-bus-stochastic", "ieee118", "ieee118-100-fleets", "ieee118-10-weeks"].map(
      (name) => [name, "--method central"],
    ),
    ...["six-bus", "ieee118-stochastic", "goc2000"].map((name) => [name, "--method schur"]),
    ...["six-bus", "six-bus-tight", "six-bus-stochastic", "ieee118", "ieee118-100-fleets"].map((name) => [
      name,
      "--method app",
    ]),
    ...["six-bus", "ieee118"].map((name) => [name, "--method central --engine highs"]),
    ["six-bus", "--method app --start apart --rho 0.4 --gamma 0.2 --alpha 0.2 --lambda 1"],
    ["six-bus-modes", "--tolerance 1e-4"],
    ["six-bus-stochastic", "--method benders --tolerance 1e-4"],
  ];

  it.for(RUNS)("%s %s", async ([name, flags], { skip }) => {
    const path = name.startsWith("six-bus") ? fixturePath(name) : sharedPath("cases", `${name}.json`);
    skip(!existsSync(path), "the folder of reference cases is absent");
    expect(await gridfleet(`solve ${flags} --out result.json`, path)).toMatchObject({
      status: 0,
      told: "",
      out: expect.stringContaining(": optimal"),
    });
    const { cost, lowerBound, settings, subHorizons, iterations } = json("result.json");
    expect(Math.abs(cost / COSTS[name] - 1)).toBeLessThan(settings.tolerance);
    expect(lowerBound / COSTS[name]).toBeLessThan(1 + 1e-8);
    if (settings.method === "app") expect(subHorizons.length).toBe(7);
    if (flags === "--method app" && ["six-bus", "ieee118"].includes(name)) expect(iterations).toBeLessThanOrEqual(3);
    if (hasShared)
      expect(
        (await node(sharedPath("audit.mjs"), path, "result.json", `${COSTS[name]}`, `${settings.tolerance}`)).out,
      ).toMatch(/^ok/);
  });
});

it("exits with 3 on an infeasible case, and writes its causes", async () => {
  expect(await gridfleet("solve --out causes.json", fixturePath("infeasible-lines"))).toMatchObject({
    status: 3,
    out: expect.stringContaining("L6 and L7"),
  });
  expect(json("causes.json")).toMatchObject({ status: "infeasible", causes: [{ ids: ["L6", "L7"] }] });
});

it.each([
  ["case.json --method fastest", 'one of schur, app, central, benders, not "fastest"'],
  ["case.json --sub-horizon 0", "must be at least 1"],
  ["case.json --tolerance tight", '--tolerance must be a number, not "tight"'],
  ["case.json --worker 2", "Unknown option --worker"],
  ["case.json --out nowhere/result.json", "its folder does not exist"],
  ["case.json --out case.json", "it is the input"],
  ["case.json --out plan.xlsx", "this command writes JSON"],
  ["case.json -o plan.json", "Unknown option -o."],
  ["grid.m", "gridfleet import grid.m"],
  ["absent.json", "absent.json"],
])("exits with 2 on solve %s", async (line, words) => {
  write("case.json", fixture("six-bus"));
  expect(await gridfleet(`solve ${line}`)).toEqual({ status: 2, out: "", told: expect.stringContaining(words) });
});

it("keeps any id as a plain key, and writes through a link without leaving a draft", async () => {
  write(
    "odd.json",
    JSON.stringify(fixture("six-bus")).replaceAll('"G1"', '"__proto__"').replaceAll('"5"', '"constructor"'),
  );
  write("target.json", "old");
  symlinkSync("target.json", join(folder, "link.json"));
  expect((await gridfleet("solve odd.json --out link.json")).status).toBe(0);
  expect(Object.keys(json("target.json").generators)).toEqual(["__proto__", "G2", "G3"]);
  expect(json("target.json").buses.constructor.price).toHaveLength(168);
  expect(lstatSync(join(folder, "link.json")).isSymbolicLink()).toBe(true);
  expect(readdirSync(folder).filter((name) => name.endsWith(".tmp"))).toEqual([]);
});

describe("stopping", () => {
  async function startLongSolve(...flags) {
    write("long.json", endlessCase());
    const args = [
      GRIDFLEET,
      "solve",
      "long.json",
      "--method",
      "central",
      "--tolerance",
      "1e-9",
      "--out",
      "stopped.json",
      ...flags,
    ];
    const parent = spawn(process.execPath, args, { cwd: folder, stdio: "ignore", detached: true });
    const exit = once(parent, "exit");
    await expect.poll(() => childrenOf(parent.pid)).toHaveLength(1);
    const children = childrenOf(parent.pid);
    onTestFinished(() => signalAll(stillAlive([parent.pid, ...children]), "SIGKILL"));
    return { parent, children, exit };
  }

  it("cancels on Ctrl-C", async () => {
    const { parent, children, exit } = await startLongSolve();
    process.kill(-parent.pid, "SIGINT");
    expect((await exit)[0]).toBe(1);
    expect(json("stopped.json").status).toBe("cancelled");
    await expect.poll(() => stillAlive(children)).toEqual([]);
  });

  it("leaves no child behind, and the old result whole, when it is killed", async () => {
    write("stopped.json", "old");
    const { parent, children } = await startLongSolve("--time-limit", "600");
    await new Promise((resume) => setTimeout(resume, 1500));
    parent.kill("SIGKILL");
    await expect.poll(() => stillAlive(children)).toEqual([]);
    expect(text("stopped.json")).toBe("old");
  });

  it("gives its best valid schedule and true gap at the time limit, even if a child hangs", async () => {
    const { children, exit } = await startLongSolve("--time-limit", "8");
    signalAll(children, "SIGSTOP");
    expect((await exit)[0]).toBe(0);
    const { status, gap, cost, lowerBound, audit } = json("stopped.json");
    expect([status, audit.passed, gap]).toEqual(["feasible", true, (cost - lowerBound) / cost]);
    await expect.poll(() => stillAlive(children)).toEqual([]);
  });

  it("exits with 1 if time runs out before any schedule", async () => {
    expect(await gridfleet("solve --time-limit 0.000001", fixturePath("six-bus"))).toMatchObject({
      status: 1,
      told: expect.stringContaining("before a valid schedule"),
    });
  });
});
