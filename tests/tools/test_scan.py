"""subsea scan as a user runs it: on a simulated recording of the tank, and on bad input."""

import pytest
from product import score, shell, subsea, summary

TANK = "sim-src payload=scanning scanning-site=tank scanning-duration=32 imu-rate=20"
FILES = {"track.csv", "map.bt", "map.ply", "plan.tif", "report.html"}


@pytest.fixture(scope="module")
def tank(tmp_path_factory):
    """A folder with a recording, its truth, and the results of SLAM in dive/."""
    folder = tmp_path_factory.mktemp("tank")
    shell(f"gst-launch-1.0 -q {TANK} truth=truth ! mission-sink location=tank.mcap", cwd=folder)
    scan(folder, "-o", folder / "dive")
    return folder


def scan(folder, *arguments):
    return summary("scan", folder / "tank.mcap", "--vehicle", folder / "truth/vehicle.ini", *arguments)


def test_a_recording_gives_the_track_and_the_walls(shared, tank):
    dive = tank / "dive"
    walls = score("walls", tank, dive / "map.bt", dive / "track.csv")

    assert {path.name for path in dive.iterdir()} == FILES
    assert score("track", tank, dive / "track.csv")["aligned_rms_m"] < 0.05
    assert min(walls["precision"], walls["recall"]) > 0.9


def test_the_vehicle_is_found_in_a_given_map(shared, tank, tmp_path):
    figures = scan(tank, "--map", tank / "dive/map.bt", "-o", tmp_path)

    assert figures["confident_percent"] > 90
    assert score("track", tank, tmp_path / "track.csv")["rms_m"] < 0.15


def test_a_given_track_is_used_as_it_is(shared, tank, tmp_path):
    figures = scan(tank, "--track", tank / "truth/track.csv", "-o", tmp_path)

    assert "aided_by" not in figures
    assert score("track", tank, tmp_path / "track.csv")["rms_m"] < 0.005


def test_the_sonar_alone_has_no_figures_of_dead_reckoning(shared, tmp_path):
    figures = summary("scan", shared / "data/scanning/ping360-pool.raw", "-o", tmp_path)

    assert figures["aided_by"] == "nothing"
    assert "distance_m" not in figures


def test_a_bad_map_is_named_and_leaves_no_output(tank, tmp_path):
    (tmp_path / "broken.bt").write_text("no map")
    result = subsea("scan", tank / "tank.mcap", "--map", tmp_path / "broken.bt", "-o", tmp_path / "out", status=1)

    assert "broken.bt" in result.stderr
    assert not (tmp_path / "out").exists()


def test_the_report_draws_the_map_and_the_plots(browser, tank):
    browser.open((tank / "dive/report.html").as_uri())
    browser.wait("document.querySelectorAll('#plots figure').length === 2")

    assert browser.text("#verdict").startswith("The sonar corrected the dead reckoning")
    assert "stretches of wall" in browser.text("#findings")
    assert browser.errors() == []
