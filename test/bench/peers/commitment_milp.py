"""Solves a case with commitment as one MILP in native HiGHS, and reports when it found each better schedule.

The rows are those of the "tight" formulation in Knueven, Ostrowski and Watson, "On mixed-integer programming formulations
for the unit commitment problem" (2020), but for start costs by category. Fleet modes are relaxed. HiGHS takes no
quadratic costs beside integers, so tangents stand in for them, and each schedule is then costed exactly.

Usage: python commitment_milp.py CASE.json LIMIT_SECONDS [TARGET_COST]
"""

import sys
import time

import highspy
import numpy as np
from angle_qp import build
from case_data import Case, report
from scipy import sparse

# The gap at which GridFleet calls a schedule with commitment optimal.
GAP = 1e-3
TANGENTS = 12


class CommittedUnit:
    """One unit's on, start and stop variables, with its rows. Powers are in per unit."""

    def __init__(self, program, case, index):
        self.program, self.case, self.index, self.unit = program, case, index, case.units[index]
        self.hour, self.is_up = np.arange(case.hours), case.worlds[0].unit_on[:, index]
        self.least, self.most = self.power("minMw", 0), self.power("maxMw")
        self.span = self.most - self.least
        self.ramp_up, self.ramp_down = (min(self.power(field), self.span) for field in ("rampUpMw", "rampDownMw"))
        # What it may give above its minimum in the first and the last hour of a run.
        self.first = min(self.power("startMw") - self.least, self.ramp_up)
        self.last = min(self.power("stopMw") - self.least, self.span)
        self.up_hours, self.down_hours = (max(1, self.unit.get(field, 1)) for field in ("minUpHours", "minDownHours"))
        self.initial_hours = self.unit.get("initialHours", 0)
        self.add_states()
        self.add_start_costs()

    def power(self, field, default=np.inf):
        return self.unit.get(field, default) / self.case.base_mva

    def rows(self, low, high, *terms):
        return self.program.rows(self.hour.shape, low, high, *terms)

    def lagged(self, variables, lag, coefficient):
        """The term of the variables `lag` hours earlier, which is 0 outside the horizon."""
        return np.roll(variables, lag), coefficient * ((self.hour >= lag) & (self.hour - lag < len(self.hour)))

    def add_states(self):
        hour, held = self.hour, self.initial_hours
        outages = np.cumsum(~self.is_up)
        must_run = (held > 0) & (outages == 0) & (hour < self.up_hours - held)
        must_run[0] |= held > 0 and self.is_up[0] and self.power("initialMw", 0) > self.power("stopMw")
        may_run = self.is_up & ~((held < 0) & (hour < self.down_hours + held))
        has_past = (hour > 0) | (held != 0)
        self.on = self.program.variables(hour.shape, must_run, may_run, integer=True)
        self.start_costs = self.unit.get("startCurve", [[0, self.unit.get("startCost", 0)]])
        self.start = self.program.variables(hour.shape, 0, has_past, self.start_costs[-1][1], integer=True)
        self.stop = self.program.variables(hour.shape, 0, has_past, integer=True)
        before = (hour == 0) * (held > 0)
        self.rows(before, before, (self.on, 1.0 * has_past), self.lagged(self.on, 1, -1), (self.start, -1), (self.stop, 1))
        # An outage ends a run whatever its length.
        starts = [self.lagged(self.start, lag, outages == np.roll(outages, lag)) for lag in range(min(self.up_hours, len(hour)))]
        self.rows(-np.inf, 0, (self.on, -1), *starts)
        self.rows(-np.inf, 1, (self.on, 1), *(self.lagged(self.stop, lag, 1) for lag in range(min(self.down_hours, len(hour)))))

    def add_start_costs(self):
        """Each start pays the coldest cost, and gets back the difference if the unit stopped recently enough."""
        warm, coldest = [], self.start_costs[-1][1]
        for step, ((hours_off, cost), (colder, _)) in enumerate(zip(self.start_costs, self.start_costs[1:])):
            pauses = range(hours_off if step else 1, colder)
            warm.append(self.program.variables(self.hour.shape, 0, 1, cost - coldest))
            stopped_before = (self.initial_hours < 0) & np.isin(self.hour - self.initial_hours, pauses)
            self.rows(-np.inf, stopped_before, (warm[-1], 1), *(self.lagged(self.stop, pause, -1) for pause in pauses))
        if warm:
            self.rows(-np.inf, 0, (self.start, -1), *((kind, 1) for kind in warm))

    def add_ceiling(self, terms, room, first, last, early=()):
        """Σ terms ≤ room while on, but `first` in a run's first hour and `last` before a stop that is no outage."""
        may_stop = np.roll(self.is_up, -1)
        cuts = [(room - first, room - last)]
        if self.up_hours == 1 or not self.is_up.all():
            cuts = [(room - first, max(0, first - last)), (max(0, last - first), room - last)]
        for at_start, at_stop in cuts:
            ends = (self.start, at_start), self.lagged(self.stop, -1, at_stop * may_stop)
            self.rows(-np.inf, 0, *terms, (self.on, -room), *ends, *early)

    def add_output(self, world, output):
        """Output is the minimum while on, plus one variable for each segment of the cost curve."""
        base, is_up = self.case.base_mva, world.unit_on[:, self.index]
        curve = np.array(self.unit.get("costCurve", [[0, 0], [1, 0]]), dtype=float) / [base, 1]
        slopes = np.diff(curve[:, 1]) / np.diff(curve[:, 0])
        edges = np.unique([self.least, self.most, *np.clip(curve[1:-1, 0], self.least, self.most)])
        costs = np.max(curve[:-1, 1] + slopes * (edges[:, None] - curve[:-1, 0]), axis=1)
        no_load = world.probability * is_up * (costs[0] + self.case.unit_costs("costFixed")[self.index])
        self.program.add_cost(self.on, no_load)
        total = self.rows(0, 0, (output, -1), (self.on, self.least * is_up))
        for offset, width, rise in zip(edges - self.least, np.diff(edges), np.diff(costs)):
            segment = self.program.variables(self.hour.shape, 0, width * is_up, world.probability * rise / width)
            self.program.add(total, segment, 1)
            ends = (self.first, min(self.last, self.ramp_down)) if world.is_base else (self.span, self.span)
            self.add_ceiling([(segment, 1)], width, *np.clip(np.array(ends) - offset, 0, width))

    def add_limits(self, output, spinning):
        """The base case's ceiling and ramps, which output and spinning reserve share."""
        above = [(output, 1), (self.on, -self.least)]
        lags = range(1, self.up_hours - 1) if self.is_up.all() else ()
        shortfalls = [(lag, self.span - self.first - lag * self.ramp_up) for lag in lags]
        early = [self.lagged(self.start, lag, shortfall) for lag, shortfall in shortfalls if shortfall > 0]
        self.add_ceiling([*above, (spinning, 1)], self.span, self.first, self.last, early)
        is_first, initial = self.hour == 0, self.power("initialMw", np.nan) - self.least
        is_tied = self.is_up & ~(is_first & np.isnan(initial) & (self.initial_hours >= 0))
        # Before hour 0 it gave `initial` above its minimum if it was on: on[0] − start[0] + stop[0].
        was = is_first * np.nan_to_num(initial)
        was_on = [(self.on, is_first), (self.start, -1 * is_first), (self.stop, is_first)]
        rise = [*above, self.lagged(output, 1, -1), self.lagged(self.on, 1, self.least), *((x, -was * k) for x, k in was_on)]
        limit = np.where(is_tied, 0, np.inf)
        if self.ramp_up < self.span:
            self.rows(-np.inf, limit, *rise, (spinning, 1), (self.on, -self.ramp_up), (self.start, self.ramp_up - self.first))
        if self.ramp_down < self.span:
            steady = [(self.on, self.ramp_down), (self.start, -self.ramp_down), (self.stop, min(self.last, self.ramp_down))]
            self.rows(-limit, np.inf, *rise, *steady)


