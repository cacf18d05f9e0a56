"""Reads a case file into hourly arrays, for the peers. Every array has a row per hour and a column per device."""

import json
import math
import sys
from dataclasses import dataclass

import numpy as np


def column(rows, field, default=0.0):
    return np.array([row.get(field, default) for row in rows], dtype=float)


@dataclass
class World:
    """The base case or one scenario."""

    probability: float
    is_base: bool
    demand_mw: np.ndarray
    unit_on: np.ndarray
    unit_min_mw: np.ndarray
    unit_max_mw: np.ndarray
    line_on: np.ndarray
    charge_max_mw: np.ndarray
    discharge_max_mw: np.ndarray
    driven_mwh: np.ndarray
    energy_min_mwh: np.ndarray
    energy_max_mwh: np.ndarray
    initial_mwh: np.ndarray


class Slots:
    """The hours of all charging sessions, end to end, in MW and MWh for one vehicle."""

    def __init__(self, sessions, bus):
        start, end = column(sessions, "start"), column(sessions, "end")
        first = np.floor(start).astype(int)
        length = np.ceil(end).astype(int) - first
        self.session = np.repeat(np.arange(len(sessions)), length)
        step = np.arange(length.sum()) - (np.cumsum(length) - length)[self.session]
        self.is_first, self.is_last = step == 0, step == length[self.session] - 1
        self.hour, self.bus = first[self.session] + step, bus[self.session]
        self.share = np.minimum(end[self.session], self.hour + 1) - np.maximum(start[self.session], self.hour)

        def each(field, default=0.0):
            return column(sessions, field, default)[self.session]

        self.count, self.efficiency, self.discharge_cost = each("count", 1), each("efficiency", 1), each("dischargeCost")
        self.charge_max_mw, self.discharge_max_mw = (self.share * each(field) / 1000 for field in ("maxChargeKw", "maxDischargeKw"))
        self.gain_min_mwh = np.where(self.is_last, each("energyKwh"), -each("maxDrainKwh")) / 1000
        self.gain_max_mwh = np.nan_to_num(each("maxGainKwh", np.nan), nan=each("energyKwh")) / 1000
        self.is_two_way = (self.charge_max_mw > 0) & (self.discharge_max_mw > 0)


