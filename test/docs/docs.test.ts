import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { withFieldTables } from "../../scripts/field-tables.js";
import { requireValidCase } from "../../solver/case/validate.js";
import { solveWith } from "../support/cases.js";
import { commandLine } from "../support/command-line.js";

const PAGES = [
  "README.md",
  "examples/README.md",
  ...readdirSync("docs").flatMap((name) => (name.endsWith(".md") ? [`docs/${name}`] : [])),
];
const read = (page) => readFileSync(page, "utf8");

describe.each(PAGES)("%s", (page) => {
  const blocks = [...read(page).matchAll(/^```sh\n([^`]*)```/gm)].map(([, block]) => block.replaceAll("\\\n", " "));
  const commands = blocks.flatMap((block) =>
    [...block.matchAll(/^(?:npx )?gridfleet (.*?)\s*(?:#.*)?$/gm)].map(([, line]) => line),
  );

  if (commands.length > 0) {
    const { folder, gridfleet } = commandLine();
    it("has commands that run", async () => {
      cpSync("examples", join(folder, "examples"), { recursive: true });
      for (const command of commands) {
        const outcome = await gridfleet(...command.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', "")));
        expect(outcome.status, `${command}\n${outcome.told}`).toBe(0);
      }
    });
  }

  it("names only files that exist", () => {
    const links = [...read(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, link]) => join(dirname(page), link));
    const sources = [
      ...read(page).matchAll(/`((?:solver|main|db|renderer|presentation|kernels|scripts|test)\/[\w./-]*)`/g),
    ].map(([, path]) => path);
    expect([...links, ...sources].filter((path) => !existsSync(path))).toEqual([]);
  });
});

it("lists the fields as they are declared (npm run build:docs)", () => {
  const plain = (text) => text.replace(/[ -]+/g, " ");
  const page = read("docs/case-format.md");
  expect(plain(page)).toBe(plain(withFieldTables(page)));
});

it("names the function behind each equation", () => {
  const named = [...read("docs/model.md").matchAll(/`(\w+)` in `(solver\/[\w./-]+)`/g)];
  expect(named.length).toBeGreaterThan(8);
  for (const [, name, file] of named) expect(read(file), `${name} in ${file}`).toMatch(new RegExp(`\\b${name}\\b`));
});

it("shows a case that solves to the cost that it states", async () => {
  const page = read("docs/case-format.md");
  const { cost } = await solveWith(requireValidCase(JSON.parse(/```json\n([^`]*)```/.exec(page)[1])));
  expect(page).toContain(`costs $${Math.round(cost).toLocaleString("en-US")}`);
});
