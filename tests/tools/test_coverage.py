"""subsea coverage, judged by GDAL against the geometry of simulated lines."""

import json
import math
import zipfile

import pytest
from osgeo import gdal, ogr
from product import shell, subsea, summary
from viewer import Served, wait_for
from xtf import transformer

LATITUDE, LONGITUDE, HEADING = 63.45, 10.38, 70
LENGTH, RANGE, ALTITUDE = 90, 30, 5
NEAR, FAR = ALTITUDE * math.tan(math.radians(30)), math.sqrt(RANGE**2 - ALTITUDE**2)
START, END = 20, 70  # of the area, along the lines, clear of the turns
PLANE = f"+proj=tmerc +lat_0={LATITUDE} +lon_0={LONGITUDE} +datum=WGS84"
to_plane, from_plane = transformer("EPSG:4326", PLANE), transformer(PLANE, "EPSG:4326")


def place(along, across):
    north_east = complex(along, across) * complex(math.cos(math.radians(HEADING)), math.sin(math.radians(HEADING)))
    return list(from_plane(north_east.imag, north_east.real))


def ring(left, right, start=START, end=END):
    return [place(*corner) for corner in [(start, left), (end, left), (end, right), (start, right), (start, left)]]


def polygon(*rings):
    return {"type": "Polygon", "coordinates": list(rings)}


def in_metres(*polygons):
    """The union of GeoJSON polygons, on the plane."""
    union = ogr.Geometry(ogr.wkbPolygon)
    for one in polygons:
        rings = [[to_plane(*corner) for corner in corners] for corners in one["coordinates"]]
        union = union.Union(ogr.CreateGeometryFromJson(json.dumps(polygon(*rings))))
    return union


def read_gaps(folder):
    source = ogr.Open(str(folder / "gaps.geojson"))
    shapes = [feature.geometry().Clone() for feature in source.GetLayer()]
    assert all(shape.IsValid() for shape in shapes)
    return [json.loads(shape.ExportToJson()) for shape in shapes]


def overlap(one, other):
    return one.Intersection(other).Area() / one.Union(other).Area()


def simulate(path, **properties):
    settings = {"crossing": "false", "ping-pose": "true", "samples": 200, "ping-rate": 7, "lines": 1} | {
        name.replace("_", "-"): value for name, value in properties.items()
    }
    words = " ".join(f"{name}={value}" for name, value in settings.items())
    shell(f"gst-launch-1.0 -q sim-src imu=false dvl=false {words} ! xtf-sink location={path}")
    return path


def write(path, area):
    path.write_text(area if isinstance(area, str) else json.dumps(area))
    return path


def kml(*polygons):
    def boundary(name, corners):
        text = " ".join(f"{x},{y},0" for x, y in corners)
        return f"<{name}><LinearRing><coordinates>\n{text}\n</coordinates></LinearRing></{name}>"

    parts = [
        "".join(boundary("innerBoundaryIs", hole) for hole in holes) + boundary("outerBoundaryIs", outline)
        for outline, *holes in polygons
    ]
    body = "".join(f"<Polygon>{part}</Polygon>" for part in parts)
    pin = "<Placemark><Point><coordinates>1,2</coordinates></Point></Placemark>"
    return f'<kml xmlns="http://www.opengis.net/kml/2.2">{pin}<Placemark>{body}</Placemark></kml>'


@pytest.fixture(scope="module")
def line(tmp_path_factory):
    return simulate(tmp_path_factory.mktemp("line") / "line.xtf")


def test_a_line_that_was_left_out_is_a_gap_and_the_suggested_lines_close_it(tmp_path):
    whole, files = simulate(tmp_path / "whole.xtf", lines=3, line_spacing=40), tmp_path / "files"
    files.mkdir()
    subsea("convert", whole, "--end", 70, "-o", files / "first.xtf")
    subsea("convert", whole, "--start", 150, "-o", files / "third.xtf")
    area = write(tmp_path / "area.geojson", polygon(ring(-20, 100)))

    figures = summary("coverage", files, "--area", area, "-o", tmp_path / "before")
    gaps = read_gaps(tmp_path / "before")
    missed, nadirs = polygon(ring(FAR, 80 - FAR)), [polygon(ring(at - NEAR, at + NEAR)) for at in (0, 80)]
    assert overlap(in_metres(gaps[0]), in_metres(missed)) > 0.95
    assert overlap(in_metres(*gaps), in_metres(missed, *nadirs)) > 0.95
    assert figures["seen_once_percent"] == pytest.approx(100 * (40 + 2 * FAR - 4 * NEAR) / 120, abs=1)
    assert figures["seen_twice_percent"] == 0

    source = ogr.Open(str(tmp_path / "before/fill-lines.gpx"))
    routes = [route.geometry().GetPoints() for route in source.GetLayer("routes")]
    assert 1 <= len(routes) <= 3
    for number, (start, end) in enumerate(routes):
        east, north = (b - a for a, b in zip(to_plane(*start), to_plane(*end), strict=True))
        course = {"heading_deg": math.degrees(math.atan2(east, north)), "line_length": math.hypot(east, north)}
        simulate(files / f"fill-{number}.xtf", longitude=start[0], latitude=start[1], seed=number + 2, **course)

    after = summary("coverage", files, "--area", area, "-o", tmp_path / "after")
    assert (after["seen_once_percent"], after["gaps"], after["fill_lines"]) == (100, 0, 0)
    assert read_gaps(tmp_path / "after") == []


