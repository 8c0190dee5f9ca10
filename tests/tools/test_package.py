"""`subsea survey`: corrections made in its report, the package that it writes, and `subsea repeat`."""

import csv
import json
import shutil
import xml.etree.ElementTree as xml

import numpy as np
import pytest
from browser import PHONE
from osgeo import gdal, ogr, osr
from product import subsea, summary
from recordings import simulate
from viewer import wait_for

SURVEY = "lines=2 line-length=40 line-spacing=14 crossing=false rest=0 range=18 samples=150 object-density=90"
NAME = '=1+1;@x, "<b>Ærø</b>" &amp; %%d ^J \\P\'); --'
NOTE = "-first\nEOF\x01\t</script><img src=x onerror=alert(1)>]]>"
SHIFT = 0.0002  # degrees of latitude, by which the second track lies north
GRID = osr.SpatialReference()
GRID.ImportFromEPSG(32632)


def read_contacts(folder):
    features = json.loads((folder / "contacts.geojson").read_text())["features"]
    return {f["properties"]["id"]: f["properties"] | {"place": f["geometry"]["coordinates"]} for f in features}


def report_data(folder):
    page = (folder / "report.html").read_text()
    return json.loads(page.split('id="report-data">')[1].split("</script>")[0])


def to_grid(place):
    degrees = osr.SpatialReference()
    degrees.ImportFromEPSG(4326)
    return np.array(osr.CoordinateTransformation(degrees, GRID).TransformPoint(place[1], place[0])[:2])


def shift_track(track, shifted):
    with track.open() as source, shifted.open("w") as target:
        rows = csv.DictReader(source)
        writer = csv.DictWriter(target, rows.fieldnames)
        writer.writeheader()
        writer.writerows(row | {"latitude": float(row["latitude"]) + SHIFT} for row in rows)


def click(browser, selector, x=None, y=None):
    browser.evaluate(f"document.querySelector({selector!r}).scrollIntoView({{block: 'center'}})")
    browser.click(selector, x, y)


def drag(browser, selector, points):
    box = browser.box(selector)
    kinds = ["mousePressed", *["mouseMoved"] * (len(points) - 1), "mouseReleased"]
    for kind, (x, y) in zip(kinds, [*points, points[-1]], strict=True):
        browser.call(
            "Input.dispatchMouseEvent", type=kind, button="left", buttons=1, x=box["x"] + x, y=box["y"] + y
        )


def correct(browser):
    """Does what a surveyor would, and returns what the page showed of it."""
    done = {}
    click(browser, "#contacts tr:nth-child(1)")
    done["rejected"] = browser.text("#editor-title")
    click(browser, "#reject")

    click(browser, "#contacts tr:nth-child(2)")
    done["named"] = browser.text("#editor-title")
    click(browser, "#accept")
    for field, text in ("name", NAME), ("class", "+wreck"), ("note", NOTE):
        browser.type(f"#editor [name={field}]", text)
    drag(browser, "#editor-picture", [(50, 80), (80, 80), (110, 80)])
    done["length"] = float(browser.evaluate("document.querySelector('[name=length]').value"))

    click(browser, "#tool-add")
    click(browser, "#map", browser.box("#map")["width"] * 0.42, browser.box("#map")["height"] * 0.6)
    done["added"], done["place"] = browser.text("#editor-title"), browser.evaluate("slamPage.map.selected.place")

    click(browser, "#tool-bottom")
    browser.evaluate("document.querySelector('#waterfall-scroller').scrollTop = 0")
    three_metres = browser.evaluate("document.querySelector('#waterfall').clientWidth") / 2 * (1 + 3 / 18)
    drag(browser, "#waterfall", [(three_metres, y) for y in (300, 320)])
    click(browser, "#undo")
    drag(browser, "#waterfall", [(three_metres, y) for y in (31, 46, 61)])
    return done


