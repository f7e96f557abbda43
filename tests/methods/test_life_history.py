"""Growth, weight, ogives, natural mortality and ELEFAN."""

import numpy as np
import pandas as pd
import pytest
from harness import reference
from scipy.optimize import curve_fit, minimize
from scipy.special import expit

from fishlib.errors import NotEstimable
from fishlib.methods import elefan, growth_fit, length_classes, ogives
from fishlib.methods import natural_mortality as rules
from fishlib.simulate import lengths

rng = np.random.default_rng


def fish(seed, **options):
    return lengths.examined(rng(seed), **options).tables["fish"]


def test_growth_matches_nls():
    answers = reference("growth-tampa-bay-pinfish")
    rows = reference("growth-tampa-bay-pinfish", "length_at_age.csv")
    fit, expected = growth_fit.fit_growth(rows.iloc[:, 0], rows.iloc[:, 1]), answers["expected"]
    tolerance = answers["tolerance"]
    for name, each in fit.estimates.items():
        assert each.value == pytest.approx(
            expected["estimate"][name], rel=tolerance["estimate_relative"]
        )
        assert each.se == pytest.approx(expected["se"][name], rel=tolerance["se_relative"])
    assert fit.squares == pytest.approx(expected["rss"], rel=tolerance["rss_relative"])


def test_growth_matches_scipy():
    rows = fish(1)
    best, covariance = curve_fit(
        lambda t, linf, k, t0: linf * (1 - np.exp(-k * (t - t0))),
        rows.age,
        rows.length,
        (40, 0.3, 0),
    )
    found = growth_fit.fit_growth(rows.age, rows.length).estimates.values()
    assert [each.value for each in found] == pytest.approx(best, rel=1e-4)
    assert [each.se for each in found] == pytest.approx(np.sqrt(np.diag(covariance)), rel=1e-3)


def test_intervals_cover_the_truth():
    covered = []
    for seed in range(60):
        made = lengths.examined(rng(seed))
        rows = made.tables["fish"]
        found = growth_fit.fit_growth(rows.age, rows.length).estimates
        found |= growth_fit.fit_weight(rows.length, rows.weight).estimates
        found |= {"l50": ogives.fit_maturity(rows).estimates["l50"]}
        covered.append([each.low < made.truth[name] < each.high for name, each in found.items()])
    assert np.mean(covered, axis=0).min() >= 0.85


@pytest.mark.parametrize(
    ("length", "reason"),
    [
        ([10, 20, 30, 40, 50, 60], "levels off"),
        ([60, 50, 45, 30, 20, 10], "not rise"),
        ([9] * 6, "not rise"),
    ],
)
def test_lengths_that_show_no_curve_give_none(length, reason):
    with pytest.raises(NotEstimable, match=reason):
        growth_fit.fit_growth([1, 2, 3, 4, 5, 6], length)


def test_the_sexes_differ_only_when_they_do():
    assert growth_fit.same_growth(fish(1, male_size=0.9)) < 0.001
    assert growth_fit.same_growth(fish(1)) > 0.01


def test_maturity_matches_glm():
    answers = reference("maturity-oregon-yelloweye")
    rows = reference("maturity-oregon-yelloweye", "maturity.csv")
    fit, expected = ogives.fit_ogive(rows.iloc[:, 0], rows["mature"]), answers["expected"]
    close, roughly = answers["tolerance"]["estimate_relative"], answers["tolerance"]["se_relative"]
    for name in ("l50", "l95"):
        assert fit.estimates[name].value == pytest.approx(expected[f"{name}_cm"], rel=close)
        assert fit.estimates[name].se == pytest.approx(expected[f"{name}_se"], rel=roughly)
    assert fit.curve.slope == pytest.approx(expected["slope"], rel=close)
    assert fit.slope_se == pytest.approx(expected["slope_se"], rel=roughly)


def test_selection_maximises_the_binomial_likelihood():
    trial = lengths.covered_codend(rng(1)).tables["codend"]

    def cost(values):
        kept = expit(values[1] * (trial.length - values[0]))
        return -(trial.retained @ np.log(kept) + trial.escaped @ np.log1p(-kept))

    curve = ogives.fit_selection(trial).curve
    best = minimize(cost, [17, 0.5], method="Nelder-Mead").x
    assert [curve.l50, curve.slope] == pytest.approx(best, rel=1e-3)


@pytest.mark.parametrize(
    ("mature", "reason"),
    [
        ("000111", "lies there"),
        ("111111", "Every"),
        ("111000", "does not rise"),
        ("010101", "not clearly"),
    ],
)
def test_maturity_that_shows_no_curve_gives_none(mature, reason):
    with pytest.raises(NotEstimable, match=reason):
        ogives.fit_ogive(range(10, 16), list(map(int, mature)))


