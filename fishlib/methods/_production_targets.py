"""The posterior densities of the two Bayesian surplus production models.

A point holds log r and log K, then the logs of the initial depletion and of the yearly factor of
catchability if they have a prior, then whatever its model adds.
"""

from functools import cached_property

import numpy as np

from fishlib.methods import production
from fishlib.methods._arrays import Floats
from fishlib.methods._importance import Mixture
from fishlib.methods.production import COLLAPSE, R_MAX, Model, Series
from fishlib.methods.production_estimate import Stocks
from fishlib.methods.production_priors import Priors


class _Target:
    def __init__(
        self, series: Series, model: Model, priors: Priors, rng: np.random.Generator
    ) -> None:
        self.catch, self.model, self.priors, self.rng = series.catch, model, priors, rng
        self.seen = np.isfinite(series.indices).astype(float)
        self.counts = self.seen.sum(axis=1, keepdims=True)
        # Each log index, and its years of drift, are centred, and are zero in the gaps.
        logs, drift = np.log(series.indices), series.drift[:, :-1] * self.seen
        self.mean_log = np.nanmean(logs, axis=1, keepdims=True)
        self.mean_drift = drift.sum(axis=1, keepdims=True) / self.counts
        self.logs = np.nan_to_num(logs - self.mean_log)
        self.drift = (drift - self.mean_drift) * self.seen
        self.shared = [priors.r, priors.k, priors.initial_depletion, priors.catchability_trend]
        self.free = [place for place, prior in enumerate(self.shared) if prior.sd]

    def _unpack(self, points: Floats) -> Floats:
        """Return the four logs that both models have, fixed or not."""
        logs = np.repeat(np.log([[each.median] for each in self.shared]), points.shape[1], axis=1)
        logs[self.free] = points[: len(self.free)]
        return logs

    def _log_prior(self, logs: Floats) -> Floats:
        return np.sum([self.shared[n].log_density(logs[n]) for n in self.free], axis=0)

    def _squares(self, trend: Floats) -> Floats:
        """Return the sum of squares of each centred log index, once its trend is taken out."""
        a, b = self.logs, self.drift
        aa, ab, bb = (each.sum(axis=1, keepdims=True) for each in (a * a, a * b, b * b))
        return aa - 2 * trend * ab + trend**2 * bb

    def _start(self) -> tuple[Floats, Floats]:
        """Return a first centre and spread: the priors, but with a K that can bear the catch."""
        centre = np.log([each.median for each in self.shared])
        spread = np.minimum([each.sd for each in self.shared], 1.5)
        centre[1] = max(centre[1], self._least_log_k(centre[:1], centre[2:3])[0])
        return centre[self.free], spread[self.free]

    def _least_log_k(self, log_r: Floats, log_start: Floats) -> Floats:
        """Find by bisection the smallest K that bears the catches without process error."""
        r, start = np.broadcast_arrays(np.exp(log_r), np.exp(log_start).clip(0.01, 1.2))
        low = np.full(r.shape, np.log(self.catch.max() / 3))
        step = np.log(1000 * self.catch.sum()) - low
        for _ in range(19):
            step = step / 2
            path = production.project(self.catch, r, np.exp(low + step), self.model, start)
            low = low + step * np.isnan(path[-1])
        return low

    def _stocks(
        self, logs: Floats, path: Floats, level: Floats, precision: Floats, process_sd: Floats
    ) -> Stocks:
        """``level`` is what each centred log index has over log depletion."""
        catchability = np.exp(self.mean_log + level - self.mean_drift * logs[3] - logs[1])
        r, k = np.exp(logs[:2])
        return Stocks(r, k, path, catchability, np.expm1(logs[3]), precision**-0.5, process_sd)


