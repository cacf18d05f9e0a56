"""Builds a sparse QP from whole arrays of variables and rows: minimise ½x'Px + q'x, within bounds on x and on Ax."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse


@dataclass
class Standard:
    """Without fixed variables or empty rows, and with the cost divided by `cost_scale`."""

    P: sparse.csc_matrix
    q: np.ndarray
    A: sparse.csr_matrix
    row_low: np.ndarray
    row_high: np.ndarray
    low: np.ndarray
    high: np.ndarray
    is_integer: np.ndarray
    cost_scale: float
    constant: float

    def cost(self, x):
        return float(self.cost_scale * (0.5 * x @ (self.P @ x) + self.q @ x) + self.constant)


class Program:
    def __init__(self):
        self._variables, self._rows, self._entries, self._costs = [], [], [], []
        self._variable_count = self._row_count = 0

    def variables(self, shape, low, high, linear=0.0, quadratic=0.0, integer=False):
        """Returns the indices of new variables that each cost quadratic·x² + linear·x."""
        indices = self._variable_count + np.arange(np.prod(shape)).reshape(shape)
        self._variables.append([np.broadcast_to(part, shape).ravel() for part in (low, high, linear, quadratic, integer)])
        self._variable_count += indices.size
        return indices

    def rows(self, shape, low, high, *terms):
        """Returns the indices of new rows. Each term is a pair of variables and their coefficients."""
        indices = self._row_count + np.arange(np.prod(shape)).reshape(shape)
        self._rows.append([np.broadcast_to(part, shape).ravel() for part in (low, high)])
        self._row_count += indices.size
        for variables, coefficients in terms:
            self.add(indices, variables, coefficients)
        return indices

    def add(self, rows, variables, coefficients):
        self._entries.append([part.ravel() for part in np.broadcast_arrays(rows, variables, coefficients)])

    def add_cost(self, variables, linear):
        self._costs.append((variables, linear))

    def standard(self, constant):
        low, high, linear, quadratic, integer = (np.concatenate(parts).astype(float) for parts in zip(*self._variables))
        for variables, more in self._costs:
            linear[variables] += more
        row_low, row_high = (np.concatenate(parts).astype(float) for parts in zip(*self._rows))
        rows, columns, values = (np.concatenate(parts) for parts in zip(*self._entries))
        matrix = sparse.csc_matrix((values.astype(float), (rows, columns)), shape=(self._row_count, self._variable_count))
        free = low < high
        fixed = np.where(free, 0, low)
        offset = matrix @ fixed
        matrix = matrix[:, free].tocsr()
        matrix.eliminate_zeros()
        kept = (np.diff(matrix.indptr) > 0) & (np.isfinite(row_low) | np.isfinite(row_high))
        costs = np.abs(linear[free & (linear != 0)])
        # The cheaper variables set the scale: in scenarios most are the far dearer lost load.
        cost_scale = float(np.percentile(costs, 10)) if costs.size else 1.0
        return Standard(
            P=sparse.diags(2 * quadratic[free] / cost_scale, format="csc"),
            q=linear[free] / cost_scale,
            A=matrix[kept],
            row_low=(row_low - offset)[kept],
            row_high=(row_high - offset)[kept],
            low=low[free],
            high=high[free],
            is_integer=integer[free] > 0,
            cost_scale=cost_scale,
            constant=constant + linear @ fixed + quadratic @ fixed**2,
        )
