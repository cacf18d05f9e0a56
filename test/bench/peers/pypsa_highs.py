"""Solves a case with PyPSA and HiGHS, with fleet modes relaxed.

A fleet is a store on a bus of its own, with links to the grid that are open only while it stands there. Each scenario
is a copy of the network, with its costs weighted by its probability. Sessions are added to the linopy model, only for
the hours of each stay: as components they would have variables for the whole week.

Usage: python pypsa_highs.py CASE.json [hipo|active-set|piecewise|sclopf]
"""

import contextlib
import logging
import os
import sys
import warnings

import highspy
import numpy as np
import pandas as pd
import pypsa
import xarray as xr
from case_data import arguments, column, report
from pypsa_security import SOLVED, solve_all_pairs, solve_on_demand

# The options of HiGHS for each way to solve, the best first. HiPO stalls with its default, the normal equations.
# "piecewise" puts chords in place of the quadratic costs, and so stays some 1e-5 above the optimum.
CONFIGURATIONS = {
    "hipo": {"solver": "hipo", "hipo_system": "augmented", "run_crossover": "off", "ipm_optimality_tolerance": 1e-6},
    "active-set": {"solver": "qpasm"},
    "piecewise": {"solver": "ipx", "run_crossover": "off"},
}
# With N-1, "sclopf" is PyPSA's own security-constrained solve, and the others add the violated pairs and solve again.
CONFIGURATIONS["sclopf"] = CONFIGURATIONS["hipo"]
CHORDS = 50
HOURLY = ("snapshot", "name")


