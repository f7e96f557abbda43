"""Real fisheries, built by the command line, give the answers of established packages."""

import pandas as pd
import pytest
from harness import expected_rows, fishlib, result, shared


@pytest.mark.parametrize("study", ["first-run", "production", "surveys", "lengths"])
def test_a_study_of_real_data_gives_the_expected_values(tmp_path, study):
    done = fishlib("build", shared("studies", f"{study}.yml"), "--out", tmp_path)
    assert done.returncode == 0, done.said
    rows = expected_rows(study)
    assert rows
    for row in rows:
        found = result(tmp_path, row["analysis"])
        if row["table"]:
            table = pd.read_csv(tmp_path / "results" / row["analysis"] / f"{row['table']}.csv")
            ours = table.set_index(table.iloc[:, 0].astype(str)).loc[row["row"], row["value"]]
        else:
            ours = found["values"][row["value"]]
        assert ours == pytest.approx(
            float(row["expected"]), rel=float(row["relative_tolerance"])
        ), row
        assert not found["simulated"]
        assert "Exercises" not in (tmp_path / "html" / f"{row['analysis']}.html").read_text("utf-8")
