"""How many growth curves a second ELEFAN scores, against a loop over curves.

Both sides score the same random curves on twelve monthly samples of simulated lengths, from the
same restructured scores. The loop is what a careful NumPy user would write: it prepares the peaks
once, and for each curve handles all samples and cohorts as arrays. The two must agree.
"""

import measure  # isort: skip

import numpy as np

from fishlib.methods import elefan, length_classes
from fishlib.simulate import lengths

CURVES, LOOPED = 100_000, 5_000


def one_at_a_time(
    scores: np.ndarray, time: np.ndarray, edges: np.ndarray, curves: np.ndarray
) -> np.ndarray:
    """Score each curve in turn."""
    flat = np.pad(scores, ((0, 0), (1, 1))).ravel()
    peak = (np.diff((flat > 0).astype(int), prepend=0) == 1).cumsum() * (flat > 0)
    top = np.array([0, *(flat[peak == number].max() for number in range(1, peak.max() + 1))])
    rows = (len(edges) + 1) * np.arange(len(time))[:, None]
    found = np.empty(len(curves))
    for number, (linf, k, anchor) in enumerate(curves):
        age = ((time - anchor) % 1)[:, None] + np.arange(np.ceil(-np.log(0.05) / k))
        hits = (edges.searchsorted(linf * (1 - np.exp(-k * age)), "right") + rows).ravel()
        peaks = peak[hits]
        repeated = np.bincount(peaks, minlength=len(top)) > 1
        repeated[0] = False
        found[number] = flat[hits] @ ~repeated[peaks] + top @ repeated
    return found


def main() -> None:
    rng = np.random.default_rng(1)
    made = lengths.catch_lengths(
        rng, dates=lengths.monthly(2020), animals=500, birth_season=(0.3, 3)
    )
    classes = length_classes.from_records(made.tables["lengths"])
    assert classes.dates is not None
    scores, time = elefan.restructure(classes.counts), elefan.year_fractions(classes.dates)
    edges = np.append(classes.lower, classes.upper[-1])
    curves = rng.uniform([35, np.log(0.15), 0], [60, np.log(4), 1], (CURVES, 3))
    curves[:, 1] = np.exp(curves[:, 1])

    def together() -> np.ndarray:
        return elefan.score([elefan.Peaks.of(scores)], time, edges, curves)[0]

    def looped() -> np.ndarray:
        return one_at_a_time(scores, time, edges, curves[:LOOPED])

    np.testing.assert_allclose(together()[:LOOPED], looped(), atol=1e-9)
    fast, slow = CURVES / measure.seconds(together), LOOPED / measure.seconds(looped)
    print(f"Curves a second: {fast:,.0f} as arrays, {slow:,.0f} in a loop")
    print(
        f"A whole fit with its bootstrap: {measure.seconds(lambda: elefan.fit(rng, classes)):.2f} s"
    )
    measure.report("ELEFAN, times faster than a loop over curves", fast / slow, at_least=10)
    measure.report("Peak memory (MB)", measure.peak_megabytes(), at_most=1024)


if __name__ == "__main__":
    main()
