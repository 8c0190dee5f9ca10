"""subsea bathy with a single beam."""

import csv
import json
import math

import numpy as np
import pytest
from lakes import EPOCH, Lake, Log, grid_error, read_grid, sound, to_degrees, write_shoreline
from product import run, subsea, summary

POND = Lake("bowl", 1, radius=80)


def read_rows(path):
    with path.open() as file:
        return list(csv.DictReader(file))


def line(depths):
    steps = np.arange(len(depths), dtype=float)
    return Log(steps, steps, 0 * steps, np.array(depths), None)


def test_a_lake_with_false_soundings_and_an_island(tmp_path):
    lake = Lake("island", 4, radius=150)
    log = sound(lake, 4, rate=2).write_csv(tmp_path / "boat.csv")
    found = summary(
        "bathy", log, "--shoreline", write_shoreline(tmp_path / "shore.json", lake.rings()), "-o", tmp_path
    )

    assert found["volume_m3"] == pytest.approx(lake.volume(), rel=0.01)
    assert found["mapped_area_m2"] == pytest.approx(found["lake_area_m2"], rel=0.01)
    assert found["line_spacing_m"] == pytest.approx(20, rel=0.2)
    assert grid_error(lake, tmp_path) < 0.15
    assert "UTM zone 33N" in run("gdalinfo", tmp_path / "depth.tif").stdout
    assert "depth_m: Real" in run("ogrinfo", "-al", "-so", tmp_path / "contours.geojson").stdout


def test_a_paraboloid_has_its_own_contours_and_strata(tmp_path):
    log = sound(POND, 1, spacing=10, rate=2, has_faults=False).write_csv(tmp_path / "boat.csv")
    summary("bathy", log, "--contour-interval", 2, "-o", tmp_path)
    radius = POND.radius * math.sqrt(1 - 4 / POND.deepest)

    row = read_rows(tmp_path / "volume.csv")[2]
    assert float(row["area_m2"]) == pytest.approx(math.pi * radius**2, rel=0.01)
    assert float(row["volume_m3"]) == pytest.approx(math.pi * radius**2 * (POND.deepest - 4) / 2, rel=0.02)

    features = json.loads((tmp_path / "contours.geojson").read_text())["features"]
    (ring,) = [np.array(one["geometry"]["coordinates"]) for one in features if one["properties"]["depth_m"] == 4]
    metres = (ring - to_degrees([0], [0])) * [111700 * math.cos(math.radians(ring[0, 1])), 111400]
    assert (ring[0] == ring[-1]).all()
    assert np.hypot(*metres.T) == pytest.approx(radius, abs=1.5)


def test_water_that_was_not_sounded_stays_empty(tmp_path):
    log = sound(POND, 1, spacing=10, rate=2, has_faults=False)
    half = Log(*(values[log.x < 0] for values in vars(log).values())).write_csv(tmp_path / "boat.csv")
    found = summary(
        "bathy", half, "--shoreline", write_shoreline(tmp_path / "shore.json", POND.rings()), "-o", tmp_path
    )

    x, _, _, distances, _ = read_grid(tmp_path)
    assert x.max() < found["reach_m"] < 20
    assert distances.max() <= found["reach_m"]
    assert "% of the lake is mapped" in found["warnings"][0]


@pytest.mark.parametrize(
    ("sentence", "depth"),
    [
        ("SDDBT,,f,{:.1f},M,,F", 5),
        ("SDDPT,{:.1f},0.4", 5.4),
        ("SDDPT,{:.1f},-0.4", 5),
        ("SDDBS,{:.1f},f,,M,,F", 1.524),
    ],
)
def test_nmea_with_draft_and_levels(tmp_path, sentence, depth):
    log = line([5] * 21).write_nmea(tmp_path / "boat.nmea", sentence, per_fix=2)
    (tmp_path / "tide.csv").write_text(f"time,tide\n{EPOCH},0.25\n{EPOCH + 60},0.25\n")
    summary("bathy", log, "--draft", 0.3, "--water-level", 0.5, "--tide", tmp_path / "tide.csv", "-o", tmp_path)

    rows = read_rows(tmp_path / "soundings.csv")
    assert [float(row["longitude"]) for row in rows] == pytest.approx(
        to_degrees(range(21), [0] * 21)[:, 0], abs=1e-6
    )
    assert read_grid(tmp_path)[2] == pytest.approx(depth + 0.3 - 0.75, abs=0.005)


def test_each_fault_gets_its_verdict_and_a_cliff_stays(tmp_path):
    depths = 4 + 0.04 * np.arange(600) + 3 * (np.arange(600) > 500)
    faults = {"shallow": (50, 0.5), "deep": (100, 1.4), "second_return": (150, 2), "lost": (250, 0)}
    for start, factor in faults.values():
        depths[start : start + 5] *= factor
    depths[300:320] = depths[299]
    summary("bathy", line(depths).write_csv(tmp_path / "boat.csv"), "-o", tmp_path)

    verdicts = [row["verdict"] for row in read_rows(tmp_path / "soundings.csv")]
    assert all(verdicts[start : start + 5] == [name] * 5 for name, (start, _) in faults.items())
    assert verdicts[300:320] == ["stuck"] * 20
    assert verdicts[321:].count("used") > 265


def test_frequent_spikes_do_not_condemn_the_soundings_between_them(tmp_path):
    depths = 6 + 0.01 * np.arange(300)
    depths[4::5] *= np.random.default_rng(1).uniform(0.2, 0.8, 60)
    summary("bathy", line(depths).write_csv(tmp_path / "boat.csv"), "-o", tmp_path)

    used = [row["verdict"] == "used" for row in read_rows(tmp_path / "soundings.csv")]
    assert used == [True, True, True, True, False] * 60


def test_spot_soundings_need_no_times_and_no_order(tmp_path):
    x, y = np.random.default_rng(1).uniform(-55, 55, (2, 400))
    rows = np.column_stack([to_degrees(x, y), POND.depth(x, y) / 0.3048])
    np.savetxt(tmp_path / "spots.csv", rows, "%.7f;%.7f;%.2f", header="Lon;Lat;Depth (ft)", comments="")
    summary("bathy", tmp_path / "spots.csv", "-o", tmp_path)
    assert grid_error(POND, tmp_path) < 0.15


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda ring: ring[[0, 180, 90, 270, 0]], "crosses itself"),
        (lambda ring: ring + 0.5, "far from the data"),
        (lambda ring: ring[:, ::-1], "latitude and longitude are swapped"),
        (lambda ring: ring + [0, 0.003], "no sounding lies inside"),
    ],
)
def test_a_wrong_shoreline_is_refused(tmp_path, change, cause):
    shoreline = write_shoreline(tmp_path / "shore.json", [change(POND.rings()[0])])
    log = line([5] * 5).write_csv(tmp_path / "boat.csv")
    assert cause in subsea("bathy", log, "--shoreline", shoreline, "-o", tmp_path / "lake", status=1).stderr
    assert not (tmp_path / "lake").exists()


def test_the_echoes_stand_in_where_a_real_sounder_lost_the_bottom(shared, tmp_path):
    """In the last quarter, the unit's depths jump between 1 and 7 m. The echogram shows 1 to 2 m."""
    summary("bathy", shared / "data/sidescan/humminbird/R00001.DAT", "-o", tmp_path)
    depths = [
        float(row["depth"]) for row in read_rows(tmp_path / "soundings.csv")[1250:] if row["verdict"] == "used"
    ]
    assert len(depths) > 450
    assert 0.8 < min(depths) < max(depths) < 2.3
