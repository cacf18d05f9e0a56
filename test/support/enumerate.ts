import loadHighs from "highs";

const highs = await loadHighs();
const range = (length) => Array.from({ length }, (_, k) => k);

/** The cost of a unit's starts, or undefined if the pattern breaks its minimum times or runs through an outage. */
export function switchingCost(unit, on, isOut) {
  const points = unit.startCurve ?? [[0, unit.startCost ?? 0]];
  let [state, hours] = unit.initialHours ? [unit.initialHours > 0, Math.abs(unit.initialHours)] : [on[0], Infinity];
  let cost = 0;
  for (const [t, now] of on.entries()) {
    if (now && isOut(t)) return undefined;
    if (now !== state) {
      if (now ? hours < (unit.minDownHours ?? 1) : !isOut(t) && hours < (unit.minUpHours ?? 1)) return undefined;
      if (now) cost += (points.findLast(([off]) => off <= hours) ?? points[0])[1];
      else if (t === 0 && !isOut(0) && unit.initialMw > (unit.stopMw ?? Infinity)) return undefined;
      [state, hours] = [now, 0];
    }
    hours++;
  }
  return cost;
}

/** A linear or quadratic program in HiGHS's text format. */
class TextProgram {
  constant = 0;
  isBroken = false;
  linear = [];
  squares = [];
  rows = [];
  bounds = [];

  column(least, most, cost = 0, quadratic = 0) {
    const name = `x${this.bounds.length}`;
    this.isBroken ||= least > most + 1e-9;
    this.bounds.push(`${least} <= ${name} <= ${most}`);
    this.linear.push([cost, name]);
    if (!quadratic) return name;
    this.squares.push({ name, quadratic, cost: this.column(0, 1e6, 1) });
    for (const share of [0, 0.25, 0.5, 0.75, 1]) this.tangent(this.squares.at(-1), least + share * (most - least));
    return name;
  }

  row(terms, least, most) {
    const present = terms.filter(([, name]) => name);
    if (present.length === 0) this.isBroken ||= least > 1e-9 || most < -1e-9;
    else {
      if (least > -Infinity) this.rows.push(`${sum(present)} >= ${least}`);
      if (most < Infinity) this.rows.push(`${sum(present)} <= ${most}`);
    }
  }

  /** Adds tangents to the squares until they are exact, or the minimum is known to lie above `cutoff`. */
  minimum(cutoff) {
    while (!this.isBroken) {
      const text = [
        "Minimize",
        `cost: ${sum(this.linear)}`,
        "Subject To",
        ...this.rows,
        "Bounds",
        ...this.bounds,
        "End",
      ];
      const { Status, ObjectiveValue, Columns } = highs.solve(text.join("\n"), { output_flag: false });
      if (Status === "Infeasible") break;
      if (Status !== "Optimal") throw new Error(`HiGHS ended with ${Status}`);
      const understated = this.squares.filter(
        ({ name, quadratic, cost }) => quadratic * Columns[name].Primal ** 2 - Columns[cost].Primal > 1e-4,
      );
      if (understated.length === 0 || ObjectiveValue + this.constant > cutoff) return ObjectiveValue + this.constant;
      for (const square of understated) this.tangent(square, Columns[square.name].Primal);
    }
    return Infinity;
  }

  tangent({ name, quadratic, cost }, at) {
    this.row(
      [
        [1, cost],
        [-2 * quadratic * at, name],
      ],
      -quadratic * at * at,
      Infinity,
    );
  }
}

const sum = (terms) => terms.map(([value, name]) => `${value < 0 ? "-" : "+"} ${Math.abs(value)} ${name}`).join(" ");

function output(program, study, unit, least, most, weight) {
  const carbon = (study.co2Price ?? 0) * (unit.co2TonnesPerMwh ?? 0);
  if (!unit.costCurve) {
    program.constant += weight * (unit.costFixed ?? 0);
    return program.column(least, most, weight * ((unit.costLinear ?? 0) + carbon), weight * (unit.costQuadratic ?? 0));
  }
  const [mw, cost] = [program.column(least, most, weight * carbon), program.column(-1e6, 1e6, weight)];
  unit.costCurve.slice(1).forEach(([x, y], k) => {
    const slope = (y - unit.costCurve[k][1]) / (x - unit.costCurve[k][0]);
    program.row(
      [
        [1, cost],
        [-slope, mw],
      ],
      y - slope * x,
      Infinity,
    );
  });
  return mw;
}

