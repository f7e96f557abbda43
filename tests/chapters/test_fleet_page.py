import pandas as pd
import pytest
from harness import run_chapter

from fishlib import InputError

FLEETS = pd.DataFrame({"Flota": ["botes"], "vessels": 100, "q": 0.002, "price": 1000, "cost": 4000})


def test_one_fleet_has_the_textbook_reference_points(tmp_path):
    accounts = pd.DataFrame({"fleet": "Botes", "month": range(1, 13), "revenue": 900, "cost": 300})
    run = run_chapter(
        tmp_path, "fleet-bioeconomics", fleets=FLEETS, accounts=accounts, r=0.5, k=8000
    )
    open_access = 0.5 / 0.002 * (1 - 4000 / (1000 * 0.002 * 8000))
    assert run.values["vessels_msy"] == pytest.approx(125)
    assert run.values["vessels_open_access"] == pytest.approx(open_access)
    assert run.values["vessels_mey"] == pytest.approx(open_access / 2)
    assert list(run.table("accounts").profit) == [7200]


def test_the_examples_biology_is_not_borrowed(tmp_path):
    with pytest.raises(InputError, match=r"(?s)needs 'r'.*needs 'k'"):
        run_chapter(tmp_path, "fleet-bioeconomics", fleets=FLEETS)


def test_a_price_by_the_kilo_is_not_taken_for_one_by_the_tonne(tmp_path):
    fleets = FLEETS.rename(columns={"price": "price (US$/kg)"})
    with pytest.raises(InputError, match=r"US\$/kg to US\$/t"):
        run_chapter(tmp_path, "fleet-bioeconomics", fleets=fleets, r=0.5, k=8000)


def test_a_fleet_too_large_for_the_stock_is_warned_of(tmp_path):
    run = run_chapter(
        tmp_path, "fleet-bioeconomics", fleets=FLEETS.assign(vessels=900), r=0.5, k=8000
    )
    assert run.values["biomass_now"] == 0
    assert "collapse" in run.warnings
