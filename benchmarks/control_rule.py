"""The closed loop over 2,000 draws, 30 years and 20 rules, beside a plain loop over draws.

Both sides get the same posterior and the same errors, drawn beforehand, and keep every year's
biomass and catch. The plain loop works on Python floats and lists, which is several times faster
than indexing arrays one number at a time. The two must agree before they are timed.
"""

from measure import report, seconds  # isort: skip

import numpy as np

from fishlib.methods.control_rule import Futures, Rule, reference_points
from fishlib.methods.production import COLLAPSE, Series
from fishlib.methods.production_assessment import Assessment
from fishlib.simulate.production import stock

Paths = list[list[float]]


def plain(futures: Futures, rules: list[Rule]) -> list[tuple[Paths, Paths]]:
    stocks, seen, results = futures.stocks, futures.seen.tolist(), []
    arrays = (stocks.r, stocks.k, stocks.depletion[-1], futures.growth, futures.reading)
    draws = list(zip(*(each.T.tolist() for each in (*arrays, futures.power)), strict=True))
    for rule in rules:
        full, least, limit = rule.full_effort, rule.floor * rule.full_effort, rule.limit
        slope, span = (full - least) / (rule.trigger - limit), rule.years
        biomasses, catches = [], []
        for r, k, start, growth, reading, power in draws:
            now, rates = start * growth[0], seen[-span:]
            biomass, catch = [2 * now], []
            for luck, read, share in zip(growth[1:], reading, power, strict=True):
                effort = min(max(least + slope * (sum(rates[-span:]) / span - limit), least), full)
                rates.append(read * now)
                available = max(now + r * now * (1 - now), 0)
                taken = min(effort * share * now, available)
                now = (available - taken) * luck if available - taken > COLLAPSE else 0
                biomass.append(2 * now)
                catch.append(taken * k)
            biomasses.append(biomass)
            catches.append(catch)
        results.append((biomasses, catches))
    return results


def main() -> None:
    rng = np.random.default_rng(1)
    fit = Assessment(Series.of(stock(rng, process_sd=0.08).tables["series"])).estimate()
    futures = Futures.of(fit, rng, years=30, draws=2000)
    points = {name: float(each[0]) for name, each in reference_points(fit).items()}
    efforts = np.linspace(0.5, 2, 20) * points["target_effort"]
    rules = [Rule(points["limit"], points["trigger"], effort) for effort in efforts.tolist()]
    for rule, (biomass, catch) in zip(rules, plain(futures, rules), strict=True):
        ours = futures.project(rule)
        np.testing.assert_allclose(ours.b_over_bmsy.T, biomass, rtol=1e-7)
        np.testing.assert_allclose(ours.catch.T, catch, rtol=1e-7)
    slow = seconds(lambda: plain(futures, rules))
    fast = seconds(lambda: [futures.project(rule) for rule in rules], repeats=7)
    print(f"Plain loop {slow:.2f} s, ours {fast:.4f} s")
    report("Closed loop, times faster than a plain loop", slow / fast, at_least=30)


if __name__ == "__main__":
    main()
