"""Logs as people save them through `subsea nav`, its track in GDAL, and its report in a browser."""

import datetime
import re

import numpy as np
import pytest
from nav_cases import read_track
from product import run, subsea

START = 1718532000
SECONDS = 40
METRES_PER_DEGREE_EAST = 55800.0  # at 60 degrees north, on WGS 84


def logs():
    """Due east at 2 m/s, 12.125 m down."""
    times = [START + i / 5 for i in range(5 * SECONDS + 1)]
    columns = {
        "attitude": ("roll_deg,pitch_deg,heading_deg", "0.0,0.0,90.0"),
        "dvl": ("vx,vy,vz", "{speed:.4f},0.0,0.0"),
        "depth": ("depth", "12.125"),
    }
    return {
        name: f"time,{header}\n"
        + "".join(f"{time:.1f},{row.format(speed=2 + (-1) ** i / 1000)}\n" for i, time in enumerate(times))
        for name, (header, row) in columns.items()
    }


def navigate(folder, output, *flags, save=str.encode, longitude=10, texts=None, status=0):
    folder.mkdir(exist_ok=True)
    paths = []
    for name, text in (texts or logs()).items():
        paths.append(folder / f"{name}.csv")
        paths[-1].write_bytes(save(text))
    (folder / "vehicle.ini").write_text(f"[start]\nlatitude=60\nlongitude={longitude}\n")
    return subsea("nav", *paths, "--vehicle", folder / "vehicle.ini", "-o", folder / output, *flags, status=status)


def with_dates(text):
    def spell(match):
        return datetime.datetime.fromtimestamp(float(match[0]), datetime.UTC).strftime("%d/%m/%Y %H:%M:%S.%f")

    return re.sub(r"^[\d.]+", spell, text, flags=re.MULTILINE)


SAVES = {
    "european": lambda text: text.replace(",", ";").replace(".", ",").replace("\n", "\r\n").encode("utf-8-sig"),
    "unicode-text": lambda text: text.upper().replace(",", "\t").encode("utf-16"),
    "titled-and-dated": lambda text: ("Dive 7\n\n" + with_dates(text).replace("\n", "\n\n")).encode(),
}


@pytest.mark.parametrize("style", SAVES)
def test_gives_the_same_track_however_the_logs_were_saved(tmp_path, style):
    navigate(tmp_path / "plain", "track.csv")
    navigate(tmp_path / "saved", "track.csv", save=SAVES[style])
    assert (tmp_path / "saved/track.csv").read_text() == (tmp_path / "plain/track.csv").read_text()


def test_counts_damaged_rows_and_keeps_the_track(tmp_path):
    texts = logs()
    lines = texts["dvl"].splitlines()
    lines[20] = lines[20].replace("0.0,0.0", "NaN,")
    lines[30] = lines[30].replace("0.0,0.0", ",0.0")
    lines[40:40] = [lines[39]] * 3
    lines[60:60] = lines[50:54]
    texts["dvl"] = "\n".join(lines)

    warnings = navigate(tmp_path, "track.csv", texts=texts).stderr
    assert re.search(r'dvl.csv, line 21: "vy" has no value.*2 times', warnings)
    assert re.search(r"dvl.csv, line 41: the time repeats.*3 times", warnings)
    assert re.search(r"dvl.csv, line 61: the time steps back.*4 times", warnings)

    track = read_track(tmp_path / "track.csv")
    assert (track["longitude"][-1] - 10) * METRES_PER_DEGREE_EAST == pytest.approx(2 * SECONDS, abs=0.5)


def test_says_that_a_track_is_not_a_log(tmp_path):
    texts = logs() | {
        "onboard": f"time,latitude,longitude,depth,roll_deg,pitch_deg,heading_deg\n{START},60,10,1,0,0,90\n"
    }
    assert "onboard.csv: is a track" in navigate(tmp_path, "track.csv", texts=texts, status=1).stderr


@pytest.mark.parametrize("extension", ["geojson", "gpx", "kml"])
@pytest.mark.parametrize(("longitude", "line_count"), [(10, 1), (179.9993, 2)])
def test_gdal_finds_the_track_in_its_place(tmp_path, extension, longitude, line_count):
    navigate(tmp_path, f"track.{extension}", longitude=longitude)
    layer = ["tracks"] if extension == "gpx" else ["-al"]
    listing = run("ogrinfo", "-ro", "-q", tmp_path / f"track.{extension}", *layer).stdout
    lines = [
        np.array([point.split()[:2] for point in text.split(",")], float)
        for text in re.findall(r"\(([-\d. ,e]+)\)", listing)
        if "," in text
    ]

    assert len(lines) == line_count
    assert all(np.abs(line[:, 0]).max() <= 180 and np.ptp(line[:, 0]) < 0.01 for line in lines)
    assert lines[0][0] == pytest.approx([longitude, 60], abs=1e-5)
    assert (lines[-1][-1, 0] - longitude) % 360 * METRES_PER_DEGREE_EAST == pytest.approx(2 * SECONDS, abs=0.5)
    assert lines[-1][-1, 1] == pytest.approx(60, abs=1e-5)


def test_the_report_draws_itself_and_shows_names_as_text(browser, tmp_path):
    texts = logs()
    texts["<b>depth"] = texts.pop("depth")
    navigate(tmp_path, "track.csv", "--report", tmp_path / "report.html", texts=texts)

    browser.open((tmp_path / "report.html").as_uri())
    drawn = browser.evaluate("document.querySelector('main').innerHTML")

    assert ">80 m</dd>" in drawn
    assert "&lt;b&gt;depth.csv" in drawn
    assert "Heading innovation" in drawn
    assert "NaN" not in drawn
    assert browser.errors() == []
