import numpy as np
import pandas as pd
import pytest
from harness import PUBLISHED, reference

from fishlib.errors import InputError, NotEstimable
from fishlib.methods import catchability, depletion, haul_means
from fishlib.simulate import catchability as simulate


def means(density):
    return haul_means.estimate(density, np.random.default_rng(1)).set_index("estimator")


@pytest.mark.parametrize(
    ("case", "value"),
    [
        ("delta-caravelas-seabob", "catch_g / 1000 / (effort_min / 60)"),
        ("delta-massachusetts-cod", "catch_n"),
    ],
)
def test_the_delta_estimator_matches_fishmethods(case, value):
    hauls, expected = reference(case, "hauls.csv"), reference(case)["expected"]
    ours = pd.DataFrame([means(rows.eval(value)).loc["delta"] for _, rows in hauls.groupby("year")])
    assert ours["mean"].tolist() == pytest.approx(expected["mean"], rel=1e-5)
    assert (ours["se"] ** 2).tolist() == pytest.approx(expected["variance_of_mean"], rel=1e-5)


def test_two_positive_hauls_worked_on_paper():
    # With m = 2, G(v/2) is cosh of half the logs' difference, so Finney-Sichel is the plain mean.
    table = means([0, 0, 1, 9])
    assert table["mean"][["normal", "delta", "finney-sichel"]].tolist() == pytest.approx(
        [2.5, 2.5, 5]
    )
    assert table["mean"]["lognormal"] == pytest.approx(3 * np.exp(np.log(3) ** 2))
    assert table["sd"][["normal", "delta", "finney-sichel"]].tolist() == pytest.approx(
        np.sqrt([19, 19, 32])
    )
    assert table["se"][["normal", "delta", "finney-sichel"]].tolist() == pytest.approx(
        [19**0.5 / 2] * 2 + [4]
    )


def test_one_positive_haul_and_none():
    assert means([0, 0, 0, 8]).loc["delta", ["mean", "se"]].tolist() == pytest.approx([2, 2])
    empty = means([0, 0, 0])["mean"]
    assert empty[["normal", "bootstrap", "delta"]].tolist() == [0, 0, 0]
    assert empty[["lognormal", "finney-sichel"]].isna().all()
    assert means([3])["mean"].tolist() == pytest.approx([3] * 5)
    assert means([3])["high"].isna().all()


def test_in_a_large_lognormal_sample_all_give_the_true_spread_and_a_small_error():
    table = means(simulate.samples(np.random.default_rng(2), (4000,), log_sd=0.5))
    spread = np.sqrt(np.expm1(0.25))
    assert table["mean"].tolist() == pytest.approx([1] * 5, rel=0.03)
    assert table["sd"].tolist() == pytest.approx([spread] * 5, rel=0.06)
    assert table["se"].tolist() == pytest.approx([spread / 4000**0.5] * 5, rel=0.06)


def test_bias_and_coverage_as_zeros_grow_and_the_shape_changes():
    def score(**kind):
        rng = np.random.default_rng(3)
        samples = simulate.samples(rng, (3000, 50), log_sd=0.6, **kind)
        return haul_means.performance(samples, 1, rng).set_index("estimator")

    ideal, zeros, tiny = score(), score(zeros=0.5), score(shape="tiny catches")
    assert ideal.bias.abs().max() < 0.01
    assert ideal.coverage.between(0.92, 0.97).all()
    assert zeros.bias.tolist() == pytest.approx([0, 0, 1, 1, 0], abs=0.03)
    assert zeros.coverage["finney-sichel"] < 0.05 < 0.92 < zeros.coverage["delta"]
    assert abs(tiny.bias["normal"]) < 0.01 < 0.5 < tiny.bias["delta"]
    assert abs(score(shape="gamma").bias["normal"]) < 0.01


def test_the_test_of_the_logs():
    rng = np.random.default_rng(4)
    assert haul_means.lognormality(simulate.samples(rng, (200,), zeros=0.3)) > 0.05
    assert haul_means.lognormality(simulate.samples(rng, (200,), shape="tiny catches")) < 0.001
    assert np.isnan([haul_means.lognormality(few) for few in ([0, 1, 2], [2] * 20)]).all()


def test_raising_conserves_each_month():
    date = pd.Series(pd.to_datetime(["2021-01-05", "2021-01-05", "2021-01-31", "2021-03-02"]))
    landings = pd.Series({"2021-01": 100.0, "2021-02": 56, "2021-03": 7})
    daily = catchability.raise_to_landings(date, pd.Series([1, 2, 1, 5.0]), landings)
    assert daily[["2021-01-05", "2021-01-06", "2021-01-31", "2021-02-10"]].tolist() == [
        75,
        0,
        25,
        2,
    ]
    assert daily.groupby(daily.index.month).sum().tolist() == pytest.approx([100, 56, 7])

    hauls = pd.DataFrame(
        {"period": date, "catch": 1.0, "week": catchability.week_numbers(date, date[0])}
    )
    assert catchability.weekly_catch(hauls, landings, date[0]).sum() == pytest.approx(163)
    with pytest.raises(InputError, match="no total for 2021-02"):
        catchability.weekly_catch(hauls, landings.drop("2021-02"), date[0])


