"""Importance sampling from a mixture of multivariate t distributions that adapts to its target.

Points are the columns of an array. The first two coordinates and the last should be the loose ones:
those most likely to have long tails.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from fishlib.methods._arrays import Floats

Target = Callable[[Floats], tuple[Floats, Floats]]
"""Gives the log density of some points, or an unbiased draw of it, and columns to keep of each."""

_FREEDOM = 8
_BLOCK = 2000
"""Points weighed at once: few enough that their arrays stay in the processor's cache."""
_ROUNDS = 25
_MOST_PARTS = 6


@dataclass(frozen=True)
class Mixture:
    """Multivariate t distributions, each with its share of the draws."""

    shares: Floats
    centres: Floats
    roots: Floats
    """The Cholesky factor of each scale matrix."""

    @classmethod
    def single(cls, centre: Floats, scale: Floats) -> "Mixture":
        return cls(np.ones(1), centre[None], np.linalg.cholesky(scale)[None].astype(float))

    def joined(self, other: "Mixture", share: float) -> "Mixture":
        return Mixture(
            np.r_[(1 - share) * self.shares, share * other.shares],
            np.concatenate([self.centres, other.centres]),
            np.concatenate([self.roots, other.roots]),
        )

    def draw(self, rng: np.random.Generator, count: int) -> Floats:
        points = rng.standard_normal((self.centres.shape[1], count))
        points *= np.sqrt(_FREEDOM / rng.chisquare(_FREEDOM, count))
        ends = (count * self.shares.cumsum()[:-1] + rng.random()).astype(int)
        parts = np.split(points, ends, axis=1)
        for part, centre, root in zip(parts, self.centres, self.roots, strict=True):
            part[:] = root @ part + centre[:, None]
        return points

    def log_parts(self, points: Floats) -> Floats:
        """Return the log of each part's share times its density, but for one constant."""
        inverse = np.linalg.inv(self.roots)
        standard = inverse @ points
        standard -= inverse @ self.centres[:, :, None]
        distance = np.einsum("kdn,kdn->kn", standard, standard)
        height = np.log(self.shares) - np.log(np.einsum("kdd->kd", self.roots)).sum(axis=1)
        return height[:, None] - (_FREEDOM + len(points)) / 2 * np.log(_FREEDOM + distance)

    def log_density(self, points: Floats) -> Floats:
        parts = self.log_parts(points)
        top = parts.max(axis=0)
        return top + np.log(np.exp(parts - top).sum(axis=0))


@dataclass(frozen=True)
class Sample:
    """Weighted draws, in the blocks in which they were made."""

    log_weights: Floats
    blocks: list[Floats]

    def resample(self, rng: np.random.Generator, count: int) -> Floats:
        """Return the kept columns of equally weighted draws."""
        chosen = _systematic(weights(self.log_weights), count, rng.random())
        starts = np.cumsum([0] + [block.shape[1] for block in self.blocks])
        groups = np.split(chosen, np.searchsorted(chosen, starts[1:-1]))
        pieces = zip(self.blocks, groups, starts, strict=False)
        return np.hstack([block.take(group - start, axis=1) for block, group, start in pieces])


def weights(log_weights: Floats) -> Floats:
    """Return weights that add up to 1."""
    raw = np.exp(log_weights - log_weights.max())
    return raw / raw.sum()


def effective(log_weights: Floats) -> float:
    """Return Kish's effective sample size."""
    if not np.isfinite(log_weights.max()):
        return 0.0
    return float(1 / np.square(weights(log_weights)).sum())