class Builder:
    def __init__(self, case, is_piecewise):
        self.case, self.is_piecewise = case, is_piecewise
        self.network = pypsa.Network()
        self.network.set_snapshots(range(case.hours))
        # Constraints and costs that PyPSA's components lack, each a function of its linopy model.
        self.extras = []
        self.curved = []
        self.lines, self.chargers = [], []
        self.charger_buses, self.charger_of_slot = np.unique(case.slots.bus, return_inverse=True)
        self.ample_mw = 2 * max(np.abs(world.demand_mw).sum(axis=1).max() for world in case.worlds) + 1
        self.units = [self.add_world(f"w{index}", world) for index, world in enumerate(case.worlds)]
        if len(case.worlds) > 1:
            self.extras.append(self.add_reserves)
        if case.sessions:
            self.extras.append(self.add_sessions)

    def add(self, component, prefix, count, **attributes):
        """Adds `count` components and returns their names. A two-dimensional attribute varies by the hour."""
        names = np.array([f"{prefix} {index}" for index in range(count)], dtype=object)
        for key, value in attributes.items():
            if np.ndim(value) == 2:
                is_constant = (value == value[0]).all()
                attributes[key] = value[0] if is_constant else pd.DataFrame(value, index=self.network.snapshots, columns=names)
        if count:
            self.network.add(component, list(names), **attributes)
        return names

    def add_priced(self, component, prefix, low_mw, high_mw, linear, quadratic, **attributes):
        """Adds generators or links with hourly bounds, at a cost of quadratic·p² + linear·p."""
        size = np.maximum(np.maximum(np.abs(low_mw), np.abs(high_mw)).max(axis=0), 1e-6)
        ramps = {key: attributes.pop(key) / size for key in list(attributes) if key.startswith("ramp")}
        names = self.add(
            component,
            prefix,
            len(size),
            p_nom=size,
            p_min_pu=low_mw / size,
            p_max_pu=high_mw / size,
            marginal_cost=linear,
            marginal_cost_quadratic=0 if self.is_piecewise else quadratic,
            **ramps,
            **attributes,
        )
        self.curved.append((component, names, quadratic))
        curved = quadratic > 0
        if self.is_piecewise and curved.any():
            mw = np.linspace(low_mw.min(axis=0), high_mw.max(axis=0), CHORDS + 1)[:, curved]
            self.extras.append(lambda model: add_chords(model, component, names[curved], mw, quadratic[curved]))
        return names

    def add_world(self, prefix, world):
        case = self.case
        buses = self.add("Bus", f"{prefix} bus", len(case.buses))
        served = np.flatnonzero(world.demand_mw.any(axis=0))
        self.add("Load", f"{prefix} load", len(served), bus=buses[served], p_set=world.demand_mw[:, served])
        if not world.is_base:
            cost = world.probability * case.lost_load_cost
            for label, sign in (("short", 1), ("surplus", -1)):
                self.add("Generator", f"{prefix} {label}", len(buses), bus=buses, sign=sign, p_nom=self.ample_mw, marginal_cost=cost)
        self.add_lines(prefix, world, buses)
        self.add_fleets(prefix, world, buses)
        ends = {"bus0": buses[case.link_from], "bus1": buses[case.link_to]}
        self.add("Link", f"{prefix} link", len(case.links), **ends, p_nom=1, p_min_pu=-case.link_reverse_limit_mw, p_max_pu=case.link_limit_mw)
        at = buses[self.charger_buses]
        self.chargers.append(self.add("Generator", f"{prefix} chargers", len(at), bus=at, p_nom=self.ample_mw, p_min_pu=-1))
        tied = world.unit_on & np.roll(world.unit_on, 1, axis=0) & world.is_base
        up, down = (np.where(tied, column(case.units, field, np.nan), np.nan) for field in ("rampUpMw", "rampDownMw"))
        return self.add_priced(
            "Generator",
            f"{prefix} unit",
            world.unit_min_mw,
            world.unit_max_mw,
            world.probability * case.unit_costs("costLinear"),
            world.probability * case.unit_costs("costQuadratic"),
            bus=buses[case.unit_bus],
            **({"ramp_limit_up": up, "ramp_limit_down": down} if world.is_base else {}),
        )

    def add_lines(self, prefix, world, buses):
        """PyPSA's lines cannot be switched by the hour, so in an outage a link beside the line carries its flow back."""
        case = self.case
        rating = np.where(np.isfinite(case.limit_mw), case.limit_mw, self.ample_mw)
        ends = {"bus0": buses[case.line_from], "bus1": buses[case.line_to]}
        most = np.where(world.line_on, 1, 100 * self.ample_mw / rating)
        lines = self.add("Line", f"{prefix} line", len(rating), **ends, x=case.reactance / case.base_mva, s_nom=rating, s_max_pu=most)
        self.lines.append(lines)
        out = ~world.line_on.all(axis=0)
        if not out.any():
            return
        is_out = 1.0 * ~world.line_on[:, out]
        bypass = {end: names[out] for end, names in ends.items()}
        links = self.add("Link", f"{prefix} bypass", out.sum(), **bypass, p_nom=100 * self.ample_mw, p_min_pu=-is_out, p_max_pu=is_out)

        def cancel_flows(model):
            net = picked(model, "Line-s", lines[out]) + picked(model, "Link-p", links)
            model.add_constraints(net == 0, name=f"{prefix} outages", mask=like(net, is_out > 0))

        self.extras.append(cancel_flows)

    def add_fleets(self, prefix, world, buses):
        case, count = self.case, len(self.case.fleets)
        if count == 0:
            return
        batteries = self.add("Bus", f"{prefix} battery", count)
        size = np.maximum(world.energy_max_mwh.max(axis=0), 1e-6)
        levels = {"e_min_pu": world.energy_min_mwh / size, "e_max_pu": world.energy_max_mwh / size}
        self.add("Store", f"{prefix} store", count, bus=batteries, e_nom=size, e_initial=world.initial_mwh, **levels)
        self.add("Load", f"{prefix} driving", count, bus=batteries, p_set=world.driven_mwh)
        stops = [(index, bus) for index in range(count) for bus in np.unique(case.fleet_bus[:, index]) if bus >= 0]
        fleet, bus = np.array(stops, dtype=int).reshape(-1, 2).T
        is_there = case.fleet_bus[:, fleet] == bus
        efficiency = column(case.fleets, "efficiency")[fleet]
        for cost, most, ends in (
            ("chargeCost", world.charge_max_mw, {"bus0": buses[bus], "bus1": batteries[fleet], "efficiency": efficiency}),
            ("dischargeCost", world.discharge_max_mw, {"bus0": batteries[fleet], "bus1": buses[bus]}),
        ):
            linear, quadratic = (world.probability * column(case.fleets, field)[fleet] for field in (cost, "costQuadratic"))
            self.add_priced("Link", f"{prefix} {cost}", 0.0 * is_there, most[:, fleet] * is_there, linear, quadratic, **ends)

    def add_sessions(self, model):
        """In kW and kWh. At each bus a generator stands for the sum of its sessions."""
        slots = self.case.slots

        def each(values):
            return xr.DataArray(values, {"slot": np.arange(len(values))})

        most_in, most_out = each(1000 * slots.charge_max_mw), each(1000 * slots.discharge_max_mw)
        charge = model.add_variables(0, most_in, name="charge")
        discharge = model.add_variables(0, most_out, name="discharge")
        gain = model.add_variables(each(1000 * slots.gain_min_mwh), each(1000 * slots.gain_max_mwh), name="gain")
        before = gain.roll(slot=1) * each(1.0 * ~slots.is_first)
        model.add_constraints(gain - before - charge * each(slots.efficiency) + discharge == 0, name="gain")
        ratio = (most_in / most_out).where(each(slots.is_two_way), 0)
        model.add_constraints(charge + discharge * ratio <= most_in, name="charger", mask=each(slots.is_two_way))
        shape = (self.case.hours, len(self.charger_buses))
        place = each(np.ravel_multi_index((slots.hour, self.charger_of_slot), shape)).rename("place")
        drawn = ((charge - discharge) * each(slots.count / 1000)).groupby(place).sum().reindex(place=np.arange(np.prod(shape))).fillna(0)
        for names in self.chargers:
            power = picked(model, "Generator-p", names)
            at_place = drawn.isel(place=like(power, np.arange(np.prod(shape)).reshape(shape))).drop_vars("place")
            model.add_constraints(power + at_place == 0, name=f"sum of {names[0]}")
        model.objective = model.objective.expression + (discharge * each(slots.count * slots.discharge_cost / 1000)).sum()

    def add_reserves(self, model):
        base = picked(model, "Generator-p", self.units[0])
        most = like(base, np.tile(column(self.case.units, "reserveMaxMw", np.inf), (self.case.hours, 1)))
        reserve = model.add_variables(lower=0, upper=most, name="reserve")
        for index, world in enumerate(self.case.worlds[1:], 1):
            change = picked(model, "Generator-p", self.units[index]) - base
            for sign in (1, -1):
                model.add_constraints(sign * change - reserve <= 0, name=f"reserve {index} {sign}", mask=like(base, world.unit_on))
        prices = like(base, np.tile(column(self.case.units, "reserveCost"), (self.case.hours, 1)))
        model.objective = model.objective.expression + (reserve * prices).sum()