class Case:
    def __init__(self, path):
        with open(path, encoding="utf-8-sig") as file:
            self.raw = json.load(file)
        self.hours = self.raw["hours"]
        self.base_mva = self.raw.get("baseMva", 100)
        self.lost_load_cost = self.raw.get("lostLoadCost", 1000)
        self.buses = self.raw["buses"]
        self.lines, self.units, self.loads, self.fleets, self.links, self.sessions = (
            [row for row in self.raw.get(table, []) if row.get("inService", True)]
            for table in ("lines", "generators", "loads", "fleets", "links", "sessions")
        )
        self.bus_index = {bus["id"]: index for index, bus in enumerate(self.buses)}
        self.unit_bus = self._bus_indices(self.units, "bus")
        self.line_from, self.line_to = (self._bus_indices(self.lines, end) for end in ("from", "to"))
        self.reactance = column(self.lines, "reactance")
        self.limit_mw = column(self.lines, "limitMw", math.inf)
        self.reverse_limit_mw = np.array([row.get("reverseLimitMw", row.get("limitMw", math.inf)) for row in self.lines])
        # What a phase shifter takes off the flow that the angles alone would give.
        self.shift_mw = np.radians(column(self.lines, "shiftDeg")) * self.base_mva / self.reactance
        self.link_from, self.link_to = (self._bus_indices(self.links, end) for end in ("from", "to"))
        self.link_limit_mw = column(self.links, "limitMw")
        self.link_reverse_limit_mw = np.array([row.get("reverseLimitMw", row["limitMw"]) for row in self.links], dtype=float)
        self.slots = Slots(self.sessions, self._bus_indices(self.sessions, "bus"))
        self.is_committable = column(self.units, "committable") > 0
        self.carbon_cost = self.raw.get("co2Price", 0) * column(self.units, "co2TonnesPerMwh")
        self.is_secure, self.overload_cost = self.raw.get("security") == "n-1", self.raw.get("overloadCost")
        reserve = self.raw.get("spinningReserve")
        self.spinning_mw = reserve["mw"] * self._factors(reserve, {}) if reserve else None
        self._read_trips()
        scenarios = self.raw.get("scenarios", [])
        base = self.raw.get("baseProbability", 0.5) if scenarios else 1
        total_weight = sum(scenario["weight"] for scenario in scenarios)
        self.worlds = [self._world({}, base)]
        self.worlds += [self._world(scenario, (1 - base) * scenario["weight"] / total_weight) for scenario in scenarios]

    def _bus_indices(self, rows, field):
        return np.array([self.bus_index[row[field]] for row in rows], dtype=int)

    def _read_trips(self):
        """Sets where each fleet stands (-1 on the road), what it drives, and the charge due at the end of each hour."""
        shape = (self.hours, len(self.fleets))
        self.fleet_bus, self._driven_mwh, self._due_soc = np.zeros(shape, int), np.zeros(shape), np.zeros(shape)
        self._plugged_share = np.ones(shape)
        for index, fleet in enumerate(self.fleets):
            cycle = fleet.get("cycleHours", 24)
            bus, driven, soc = np.full(cycle, self.bus_index.get(fleet.get("bus"), -1)), np.zeros(cycle), np.zeros(cycle)
            share = np.ones(cycle)
            trips = sorted(fleet.get("trips", []), key=lambda trip: trip["depart"])
            for trip, following in zip(trips, trips[1:] + trips[:1]):
                road = (trip["depart"] + np.arange((trip["arrive"] - trip["depart"]) % cycle)) % cycle
                stay = (trip["arrive"] + np.arange((following["depart"] - trip["arrive"]) % cycle)) % cycle
                driven[road], bus[stay] = trip["energyMwh"] / len(road), self.bus_index[trip["to"]]
                soc[trip["depart"] - 1], share[stay] = trip.get("departureSoc", 0), trip.get("pluggedShare", 1)
            for table, values in ((self.fleet_bus, bus), (self._driven_mwh, driven), (self._due_soc, soc), (self._plugged_share, share)):
                table[:, index] = np.resize(values, self.hours)

    def _factors(self, row, scenario):
        name = row.get("profile")
        if name is None:
            return np.ones(self.hours)
        errors = scenario.get("profileFactors", {}).get(name, np.ones(self.hours))
        return np.array(self.raw["profiles"][name][: self.hours]) * errors[: self.hours]

    def _is_on(self, rows, kind, scenario):
        on = np.ones((self.hours, len(rows)), dtype=bool)
        index = {row["id"]: k for k, row in enumerate(rows)}
        for outage in self.raw.get("outages", []) + scenario.get("outages", []):
            if outage.get(kind) in index:
                on[outage["start"] : outage["end"], index[outage[kind]]] = False
        return on

    def _world(self, scenario, probability):
        demand = np.zeros((self.hours, len(self.buses)))
        for load in self.loads:
            demand[:, self.bus_index[load["bus"]]] += load["mw"] * self._factors(load, scenario)
        unit_on = self._is_on(self.units, "generator", scenario)
        available = np.column_stack([unit["maxMw"] * self._factors(unit, scenario) for unit in self.units])
        ratios = [scenario.get("fleets", {}).get(fleet["id"], {}) for fleet in self.fleets]
        size = column(ratios, "vehicles", 1)
        least, most, initial, charge, discharge = (
            size * column(self.fleets, field) for field in ("minMwh", "maxMwh", "initialMwh", "maxChargeMw", "maxDischargeMw")
        )
        energy_min, energy_max = np.maximum(least, self._due_soc * most), np.tile(most, (self.hours, 1))
        final = size * column(self.fleets, "finalMinMwh", np.nan)
        energy_min[-1], energy_max[-1] = np.where(np.isnan(final), initial, final), np.where(np.isnan(final), initial, most)
        plugged = (self.fleet_bus >= 0) * self._plugged_share
        return World(
            probability=probability,
            is_base=not scenario,
            demand_mw=demand,
            unit_on=unit_on,
            unit_min_mw=unit_on * np.minimum(column(self.units, "minMw"), available),
            unit_max_mw=unit_on * available,
            line_on=self._is_on(self.lines, "line", scenario),
            charge_max_mw=plugged * charge,
            discharge_max_mw=plugged * discharge,
            driven_mwh=self._driven_mwh * size * column(ratios, "energy", 1),
            energy_min_mwh=energy_min,
            energy_max_mwh=energy_max,
            initial_mwh=initial,
        )

    def unit_costs(self, field):
        """A cost curve replaces the three coefficients. The price of CO₂ adds to the linear one."""
        own = column([{} if "costCurve" in unit else unit for unit in self.units], field)
        return own + self.carbon_cost if field == "costLinear" else own

    def fixed_cost(self):
        fleets = ((self.fleet_bus >= 0) * column(self.fleets, "costFixed")).sum()
        always = self.unit_costs("costFixed") * ~self.is_committable
        return sum(world.probability * ((world.unit_on * always).sum() + fleets) for world in self.worlds)


def report(status, cost=None, seconds=None, **more):
    """Prints a line of JSON. The benchmark reads the last one."""
    print(json.dumps({"status": status, "cost": cost, "seconds": seconds, **more}), flush=True)


def arguments(solvers):
    """The case, and the name of one of `solvers`: the first unless the command line gives another."""
    name = sys.argv[2] if len(sys.argv) > 2 else next(iter(solvers))
    if len(sys.argv) not in (2, 3) or name not in solvers:
        sys.exit(f"Usage: python {sys.argv[0]} CASE.json [{'|'.join(solvers)}]")
    return Case(sys.argv[1]), name