def add_room(program, case, index, output, spinning):
    """A unit that always runs offers what its maximum and its ramp leave."""
    unit, world, base = case.units[index], case.worlds[0], case.base_mva
    is_up, ramp = world.unit_on[:, index], unit.get("rampUpMw", np.inf) / base
    program.rows(output.shape, -np.inf, world.unit_max_mw[:, index] / base, (output, 1), (spinning, 1))
    limit = np.where(is_up[1:] & is_up[:-1], ramp, np.inf)
    program.rows(limit.shape, -np.inf, limit, (output[1:], 1), (spinning[1:], 1), (output[:-1], -1))
    if is_up[0] and "initialMw" in unit:
        program.rows((1,), -np.inf, unit["initialMw"] / base + ramp, (output[:1], 1), (spinning[:1], 1))


def build_milp(case):
    program, outputs = build(case)
    spins = np.array([case.spinning_mw is not None and "profile" not in unit for unit in case.units])
    spinning = program.variables(outputs[0].shape, 0, spins * case.worlds[0].unit_max_mw / case.base_mva)
    if case.spinning_mw is not None:
        needed = program.rows((case.hours,), case.spinning_mw / case.base_mva, np.inf)
        program.add(needed[:, None], spinning, 1)
    for index in np.flatnonzero(case.is_committable):
        unit = CommittedUnit(program, case, index)
        for world, output in zip(case.worlds, outputs):
            unit.add_output(world, output[:, index])
        unit.add_limits(outputs[0][:, index], spinning[:, index])
    for index in np.flatnonzero(spins & ~case.is_committable):
        add_room(program, case, index, outputs[0][:, index], spinning[:, index])
    return program.standard(case.fixed_cost())


