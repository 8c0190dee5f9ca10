"""subsea mosaic, waterfall, bottom and info, with GDAL and the missions' truth as the judges."""

import json

import numpy as np
import pytest
from osgeo import gdal
from processes import limit_file_size
from product import run, score, shell, subsea, summary
from xtf import Survey, transformer, without_altitudes


def pixels(path):
    return gdal.Open(str(path)).ReadAsArray()


@pytest.mark.parametrize(
    "longitude, latitude, epsg",
    [(-68.8, 48.4, 32619), (147.3, -42.9, 32755), (-71.9, -53, 32719), (179.9999, 0, 32660), (30, 86, 32661)],
)
def test_anywhere_on_earth(tmp_path, longitude, latitude, epsg):
    survey = Survey(longitude, latitude + 1e-5)
    figures = summary("mosaic", survey.write(tmp_path / "a.xtf"), "-o", tmp_path / "a.tif")
    assert figures["crs"] == f"EPSG:{epsg}"
    assert survey.target_error(tmp_path / "a.tif") < 0.06


@pytest.mark.parametrize("crs, cell", [("4326", None), ("3857", 0.2), ("3035", 0.2), ("25833", 0.2)])
def test_any_crs(tmp_path, line, crs, cell):
    subsea("mosaic", line, "-o", tmp_path / "a.tif", "--crs", f"EPSG:{crs}", "--resolution", 0.2)
    raster = gdal.Open(str(tmp_path / "a.tif"))
    assert raster.GetSpatialRef().GetAuthorityCode(None) == crs
    assert cell is None or raster.GetGeoTransform()[1] == cell
    assert Survey().target_error(tmp_path / "a.tif") < 0.1


def test_crs_in_feet(tmp_path):
    survey = Survey(-73.9, 40.6)
    figures = summary("mosaic", survey.write(tmp_path / "a.xtf"), "-o", tmp_path / "a.tif", "--crs", "EPSG:2263")
    assert figures["covered_m2"] == pytest.approx(29.85 * 2 * 29.58, rel=0.01)
    assert survey.target_error(tmp_path / "a.tif") < 0.06


def test_geotiff_is_tiled_compressed_and_has_overviews(tmp_path, line):
    subsea("mosaic", line, "-o", tmp_path / "a.tif")
    done = run("gdalinfo", "-json", tmp_path / "a.tif")
    info = json.loads(done.stdout)
    band = info["bands"][0]
    assert done.stderr == ""
    assert info["metadata"]["IMAGE_STRUCTURE"]["COMPRESSION"] == "DEFLATE"
    assert (band["block"], band["type"], band["noDataValue"], len(band["overviews"])) == ([256, 256], "Byte", 0, 2)

    raster = gdal.Open(str(tmp_path / "a.tif"))
    full, half = raster.ReadAsArray().astype(float), raster.GetRasterBand(1).GetOverview(0).ReadAsArray()
    blocks = full[:500, :500].reshape(250, 2, 250, 2)
    filled = blocks.min(axis=(1, 3)) > 0
    assert filled.sum() > 20000
    assert np.abs(blocks.mean(axis=(1, 3)) - half[:250, :250])[filled].max() <= 1


def test_memory_threads_and_bigtiff_do_not_change_the_picture(tmp_path, line):
    subsea("mosaic", line, "-o", tmp_path / "a.tif", env={"SUBSEA_THREADS": "1"})
    subsea("mosaic", line, "-o", tmp_path / "b.tif", "--memory-mb", 1, env={"SUBSEA_THREADS": "4"})
    assert (tmp_path / "a.tif").read_bytes() == (tmp_path / "b.tif").read_bytes()

    shell(
        f"gst-launch-1.0 -q sss-src location={line} ! cartesian-mapper"
        f" ! geotiff-sink location={tmp_path}/c.tif big-tiff=true"
    )
    assert (tmp_path / "c.tif").read_bytes()[:4] == b"II+\0"
    assert np.array_equal(pixels(tmp_path / "a.tif"), pixels(tmp_path / "c.tif"))


@pytest.mark.parametrize(
    "method, layer, least, most", [("knn", "variance", 1e-3, 5e-3), ("probabilistic", "probability", 0.3, 1)]
)
def test_thesis_methods_add_their_layer(tmp_path, line, method, layer, least, most):
    subsea("mosaic", line, "-o", tmp_path / "a.tif", "--method", method)
    raster = gdal.Open(str(tmp_path / "a.tif"))
    echo, extra = raster.ReadAsArray()
    assert raster.GetRasterBand(2).GetDescription() == layer
    assert np.array_equal(np.isnan(echo), np.isnan(extra)) and np.isnan(echo[0, 0])
    assert least < np.nanmedian(extra) < most
    assert Survey().target_error(tmp_path / "a.tif") < 0.06


def test_track_file_replaces_the_positions(tmp_path, line):
    elsewhere = Survey(-20.5, -35)
    rows = [
        f"{1718532000 + t},{elsewhere.place(1.5 * t, 0)[1]:.9f},{elsewhere.place(1.5 * t, 0)[0]:.9f},40"
        for t in range(21)
    ]
    (tmp_path / "track.csv").write_text("time,latitude,longitude,heading_deg\n" + "\n".join(rows))
    subsea("mosaic", line, "--track", tmp_path / "track.csv", "-o", tmp_path / "a.tif")
    assert elsewhere.target_error(tmp_path / "a.tif") < 0.06


