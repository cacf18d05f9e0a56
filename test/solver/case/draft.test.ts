import { expect, it } from "vitest";
import { emptyDraft, toDraft } from "../../../solver/case/draft.js";
import { unusedName } from "../../../solver/case/records.js";
import { validateCase } from "../../../solver/case/validate.js";

const header = { format: "gridfleet-case", version: 1 };

it("keeps wrong cells, and fills in the tables and name that a view needs", () => {
  const draft = toDraft(
    { ...header, hours: "soon", buses: [{ id: 1 }], fleets: [{ trips: null }], outages: null },
    "file",
    "Mine",
  );
  expect(draft).toEqual({ ...emptyDraft("Mine"), hours: "soon", buses: [{ id: 1 }], fleets: [{}] });
});

it.each([
  [[], "must be a JSON object"],
  [{ ...header, version: 2 }, "newer"],
  [{ ...header, buses: "all" }, "must be a list of rows"],
  [{ ...header, fleets: [{ trips: [3] }] }, "must be an object with named fields"],
  [{ ...header, profiles: { wind: 1 } }, "must be a list with one number per hour"],
  [{ ...header, scenarios: [{ fleets: { F: null } }] }, "scenarios row 1"],
])("refuses what could not be shown: %j", (input, message) => {
  expect(() => toDraft(input)).toThrow(message);
});

it("starts a new case one bus short of valid", () => {
  expect(validateCase({ ...emptyDraft("New"), buses: [{ id: "1" }] }).problems).toEqual([]);
});

it("numbers names on", () => {
  const taken = new Set(["F1", "F2", "wind", "Bus 09"]);
  expect(["F1", "F7", "wind", "Bus 09"].map((name) => unusedName(name, taken))).toEqual([
    "F3",
    "F7",
    "wind 2",
    "Bus 10",
  ]);
});
