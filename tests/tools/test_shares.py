"""Mosaics that are made in shares: by hand, by --jobs, and on a real Slurm."""

import fcntl
import json
import os
import shutil
import signal
import subprocess
import sys

import pytest

from product import ENVIRONMENT, ROOT, SUBSEA, run, subsea, summary
from shares import greatest_difference, write_survey
from viewer import wait_for

VERSION_1 = ROOT / "tests/cluster/version-1.partial"


@pytest.fixture(scope="module")
def survey(tmp_path_factory):
    """Eight files, their map as one process makes it, and two shares."""
    folder = tmp_path_factory.mktemp("shares")
    write_survey(folder / "files", 8, 70)
    subsea("mosaic", folder / "files", "-o", folder / "whole.tif")
    for share in (1, 2):
        subsea("mosaic", folder / "files", "--partial", f"{share}/2", "-o", folder / f"{share}.partial")
    return folder


def test_merged_shares_are_the_same_file_as_one_process_writes(survey, tmp_path):
    figures = summary("merge", survey / "2.partial", survey / "1.partial", "-o", tmp_path / "map.tif")
    assert (tmp_path / "map.tif").read_bytes() == (survey / "whole.tif").read_bytes()
    assert (figures["shares"], figures["pings"]) == (2, 560)


def test_share_needs_only_the_section_before_it(tmp_path):
    """The last share skips the first change of gain, the first turns, and much of the seabed's slope."""
    write_survey(tmp_path / "files", 14, 600)
    text = (ROOT / "pipelines/sidescan/mosaic.pipeline").read_text()
    text = text.replace("  include sonar\n", "  include sonar-files\n").replace(
        "include poses", "section-pings=1800\ninclude poses"
    )
    (tmp_path / "short.pipeline").write_text(text)
    command = ("run", tmp_path / "short.pipeline", tmp_path / "files", "--overlap", "last", "--nadir-fill")

    subsea(*command, "-o", tmp_path / "whole.tif")
    for share in (1, 2, 3):
        subsea(*command, "--partial", f"{share}/3", "-o", tmp_path / f"{share}.partial")
    subsea("merge", tmp_path, "-o", tmp_path / "map.tif")
    assert greatest_difference(tmp_path / "whole.tif", tmp_path / "map.tif") <= 1


def test_bad_file_is_told_once_and_shares_outside_the_time_are_empty(survey, tmp_path):
    files = shutil.copytree(survey / "files", tmp_path / "files")
    (files / "junk.xtf").write_bytes(b"junk" * 500)
    os.truncate(files / "line 03.xtf", 20000)
    flags = (files, "--start", 20, "--palette", "copper")

    whole = summary("mosaic", *flags, "-o", tmp_path / "whole.png", status=1)
    parts = summary("mosaic", *flags, "-o", tmp_path / "map.png", "--jobs", 2, "--shares", 3, status=1)
    assert parts["warnings"] == whole["warnings"] and len(whole["warnings"]) >= 2
    assert (tmp_path / "map.png").read_bytes() == (tmp_path / "whole.png").read_bytes()


# The stored format.


def test_version_1_is_still_read(tmp_path):
    figures = summary("merge", VERSION_1, "-o", tmp_path / "map.tif")
    assert (figures["crs"], figures["resolution_m"], figures["pings"]) == ("EPSG:32632", 1, 70)
    assert figures["covered_m2"] == pytest.approx(7.7 * 23, rel=0.15)


@pytest.mark.parametrize(
    "change, words",
    [
        (lambda data: data[:-20], "is cut off at byte"),
        (lambda data: data[:900] + bytes([data[900] ^ 1]) + data[901:], "is damaged at byte"),
        (lambda data: data[:8] + b"\x02" + data[9:], "of version 2, but this Subsea reads version 1"),
    ],
)
def test_spoilt_partial_is_refused(survey, tmp_path, change, words):
    (tmp_path / "bad.partial").write_bytes(change((survey / "2.partial").read_bytes()))
    done = subsea("merge", survey / "1.partial", tmp_path / "bad.partial", "-o", tmp_path / "map.tif", status=1)
    assert "bad.partial: " in done.stderr and words in done.stderr
    assert os.listdir(tmp_path) == ["bad.partial"]


