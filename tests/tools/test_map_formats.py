"""Mosaics as PNG, KMZ and MBTiles, with GDAL and each format's own rules as the judges."""

import os
import sqlite3
import xml.etree.ElementTree as ElementTree
import zipfile

import numpy as np
import pytest
from osgeo import gdal
from processes import limit_file_size
from product import subsea, summary
from recordings import description
from xtf import Survey

KML = {"": "http://www.opengis.net/kml/2.2"}


def metres_from_target(survey, points):
    """Of the mean of some longitudes and latitudes."""
    longitude, latitude = survey.place(15, 20)
    east, north = ((np.array(points) - (longitude, latitude) + 180) % 360 - 180).mean(axis=0) * 111200
    return np.hypot(east * np.cos(np.radians(latitude)), north)


def decode(png):
    gdal.FileFromMemBuffer("/vsimem/tile.png", png)
    return gdal.Open("/vsimem/tile.png").ReadAsArray()


def bright_pixels(png):
    """As shares of the tile, across and down."""
    return (np.argwhere(decode(png) > 230)[:, ::-1] + 0.5) / 256


def target_in_mbtiles(path):
    tiles = sqlite3.connect(path).execute(
        "SELECT * FROM tiles WHERE zoom_level = (SELECT max(zoom_level) FROM tiles)"
    )
    for zoom, column, row, png in tiles:
        for across, down in bright_pixels(png):
            x, y = (column + across) / 2**zoom - 0.5, (row + 1 - down) / 2**zoom - 0.5
            yield 360 * x, np.degrees(np.arctan(np.sinh(2 * np.pi * y)))


def target_in_kmz(path):
    archive = zipfile.ZipFile(path)
    assert archive.namelist()[0] == "doc.kml"
    names = [ElementTree.fromstring(archive.read("doc.kml")).findtext(".//Link/href", namespaces=KML)]
    for name in names:
        document = ElementTree.fromstring(archive.read(name))
        parts = [f"tiles/{link.text}" for link in document.findall(".//Link/href", KML)]
        names += parts
        north, south, east, west = (float(edge.text) for edge in document.find(".//LatLonBox", KML))
        picture = archive.read("tiles/" + document.findtext(".//Icon/href", namespaces=KML))
        for across, down in [] if parts else bright_pixels(picture):
            yield west + across * (east - west), north + down * (south - north)


@pytest.mark.parametrize("longitude, latitude", [(11.5, 63.4), (-71.9, -53), (179.9996, 0)])
@pytest.mark.parametrize("name, find_target", [("a.kmz", target_in_kmz), ("a.MBTiles", target_in_mbtiles)])
def test_tiles_show_the_target_where_it_is(tmp_path, longitude, latitude, name, find_target):
    survey = Survey(longitude, latitude)
    subsea("mosaic", survey.write(tmp_path / "a.xtf"), "-o", tmp_path / name)
    assert metres_from_target(survey, list(find_target(tmp_path / name))) < 0.08
    assert sorted(os.listdir(tmp_path)) == sorted(["a.xtf", name])


def test_gdal_opens_mbtiles_with_every_zoom(tmp_path):
    survey, path = Survey(), tmp_path / "it's <a> map.mbtiles"
    figures = summary("mosaic", survey.write(tmp_path / "a.xtf"), "-o", path)
    assert survey.target_error(path) < 0.08

    raster = gdal.Open(str(path))
    pixel = raster.GetGeoTransform()[1] * np.cos(np.radians(survey.latitude))
    opaque = np.count_nonzero(raster.GetRasterBand(4).ReadAsArray())
    assert opaque * pixel**2 == pytest.approx(figures["covered_m2"], rel=0.02)

    database = sqlite3.connect(path)
    facts = dict(database.execute("SELECT * FROM metadata"))
    zooms = [zoom for (zoom,) in database.execute("SELECT DISTINCT zoom_level FROM tiles ORDER BY 1")]
    assert zooms == list(range(int(facts["minzoom"]), int(facts["maxzoom"]) + 1))
    assert facts["name"] == "it's <a> map"


def test_gdal_opens_a_kmz_and_its_name_stays_text(tmp_path):
    subsea("mosaic", Survey().write(tmp_path / "a.xtf"), "-o", tmp_path / "<b> & co.kmz")
    assert Survey().target_error(tmp_path / "<b> & co.kmz") < 0.08
    document = ElementTree.fromstring(zipfile.ZipFile(tmp_path / "<b> & co.kmz").read("doc.kml"))
    assert document.findtext("Document/name", namespaces=KML) == "<b> & co"


def test_a_png_is_the_geotiff_in_the_same_place(tmp_path):
    line = Survey().write(tmp_path / "a.xtf")
    figures = [summary("mosaic", line, "-o", tmp_path / name) for name in ("a.tif", "a.png")]
    tiff, png = gdal.Open(str(tmp_path / "a.tif")), gdal.Open(str(tmp_path / "a.png"))

    assert figures[0] == figures[1]
    assert np.array_equal(tiff.ReadAsArray(), png.ReadAsArray())
    assert png.GetGeoTransform() == pytest.approx(tiff.GetGeoTransform(), abs=1e-6)
    assert png.GetSpatialRef().IsSame(tiff.GetSpatialRef())
    assert png.GetRasterBand(1).GetNoDataValue() == 0


@pytest.mark.parametrize("name", ["a.tif", "a.png"])
def test_a_palette_colours_the_map(tmp_path, name):
    line = "sss-src location=${inputs} ! cartesian-mapper ! geotiff-sink location=${output} palette=copper"
    subsea(*description(tmp_path, line), Survey(count=30).write(tmp_path / "a.xtf"), "-o", tmp_path / name)
    raster = gdal.Open(str(tmp_path / name))
    assert raster.GetRasterBand(1).GetColorTable().GetColorEntry(85)[:3] == (112, 56, 10)


def test_tiles_end_before_the_pole(tmp_path):
    done = subsea("mosaic", Survey(30, 86, 30).write(tmp_path / "a.xtf"), "-o", tmp_path / "a.mbtiles", status=1)
    assert "too near the pole" in done.stderr
    assert os.listdir(tmp_path) == ["a.xtf"]


@pytest.mark.parametrize("name", ["a.png", "a.kmz", "a.mbtiles"])
def test_a_full_disk_leaves_the_old_map(tmp_path, name):
    line = Survey().write(tmp_path / "a.xtf")
    (tmp_path / name).write_text("old")
    limit = limit_file_size(20000)

    assert "cannot be written" in subsea("mosaic", line, "-o", tmp_path / name, status=1, preexec_fn=limit).stderr
    assert (tmp_path / name).read_text() == "old"
    assert len(os.listdir(tmp_path)) == 2