def test_corrected_altitudes_are_used(tmp_path, line):
    subsea("bottom", line, "-o", tmp_path / "altitude.csv")
    rows = [row.split(",")[0] + ",10" for row in (tmp_path / "altitude.csv").read_text().splitlines()[1:]]
    (tmp_path / "altitude.csv").write_text("time,altitude\n" + "\n".join(rows))
    subsea("mosaic", line, "--altitude", tmp_path / "altitude.csv", "-o", tmp_path / "a.tif")
    assert Survey().target_error(tmp_path / "a.tif", aside=np.sqrt(20**2 + 5**2 - 10**2)) < 0.06


def test_waterfall_has_a_row_for_each_ping_and_port_on_the_left(tmp_path, line):
    subsea("waterfall", line, "-o", tmp_path / "slant.PNG")
    subsea("waterfall", line, "-o", tmp_path / "ground.png", "--ground-range")
    slant, ground = pixels(tmp_path / "slant.PNG"), pixels(tmp_path / "ground.png")
    assert slant.shape == (200, 600) and slant[:, 251:349].max() == 0
    assert np.mean(np.nonzero(slant > 230), axis=1) == pytest.approx([100, 299.5 + 206.2], abs=0.6)
    assert np.mean(np.nonzero(ground > 230), axis=1) == pytest.approx(
        [100, ground.shape[1] / 2 - 0.5 + 200], abs=0.6
    )


def test_bottom_line_is_drawn(tmp_path, line):
    subsea("waterfall", line, "-o", tmp_path / "a.png", "--raw", "--bottom-line")
    assert set(np.nonzero(pixels(tmp_path / "a.png") == 255)[1]) == {250, 349}


@pytest.mark.parametrize("extension", ["webm", "mkv", "mp4", "mov", "avi"])
def test_waterfall_as_video(tmp_path, line, extension):
    video = tmp_path / f"a.{extension}"
    figures = summary("waterfall", line, "-o", video, "--width", 160, "--height", 120, "--rate", 50)
    shell(
        f"gst-launch-1.0 -q filesrc location={video} ! decodebin ! videoconvert"
        f" ! video/x-raw,format=GRAY8 ! filesink location={tmp_path}/raw"
    )
    assert (tmp_path / "raw").stat().st_size == 160 * 120 * figures["frames"] == 160 * 120 * 11


def test_full_disk_leaves_nothing(tmp_path, line):
    subsea("info", line)  # so that GStreamer has written its registry
    for command, name in ("mosaic", "a.tif"), ("waterfall", "a.png"), ("bottom", "a.csv"), ("waterfall", "a.avi"):
        done = subsea(command, line, "-o", tmp_path / name, status=1, preexec_fn=limit_file_size(2000))
        assert f"{tmp_path / name}: cannot be written" in done.stderr
        assert list(tmp_path.iterdir()) == []


def test_info(line):
    survey, figures = Survey(), summary("info", line)
    assert figures.pop("bounds") == pytest.approx([*survey.place(0, 0), *survey.place(29.85, 0)], abs=2e-7, rel=0)
    assert [channel["side"] for channel in figures.pop("channels")] == ["port", "starboard"]
    assert figures == {
        "format": "XTF", "pings": 200, "samples_per_side": 300, "range_m": 30,
        "start": "2024-06-16T10:00:00.000Z", "duration_s": pytest.approx(19.9), "warnings": [],
    }  # fmt: skip


@pytest.mark.parametrize("name, correlation, area", [("fjord", 0.94, 20000), ("rough", 0.88, 17000)])
def test_mission_without_its_altitudes(tmp_path, shared, name, correlation, area):
    mission = shared / "missions" / name
    without_altitudes(mission / "survey.xtf", tmp_path / "a.xtf")

    subsea("bottom", tmp_path / "a.xtf", "-o", tmp_path / "altitude.csv")
    assert score("altitude", mission, tmp_path / "altitude.csv")["rms_m"] <= 0.08
    subsea("mosaic", tmp_path / "a.xtf", "--track", mission / "truth/track.csv", "-o", tmp_path / "a.tif")
    figures = score("mosaic", mission, tmp_path / "a.tif")
    assert figures["correlation"] >= correlation and figures["offset_m"] <= 0.25 and figures["covered_m2"] >= area


@pytest.mark.parametrize(
    "name, pings, longitude, latitude",
    [
        ("xtf/scotsman-iver2.xtf", 461, -68.82808, 48.44571),
        ("xtf/wreck-projected.xtf", 1033, -68.0697, 46.7830),
        ("pipelines/west.xtf", 717, 120.063, 37.439),
        ("pipelines/east.xtf", 952, 120.063, 37.4395),
    ],
)
def test_real_recording(tmp_path, shared, name, pings, longitude, latitude):
    path = shared / "data/sidescan" / name
    subsea("waterfall", path, "-o", tmp_path / "a.png", "--ground-range")
    waterfall = pixels(tmp_path / "a.png")
    inner = waterfall[:, waterfall.shape[1] // 20 :][:, : waterfall.shape[1] * 9 // 10]
    levels = [np.median(part) for part in np.array_split(inner, 18, axis=1)]
    assert len(waterfall) == pings and max(levels) < 1.4 * min(levels)

    subsea("mosaic", path, "-o", tmp_path / "a.tif", "--input-crs", "UTM19N")
    raster = gdal.Open(str(tmp_path / "a.tif"))
    place = transformer("EPSG:4326", raster.GetProjection())(longitude, latitude)
    column, row = gdal.ApplyGeoTransform(gdal.InvGeoTransform(raster.GetGeoTransform()), *place)
    assert column > 0 and row > 0 and raster.ReadAsArray()[int(row), int(column)] > 0


def test_multibeam_file_says_what_it_holds(shared):
    message = subsea("info", shared / "data/sidescan/xtf/multibeam-only.xtf", status=1).stderr
    assert "no side-scan" in message and "923 packets of multibeam bathymetry (type 65)" in message
