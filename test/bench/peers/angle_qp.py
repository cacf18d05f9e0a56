"""Solves a case as one QP in per unit, with bus angles as variables and fleet modes relaxed.

Usage: python angle_qp.py CASE.json [clarabel|piqp]
"""

import time

import numpy as np
from case_data import arguments, column, report
from program import Program
from scipy import sparse
from scipy.sparse.csgraph import connected_components

# The gap at which GridFleet calls a schedule optimal.
GAP = 1e-6


def angle_limits(case, world):
    """One angle in each island is 0. Limits hold only in the island of a reference bus."""
    is_reference = column(case.buses, "reference") > 0
    given = np.radians(column(case.buses, "maxAngleDeg", np.inf))
    limits = np.empty_like(world.demand_mw)
    patterns, pattern_of_hour = np.unique(world.line_on, axis=0, return_inverse=True)
    for index, on in enumerate(patterns):
        links = sparse.coo_matrix((np.ones(on.sum()), (case.line_from[on], case.line_to[on])), shape=(len(given),) * 2)
        count, island = connected_components(links, directed=False)
        root = np.empty(count, dtype=int)
        for bus in np.argsort(is_reference, kind="stable"):
            root[island[bus]] = bus
        limit = np.where(is_reference[root[island]], given, np.inf)
        limit[root] = 0
        limits[pattern_of_hour == index] = limit
    return limits


def add_network(program, case, world):
    """Returns the balance row of each hour and bus, to which units and fleets add their power."""
    base, hours = case.base_mva, np.arange(case.hours)[:, None]
    limits = angle_limits(case, world)
    angle = program.variables(limits.shape, -limits, limits)
    susceptance, shift = world.line_on / case.reactance, world.line_on * case.shift_mw / base
    flow = [(angle[:, case.line_from], susceptance), (angle[:, case.line_to], -susceptance)]
    program.rows(shift.shape, shift - case.reverse_limit_mw / base, shift + case.limit_mw / base, *flow)
    demand = world.demand_mw / base
    np.subtract.at(demand, (hours, case.line_from), shift)
    np.add.at(demand, (hours, case.line_to), shift)
    balance = program.rows(demand.shape, demand, demand)
    for variables, coefficients in flow:
        program.add(balance[:, case.line_from], variables, -coefficients)
        program.add(balance[:, case.line_to], variables, coefficients)
    for sign in () if world.is_base else (1, -1):
        program.add(balance, program.variables(demand.shape, 0, np.inf, world.probability * case.lost_load_cost * base), sign)
    link = program.variables((case.hours, len(case.links)), -case.link_reverse_limit_mw / base, case.link_limit_mw / base)
    program.add(balance[:, case.link_from], link, -1)
    program.add(balance[:, case.link_to], link, 1)
    return balance


def add_units(program, case, world, balance):
    base, weight = case.base_mva, world.probability
    linear, quadratic = weight * base * case.unit_costs("costLinear"), weight * base**2 * case.unit_costs("costQuadratic")
    least = np.where(case.is_committable, np.minimum(world.unit_min_mw, 0), world.unit_min_mw)
    output = program.variables(world.unit_on.shape, least / base, world.unit_max_mw / base, linear, quadratic)
    program.add(balance[:, case.unit_bus], output, 1)
    for index in np.flatnonzero(~case.is_committable):
        unit = case.units[index]
        points = np.array(unit.get("costCurve", [])) / base
        running = output[world.unit_on[:, index], index]
        cost = program.variables(running.shape, -np.inf, np.inf, weight * base) if len(points) else None
        for (mw, dollars), (next_mw, next_dollars) in zip(points, points[1:]):
            slope = (next_dollars - dollars) / (next_mw - mw)
            program.rows(running.shape, dollars - slope * mw, np.inf, (cost, 1), (running, -slope))
    return output


def add_ramps(program, case, world, output):
    up, down = (column(case.units, field, np.inf) / case.base_mva for field in ("rampUpMw", "rampDownMw"))
    tied = world.unit_on[1:] & world.unit_on[:-1] & ~case.is_committable
    program.rows(tied.shape, -down, up, (output[1:], 1.0 * tied), (output[:-1], -1.0 * tied))
    initial = column(case.units, "initialMw", np.nan) / case.base_mva
    starts = world.unit_on[0] & np.isfinite(initial) & ~case.is_committable
    program.rows((starts.sum(),), (initial - down)[starts], (initial + up)[starts], (output[0, starts], 1))


def add_fleets(program, case, world, balance):
    base, weight, shape = case.base_mva, world.probability, case.fleet_bus.shape
    quadratic = weight * base**2 * column(case.fleets, "costQuadratic")
    charge, discharge = (
        program.variables(shape, 0, most / base, weight * base * column(case.fleets, field), quadratic)
        for most, field in ((world.charge_max_mw, "chargeCost"), (world.discharge_max_mw, "dischargeCost"))
    )
    energy = program.variables(shape, world.energy_min_mwh / base, world.energy_max_mwh / base)
    change = -world.driven_mwh / base
    change[0] += world.initial_mwh / base
    stored = program.rows(shape, change, change, (energy, 1), (charge, -column(case.fleets, "efficiency")), (discharge, 1))
    program.add(stored[1:], energy[:-1], -1)
    # On the road the powers are fixed at 0, so it does not matter which bus the index -1 picks.
    at_bus = np.take_along_axis(balance, case.fleet_bus, axis=1)
    program.add(at_bus, charge, -1)
    program.add(at_bus, discharge, 1)


