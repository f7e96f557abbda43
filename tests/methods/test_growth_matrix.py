import numpy as np
import pytest

from fishlib import InputError
from fishlib.methods.growth import VonBertalanffy
from fishlib.methods.growth_matrix import entry_shares, growth_matrix

GROWTH = VonBertalanffy(190, 1.5)


@pytest.mark.parametrize("seed", range(20))
def test_it_conserves_numbers_and_shrinks_no_animal(seed):
    rng = np.random.default_rng(seed)
    edges = np.cumsum(rng.uniform(0.5, 25, rng.integers(2, 40)))
    matrix = growth_matrix(
        edges, GROWTH, rng.choice([1 / 365, 1 / 12, 1, 20]), rng.uniform(0.01, 0.5)
    )
    assert matrix.sum(axis=1) == pytest.approx(1, abs=1e-12)
    assert matrix.min() >= 0
    assert not np.tril(matrix, -1).any()


def test_it_matches_animals_grown_one_by_one():
    rng, edges, spread = np.random.default_rng(1), np.arange(0, 221, 10.0), 0.1
    scale, gain = spread**2 * 190, (190 - 85) * (1 - np.exp(-1.5 / 12))
    later = rng.uniform(80, 90, 200_000) + rng.gamma(gain / scale, scale, 200_000)
    seen = np.histogram(later, edges)[0] / len(later)
    assert growth_matrix(edges, GROWTH, 1 / 12, spread)[8] == pytest.approx(seen, abs=0.004)


def test_a_cohort_follows_the_curve_even_when_a_step_is_less_than_a_class():
    edges = np.arange(0, 261, 5.0)
    mid = edges[1:] - 2.5
    cohort = np.linalg.matrix_power(growth_matrix(edges, GROWTH, 1 / 120), 60)[0]
    assert cohort @ mid == pytest.approx(190 - 187.5 * np.exp(-0.75), rel=1e-4)


def test_the_spread_is_the_variation_of_half_grown_animals():
    edges = np.arange(0, 261, 1.0)
    mid = edges[1:] - 0.5
    cohort = np.linalg.matrix_power(growth_matrix(edges, GROWTH, np.log(2) / 1.5 / 20, 0.1), 20)[0]
    assert np.sqrt(cohort @ (mid - cohort @ mid) ** 2) / 95 == pytest.approx(0.1, rel=0.05)


def test_recruits_are_shared_over_one_step_of_growth():
    shares = entry_shares([50, 60, 70, 80], 55, VonBertalanffy(155, -np.log(0.8)), 1)
    assert shares == pytest.approx([0.25, 0.5, 0.25])


def test_wrong_input_is_refused():
    with pytest.raises(InputError, match="must rise"):
        growth_matrix([0, 10, 10], GROWTH, 1)
    with pytest.raises(InputError, match=r"200.*190"):
        entry_shares([0, 100, 250], 200, GROWTH, 1)