def tail_shape(log_weights: Floats) -> float:
    """Fit a generalised Pareto shape to the largest weights, by Zhang and Stephens's method."""
    count = int(3 * np.sqrt(len(log_weights)))
    top = np.sort(weights(log_weights))[-count - 1 :]
    excess = top[1:] - top[0]
    if (quartile := excess[count // 4]) < 1e-100:
        return np.inf
    grid = 1 / excess[-1] + (1 - np.sqrt(40 / (np.arange(40) + 0.5))) / (3 * quartile)
    shapes = np.log1p(-grid[:, None] * excess).mean(axis=1)
    best = weights(count * (np.log(-grid / shapes) - shapes - 1)) @ grid
    return float(np.log1p(-best * excess).mean())


def _systematic(shares: Floats, count: int, offset: float) -> np.ndarray:
    total = shares.cumsum()
    return np.searchsorted(total, (np.arange(count) + offset) / count * total[-1])


def _weigh(
    target: Target, proposal: Mixture, rng: np.random.Generator, count: int
) -> tuple[Floats, Floats, Floats]:
    points = proposal.draw(rng, count)
    # A far point may overflow, and a rejected one is NaN. Neither has any weight.
    with np.errstate(all="ignore"):
        density, kept = target(points)
        log_weights = density - proposal.log_density(points)
    return points, np.where(np.isfinite(log_weights), log_weights, -np.inf), kept


def _softened(log_weights: Floats, wanted: float) -> Floats:
    """Raise weights to the highest power, up to 1, that leaves enough effective draws."""
    power = 1.0
    while effective(power * log_weights) < wanted and power > 1e-9:
        power *= 0.6
    return weights(power * log_weights)


def _fit(points: Floats, shares: Floats) -> Mixture:
    """Fit a mixture to weighted points by a few EM steps, from slices along their longest axis."""
    size = len(points)
    parts = int(np.clip(1 / (shares @ shares) / (size * (size + 3)), 1, _MOST_PARTS))
    chosen, copies = np.unique(_systematic(shares, len(shares) // 2, 0.5), return_counts=True)
    points, shares = points[:, chosen], copies / copies.sum()
    worth, centre = 1 / (shares @ shares), points @ shares
    points = points - centre[:, None]
    whole = (points * shares) @ points.T + 1e-12 * np.eye(size)
    order = np.argsort(np.linalg.eigh(whole)[1][:, -1] @ points)
    slices = ((shares[order].cumsum() - shares[order] / 2) * parts).astype(int)
    member = (slices[np.argsort(order)] == np.unique(slices)[:, None]) * shares
    for _ in range(6 if parts > 1 else 1):
        mass = member.sum(axis=1) + 1e-12
        centres = member @ points.T / mass[:, None]
        apart = points - centres[:, :, None]
        scatter = (apart * member[:, None]) @ apart.transpose(0, 2, 1)
        # A part with few points borrows its shape from the others.
        borrowed = size / worth
        scales = (scatter + borrowed * scatter.sum(axis=0)) / (mass + borrowed)[:, None, None]
        roots = np.linalg.cholesky(scales + 1e-12 * np.eye(size))
        fitted = Mixture(mass / mass.sum(), centres, roots)
        logs = fitted.log_parts(points)
        member = np.exp(logs - logs.max(axis=0))
        member *= shares / member.sum(axis=0)
    moved = Mixture(fitted.shares, fitted.centres + centre, fitted.roots)
    # One more part guards the tails. It is wide along the loose coordinates, and the others follow
    # them by regression: in many dimensions, a part that is wide in all would guard nothing.
    loose = np.unique([0, 1, size - 1])
    along = whole[:, loose] @ np.linalg.solve(whole[np.ix_(loose, loose)], whole[loose])
    return moved.joined(Mixture.single(centre, 1.3 * whole + 6 * along), 0.15)


def adapt(target: Target, start: Mixture, rng: np.random.Generator, count: int) -> Mixture:
    """Move a wide proposal towards the target, in rounds of ``count`` points.

    A little of the wide one stays in, so that a region which the rounds lost can still be found.
    """
    proposal, best, stalled = start, 0.0, 0
    for _ in range(_ROUNDS):
        drawn = [_weigh(target, proposal, rng, _BLOCK)[:2] for _ in range(count // _BLOCK)]
        points, log_weights = (np.hstack(each) for each in zip(*drawn, strict=True))
        alive, share = np.isfinite(log_weights).sum(), effective(log_weights) / count
        if alive < 5 * len(points):
            proposal = Mixture(proposal.shares, proposal.centres, 1.5 * proposal.roots)
            continue
        shares = _softened(log_weights, min(0.12 * count, alive / 2))
        proposal = _fit(points, shares).joined(start, 0.02)
        stalled, best = (stalled + 1) * (0.03 < best > share / 1.2), max(best, share)
        if share > 0.35 or stalled == 2:
            break
    return proposal


def sample(
    target: Target, proposal: Mixture, rng: np.random.Generator, wanted: float, most: int
) -> Sample:
    """Draw until there are ``wanted`` effective draws, or ``most`` in all."""
    logs: list[Floats] = []
    blocks: list[Floats] = []
    total = squares = -np.inf
    while len(logs) * _BLOCK < most and (total == -np.inf or 2 * total - squares < np.log(wanted)):
        _, log_weights, kept = _weigh(target, proposal, rng, _BLOCK)
        logs.append(log_weights)
        blocks.append(kept)
        if np.isfinite(top := log_weights.max()):
            raw = np.exp(log_weights - top)
            total = np.logaddexp(total, top + np.log(raw.sum()))
            squares = np.logaddexp(squares, 2 * top + np.log(raw @ raw))
    return Sample(np.concatenate(logs), blocks)
