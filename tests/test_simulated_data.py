import io

import pandas as pd

from fishlib import paths
from fishlib.simulate.__main__ import files


def test_the_bundled_simulations_are_what_the_simulators_write():
    made = dict(files())
    assert set(made) == {path.name for path in (paths.DATA / "simulated").glob("*.csv")}
    for name, text in made.items():
        kept = (paths.DATA / "simulated" / name).read_text(encoding="utf-8")
        assert kept.startswith("# Simulated data")
        frames = [pd.read_csv(io.StringIO(each), skiprows=1) for each in (kept, text)]
        # Another processor may round the last written digit the other way.
        pd.testing.assert_frame_equal(*frames, rtol=1e-4, obj=name)
