"""Least squares on factors with many levels, without a dense model matrix.

Every level has a coefficient, so single coefficients mean nothing: ask for combinations of them,
and whether the data can estimate those. The factor with most levels is absorbed, which leaves a
dense system only as large as the levels of the others.
"""

from collections.abc import Sequence
from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from fishlib.methods._arrays import Floats

Codes = NDArray[np.intp]


def indicators(codes: Sequence[Codes], sizes: Sequence[int]) -> Any:
    """Return the sparse model matrix: a row for each record and a column for each level."""
    columns = (np.column_stack(codes) + np.cumsum([0, *sizes[:-1]])).astype(np.int32).ravel()
    starts = np.arange(0, len(columns) + 1, len(codes), dtype=np.int32)
    shape = (len(codes[0]), sum(sizes))
    return sparse.csr_array((np.ones(len(columns)), columns, starts), shape=shape)


class Design:
    """The level of each factor in each record."""

    def __init__(self, codes: Sequence[Codes], sizes: Sequence[int]) -> None:
        self.codes, self.sizes = list(codes), list(sizes)
        self.matrix = indicators(codes, sizes)
        ends = np.cumsum(sizes)
        self.spans = [slice(end - size, end) for end, size in zip(ends, sizes, strict=True)]


class LeastSquares:
    """The normal equations of a design, ready for any response."""

    def __init__(self, design: Design, weights: Floats | None = None) -> None:
        self.design, self._weights = design, weights
        largest = int(np.argmax(design.sizes))
        self._absorbed = design.spans[largest]
        self._rest = np.delete(np.arange(sum(design.sizes)), self._absorbed)
        totals = design.matrix.T @ (np.ones(len(design.codes[0])) if weights is None else weights)
        own = totals[self._absorbed]
        self._empty = (own == 0).astype(float)
        self._reciprocal = np.divide(1, own, out=np.zeros(len(own)), where=own > 0)

        others = [n for n in range(len(design.sizes)) if n != largest]
        across = np.hstack([np.empty((len(own), 0)), *(self._cross(largest, n) for n in others)])
        self._shares = across * self._reciprocal[:, None]
        normal = np.diag(totals[self._rest])
        for one, other in combinations(others, 2):
            rows, columns = (
                np.searchsorted(self._rest, np.r_[design.spans[n]]) for n in (one, other)
            )
            normal[np.ix_(rows, columns)] = block = self._cross(one, other)
            normal[np.ix_(columns, rows)] = block.T
        normal -= across.T @ self._shares

        scale = np.where(totals[self._rest] > 0, totals[self._rest], 1) ** -0.5
        values, vectors = np.linalg.eigh(normal * np.outer(scale, scale))
        known, vectors = values > 1e-10, vectors * scale[:, None]
        self._root = vectors[:, known] / np.sqrt(values[known])
        self._null = vectors[:, ~known] / np.linalg.norm(vectors[:, ~known], axis=0)
        self.rank = int((own > 0).sum() + known.sum())

    def _cross(self, one: int, other: int) -> Floats:
        codes, rows, columns = self.design.codes, self.design.sizes[one], self.design.sizes[other]
        sums = np.bincount(codes[one] * columns + codes[other], self._weights, rows * columns)
        return sums.reshape(rows, columns).astype(float)

    def solve(self, response: Floats) -> Floats:
        """Return one solution, for a response or for each of its columns."""
        weighted = response if self._weights is None else (response.T * self._weights).T
        sums = self.design.matrix.T @ weighted
        rest = self._root @ (
            self._root.T @ (sums[self._rest] - self._shares.T @ sums[self._absorbed])
        )
        solution = np.empty(sums.shape)
        solution[self._rest] = rest
        solution[self._absorbed] = (
            sums[self._absorbed].T * self._reciprocal
        ).T - self._shares @ rest
        return solution

    def _split(self, rows: Any) -> tuple[Any, Floats]:
        rows = sparse.csr_array(rows)
        absorbed = rows[:, self._absorbed]
        return absorbed, rows[:, self._rest].toarray() - absorbed @ self._shares

    def undetermined(self, rows: Any) -> Floats:
        """Return, for each combination of coefficients, the part that the data leave open."""
        absorbed, rest = self._split(rows)
        return np.column_stack([rest @ self._null, abs(absorbed) @ self._empty])

    def estimable(self, rows: Any) -> NDArray[np.bool_]:
        """Tell which combinations of coefficients are the same in every solution."""
        return np.abs(self.undetermined(rows)).max(axis=1) < 1e-6

    def variance(self, rows: Any) -> Floats:
        """Return the variance of each combination, if the response has a variance of 1."""
        absorbed, rest = self._split(rows)
        return absorbed.power(2) @ self._reciprocal + ((rest @ self._root) ** 2).sum(axis=1)