@pytest.fixture(scope="module")
def job(browser, tmp_path_factory):
    """A survey, corrected in its report, and then run again along another track into another folder."""
    folder = tmp_path_factory.mktemp("job")
    (folder / "sonar").mkdir()
    subsea("convert", simulate(folder / "dive.mcap", f"{SURVEY} ping-pose=true"), "-o", folder / "sonar/dive.xtf")
    subsea("survey", folder / "sonar", "-o", folder / "first")

    browser.call("Browser.setDownloadBehavior", behavior="allow", downloadPath=str(folder))
    browser.open((folder / "first/report.html").as_uri())
    done = correct(browser)
    click(browser, "#save")
    wait_for(lambda: (folder / "edits.txt").exists() and "[bottom]" in (folder / "edits.txt").read_text())
    assert browser.errors() == []

    shift_track(folder / "first/track.csv", folder / "north.csv")
    flags = ["--track", folder / "north.csv", "--edits", folder / "edits.txt", "--resolution", 0.25]
    done["figures"] = summary("survey", folder / "sonar", *flags, "--no-texture", "-o", folder / "second")
    return folder, done


def test_a_rejected_an_added_contact_and_a_bottom_line_hold_along_another_track(job):
    folder, done = job
    first, second = read_contacts(folder / "first"), read_contacts(folder / "second")
    moved = to_grid(second[done["named"]]["place"]) - to_grid(first[done["named"]]["place"])

    assert moved == pytest.approx([0, SHIFT * 111400], abs=1)
    assert done["rejected"] in first and done["rejected"] not in second
    assert done["figures"]["unfit_edits"] == 0

    shown = {contact["label"]: contact["place"] for contact in report_data(folder / "first")["contacts"]}
    clicked = to_grid(first[done["named"]]["place"]) + np.subtract(done["place"], shown[done["named"]]) * [1, -1]
    assert second[done["added"]]["origin"] == "added"
    assert to_grid(second[done["added"]]["place"]) == pytest.approx(clicked + moved, abs=0.7)

    before, after = (np.array(report_data(folder / run)["waterfall"]["rows"], float) for run in ("first", "second"))
    assert list(np.flatnonzero(after[:, 2] != after[:, 3])) == list(range(20, 41))
    assert after[20:41, 2] == pytest.approx(300, abs=6)
    assert np.abs(before[20:41, 2] - 300).min() > 50
    assert after[41:, 2] == pytest.approx(before[41:, 2], abs=5)


def test_a_saved_bottom_line_can_be_taken_back(browser, job):
    folder, _ = job
    browser.open((folder / "second/report.html").as_uri())
    assert browser.evaluate("surveyDesk.log.spell()") == (folder / "second/edits-used.txt").read_text()

    click(browser, "#tool-bottom")
    click(browser, "#waterfall", 100, 46)
    saved = browser.evaluate("surveyDesk.log.spell()")
    assert "[bottom]" not in saved and "status = rejected" in saved
    click(browser, "#undo")
    assert "[bottom]" in browser.evaluate("surveyDesk.log.spell()")


def test_the_depth_map_moves_with_the_track_and_follows_the_bottom_line(job):
    folder, done = job
    first, second = (
        np.genfromtxt(folder / run / "depth/soundings.csv", delimiter=",", names=True)
        for run in ("first", "second")
    )
    ranges = np.array(report_data(folder / "second")["waterfall"]["rows"], float)[:, 2:4] / 100

    assert second["latitude"] == pytest.approx(first["latitude"] + SHIFT, abs=1e-5)
    assert second["depth"] - first["depth"] == pytest.approx(ranges[:, 0] - ranges[:, 1], abs=0.1)
    grid = gdal.Open(str(folder / "second/depth/depth.tif"))
    assert grid.GetSpatialRef().IsSame(GRID)
    assert np.nanmean(grid.ReadAsArray()[0]) == pytest.approx(np.median(second["depth"]), abs=0.5)
    assert done["figures"]["mean_depth_m"] == pytest.approx(np.median(second["depth"]), abs=0.5)