class ObservationError(_Target):
    """Error in the indices only. Each catchability and precision is integrated out exactly.

    The posterior of a depleted stock is a thin, bent ridge just above the least K that bears the
    catches. So a point's second coordinate is the stretched distance of log K from that edge.
    """

    _STRETCH = 0.002

    @cached_property
    def _edge(self) -> tuple[Floats, Floats]:
        """On a grid of log r, the edge as a quadratic in the log of the initial depletion."""
        r, start = self.priors.r, self.priors.initial_depletion
        grid = np.linspace(np.log(r.median) - 5 * min(r.sd, 1.5), np.log(R_MAX), 160)
        shifts = np.array([-1.5, 0, 1.5]) * min(start.sd, 0.5) if start.sd else np.zeros(1)
        edges = self._least_log_k(grid, np.log(start.median) + shifts[:, None])
        return grid, np.linalg.solve(np.vander(shifts), edges)

    def start(self) -> Mixture:
        centre, spread = self._start()
        centre[1], spread[1] = 4.0, 2.5
        near_edge = Mixture.single(centre.copy(), np.diag(spread**2))
        grid, terms = self._edge
        gap = np.log(self.priors.k.median) - np.interp(centre[0], grid, terms[-1])
        centre[1], spread[1] = np.arcsinh(max(gap, 0.1) / self._STRETCH), 0.6
        return near_edge.joined(Mixture.single(centre, np.diag(spread**2)), 0.4)

    def __call__(self, points: Floats) -> tuple[Floats, Floats]:
        logs, (grid, terms) = self._unpack(points), self._edge
        shift, edge = logs[2] - np.log(self.priors.initial_depletion.median), 0.0
        for term in terms:
            edge = edge * shift + np.interp(logs[0], grid, term)
        logs[1] = edge + self._STRETCH * np.sinh(points[1])
        r, k, start = np.exp(logs[:3])
        path = production.project(self.catch, r, k, self.model, start)
        x = np.log(path[:-1])
        level = -(self.seen @ x) / self.counts
        squares = self._squares(logs[3]) - 2 * (self.logs @ x - logs[3] * (self.drift @ x))
        squares += self.seen @ x**2 - self.counts * level**2
        rate = self.priors.observation.rate + squares.clip(0) / 2
        density = self._log_prior(logs) + np.log(np.cosh(points[1])) - self._shape @ np.log(rate)
        return np.where(path[-1] > 0, density, -np.inf), np.vstack([logs, level, rate, path])

    @property
    def _shape(self) -> Floats:
        return self.priors.observation.shape + (self.counts[:, 0] - 1) / 2

    def stocks(self, kept: Floats) -> Stocks:
        logs, level, rate, path = np.split(kept, np.cumsum([4, len(self.seen), len(self.seen)]))
        precision = self.rng.gamma(self._shape[:, None], 1 / rate)
        level = level + self.rng.standard_normal(level.shape) / np.sqrt(self.counts * precision)
        return self._stocks(logs, path, level, precision, np.zeros(kept.shape[1]))