def picked(model, variable, names):
    """The variables of these components, numbered from 0 so that those of different components line up."""
    return (1 * model[variable].sel(name=list(names))).assign_coords(name=np.arange(len(names)))


def like(expression, values):
    return xr.DataArray(values, coords={dimension: expression.coords[dimension] for dimension in HOURLY}, dims=HOURLY)


def add_chords(model, component, names, mw, quadratic):
    """p = mw[0] + Σ pieces, where each piece costs the slope of quadratic·p² over it."""
    power = picked(model, f"{component}-p", names)
    coords = {"piece": np.arange(CHORDS), "name": power.coords["name"]}
    width, slope = (xr.DataArray(values, coords, list(coords)) for values in (np.diff(mw, axis=0), quadratic * (mw[1:] + mw[:-1])))
    pieces = model.add_variables(0, width.expand_dims(snapshot=power.coords["snapshot"]), name=f"pieces of {names[0]}")
    model.add_constraints(power - pieces.sum("piece") == xr.DataArray(mw[0], {"name": coords["name"]}), name=f"sum of {names[0]}")
    model.objective = model.objective.expression + (pieces * slope).sum()


def true_cost(case, builder):
    """The cost of the schedule by the case's own coefficients, whatever stood in for them in the solve."""
    solution, cost = builder.network.model.solution, case.fixed_cost()
    for component, names, quadratic in builder.curved:
        cost += (quadratic * solution[f"{component}-p"].sel(name=list(names)).values ** 2).sum()
    for component in ("Generator", "Link"):
        prices = builder.network.components[component].static["marginal_cost"]
        if len(prices):
            cost += (prices.values * solution[f"{component}-p"].sel(name=list(prices.index)).values).sum()
    if "reserve" in solution:
        cost += (builder.network.model["reserve"].solution.values * column(case.units, "reserveCost")).sum()
    if "discharge" in solution:
        cost += solution["discharge"].values @ (case.slots.count * case.slots.discharge_cost) / 1000
    if "overload" in solution:
        cost += case.overload_cost * solution["overload"].sum()
    return float(cost)


def unsupported(case):
    fields = (
        (case.buses, ["maxAngleDeg"]),
        (case.lines, ["shiftDeg", "reverseLimitMw"]),
        (case.units, ["costCurve", "initialMw", "committable"]),
        ([case.raw], ["spinningReserve"]),
    )
    return [name for rows, names in fields for name in names if any(row.get(name) for row in rows)]


@contextlib.contextmanager
def output_to_stderr():
    """HiGHS prints its banner on standard output, which is for the one line of JSON."""
    kept = os.dup(1)
    os.dup2(2, 1)
    try:
        yield
    finally:
        sys.stdout.flush()
        os.dup2(kept, 1)


def main():
    case, name = arguments(CONFIGURATIONS)
    if fields := unsupported(case):
        return report(f"unsupported: {', '.join(fields)}")
    logging.disable(logging.WARNING)
    warnings.simplefilter("ignore")
    builder = Builder(case, name == "piecewise")
    if name == "sclopf" and not case.worlds[0].line_on.all():
        return report("unsupported: planned outages of lines")
    options = {"solver_name": "highs", "io_api": "direct", "output_flag": False, **CONFIGURATIONS[name]}
    with output_to_stderr():
        # HiGHS would fall back to its far slower active-set solver, and flatter the comparison.
        if options["solver"] == "hipo" and highspy.Highs().setOptionValue("solver", "hipo") != highspy.HighsStatus.kOk:
            sys.exit("HiPO needs highspy-extras of the same version as highspy.")
        condition, seconds = (solve_all_pairs if name == "sclopf" and case.is_secure else solve_on_demand)(builder, options)
    cost = true_cost(case, builder) if condition in SOLVED else None
    return report(str(condition), cost, seconds)


if __name__ == "__main__":
    main()
