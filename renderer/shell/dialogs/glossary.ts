export const GLOSSARY: Record<string, string> = {
  APP: "The auxiliary problem principle. Sub-horizons are solved side by side, and a price on their disagreement is raised until they agree on the hour that they share.",
  Audit:
    "A check of the finished schedule against every rule of the case, by code that shares nothing with the solver.",
  "Base case": "The week as forecast. Scenarios are the ways in which it may turn out differently.",
  Benders:
    "A method for cases with scenarios. One problem sets the base schedule and reserves, and each scenario answers with what that would cost it.",
  Bus: "A point of the grid where lines meet, and where units, loads and fleets connect.",
  Case: "A grid with its units, demand and fleets over a horizon, usually a week.",
  Centralised:
    "Solved as one problem in one process. A decomposed run splits the same problem over several, and reaches the same cost.",
  Commitment:
    "Which units are on in each hour. A committable unit pays for each start, and keeps its minimum times on and off.",
  Congestion: "A line at its limit. Prices then differ between its two ends.",
  "Critical path": "The time that a solve would take with a core for each sub-horizon.",
  Curtailment: "Wind, sun or water that was available and not used.",
  Feasible:
    "The schedule keeps every rule, but its gap is still wider than the tolerance, for instance at the time limit.",
  Fleet: "Vehicles that travel and plug in together, treated as one battery that moves between buses.",
  G2V: "Grid to vehicle: charging.",
  Gap: "How far the cost can at most lie above the best possible, as a share of the cost.",
  "Hosting capacity": "The most vehicles that a fleet or a bus can have while the whole case can still be served.",
  "Immediate charging": "Fleets charge as early as they can, whatever the price.",
  Infeasible: "No schedule can keep every rule. The run names the causes.",
  "Lower bound": "A cost that no schedule can beat. It is proven, not estimated.",
  Mismatch:
    "The largest disagreement between sub-horizons, or the largest imbalance, while a solve is under way. It falls to nearly zero.",
  Mode: "Whether a fleet charges, feeds back or idles in an hour. It does only one of them, and keeps to its minimum rates.",
  "N-1 security": "After the loss of any one line, every other line stays within its emergency limit.",
  Optimal: "The schedule passed the audit, and its gap is within the tolerance.",
  "Out-of-sample check":
    "Fresh draws played against a run's fixed base schedule and reserves, to see what it would really cost.",
  Price: "The cost of one more MW of demand at a bus in an hour, also called the nodal price or LMP.",
  Profile: "One factor for each hour, which scales a load, or the available output of wind and sun.",
  "Proven range":
    "Where the true saving lies, given both runs' costs and lower bounds. If it includes zero, no saving is proven.",
  Ramp: "The most that a unit's output can change from one hour to the next.",
  Reduction:
    "Keeping a few of many draws as scenarios. Forward adds the most telling draw in turn, backward drops the least telling, and risk keeps the hours that cost money.",
  Reserve: "The room that a unit keeps around its base output, so that it can follow the scenarios.",
  Run: "One solve of a case. It keeps its own copy of the inputs, so later edits never change it.",
  Scenario: "One way in which demand, wind, outages and fleets may turn out, with its likelihood.",
  Session: "One stay of one vehicle at one charger, as a charging log records it.",
  "Smart charging": "Fleets charge when it is cheap, and never feed back.",
  "Spinning reserve": "The room that running units must keep together in each hour.",
  "State of charge": "A fleet's stored energy, as a share of the most that it can hold.",
  Study: "Several runs of variants of one case, made and kept together to answer one question.",
  "Sub-horizon": "A piece of the horizon, usually a day, that one process works on.",
  "Unserved load": "Demand that a scenario cannot meet. It is priced at the lost load cost.",
  V2G: "Vehicle to grid: feeding stored energy back when it is worth more than it cost.",
};
