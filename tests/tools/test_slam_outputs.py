"""What `subsea slam`, slam-sink and `subsea demo` leave in their folder."""

import json
import re
import shutil

import numpy as np
import pytest
from nav_cases import read_track
from osgeo import gdal
from processes import limit_file_size
from product import score, shell, subsea, summary

RESULTS = ["graph.g2o", "landmarks.geojson", "mosaic.tif", "report.html", "track.csv"]
SURVEY = "sim-src lines=3 line-length=50 line-spacing=15 range=20 samples=200 object-density=80 error-scale=2"
ONE_LINE = "sim-src lines=1 line-length=30 crossing=false range=15 samples=128 rest=0"
MAP_FLAGS = ["--resolution", 0.5, "--crs", "EPSG:4549", "--overlap", "best"]


def launch(line, **options):
    return shell(f"gst-launch-1.0 -q -e {line}", **options)


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def read_contacts(folder):
    return [feature["properties"] for feature in json.loads((folder / "landmarks.geojson").read_text())["features"]]


def browse(browser, folder, script=""):
    """The page as it has drawn itself, after the script has used it."""
    browser.open((folder / "report.html").as_uri())
    browser.evaluate(script)
    assert browser.errors() == []

    drawn = browser.evaluate("document.querySelector('main').innerHTML")
    drawn = re.sub(r'"data:[^"]*"', '"data:"', drawn).replace("&nbsp;", " ")
    assert not re.search("NaN|undefined|null", drawn)
    return drawn


@pytest.fixture(scope="module")
def survey(tmp_path_factory):
    folder = tmp_path_factory.mktemp("survey") / "made/for/it"
    launch(f"{SURVEY} ! slam-sink location={folder}")
    return folder


@pytest.fixture(scope="module")
def lines(shared):
    return [shared / "data/sidescan/pipelines" / name for name in ("west.xtf", "east.xtf")]


@pytest.fixture(scope="module")
def two_lines(lines, tmp_path_factory):
    folder = tmp_path_factory.mktemp("lines")
    subsea("slam", *lines, *MAP_FLAGS, "-o", folder)
    return folder


def test_a_short_pipeline_writes_the_five_results_and_nothing_else(survey):
    track = read_track(survey / "track.csv")

    assert sorted(contents(survey)) == RESULTS
    assert len(read_contacts(survey)) >= 5
    assert max(np.diff(track["time"])) < 0.5
    assert all(track["sigma_north"] >= 0) and all(track["sigma_east"] >= 0)
    assert summary("optimize", survey / "graph.g2o", "-o", survey.parent / "solved.g2o")["edges"] > 0


def test_the_writer_with_every_stage_named_gives_the_same_and_passes_it_on(survey, tmp_path):
    stages = "georeference ! swath-normalize ! slantrange ! cartesian-mapper resolution=1 ! landmark-detect"
    copy = tmp_path / "copy.geojson"
    launch(f"{SURVEY} ! {stages} ! slam-writer location={tmp_path} ! contact-sink location={copy}")

    for name in set(RESULTS) - {"report.html"}:
        assert contents(tmp_path)[name] == contents(survey)[name], name
    assert copy.read_bytes() == contents(survey)["landmarks.geojson"]


def test_the_full_launch_line_gives_what_the_command_gives(shared, tmp_path):
    mission = shared / "missions/fjord"
    inputs = ["survey.xtf", "imu.csv", "attitude.csv", "dvl.csv", "depth.csv", "--vehicle", "vehicle.ini"]
    figures = summary("slam", *inputs, "-o", tmp_path / "a", cwd=mission)
    launch(
        "eskf-filter name=f vehicle=vehicle.ini ! swath-normalize ! slantrange ! cartesian-mapper "
        f"! landmark-detect ! slam-sink location={tmp_path / 'b'} "
        "sss-src location=survey.xtf ! f. imu-src location=imu.csv ! f. dvl-src location=dvl.csv ! f. "
        "attitude-src location=attitude.csv ! f. depth-src location=depth.csv ! f.",
        cwd=mission,
    )

    assert figures["corrected"]
    assert [name for name in RESULTS if contents(tmp_path / "a")[name] != contents(tmp_path / "b")[name]] == []


def test_the_mosaic_is_the_one_that_its_track_gives(lines, two_lines, tmp_path):
    subsea("mosaic", *lines, *MAP_FLAGS, "--track", two_lines / "track.csv", "-o", tmp_path / "again.tif")
    first, again = gdal.Open(str(two_lines / "mosaic.tif")), gdal.Open(str(tmp_path / "again.tif"))

    assert first.GetSpatialRef().GetAuthorityCode(None) == "4549"
    assert first.GetGeoTransform() == again.GetGeoTransform()
    assert first.GetGeoTransform()[1] == 0.5
    assert np.mean(np.abs(first.ReadAsArray().astype(int) - again.ReadAsArray()) <= 2) > 0.99