def test_contacts_keep_their_ids_and_their_edits(job):
    folder, done = job
    first, second = read_contacts(folder / "first"), read_contacts(folder / "second")
    named = second[done["named"]]

    assert len(first) >= 10
    assert len(first.keys() & second.keys()) >= len(first) - 3
    for label in first.keys() & second.keys():
        assert second[label]["place"] == pytest.approx(np.add(first[label]["place"], [0, SHIFT]), abs=3e-5)
    assert [named[key] for key in ("status", "name", "class", "note")] == ["accepted", NAME, "+wreck", NOTE]
    assert named["length"] == done["length"] != first[done["named"]]["length"]


@pytest.mark.parametrize("extension", ["gpkg", "csv", "kml", "gpx", "dxf"])
def test_gdal_finds_the_contacts_in_their_places(job, extension):
    folder, _ = job
    options = ["X_POSSIBLE_NAMES=longitude", "Y_POSSIBLE_NAMES=latitude"] if extension == "csv" else []
    source = gdal.OpenEx(str(folder / f"second/contacts.{extension}"), gdal.OF_VECTOR, open_options=options)
    features = [feature for feature in source.GetLayer(0) if extension != "dxf" or feature["Layer"] == "CONTACTS"]
    places = [feature.GetGeometryRef().GetPoint_2D() for feature in features]
    expected = [to_grid(contact["place"]) for contact in read_contacts(folder / "second").values()]

    assert np.array([p if extension == "dxf" else to_grid(p) for p in places]) == pytest.approx(
        np.array(expected), abs=0.01
    )


def test_each_line_has_a_mosaic_on_the_grid_of_the_whole(job):
    folder, _ = job
    whole = gdal.Open(str(folder / "second/mosaic.tif"))
    west, cell, _, north, _, _ = whole.GetGeoTransform()
    lines = sorted((folder / "second/lines").iterdir())

    assert [line.name for line in lines] == ["line-001.tif", "line-002.tif"]
    for line in (gdal.Open(str(path)) for path in lines):
        column, row = (line.GetGeoTransform()[0] - west) / cell, (north - line.GetGeoTransform()[3]) / cell
        own = line.GetRasterBand(1).ReadAsArray()
        shared = whole.GetRasterBand(1).ReadAsArray(round(column), round(row), line.RasterXSize, line.RasterYSize)
        assert line.GetSpatialRef().IsSame(GRID) and line.GetGeoTransform()[1] == cell
        shifts = [(0, 0), (1, 0), (-1, 0), (0, 1), (0, -1)]
        fits = [np.corrcoef(own[own > 0], np.roll(shared, shift, (0, 1))[own > 0])[0, 1] for shift in shifts]
        assert fits[0] == max(fits) > 0.4


def test_names_and_notes_stay_text_in_every_list(job):
    folder, done = job
    label, package = done["named"], folder / "second"

    row = next(row for row in csv.DictReader((package / "contacts.csv").open(newline="")) if row["id"] == label)
    assert (row["name"], row["class"], row["note"]) == (
        "'" + NAME.replace(";@", ";'@").replace("; -", "; '-"),
        "'+wreck",
        "'" + NOTE,
    )

    database = ogr.Open(str(package / "contacts.gpkg"))
    assert [(f["name"], f["note"]) for f in database.GetLayer(0) if f["id"] == label] == [(NAME, NOTE)]

    for extension in "kml", "gpx":
        texts = [
            (node.text or "").replace("\u2060", "") for node in xml.parse(package / f"contacts.{extension}").iter()
        ]
        assert f"{label} {NAME}" in texts
        assert any(text.endswith(NOTE.replace("\x01", "\ufffd")) for text in texts)

    drawing = (package / "contacts.dxf").read_text(encoding="ascii").splitlines()
    assert all(code.isdigit() for code in drawing[::2]) and drawing.count("EOF") == 1
    assert f'{label} =1+1;@x, "<b>\\U+00C6r\\U+00F8</b>" &amp; %%%%%%d ^ J \\U+005CP\'); --' in drawing


