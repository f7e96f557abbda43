import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest
from harness import fishlib, write_study


class Office:
    """A folder with a study of quick analyses, and the ways to build it."""

    def __init__(self, folder):
        self.folder, self.out = folder, folder / "out"
        self.chapters = shutil.copytree(Path(__file__).parent / "chapters", folder / "chapters")
        self.environment = {"FISHLIB_CHAPTERS": str(self.chapters)}
        for name in "ab":
            self.table(name, 1)
        self.study()

    def table(self, name, catch):
        (self.folder / f"{name}.csv").write_text(f"year,catch\n2020,{catch}\n")

    def study(self, names="ab", **changes):
        analyses = {
            n: {"chapter": "probe", "series": f"{n}.csv"} | changes.get(n, {}) for n in names
        }
        write_study(self.folder, analyses)

    def build(self, *options, status=0, **environment):
        done = fishlib(
            "build", self.folder, "--out", self.out, *options, **self.environment, **environment
        )
        assert done.returncode == status, done.said
        assert "Traceback" not in done.said
        return done.said

    def start(self, **environment):
        """Start a build, and return it with the process number of its waiting kernel."""
        command = [
            sys.executable,
            "-m",
            "fishlib",
            "build",
            self.folder,
            "--out",
            self.out,
            "--jobs",
            "1",
        ]
        variables = os.environ | self.environment | environment
        build = subprocess.Popen(
            command, env=variables, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
        )
        marker = self.folder / "kernel.pid"
        while not (marker.exists() and marker.read_text()):
            assert build.poll() is None, build.stdout.read()
            time.sleep(0.05)
        return build, int(marker.read_text())

    def files(self, *parts):
        folders = [self.out / part for part in parts or ("html", "results", "notebooks")]
        return {
            p.relative_to(self.out): p.read_bytes()
            for f in folders
            for p in f.rglob("*")
            if p.is_file()
        }


@pytest.fixture
def office(tmp_path):
    return Office(tmp_path)