function dispatchCost(study, patterns, outageOf, cutoff) {
  const { hours, generators, profiles, spinningReserve, scenarios = [], fleets } = study;
  const program = new TextProgram();
  const weights = scenarios.length > 0 ? [0.5, ...scenarios.map(() => 0.5 / scenarios.length)] : [1];
  const supply = weights.map(() => range(hours).map(() => []));
  const room = range(hours).map(() => []);
  generators.forEach((unit, g) => {
    const { minMw = 0, rampUpMw = Infinity, rampDownMw = Infinity, committable } = unit;
    const [on, isOut] = [patterns[g], outageOf(unit)];
    const isOn = (t) => (t < 0 ? (unit.initialHours ? unit.initialHours > 0 : on[0]) : t >= hours || on[t]);
    const floor = (t) => (committable && isOn(t) ? minMw : 0);
    const p = [];
    for (const t of range(hours)) {
      const available = unit.maxMw * (profiles[unit.profile]?.[t] ?? 1);
      let most = available;
      if (!isOn(t - 1)) most = Math.min(most, unit.startMw ?? Infinity);
      if (!isOn(t + 1) && !isOut(t + 1)) most = Math.min(most, unit.stopMw ?? Infinity);
      p[t] = on[t] ? output(program, study, unit, Math.min(minMw, available), most, weights[0]) : undefined;
      const r = on[t] && spinningReserve && !unit.profile ? program.column(0, 1e3) : undefined;
      if (r)
        program.row(
          [
            [1, p[t]],
            [1, r],
          ],
          -Infinity,
          most,
        );
      const before = t === 0 && isOn(-1) ? unit.initialMw : 0;
      if (!isOut(t) && before !== undefined) {
        const offset = floor(t) - floor(t - 1) + before;
        program.row(
          [
            [1, p[t]],
            [-1, p[t - 1]],
          ],
          offset - rampDownMw,
          Infinity,
        );
        program.row(
          [
            [1, p[t]],
            [1, r],
            [-1, p[t - 1]],
          ],
          -Infinity,
          offset + rampUpMw,
        );
      }
      supply[0][t].push([1, p[t]]);
      room[t].push([1, r]);
      const reserve =
        on[t] && scenarios.length > 0 && program.column(0, unit.reserveMaxMw ?? 1e3, unit.reserveCost ?? 0);
      scenarios.forEach((scenario, s) => {
        if (!on[t] || scenario.outages.some((o) => o.generator === unit.id && o.start <= t && t < o.end)) return;
        const mw = output(program, study, unit, Math.min(minMw, available), available, weights[s + 1]);
        program.row(
          [
            [1, mw],
            [-1, p[t]],
            [-1, reserve],
          ],
          -Infinity,
          0,
        );
        program.row(
          [
            [1, mw],
            [-1, p[t]],
            [1, reserve],
          ],
          0,
          Infinity,
        );
        supply[s + 1][t].push([1, mw]);
      });
    }
  });
  weights.forEach((weight, s) => {
    for (const { initialMwh, maxMwh, maxChargeMw, maxDischargeMw } of fleets) {
      const fed = range(hours).map(() => program.column(-maxChargeMw, maxDischargeMw));
      for (const t of range(hours)) {
        const given = fed.slice(0, t + 1).map((name) => [1, name]);
        program.row(given, t === hours - 1 ? 0 : initialMwh - maxMwh, t === hours - 1 ? 0 : initialMwh);
        supply[s][t].push([1, fed[t]]);
      }
    }
    for (const t of range(hours)) {
      const demand = profiles.demand[t] * (scenarios[s - 1]?.profileFactors.demand[t] ?? 1);
      const lost = s === 0 ? [] : [1, -1].map((sign) => [sign, program.column(0, 1e3, 1000 * weight)]);
      program.row([...supply[s][t], ...lost], demand, demand);
      if (s === 0 && spinningReserve) program.row(room[t], spinningReserve.mw, Infinity);
    }
  });
  return program.minimum(cutoff);
}

/** The least cost of a one-bus case, with lossless batteries, over every pattern of its committable units. */
export function cheapestByEnumeration(study) {
  const { hours, generators, outages = [] } = study;
  const outageOf = (unit) => (t) => outages.some((o) => o.generator === unit.id && o.start <= t && t < o.end);
  const patternsOf = (unit) =>
    unit.committable
      ? range(2 ** hours)
          .map((bits) => range(hours).map((t) => Boolean((bits >> t) & 1)))
          .map((on) => ({ on, cost: switchingCost(unit, on, outageOf(unit)) }))
          .filter(({ cost }) => cost !== undefined)
      : [{ on: range(hours).map(() => true), cost: 0 }];
  const combinations = generators
    .map(patternsOf)
    .reduce((earlier, patterns) => earlier.flatMap((some) => patterns.map((pattern) => [...some, pattern])), [[]]);
  return combinations.reduce((best, chosen) => {
    const starts = chosen.reduce((total, { cost }) => total + cost, 0);
    return Math.min(
      best,
      starts +
        dispatchCost(
          study,
          chosen.map(({ on }) => on),
          outageOf,
          best - starts,
        ),
    );
  }, Infinity);
}