def test_natural_mortality_matches_fsa():
    answers = reference("mortality-goatfish-and-hake")
    rows = reference("mortality-goatfish-and-hake", "life_history.csv")
    linf, k, temperature, age = rows.iloc[:, 1:].to_numpy().T
    ours = {
        "pauly": rules.pauly(linf, k, temperature),
        "then_growth": rules.then_growth(linf, k),
        "then_tmax": rules.then_age(age),
        "hoenig_all_taxa": rules.hoenig(age),
        "hoenig_fish": rules.hoenig(age, fish_only=True),
        "hewitt_hoenig": rules.hewitt_hoenig(age),
        "jensen": rules.jensen(k),
    }
    for name, expected in answers["expected"].items():
        assert ours[name] == pytest.approx(expected, rel=answers["tolerance"]["relative"])


def test_paulys_rule_gives_the_amazon_shrimps_printed_mortality():
    assert rules.pauly([23.63, 21.53], [1.6, 0.94], 27) == pytest.approx([2.53, 1.83], rel=0.015)


@pytest.mark.parametrize("case", ["length-frequency-abra-alba", "length-frequency-short-mackerel"])
def test_elefan_scores_match_tropfishr(case):
    answers = reference(case)
    rows = reference(case, "length_frequency.csv").set_axis(["date", "length", "count"], axis=1)
    classes, expected = length_classes.from_records(rows), answers["expected"]
    close = {"abs": answers["tolerance"]["absolute"]}
    peaks = elefan.Peaks.of(elefan.restructure(classes.counts))
    assert peaks.scores.ravel() == pytest.approx(expected["scores"], **close)
    assert peaks.available == pytest.approx(expected["asp"], **close)
    time, edges = elefan.year_fractions(classes.dates), np.append(classes.lower, classes.upper[-1])
    for fit in expected["fits"]:
        curve = [fit["linf"], fit["k_per_year"], fit["t_anchor"]]
        explained = elefan.score([peaks], time, edges, curve, (fit["c"], fit["ts"]))
        assert explained.item() == pytest.approx(fit["esp"], **close)


@pytest.mark.parametrize("edges", [[0, 4, 8, 12, 16], [0, 4, 8, 12, 17]])
def test_a_peak_that_several_cohorts_hit_counts_once(edges):
    peaks = elefan.Peaks.of(np.array([[0, -0.5, 0.2, 0.9]]))
    # With k = 1 and a half-year start, the cohorts are 39%, 78% and 92% of L∞.
    scores = elefan.score([peaks], np.array([0.5]), np.array(edges), [[11, 1, 0], [9, 1, 0]])
    assert scores[0] == pytest.approx([-0.5 + 0.9, -0.5 + 0.2])


def samples(seed, **options):
    made = lengths.catch_lengths(rng(seed), dates=lengths.monthly(2020), animals=400, **options)
    return length_classes.from_records(made.tables["lengths"])


def test_elefan_intervals_cover_the_truth():
    stock = {
        "linf": 30,
        "k": 1.1,
        "selection": (9, 10.5),
        "birth_season": (0.7, 4),
        "fishing_mortality": 0.8,
    }
    for seed in range(4):
        found = elefan.fit(rng(1), samples(seed, **stock)).estimates
        assert all(each.low < stock[name] < each.high for name, each in found.items())
        assert found["linf"].value == pytest.approx(30, rel=0.2)


def test_elefan_refuses_peaks_that_do_not_move():
    with pytest.raises(NotEstimable, match="do not move"):
        elefan.fit(rng(1), samples(1))


def test_elefan_is_not_drawn_to_a_very_slow_curve_whose_cohorts_hit_every_peak():
    stock = {"linf": 30, "k": 2, "natural_mortality": 2.5, "selection": (2, 3)}
    for seed in range(3):
        found = elefan.fit(rng(1), samples(seed, **stock, birth_season=(0.7, 4))).estimates["k"]
        assert found.value > 0.8 and found.low < 2 < found.high


def test_elefan_fits_the_textbook_clam_but_doubts_its_seven_samples():
    case = "length-frequency-abra-alba"
    rows = reference(case, "length_frequency.csv").set_axis(["date", "length", "count"], axis=1)
    found = elefan.fit(rng(1), length_classes.from_records(rows))
    best = max(reference(case)["expected"]["fits"], key=lambda fit: fit["esp"])
    assert found.estimates["k"].low < best["k_per_year"] < found.estimates["k"].high
    assert found.curve.linf == pytest.approx(best["linf"], rel=0.2)
    assert "shuffled" in " ".join(found.doubts)


def test_elefan_needs_dates():
    undated = length_classes.from_records(pd.DataFrame({"length": range(10, 30), "count": 20}))
    with pytest.raises(NotEstimable, match="dated samples"):
        elefan.fit(rng(1), undated)