def add_sessions(program, case, balances):
    """Variables exist only in the hours of a stay. A session that cannot feed back needs one row, and no stored energy."""
    slots, base = case.slots, case.base_mva
    most_in, most_out, least_gain, most_gain = (
        figure / base for figure in (slots.charge_max_mw, slots.discharge_max_mw, slots.gain_min_mwh, slots.gain_max_mwh)
    )
    charge = program.variables(most_in.shape, 0, most_in)
    discharge = program.variables(most_in.shape, 0, most_out, base * slots.count * slots.discharge_cost)
    for balance in balances:
        program.add(balance[slots.hour, slots.bus], charge, -slots.count)
        program.add(balance[slots.hour, slots.bus], discharge, slots.count)
    one_way = most_out == 0
    ends = one_way & slots.is_last
    totals = program.rows((ends.sum(),), least_gain[ends], most_gain[ends])
    program.add(totals[np.cumsum(slots.is_first[one_way]) - 1], charge[one_way], slots.efficiency[one_way])
    back = ~one_way
    gain = program.variables((back.sum(),), least_gain[back], most_gain[back])
    terms = (gain, 1), (np.roll(gain, 1), -1.0 * ~slots.is_first[back]), (charge[back], -slots.efficiency[back]), (discharge[back], 1)
    program.rows(gain.shape, 0, 0, *terms)
    both = slots.is_two_way
    program.rows((both.sum(),), -np.inf, most_in[both], (charge[both], 1), (discharge[both], most_in[both] / most_out[both]))


def build(case):
    """Returns the program without commitment, and the units' outputs in the base case and each scenario."""
    program, outputs, balances = Program(), [], []
    for world in case.worlds:
        balances.append(add_network(program, case, world))
        outputs.append(add_units(program, case, world, balances[-1]))
        add_fleets(program, case, world, balances[-1])
    add_sessions(program, case, balances)
    add_ramps(program, case, case.worlds[0], outputs[0])
    if len(outputs) > 1:
        most = column(case.units, "reserveMaxMw", np.inf) / case.base_mva
        reserve = program.variables(outputs[0].shape, 0, most, case.base_mva * column(case.units, "reserveCost"))
        for world, output in zip(case.worlds[1:], outputs[1:]):
            on = world.unit_on
            for sign in (1, -1):
                program.rows((on.sum(),), -np.inf, 0, (output[on], sign), (outputs[0][on], -sign), (reserve[on], -1))
    return program, outputs


def solve_clarabel(qp):
    import clarabel

    equal = qp.row_low == qp.row_high
    ranged = sparse.vstack([qp.A[~equal], sparse.identity(len(qp.q))], format="csr")
    low, high = np.concatenate([qp.row_low[~equal], qp.low]), np.concatenate([qp.row_high[~equal], qp.high])
    has_low, has_high = np.isfinite(low), np.isfinite(high)
    matrix = sparse.vstack([qp.A[equal], ranged[has_high], -ranged[has_low]], format="csc")
    bounds = np.concatenate([qp.row_low[equal], high[has_high], -low[has_low]])
    cones = [clarabel.ZeroConeT(int(equal.sum())), clarabel.NonnegativeConeT(int(has_high.sum() + has_low.sum()))]
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.tol_gap_rel = False, GAP
    started = time.perf_counter()
    solution = clarabel.DefaultSolver(qp.P, qp.q, matrix, bounds, cones, settings).solve()
    seconds = time.perf_counter() - started
    return str(solution.status), np.array(solution.x), seconds


def solve_piqp(qp):
    import piqp

    equal = qp.row_low == qp.row_high
    equalities, ranges = qp.A[equal].tocsc(), qp.A[~equal].tocsc()
    solver = piqp.SparseSolver()
    solver.settings.eps_duality_gap_rel = GAP
    started = time.perf_counter()
    solver.setup(qp.P, qp.q, equalities, qp.row_low[equal], ranges, qp.row_low[~equal], qp.row_high[~equal], qp.low, qp.high)
    status = solver.solve()
    seconds = time.perf_counter() - started
    return status.name.removeprefix("PIQP_"), solver.result.x, seconds


def main():
    solvers = {"clarabel": solve_clarabel, "piqp": solve_piqp}
    case, name = arguments(solvers)
    if case.is_secure or case.is_committable.any() or case.spinning_mw is not None:
        return report("unsupported: N-1, commitment or spinning reserve")
    qp = build(case)[0].standard(case.fixed_cost())
    status, x, seconds = solvers[name](qp)
    cost = qp.cost(x)
    return report("optimal" if status.lower() == "solved" else status.lower(), cost if np.isfinite(cost) else None, seconds)


if __name__ == "__main__":
    main()
