"""A build is never stale, and runs no more than it must."""

import os
import shutil
import sys

from harness import result

from fishlib import paths
from fishlib.book.cache import Cache
from fishlib.book.study import load_study


def test_only_what_changed_runs_again(office):
    assert "Ran 2 of 2" in office.build("--no-html")
    assert sys.prefix in result(office.out, "a")["summary"]["finding"]
    os.utime(office.folder / "a.csv")
    assert "Ran 0 of 2" in office.build("--no-html")

    before = (office.folder / "a.csv").stat()
    office.table("a", 7)
    os.utime(office.folder / "a.csv", ns=(before.st_atime_ns, before.st_mtime_ns))
    said = office.build("--no-html")
    assert "a: done" in said and "b: unchanged" in said
    assert result(office.out, "a")["values"]["total"] == 7

    with (office.chapters / "probe.md").open("a") as chapter:
        chapter.write("\nA new sentence.\n")
    assert "Ran 2 of 2" in office.build("--no-html")


def test_the_key_covers_the_library_its_dependencies_and_the_settings(
    office, monkeypatch, tmp_path
):
    monkeypatch.setenv("FISHLIB_CHAPTERS", str(office.chapters))
    monkeypatch.setattr(paths, "PACKAGE", shutil.copytree(paths.PACKAGE, tmp_path / "library"))

    def key():
        return Cache(tmp_path / "cache").key(load_study(office.folder).analyses[0], office.folder)

    keys = [key()]
    assert key() == keys[0]
    (paths.PACKAGE / "limits.py").write_text("# Edited.\n")
    keys.append(key())
    (tmp_path / "site" / "numpy-99.dist-info").mkdir(parents=True)
    monkeypatch.syspath_prepend(tmp_path / "site")
    keys.append(key())
    office.study(a={"seed": 2})
    assert len({*keys, key()}) == 4


def test_damage_is_mended_and_results_are_the_same_however_they_were_made(office):
    office.build("--no-html", "--jobs", "2")
    made = office.files()
    for path in (office.out / ".fishlib/cache/a").rglob("*.json"):
        path.write_text(path.read_text().replace("1", "2"))
    (office.out / "results/b.json").write_text("{}")
    assert "Ran 1 of 2" in office.build("--no-html")
    assert office.files() == made
    shutil.rmtree(office.out)
    office.build("--no-html", "--jobs", "1", FISHLIB_KERNELS="plain")
    assert office.files("results") == {
        name: text for name, text in made.items() if name.parts[0] == "results"
    }


def test_only_keeps_the_other_pages_and_a_removed_analysis_leaves(office):
    office.build()
    office.table("a", 5)
    office.table("b", 6)
    assert "b: out of date" in office.build("--only", "a")
    assert [result(office.out, name)["values"]["total"] for name in "ab"] == [5, 1]
    assert "Out of date" in (office.out / "html/b.html").read_text(encoding="utf-8")
    assert "not rebuilt" in result(office.out, "b")["warnings"][0]
    assert "no analysis 'c'" in office.build("--only", "a", "c", status=2)

    office.study("a")
    assert "Ran 0 of 1" in office.build()
    assert not [name for name in office.files() if name.stem == "b" or "b" in name.parts]
    assert "b.html" not in (office.out / "html/index.html").read_text(encoding="utf-8")


def test_an_analysis_takes_values_and_tables_from_another(office):
    links = {"series": {"from": "a", "table": "doubled"}, "scale": {"from": "a", "value": "total"}}
    office.study(a={"series": {"file": "a.csv", "source": "simulated"}}, b=links)
    office.table("a", 3)
    office.build("--no-html", "--only", "b")
    assert result(office.out, "b")["values"]["total"] == 18
    assert result(office.out, "b")["simulated"]
    assert (
        office.out / "results/b/doubled.csv"
    ).read_text() == "catch,data_source\n12.0,simulated\n"
    office.table("a", 1)
    assert "Ran 2 of 2" in office.build("--no-html")
    office.study(b={"scale": {"from": "a", "value": "totl"}})
    assert "Did you mean 'total'" in office.build("--no-html", status=2)
