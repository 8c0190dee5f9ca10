"""subsea detect, as a user runs it."""

import json
import math
import re

import pytest
from product import run, score, shell, subsea, summary

SHORT_LINE = "sim-src imu=false lines=1 crossing=false line-length=30 rest=0 samples=400"


def contacts(path):
    return [
        feature["properties"] | {"place": feature["geometry"]["coordinates"]}
        for feature in json.loads(path.read_text())["features"]
    ]


@pytest.mark.parametrize("name", ["fjord", "rough"])
def test_finds_the_objects_of_a_mission(shared, tmp_path, name):
    mission, output = shared / "missions" / name, tmp_path / "contacts.geojson"
    told = summary("detect", mission / "survey.xtf", "--track", mission / "truth/track.csv", "-o", output)
    figures = score("landmarks", mission, output)

    assert told["contacts"] == figures["reported"] < told["sightings"]
    assert min(figures["recall"], figures["precision"], figures["right_class"]) >= 0.95
    assert figures["median_position_m"] <= 0.25
    assert figures["median_height_error_m"] <= 0.05


def test_the_scotsman_is_one_contact(shared, tmp_path):
    output = tmp_path / "contacts.geojson"
    subsea("detect", shared / "data/sidescan/xtf/scotsman-iver2.xtf", "-o", output)
    found = contacts(output)
    (wreck,) = [contact for contact in found if contact["side"] == "starboard"]
    longitude, latitude = wreck["place"]

    assert math.hypot((longitude + 68.82808) * 73_900, (latitude - 48.44571) * 111_200) < 5
    assert wreck["extended"] and wreck["class"] == "raised" and wreck["length"] > 15
    assert len(found) <= 8


def test_a_broken_wreck_is_one_contact_on_an_empty_seabed(shared, tmp_path):
    output = tmp_path / "contacts.geojson"
    subsea("detect", shared / "data/sidescan/xtf/wreck-projected.xtf", "--input-crs", "UTM19N", "-o", output)
    found = contacts(output)
    (wreck,) = [contact for contact in found if contact["length"] > 20]

    assert wreck["side"] == "starboard" and wreck["class"] == "raised"
    assert len(found) <= 4


@pytest.mark.parametrize("name", ["west", "east"])
def test_real_pipelines_give_no_row_of_points(shared, tmp_path, name):
    output = tmp_path / "contacts.geojson"
    subsea("detect", shared / f"data/sidescan/pipelines/{name}.xtf", "-o", output)
    found = contacts(output)

    assert sum(contact["length"] > 20 for contact in found) >= 3
    assert sum(not contact["extended"] and not contact["cut"] for contact in found) <= 1


@pytest.mark.parametrize("scene", ["scattered", "empty"])
def test_gdal_reads_the_same_points_from_every_format(tmp_path, scene):
    names = ["c.geojson", "c.csv", "c.kml", "c.GPX"]
    sinks = " ! tee name=t " + " ".join(f"t. ! queue ! contact-sink location={name}" for name in names)
    shell(f"gst-launch-1.0 -q {SHORT_LINE} scene={scene} ! landmark-detect {sinks}", cwd=tmp_path)
    wanted = [contact["place"] for contact in contacts(tmp_path / "c.geojson")]
    assert (len(wanted) > 2) if scene == "scattered" else wanted == []

    for name in names:
        columns = ["-oo", "X_POSSIBLE_NAMES=longitude", "-oo", "Y_POSSIBLE_NAMES=latitude"] * name.endswith("csv")
        listing = run("ogrinfo", "-ro", "-al", *columns, tmp_path / name).stdout
        assert [[float(x), float(y)] for x, y in re.findall(r"POINT \((\S+) (\S+)\)", listing)] == wanted
        assert not wanted or "raised" in listing


def test_finding_nothing_is_a_result(shared, tmp_path):
    output = tmp_path / "contacts.geojson"
    recording = shared / "data/sidescan/xtf/scotsman-iver2.xtf"

    assert summary("detect", recording, "--min-size", 100, "-o", output)["contacts"] == 0
    assert contacts(output) == []


def test_an_unknown_extension_is_refused(shared, tmp_path):
    done = subsea("detect", shared / "data/sidescan/xtf/scotsman-iver2.xtf", "-o", tmp_path / "c.shp", status=2)

    assert "Use .geojson, .csv, .kml, .gpx, .gpkg or .dxf" in done.stderr
    assert list(tmp_path.iterdir()) == []


def test_a_sink_without_a_detector_names_it(tmp_path):
    done = shell(f"gst-launch-1.0 -q {SHORT_LINE} ! contact-sink location=c.csv", cwd=tmp_path, status=1)

    assert "landmark-detect" in done.stderr
    assert list(tmp_path.iterdir()) == []


def test_a_file_that_cannot_be_placed_is_not_an_empty_seabed(shared, tmp_path):
    output, folder = tmp_path / "contacts.geojson", shared / "data/sidescan/xtf"

    assert "--input-crs" in subsea("detect", folder / "wreck-projected.xtf", "-o", output, status=1).stderr
    assert not output.exists()

    done = subsea("detect", folder / "wreck-projected.xtf", folder / "scotsman-iver2.xtf", "-o", output, status=1)
    assert "wreck-projected.xtf: its positions" in done.stderr
    assert contacts(output)