def load(qp):
    """Each quadratic cost a·x² becomes a column z ≥ a·(2·t·x − t²), for several t. The objective is in dollars."""
    curved = np.flatnonzero(qp.P.diagonal())
    count, halves = len(curved), qp.cost_scale * qp.P.diagonal()[curved] / 2
    points = np.linspace(qp.low[curved], qp.high[curved], TANGENTS)
    pick = sparse.identity(len(qp.q), format="csr")[curved]
    tangents = [[sparse.diags(-2 * halves * point, shape=(count, count)) @ pick, sparse.identity(count)] for point in points]
    matrix = sparse.bmat([[qp.A, None], *tangents], format="csc")
    lp = highspy.HighsLp()
    lp.num_row_, lp.num_col_ = matrix.shape
    lp.col_cost_, lp.offset_ = np.r_[qp.cost_scale * qp.q, np.ones(count)], qp.constant
    lp.col_lower_, lp.col_upper_ = np.r_[qp.low, np.zeros(count)], np.r_[qp.high, np.full(count, np.inf)]
    lp.row_lower_, lp.row_upper_ = np.r_[qp.row_low, (-halves * points**2).ravel()], np.r_[qp.row_high, np.full(points.size, np.inf)]
    lp.a_matrix_.start_, lp.a_matrix_.index_, lp.a_matrix_.value_ = matrix.indptr, matrix.indices, matrix.data
    lp.integrality_ = [highspy.HighsVarType(int(is_integer)) for is_integer in np.r_[qp.is_integer, np.zeros(count)]]
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.passModel(lp)
    return highs


def main():
    if len(sys.argv) not in (3, 4):
        sys.exit(__doc__.splitlines()[-1])
    case = Case(sys.argv[1])
    if case.is_secure or any(unit.get("committable") and "profile" in unit for unit in case.units):
        return report("unsupported: N-1, or a committable unit with a profile")
    qp = build_milp(case)
    highs = load(qp)
    for option, value in zip(("mip_rel_gap", "time_limit", "objective_target"), (GAP, *sys.argv[2:])):
        highs.setOptionValue(option, float(value))
    history, started = [], time.perf_counter()

    def note(event):
        cost = qp.cost(np.array(event.data_out.mip_solution)[: len(qp.q)])
        history.append({"seconds": time.perf_counter() - started, "cost": min([cost, *(past["cost"] for past in history)])})
        # HiGHS can overrun its limit, so each schedule is reported before the benchmark may have to end the process.
        report("feasible", history[-1]["cost"], history[-1]["seconds"], history=history)

    highs.cbMipImprovingSolution.subscribe(note)
    highs.run()
    bound = highs.getInfo().mip_dual_bound
    status = highs.modelStatusToString(highs.getModelStatus()).lower()
    cost = history[-1]["cost"] if history else None
    return report(status, cost, time.perf_counter() - started, lowerBound=bound if np.isfinite(bound) else None, history=history)


if __name__ == "__main__":
    main()