def test_the_pages_show_them_as_text_and_fit_a_phone(browser, job):
    folder, done = job

    for page, shown in ("report.html", "#contacts"), ("sheets.html", "#sheets"):
        browser.open((folder / "second" / page).as_uri(), PHONE)
        browser.evaluate("dispatchEvent(new Event('beforeprint')); dispatchEvent(new Event('afterprint'))")
        assert NAME in browser.text(shown)
        assert browser.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
        assert browser.errors() == []
    assert NOTE in browser.text("#sheets") and done["rejected"] not in browser.text("#sheets")
    assert browser.evaluate("document.querySelectorAll('.sheet').length") == done["figures"]["contacts"]


def test_a_repeat_gives_the_same_after_a_move_and_names_what_has_changed(job, tmp_path):
    folder, _ = job
    for name in "second", "sonar":
        shutil.copytree(folder / name, tmp_path / name)
    shutil.copy(folder / "north.csv", tmp_path)

    assert summary("repeat", tmp_path / "second/record.txt", "-o", tmp_path / "again")["same_as_recorded"]
    for name in (
        "mosaic.tif",
        "contacts.geojson",
        "contacts.gpkg",
        "lines/line-002.tif",
        "depth/depth.tif",
        "edits-used.txt",
    ):
        assert (tmp_path / "again" / name).read_bytes() == (folder / "second" / name).read_bytes(), name

    (tmp_path / "sonar/dive.xtf").rename(tmp_path / "sonar/other.xtf")
    (tmp_path / "north.csv").write_text("time,latitude,longitude\n")
    message = subsea("repeat", tmp_path / "second/record.txt", "-o", tmp_path / "no", status=1).stderr
    assert all(part in message for part in ["dive.xtf is missing", "other.xtf is new", "north.csv has changed"])
    assert not (tmp_path / "no").exists()


def test_edits_that_no_longer_fit_are_reported_and_kept(job, tmp_path):
    folder, done = job
    (tmp_path / "depth").mkdir()
    (tmp_path / "lines").mkdir()
    (tmp_path / "lines/line-001.tif").touch()
    (tmp_path / "lines/line-002.tif").touch()
    flags = ["--edits", folder / "edits.txt", "--start", 5, "--end", 25, "--min-size", 50, "--no-depth-map"]
    warnings = "\n".join(summary("survey", folder / "sonar", *flags, "-o", tmp_path)["warnings"])

    assert f"the edit of contact {done['rejected']} was not applied" in warnings
    assert f"contact {done['named']}" in warnings and "the bottom line from" in warnings
    assert "status = rejected" in (tmp_path / "edits-used.txt").read_text()
    assert [line.name for line in (tmp_path / "lines").iterdir()] == ["line-001.tif"]
    assert "depth is from an earlier run" in warnings and not list((tmp_path / "depth").iterdir())


def test_edits_from_another_survey_are_refused(job, tmp_path):
    folder, _ = job
    (tmp_path / "old.txt").write_text((folder / "edits.txt").read_text().replace("2025-06-01", "2023-05-01"))
    done = subsea(
        "survey", folder / "sonar", "--end", 8, "--edits", tmp_path / "old.txt", "-o", tmp_path / "no", status=1
    )

    assert "another survey: no ping was made at any of their times" in done.stderr
    assert "made for dive.xtf, from 2023-05-01" in done.stderr
    assert not (tmp_path / "no").exists()


def test_a_run_does_not_replace_its_own_input(job):
    folder, _ = job
    points = folder / "first/contacts.csv"
    done = subsea("survey", folder / "sonar", "--control-points", points, "-o", folder / "first", status=2)

    assert "contacts.csv is also an input, and would be lost" in done.stderr