@pytest.mark.parametrize(
    "flags", [[], ["--crs", "EPSG:4326"], ["--crs", "EPSG:3857"]], ids=["utm", "degrees", "web"]
)
def test_the_nadir_of_a_lone_line_is_a_gap(line, tmp_path, flags):
    subsea("coverage", line, "-o", tmp_path, *flags)

    (gap,) = read_gaps(tmp_path)
    assert overlap(in_metres(gap), in_metres(polygon(ring(-NEAR, NEAR, 0, LENGTH)))) > 0.85

    raster = gdal.Open(str(tmp_path / "coverage.tif"))
    to_raster, to_cell = (
        transformer("EPSG:4326", raster.GetProjection()),
        gdal.InvGeoTransform(raster.GetGeoTransform()),
    )
    counts = raster.ReadAsArray()
    for across, expected in (0, 0), (NEAR + 1, 1), (1 - FAR, 1), (FAR + 1, math.nan):
        column, row = gdal.ApplyGeoTransform(to_cell, *to_raster(*place(45, across)))
        assert counts[int(row), int(column)] == pytest.approx(expected, nan_ok=True)


def test_areas_with_holes_and_several_parts_read_alike_in_each_format(line, tmp_path):
    parts = [[ring(-20, 20), ring(-10, 10, 30, 60)], [ring(10, 40)]]
    several = {"type": "MultiPolygon", "coordinates": parts}
    to_utm = transformer("EPSG:4326", "EPSG:32632")
    projected = {
        "type": "MultiPolygon",
        "crs": {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::32632"}},
        "coordinates": [[[to_utm(*corner) for corner in corners] for corners in part] for part in parts],
    }
    with zipfile.ZipFile(tmp_path / "area.kmz", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("doc.kml", kml(*parts))
    features = {
        "type": "FeatureCollection",
        "features": [{"geometry": None}, {"type": "Feature", "geometry": several}],
    }

    size = 50 * 60 - 30 * 20
    for area in write(tmp_path / "a.json", features), write(tmp_path / "b.json", projected), tmp_path / "area.kmz":
        figures = summary("coverage", line, "--area", area, "-o", tmp_path / "out")
        assert figures["area_m2"] == pytest.approx(size, rel=0.002)
        assert figures["seen_once_percent"] == pytest.approx(
            100 - 100 * (50 * (40 - FAR) + 40 * NEAR) / size, abs=1
        )


SQUARE = ring(-20, 20)


@pytest.mark.parametrize(
    ("area", "cause"),
    [
        (polygon([SQUARE[i] for i in (0, 2, 1, 3, 0)]), "polygon 1 crosses itself at 63.45014 N 10.38085 E"),
        (kml([[corner[::-1] for corner in SQUARE]]), "latitude and longitude are swapped"),
        (polygon([[37.4, 120.0], [37.5, 120.0], [37.5, 120.1]]), "latitude and longitude are swapped"),
        (polygon(ring(5090, 5200)), "lies far from the data"),
        (polygon([[-x, y] for x, y in SQUARE]), "lies far from the data"),
        (polygon([[568000, 7036000], [568100, 7036000], [568100, 7036100]]), "not in degrees"),
        (polygon(SQUARE, ring(30, 40)), "Hole lies outside shell"),
        (polygon(SQUARE[:2]), "fewer than three corners"),
        ({"type": "LineString", "coordinates": SQUARE}, "holds no polygon"),
        (kml([SQUARE]).replace(".", ","), "corner 1 of polygon 1 is not longitude,latitude"),
        ('{"a":' * 1000, "nested more than"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "json",
)
def test_a_bad_area_is_refused_with_its_cause(line, tmp_path, area, cause):
    errors = subsea(
        "coverage", line, "--area", write(tmp_path / "area", area), "-o", tmp_path / "out", status=1
    ).stderr
    assert cause in errors
    assert not (tmp_path / "out").exists()


def test_the_live_page_shows_the_same_coverage(browser, line, tmp_path):
    area = write(tmp_path / "area.kml", kml([ring(-20, 50)]))
    share = summary("coverage", line, "--area", area, "-o", tmp_path / "out")["seen_once_percent"]

    arguments = "serve", line, "--area", area, "--rate", 100, "--port", 0, "--linger", "--no-slam"
    with Served(*arguments, cwd=tmp_path) as server:
        wait_for(lambda: server.state("end"))
        browser.open(server.url)
        wait_for(lambda: browser.text("#gap-count") == "2 gaps")
        assert float(browser.text("#seen-once").split()[0]) == pytest.approx(share, abs=0.5)
        assert browser.errors() == []