def test_wolff_with_no_natural_deaths_is_leslie_with_rickers_option():
    catch, effort = np.array([90, 85, 60, 55, 38]), np.array([10, 11, 9, 10, 9])
    ours, leslie = (
        depletion.wolff(catch / effort, catch),
        depletion.leslie(catch, effort, ricker=True),
    )
    assert (ours.initial_stock, *ours.interval) == pytest.approx(
        (leslie.initial_stock, *leslie.interval)
    )


def test_wolff_is_exact_on_a_stock_stepped_week_by_week():
    catch, stock, density = [120, 0, 200, 90, 150, 60], 1000, []
    for taken in catch:
        stock *= np.exp(-0.025)
        density.append(0.004 * (stock - taken / 2))
        stock = (stock - taken) * np.exp(-0.025)
    density[2] = np.nan
    fit = depletion.wolff(density, catch, natural_mortality=0.05)
    assert (fit.initial_stock, fit.catchability) == pytest.approx((1000, 0.004))


def test_wolff_recovers_the_stock_and_catchability_from_raised_logbooks():
    ratios, covered = [], []
    for seed in range(60):
        made = simulate.season(np.random.default_rng(seed))
        hauls, (stock, q) = made.tables["hauls"], made.truth.values()
        start, landings = hauls.period.min(), made.tables["landings"].set_index("month").catch
        hauls["week"] = catchability.week_numbers(hauls.period, start)
        fit = depletion.wolff(
            (hauls.catch / hauls.swept_area).groupby(hauls.week).mean(),
            catchability.weekly_catch(hauls, landings, start),
            natural_mortality=0.35 / catchability.WEEKS_IN_A_YEAR,
        )
        ratios.append((fit.initial_stock / stock, fit.catchability / q))
        low, high = fit.catchability_interval()
        covered.append((fit.interval[0] < stock < fit.interval[1], low < q < high))
    assert np.median(ratios, axis=0) == pytest.approx([1, 1], abs=0.06)
    assert np.mean(covered, axis=0).min() >= 0.85


def lines(second):
    rng, taken = np.random.default_rng(5), np.full(12, 50.0)
    density = 0.01 * (1000 - taken.cumsum() + 25) + rng.normal(0, 0.6, 12)
    other = second(density) + rng.normal(0, 0.02, 12)
    return {"one": depletion.wolff(density, taken), "other": depletion.wolff(other, taken)}


def test_ancova_matches_statsmodels():
    from statsmodels.formula.api import ols

    fits = lines(lambda density: 1.1 * density + 0.3)
    points = pd.concat([fit.points.assign(line=name) for name, fit in fits.items()])
    apart, parallel, same = (
        ols(f"observed ~ cumulative{more}", points).fit() for more in (" * line", " + line", "")
    )
    test = catchability.ancova(fits)
    assert test.p_catchability == pytest.approx(apart.compare_f_test(parallel)[1])
    assert test.p_intercept == pytest.approx(parallel.compare_f_test(same)[1])
    gaps = fits["one"].points.assign(gap=lambda one: one.observed - fits["other"].points.observed)
    paired = ols("gap ~ cumulative", gaps).fit().pvalues["cumulative"]
    assert catchability.paired_p(*fits.values()) == pytest.approx(paired)


def test_ancova_misses_a_difference_that_pairing_finds():
    fits = lines(lambda density: 1.1 * density)
    test = catchability.ancova(fits)
    assert catchability.paired_p(*fits.values()) < 0.001 < 0.3 < test.p_catchability
    assert test.p_initial_stock > 0.9
    assert test.correlation > 0.99
    assert catchability.ancova(lines(lambda density: density + 8)).p_initial_stock < 0.001
    with pytest.raises(NotEstimable):
        catchability.ancova({"one": fits["one"]})


def test_the_published_stocks_are_intercept_over_catchability():
    table = pd.read_csv(PUBLISHED / "chile" / "depletion-fits.csv")
    for row in table.itertuples():
        taken = np.full(5, row.b0_t / 10)
        fit = depletion.wolff(
            row.intercept_t_per_km2 - row.q_per_km2 * (taken.cumsum() - taken / 2), taken
        )
        assert fit.initial_stock == pytest.approx(row.b0_t, rel=0.004)