@pytest.mark.parametrize("shares, words", [((1, 2, 1), "already given"), ((1,), "shares is missing: 2/2")])
def test_each_share_is_needed_once(survey, tmp_path, shares, words):
    paths = [survey / f"{share}.partial" for share in shares]
    assert words in subsea("merge", *paths, "-o", tmp_path / "map.tif", status=1).stderr


def test_share_of_another_plan_is_refused(survey, tmp_path):
    subsea("mosaic", survey / "files", "--partial", "2/2", "--side", "port", "-o", tmp_path / "2.partial")
    done = subsea("merge", survey / "1.partial", tmp_path / "2.partial", "-o", tmp_path / "map.tif", status=1)
    assert "with other options" in done.stderr


def test_share_that_does_not_exist(survey, tmp_path):
    done = subsea("mosaic", survey / "files", "--partial", "0/8", "-o", tmp_path / "0.partial", status=2)
    assert "They count from 1" in done.stderr


# Jobs.


@pytest.mark.parametrize("is_changed", [False, True])
def test_job_keeps_only_the_shares_that_still_hold(survey, tmp_path, is_changed):
    files = shutil.copytree(survey / "files", tmp_path / "files")
    parts = tmp_path / "map.tif.parts"
    parts.mkdir()
    shutil.copy(survey / "1.partial", parts)
    shutil.copy(survey / "1.partial", parts / "3.partial")
    (parts / "2.partial").write_bytes((survey / "2.partial").read_bytes()[:-1])
    if is_changed:
        (files / "line 07.xtf").touch()

    figures = summary("mosaic", files, "-o", tmp_path / "map.tif", "--jobs", 2, "--shares", 2)
    assert figures["reused_shares"] == (0 if is_changed else 1)
    assert (tmp_path / "map.tif").read_bytes() == (survey / "whole.tif").read_bytes()
    assert not parts.exists()


def test_interrupted_job_resumes(survey, tmp_path):
    """The second share's log is a pipe, at which the job waits until it has got the signal."""
    parts = tmp_path / "map.tif.parts"
    parts.mkdir()
    os.mkfifo(parts / "2.log")
    command = ["mosaic", survey / "files", "-o", tmp_path / "map.tif", "--jobs", "1", "--shares", "3"]
    job = subprocess.Popen([SUBSEA, *command], env=ENVIRONMENT, stderr=subprocess.PIPE, text=True)
    wait_for(lambda: (parts / "1.partial").exists() or job.poll() is not None)
    job.send_signal(signal.SIGINT)
    with (parts / "2.log").open("r+b", buffering=0):
        message = job.communicate()[1]
    (parts / "2.log").unlink()

    assert "The same command resumes the job" in message and job.returncode == 1
    assert summary(*command)["reused_shares"] >= 1
    assert (tmp_path / "map.tif").read_bytes() == (survey / "whole.tif").read_bytes()


def test_two_jobs_do_not_share_a_folder(survey, tmp_path):
    (tmp_path / "map.tif.parts").mkdir()
    folder = os.open(tmp_path / "map.tif.parts", os.O_RDONLY)
    fcntl.flock(folder, fcntl.LOCK_EX)
    done = subsea("mosaic", survey / "files", "-o", tmp_path / "map.tif", "--jobs", 2, status=1)
    os.close(folder)
    assert "another subsea is making this map" in done.stderr


def test_slurm_reruns_the_one_task_of_eight_that_was_killed(survey, tmp_path):
    output = tmp_path / "it's $(a) 100%j `map`.tif"
    done = run(
        *(ROOT / "tests/cluster/local-slurm", sys.executable, ROOT / "tests/cluster/kill_a_task.py", 5),
        *(SUBSEA, "mosaic", survey / "files", "-o", output, "--slurm", "--json"),
        status=None,
    )
    if done.returncode == 77:
        pytest.skip(done.stderr)

    assert done.returncode == 0, done.stderr
    assert "Share 5/8 failed" in done.stderr and "maps 8 shares" in done.stderr and "maps 1 share," in done.stderr
    assert json.loads(done.stdout)["rerun_shares"] == 1
    assert greatest_difference(survey / "whole.tif", output) <= 1
    assert os.listdir(tmp_path) == [output.name]
