"""Two ways to solve a PyPSA network with N-1 security. Each returns HiGHS's verdict and its seconds."""

import numpy as np
import xarray as xr
from case_data import column

# The excess that an audit of the schedule would let pass.
SLACK_MW = 1e-3
# "unknown" is an interior point that stopped short of its tolerance. It still has a schedule and a cost.
SOLVED = ("optimal", "unknown")


def emergency_limits(case):
    given = column(case.lines, "emergencyLimitMw", np.nan)
    return np.where(np.isnan(given), case.limit_mw, given)


def outage_factors(case, line_on):
    """LODF[line, lost line] for one topology. The columns of lines that are not contingencies, bridges among them, are 0."""
    incidence = np.zeros((len(case.lines), len(case.buses)))
    incidence[np.arange(len(case.lines)), case.line_from] += 1
    incidence[np.arange(len(case.lines)), case.line_to] -= 1
    weighted = incidence * (line_on / case.reactance)[:, None]
    transfer = weighted @ np.linalg.pinv(incidence.T @ weighted, 1e-12, hermitian=True) @ incidence.T
    rest = 1 - np.diag(transfer)
    is_lost = line_on & (np.abs(rest) > 1e-8) & (column(case.lines, "contingency", 1) > 0)
    factors = transfer / np.where(is_lost, rest, 1)
    np.fill_diagonal(factors, -1)
    return factors * is_lost


def complete_model(builder, model):
    """Returns the priced overload of each hour and line, which is 0 where limits are hard."""
    for extra in builder.extras:
        extra(model)
    if not builder.case.is_secure or builder.case.overload_cost is None:
        return None
    overload = model.add_variables(0, coords=model["Line-s"].sel(name=list(builder.lines[0])).coords, name="overload")
    model.objective = model.objective.expression + builder.case.overload_cost * overload.sum()
    return overload


def solve_all_pairs(builder, options):
    """PyPSA's `optimize_security_constrained`. Its rows take the normal limits, so they are given the emergency ones."""
    case, network, lines = builder.case, builder.network, builder.lines[0]

    def amend(_network, _snapshots):
        overload = complete_model(builder, network.model)
        limit = xr.DataArray(np.minimum(emergency_limits(case), builder.ample_mw), {"name": list(lines)})
        for name in [name for name in network.model.constraints if "-security-for-" in name]:
            rows, sign = network.model.constraints[name], 1 if "-upper-" in name else -1
            names = rows.indexes["name"]
            rows.rhs = (sign * limit.sel(name=names)).broadcast_like(rows.rhs)
            if overload is not None:
                rows.lhs = rows.lhs - sign * overload.sel(name=names)

    contingencies = list(lines[outage_factors(case, case.worlds[0].line_on[0]).any(axis=0)])
    _, condition = network.optimize.optimize_security_constrained(
        branch_outages=contingencies, model_kwargs={"include_objective_constant": False}, extra_functionality=amend, **options
    )
    return condition, network.model.solver_model.getRunTime()


def solve_on_demand(builder, options):
    """Adds each line's worst outage of each hour and solves again, until none is violated. Without N-1 it solves once."""
    case, model = builder.case, builder.network.optimize.create_model(include_objective_constant=False)
    overload = complete_model(builder, model)
    if not case.is_secure:
        return model.solve(**options)[1], model.solver_model.getRunTime()
    flow, limit = model["Line-s"].sel(name=list(builder.lines[0])), emergency_limits(case)
    patterns, pattern_of_hour = np.unique(case.worlds[0].line_on, axis=0, return_inverse=True)
    factors = [outage_factors(case, line_on) for line_on in patterns]
    seconds, added = 0, set()
    while True:
        condition = model.solve(**options)[1]
        seconds += model.solver_model.getRunTime()
        if condition not in SOLVED:
            return condition, seconds
        mw = model["Line-s"].solution.sel(name=list(builder.lines[0])).values * case.worlds[0].line_on
        allowed = limit + (np.zeros_like(mw) if overload is None else model["overload"].solution.values)
        pairs = []
        for hour, pattern in enumerate(pattern_of_hour):
            after = mw[hour][:, None] + factors[pattern] * mw[hour]
            size = np.abs(after) * factors[pattern].any(axis=0)
            for line in np.flatnonzero(size.max(axis=1) > allowed[hour] + SLACK_MW):
                lost = size[line].argmax()
                pairs.append((hour, line, lost, factors[pattern][line, lost], np.sign(after[line, lost])))
        if not (pairs := sorted(set(pairs) - added)):
            return condition, seconds
        added.update(pairs)
        hour, line, lost, factor, sign = (xr.DataArray(list(part), {f"pair {len(added)}": range(len(pairs))}) for part in zip(*pairs))

        def at(variable, name):
            return (1 * variable).isel(snapshot=hour, name=name).drop_vars(["snapshot", "name"])

        after = (at(flow, line) + at(flow, lost) * factor) * sign
        excess = after if overload is None else after - at(overload, line)
        model.add_constraints(excess <= line.copy(data=limit[line.values]), name=f"security {len(added)}")