def test_the_track_does_not_depend_on_the_order_of_files_or_on_the_map(lines, two_lines, tmp_path):
    subsea("slam", *reversed(lines), "--resolution", 2, "-o", tmp_path)

    assert contents(tmp_path)["track.csv"] == contents(two_lines)["track.csv"]
    assert score("ties", lines[0].parent, tmp_path / "track.csv")["rms_m"] < 1


def test_several_files_give_one_track(lines, two_lines):
    times = read_track(two_lines / "track.csv")["time"]

    assert min(np.diff(times)) > 0
    for line in lines:
        facts = summary("info", line)
        start = np.datetime64(facts["start"].rstrip("Z"), "ms").astype(float) / 1000
        for time in np.linspace(start, start + facts["duration_s"], 20):
            assert min(abs(times - time)) < 0.2


def test_a_failed_run_leaves_the_earlier_results_alone(survey, lines, tmp_path):
    folder = shutil.copytree(survey, tmp_path / "out")
    (tmp_path / "noise.xtf").write_bytes(bytes(range(256)) * 20)

    subsea("slam", tmp_path / "noise.xtf", "-o", folder, status=1)
    subsea("slam", lines[0], "--crs", "nonsense", "-o", folder, status=2)
    assert "coarser" in subsea("slam", lines[0], "--resolution", 0.001, "-o", folder, status=2).stderr
    assert (
        "also an input" in subsea("slam", lines[0], "--track", folder / "track.csv", "-o", folder, status=2).stderr
    )
    full = subsea("slam", lines[0], "-o", folder, status=1, preexec_fn=limit_file_size(2_000_000))

    assert "Free some space" in full.stderr
    assert contents(folder) == contents(survey)


def test_a_failed_run_makes_no_folder(tmp_path):
    done = launch(f"{ONE_LINE} pings=false ! slam-sink location={tmp_path / 'out'}", status=1)

    assert "ping" in done.stderr
    assert list(tmp_path.iterdir()) == []


def test_a_file_in_the_place_of_the_folder_is_refused(tmp_path):
    (tmp_path / "out").write_text("mine")
    done = launch(f"{ONE_LINE} ! slam-sink location={tmp_path / 'out'}", status=None)

    assert done.returncode != 0
    assert "out: cannot be written" in done.stderr
    assert (tmp_path / "out").read_text() == "mine"


def test_the_demo_ends_by_naming_its_report(tmp_path):
    printed = subsea("demo", cwd=tmp_path).stdout

    assert sorted(contents(tmp_path / "demo")) == [*RESULTS, "waterfall.png"]
    assert printed.splitlines()[-1].split() == ["report", "demo/report.html"]
    assert re.search(r"^corrected +yes$", printed, re.MULTILINE)


def test_the_report_sorts_its_contacts_and_shows_the_chosen_one(browser, survey):
    clicks = "for (const what of ['th:nth-child(3) button', '#contacts tr']) document.querySelector(what).click()"
    drawn = browse(browser, survey, clicks)
    heights = {contact["id"]: contact["height"] for contact in read_contacts(survey)}
    listed = [int(number) for number in re.findall(r'<img[^>]*><span class="">C(\d+)<', drawn)]
    known = [heights[number] for number in listed if heights[number]]

    assert "The track moved by up to" in drawn
    assert sorted(listed) == sorted(heights)
    assert known == sorted(known, reverse=True)
    assert re.search(rf'id="card" role="status"><img[^>]*><div class=""><b class="">C{listed[0]},', drawn)
    assert 'class="viewer zoomed"' in drawn


def test_the_report_gives_no_height_without_a_shadow_and_no_sign_to_a_zero(browser, two_lines):
    drawn = browse(
        browser, two_lines, "byId('origin').textContent = `[${formatNumber(-0.04, 1)} ${formatError(-0.04)}]`"
    )
    shadowless = [contact for contact in read_contacts(two_lines) if contact["height"] == 0]

    assert len(re.findall(">–</td>", drawn)) == len(shadowless) > 0
    assert "[0.0 0.0°]" in drawn


def test_the_report_says_when_there_was_nothing_to_match(browser, tmp_path):
    launch(f"{ONE_LINE} scene=empty ! slam-sink location={tmp_path / 'out'}")
    drawn = browse(browser, tmp_path / "out")

    assert "There was nothing to match" in drawn
    assert 'id="comparison" hidden' in drawn


def test_the_report_shows_names_and_the_readers_warnings_as_text(browser, lines, tmp_path):
    cut = tmp_path / "<script>@@data@@&amp;.xtf"
    cut.write_bytes(lines[0].read_bytes()[:-100])
    subsea("slam", cut, lines[1], "-o", tmp_path / "out")
    drawn = browse(browser, tmp_path / "out")

    assert re.search(r'id="origin">[^<]*&lt;script&gt;@@data@@&amp;amp;\.xtf', drawn)
    assert re.search(r"<li[^>]*>[^<]*&lt;script&gt;[^<]*cut short", drawn)