class StateSpace(_Target):
    """Error in the indices and in the stock's growth.

    A point adds each index's level and log precision, and the log precision of the process. For
    each point one path of log depletion is drawn. A backward Kalman filter, on the model made
    linear about a guess of the path, says what the later indices ask of each year. The path then
    runs forward by the exact model, pulled that way, and is weighted by the exact model.
    """

    refinements = 0
    """How often the guess is replaced by the filter's own mean path. Hard data need some."""

    def start(self) -> Mixture:
        centre, spread = self._start()
        count, prior, process = len(self.seen), self.priors.observation, self.priors.process
        steps = [np.diff(row[seen > 0]) for row, seen in zip(self.logs, self.seen, strict=True)]
        noise = [(prior.shape + len(s) / 2) / (prior.rate + s @ s / 4) for s in steps]
        precisions = np.log([*noise, (process.shape + 2) / (process.rate + 0.02)])
        # The levels that would join the indices up, and start them at the initial depletion.
        lack = np.diag(self.counts[:, 0]) - self.seen @ self._smoother @ self.seen.T
        pull = self._smoother @ self.logs.sum(axis=0)
        pull += self._smoother[:, 0] * np.log(self.priors.initial_depletion.median)
        levels = np.linalg.solve(lack, -self.seen @ pull) + 0.2
        scale = np.diag(np.r_[spread, np.full(count, 0.1), np.full(count + 1, 0.8)] ** 2)
        own = slice(len(centre), len(centre) + count)
        scale[own, own] += 0.15
        return Mixture.single(np.r_[centre, levels, precisions], scale)

    @cached_property
    def _smoother(self) -> Floats:
        """Turns the sum of each year's log indices, and the start, into a smooth path."""
        steps = np.diff(np.eye(len(self.catch)), axis=0)
        precision = np.diag(self.seen.sum(axis=0)) + steps.T @ steps
        precision[0, 0] += 1
        return np.linalg.inv(precision)

    def _look_back(
        self, guess: Floats, r: Floats, taken: Floats, variance: Floats, sharp: Floats, pull: Floats
    ) -> tuple[Floats, Floats]:
        """Return the gain and shift that turn a year's expected log depletion into a guided one.

        The indices of a year give its log depletion x the likelihood exp(pull x - sharp x²/2).
        """
        x = guess[:-1]
        depletion = np.exp(x)
        crowding = 1 - depletion if self.model == "schaefer" else -x
        kept = 1 + r * crowding
        # This floor shapes only the proposal. The weights reject a collapse.
        net = np.maximum(kept - taken[:-1] / depletion, 0.2)
        slope = (kept - (r * depletion if self.model == "schaefer" else r)) / net
        intercept = x + np.log(net) - slope * x
        gain, shift, a, b = np.empty_like(guess), np.empty_like(guess), sharp[-1], pull[-1]
        for year in range(len(x), -1, -1):
            np.reciprocal(1 + variance * a, out=gain[year])
            np.multiply(b, gain[year], out=shift[year])
            if year:
                a, tilt = a * gain[year], slope[year - 1]
                b = pull[year - 1] + tilt * (shift[year] - a * intercept[year - 1])
                a = sharp[year - 1] + a * tilt * tilt
        shift *= variance
        return gain, shift

    def _run(
        self, first: Floats, r: Floats, taken: Floats, gain: Floats, shift: Floats, floor: float = 0
    ) -> tuple[Floats, Floats]:
        """Return log depletion in each year, and its expected value in each and the one after."""
        x, expected = np.empty_like(gain), np.empty((len(gain) + 1, len(r)))
        expected[0] = first
        for year, now in enumerate(x):
            np.multiply(gain[year], expected[year], out=now)
            now += shift[year]
            depletion = np.exp(now)
            crowding = 1 - depletion if self.model == "schaefer" else -now
            following = depletion * (1 + r * crowding) - taken[year]
            if floor:
                following = np.maximum(following, floor * depletion)
            np.log(following, out=expected[year + 1])
        return x, expected

    def __call__(self, points: Floats) -> tuple[Floats, Floats]:
        logs, priors = self._unpack(points), self.priors
        level, log_precision = np.split(points[len(self.free) : -1], 2)
        r, taken = np.exp(logs[0]), np.outer(self.catch, np.exp(-logs[1]))
        precision, variance, trend = np.exp(log_precision), np.exp(-points[-1]), logs[3]

        # A log index, less its level and trend, is a sum of these rows times these factors.
        rows = np.vstack([self.logs, -self.seen, -self.drift]).T
        factors = np.vstack([np.ones_like(level), level, np.broadcast_to(trend, level.shape)])
        sharp, pull = self.seen.T @ precision, rows @ (factors * np.tile(precision, (3, 1)))
        guess = self._smoother @ np.c_[rows, np.eye(len(rows), 1)] @ np.vstack([factors, logs[2]])
        gain, shift = self._look_back(guess, r, taken, variance, sharp, pull)
        for _ in range(self.refinements):
            guess = self._run(logs[2], r, taken, gain, shift, floor=0.2)[0]
            gain, shift = self._look_back(guess, r, taken, variance, sharp, pull)
        noise = self.rng.standard_normal(gain.shape)
        shift += noise * np.sqrt(gain * variance)
        x, expected = self._run(logs[2], r, taken, gain, shift)

        errors = x - expected[:-1]
        path = _dot(noise, noise) + np.log(gain).sum(axis=0) - _dot(errors, errors) / variance
        squares = self._squares(trend) + self.counts * level**2
        indices = self.counts[:, 0] @ log_precision - _dot(precision, squares)
        indices += 2 * _dot(pull, x) - _dot(sharp * x, x)
        density = (path + indices) / 2 + self._log_prior(logs)
        density += priors.observation.log_density(log_precision).sum(axis=0)
        density += priors.process.log_density(points[-1])
        alive = expected[1:].min(axis=0) > np.log(COLLAPSE)
        kept = np.vstack([logs, points[len(self.free) :], x, expected[-1]])
        return np.where(alive, density, -np.inf), kept

    def stocks(self, kept: Floats) -> Stocks:
        count = len(self.seen)
        logs, level, noise, process, x = np.split(kept, np.cumsum([4, count, count, 1]))
        return self._stocks(logs, np.exp(x), level, np.exp(noise), np.exp(-process[0] / 2))


def _dot(left: Floats, right: Floats) -> Floats:
    return np.einsum("tn,tn->n", left, right)
