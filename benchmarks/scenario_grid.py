"""The 4 x 14 grid of recruitment and effort as arrays, against a loop over its 56 scenarios.

The baseline is NumPy too. It runs one scenario at a time, with both sexes and all lengths as arrays.
It is given the growth matrices and the starting stock, and works out survival once for each scenario.
Both sides return yield and present value for years 2 to 4, and must agree.
"""

import measure  # isort: skip

import numpy as np

from fishlib.methods import catch_equation, length_economics
from fishlib.simulate.length_economics import shrimp

RECRUITMENT = [50, 80, 110, 140]
EFFORT = 1000 * np.array([8, 12, 16, 18, 20, 22, 24, 26, 28, 30, 32, 34, 38, 42])


def one_by_one(fishery: length_economics.Fishery) -> np.ndarray:
    """Return yield and present value by recruitment, effort and year."""
    grams, price, selection, entry = (
        fishery.at_length[name][:, None] for name in ("grams", "price", "selection", "entry")
    )
    m = np.array([sex.natural_mortality for sex in fishery.sexes])[:, None, None]
    growth, start = fishery._growth, fishery.start[0] * fishery._settled[0]
    worth = 1000 * grams * price
    results = np.zeros((2, len(RECRUITMENT), len(EFFORT), 3))
    for i, recruits in enumerate(RECRUITMENT):
        for j, days in enumerate(EFFORT):
            f = fishery.catchability * days * selection
            left, taken = (
                catch_equation.survivors(1, f, m, 1 / 12),
                catch_equation.catch(1, f, m, 1 / 12),
            )
            numbers, arrivals = start, recruits * entry
            cost = fishery.cost_per_day / fishery.variable_share * days / 12
            for month in range(36):
                numbers = numbers + arrivals
                caught = numbers * taken
                profit = (caught * worth).sum() - cost
                results[0, i, j, month // 12] += (caught * grams).sum()
                results[1, i, j, month // 12] += profit / (1 + fishery.discount_rate) ** (month + 1)
                numbers = (numbers * left) @ growth
    return results


if __name__ == "__main__":
    tables = shrimp(np.random.default_rng(1)).tables
    trawl = length_economics.Fishery(
        length_economics.sexes(tables["biology"]),
        length_economics.price_steps(tables["prices"]),
        cost_per_day=1500,
        catchability=0.0002,
        recruit_length=50,
        variable_share=0.93,
        discount_rate=0.0045,
        start=(95, 25_000),
    )
    grid = trawl.project(RECRUITMENT, EFFORT)
    np.testing.assert_allclose([grid.tonnes, grid.present_value], one_by_one(trawl), rtol=1e-9)
    arrays = measure.seconds(lambda: [trawl.project(RECRUITMENT, EFFORT) for _ in range(100)]) / 100
    loop = measure.seconds(lambda: [one_by_one(trawl) for _ in range(10)]) / 10
    print(f"56 scenarios: {1000 * arrays:.2f} ms as arrays, {1000 * loop:.1f} ms in a loop")
    measure.report("Times faster than the loop", loop / arrays, at_least=10)
    measure.report("Peak memory (MB)", measure.peak_megabytes(), at_most=1000)
