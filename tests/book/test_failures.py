"""Whatever goes wrong, the message is clear, nothing is lost, and the next build resumes."""

import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from harness import result

from fishlib import results
from fishlib.book.execution import execute
from fishlib.book.kernels import PlainKernel

linux = pytest.mark.skipif(sys.platform != "linux", reason="it watches processes through /proc")


def ends(pid):
    for _ in range(200):
        try:
            if Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2].startswith("Z"):
                return True
        except OSError:
            return True
        time.sleep(0.05)
    return False


def test_a_failure_names_its_cause_and_leaves_the_last_good_site(office):
    office.build()
    good = office.files()
    office.table("a", 2)
    for act, options, words in (
        ("fail", [], ["'b'", "under 'Work'", "ZeroDivisionError"]),
        ("die", [], ["'b'", "kernel died"]),
        ("wait", ["--timeout", "3"], ["'b'", "had not ended after 3 seconds"]),
    ):
        office.study(b={"act": act})
        said = office.build(*options, status=1)
        assert all(word in said for word in words), said
    assert sys.platform != "linux" or ends(int((office.folder / "kernel.pid").read_text()))
    office.study()
    office.table("b", "x")
    assert "b.csv, row 2" in office.build(status=2)
    assert office.files() == good

    office.table("b", 1)
    assert "Ran 0 of 2" in office.build("--no-html")
    assert result(office.out, "a")["values"]["total"] == 2


def test_a_sphinx_warning_fails_the_build(office):
    with (office.chapters / "probe.md").open("a") as chapter:
        chapter.write("\nSee {ref}`nowhere`.\n")
    assert "nowhere" in office.build(status=1)
    assert not (office.out / "html").exists()


@linux
@pytest.mark.parametrize(
    ("stop", "kernels"),
    [(signal.SIGINT, "forked"), (signal.SIGKILL, "forked"), (signal.SIGKILL, "plain")],
)
def test_a_stopped_build_leaves_no_kernel_and_resumes(office, stop, kernels):
    office.build("--no-html")
    good = office.files()
    office.table("a", 2)
    office.study(b={"act": "wait"})
    build, kernel = office.start(FISHLIB_KERNELS=kernels)
    assert "Another build" in office.build(status=2)
    build.send_signal(stop)
    said = build.communicate()[0]
    assert ends(kernel)
    assert stop == signal.SIGKILL or (build.returncode == 130 and "Interrupted" in said)
    assert office.files() == good
    (office.folder / "go").touch()
    assert "Ran 1 of 2" in office.build("--no-html")


def test_a_table_saved_during_the_build_is_not_cached(office):
    office.study("a", a={"act": "wait"})
    build, _ = office.start()
    office.table("a", 9)
    (office.folder / "go").touch()
    assert "Build again" in build.communicate()[0]
    office.table("a", 1)
    assert "Ran 1 of 1" in office.build("--no-html")


def test_a_kill_between_two_renames_loses_nothing(office):
    office.build("--no-html")
    (office.out / "results/mine.txt").write_text("mine")
    good = office.files()
    (office.out / "results").rename(office.out / ".fishlib/old-results")
    office.build("--no-html")
    assert office.files() == good


def test_the_users_own_files_are_never_touched(office):
    (office.out / "results").mkdir(parents=True)
    (office.out / "results/a.json").write_text("mine")
    assert "did not write" in office.build("--no-html", status=2)
    assert [path.name for path in office.out.rglob("*")] == ["results", "a.json"]

    (office.out / "results").rename(office.out / "my results")
    office.study("a")
    office.build("--no-html")
    for name in ("note.txt", "a/note.txt", "b.json"):
        (office.out / "results" / name).write_text("mine")
    office.study()
    assert "your own 'b.json'" in office.build("--no-html", status=2)
    (office.out / "results/b.json").unlink()
    office.study("b")
    office.build("--no-html")
    for name in ("my results/a.json", "results/note.txt", "results/a/note.txt"):
        assert (office.out / name).read_text() == "mine"


def test_a_study_folder_runs_no_code_of_its_own(office):
    for name in ("numpy", "fishlib", "sitecustomize", "ipykernel_launcher"):
        (office.folder / f"{name}.py").write_text("raise SystemExit('ran')")
    assert "Ran 2 of 2" in office.build("--no-html", FISHLIB_KERNELS="plain")


def test_a_kernel_that_cannot_start_is_tried_again_over_ports_as_on_windows(office, monkeypatch):
    commands, usual = [[sys.executable, "-c", "pass"]], PlainKernel.format_kernel_cmd
    monkeypatch.setattr(
        PlainKernel, "format_kernel_cmd", lambda k, **_: commands.pop() if commands else usual(k)
    )
    monkeypatch.setenv("FISHLIB_CHAPTERS", str(office.chapters))
    monkeypatch.setenv(results.FOLDER_VARIABLE, "")
    monkeypatch.chdir(office.folder)
    task = {
        "chapter": "probe",
        "text": (office.chapters / "probe.md").read_text(),
        "exercises": False,
    }
    task |= {"parameters": {"series": "a.csv"}, "timeout": 60}
    task |= dict.fromkeys(("folder", "study_folder"), str(office.folder))
    assert execute(task, None, fork=False) == {}
    assert not commands and (office.folder / results.FILE).is_file()


@pytest.fixture
def small_disk(office):
    """Mount a small disk as the output folder, where that is allowed."""
    office.out.mkdir()
    command = ["mount", "-t", "tmpfs", "-o", "size=20m", "tmpfs", office.out]
    if not shutil.which("mount") or subprocess.run(command, capture_output=True).returncode:
        pytest.skip("mounting a disk needs root")
    yield lambda options: subprocess.run(
        ["mount", "-o", f"remount,{options}", office.out], check=True
    )
    subprocess.run(["umount", "--lazy", office.out], check=True)


@linux
def test_a_full_or_read_only_disk(office, small_disk):
    office.build()
    good = office.files()
    office.table("a", 2)
    for room in (0, 1_000_000):
        disk = os.statvfs(office.out)
        (office.out / "filler").write_bytes(bytes(disk.f_bavail * disk.f_frsize - room))
        assert "No space left" in office.build(status=1)
        (office.out / "filler").unlink()
    small_disk("ro")
    assert "Read-only" in office.build(status=1)
    small_disk("rw")
    assert office.files() == good
    assert "Ran 0 of 2" in office.build()
