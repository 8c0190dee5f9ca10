"""Untidy surveys, and the options that surveyors expect, judged by where a target lands and how the map looks."""

import csv
import struct
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
from osgeo import gdal
from product import subsea, summary
from xtf import PORT, STARBOARD, START, Channel, Survey, file_header, ping_packet, transformer

SURVEY = Survey()
PINGS = list(SURVEY.pings())
WIDTH = 2 * np.sqrt(30**2 - 5**2)


def mosaic(folder, pings, *flags, **header):
    """Maps the pings as folder/map.tif, and gives the summary."""
    path = SURVEY.write(folder / "a.xtf", pings, **header)
    return summary("mosaic", path, "-o", folder / "map.tif", "--resolution", 0.2, *flags)


def assert_on_target(folder, pings, *flags, **header):
    figures = mosaic(folder, pings, *flags, **header)
    assert SURVEY.target_error(folder / "map.tif") < 0.1
    return figures


def grey_at(path, along, aside, reach=3):
    """The mean grey of the cells around a place; 0 if they are empty."""
    raster = gdal.Open(str(path))
    place = transformer("EPSG:4326", raster.GetProjection())(*SURVEY.place(along, aside))
    column, row = map(int, gdal.ApplyGeoTransform(gdal.InvGeoTransform(raster.GetGeoTransform()), *place))
    return raster.ReadAsArray()[row - reach : row + reach + 1, column - reach : column + reach + 1].mean()


def moved(ping, ahead, aside=0, **changes):
    x, y = SURVEY.place(0.15 * ping.number + ahead, aside)
    return replace(ping, x=x, y=y, **changes)


def scaled(ping, gain):
    return replace(ping, echoes={side: gain * echoes for side, echoes in ping.echoes.items()})


def read_packets(path):
    data, at = path.read_bytes(), 1024
    while at < len(data):
        size = struct.unpack_from("<I", data, at + 10)[0]
        yield data[at : at + size]
        at += size


def write_track(path, ahead=0, clock_error=0):
    places = {t: SURVEY.place(1.5 * t + ahead, 0) for t in range(-2, 23)}
    rows = [f"{START.timestamp() + t + clock_error},{y:.9f},{x:.9f}" for t, (x, y) in places.items()]
    path.write_text("time,latitude,longitude\n" + "\n".join(rows))
    return path


# Untidy files.


def test_sides_of_unequal_length(tmp_path):
    pings = [replace(p, echoes=p.echoes | {PORT: p.echoes[PORT][1::3]}) for p in PINGS]
    assert assert_on_target(tmp_path, pings)["covered_m2"] == pytest.approx(29.85 * WIDTH, rel=0.01)


def test_sample_count_changes_in_mid_target(tmp_path):
    figures = assert_on_target(tmp_path, PINGS[:100] + list(SURVEY.pings(700))[100:])
    assert figures["covered_m2"] == pytest.approx(29.85 * WIDTH, rel=0.01)


def test_pings_missing_for_seconds_leave_a_gap(tmp_path):
    figures = assert_on_target(tmp_path, PINGS[:30] + PINGS[70:])
    assert figures["covered_m2"] == pytest.approx((29.85 - 41 * 0.15) * WIDTH, rel=0.01)
    assert grey_at(tmp_path / "map.tif", 7.5, 10) == 0


def test_only_a_few_pings(tmp_path):
    assert assert_on_target(tmp_path, PINGS[98:103])["covered_m2"] == pytest.approx(0.6 * WIDTH, rel=0.05)


@pytest.mark.parametrize("lost, mapped", [(range(0, 60), 170), (range(70, 130), 200)], ids=["start", "middle"])
def test_no_position_for_a_while(tmp_path, lost, mapped):
    """The track is carried 3 s past its end, and across a gap."""
    figures = assert_on_target(tmp_path, [replace(p, x=0, y=0) if p.number in lost else p for p in PINGS])
    assert figures["pings"] == mapped
    assert ("no position for 30" in "".join(figures["warnings"])) == (mapped < 200)


def test_gps_slower_than_the_pings(tmp_path):
    figures = assert_on_target(tmp_path, [moved(p, -0.15 * (p.number % 20)) for p in PINGS])
    assert figures["covered_m2"] == pytest.approx(29.85 * WIDTH, rel=0.01)


def test_boat_at_rest_draws_one_line(tmp_path):
    pings = [replace(PINGS[100], number=p.number, seconds=p.seconds) for p in PINGS]
    assert assert_on_target(tmp_path, pings)["covered_m2"] == pytest.approx(0.2 * WIDTH, rel=0.1)


def test_crabbing_boat_is_drawn_by_its_heading(tmp_path):
    """The bow points 20 degrees off the course, so the target is abeam 7.3 m earlier, and 21.3 m away."""
    crab = np.radians(20)
    ground = np.sqrt(np.maximum(((np.arange(300) + 0.5) / 10) ** 2 - 25, 0))
    pings = []
    for p in PINGS:
        distance = np.hypot(0.15 * p.number + ground * np.sin(crab) - 15, ground * np.cos(crab) - 20)
        echoes = {PORT: p.echoes[PORT], STARBOARD: p.echoes[PORT][:] * (1 + 3 * (distance < 0.8))}
        pings.append(replace(p, heading=20, echoes=echoes))
    assert "differs from the course by 20 degrees" in assert_on_target(tmp_path, pings)["warnings"][0]


def test_heading_that_is_always_zero(tmp_path):
    assert "Used the course" in assert_on_target(tmp_path, [replace(p, heading=0) for p in PINGS])["warnings"][0]


@pytest.mark.parametrize("packets", [[None], [[0], [1]]], ids=["together", "a packet each"])
def test_channels_numbered_from_one(tmp_path, packets):
    body = b"".join(ping_packet(p, SURVEY.channels, numbers, first_number=1) for p in PINGS for numbers in packets)
    (tmp_path / "a.xtf").write_bytes(file_header(SURVEY.channels) + body)
    figures = summary("mosaic", tmp_path / "a.xtf", "-o", tmp_path / "map.tif", "--resolution", 0.2)
    assert (figures["pings"], figures["warnings"]) == (200, [])
    assert SURVEY.target_error(tmp_path / "map.tif") < 0.1


def test_damaged_weights_are_named_and_mended(tmp_path):
    whole = SURVEY.write(tmp_path / "whole.xtf", PINGS)
    data = bytearray(whole.read_bytes())
    for ping, weight in {20: -4, 21: 30, 50: 9, 150: -32000}.items():
        struct.pack_into("<h", data, 1024 + ping * 1584 + 256 + 58, weight)
    (tmp_path / "a.xtf").write_bytes(data)

    subsea("waterfall", whole, "-o", tmp_path / "whole.png")
    (warning,) = summary("waterfall", tmp_path / "a.xtf", "-o", tmp_path / "a.png")["warnings"]
    assert "weight of the samples is damaged at ping 21" in warning
    assert (tmp_path / "a.png").read_bytes() == (tmp_path / "whole.png").read_bytes()


def test_hundred_files_of_which_three_are_bad(tmp_path):
    folder = tmp_path / "survey"
    (folder / "day 2").mkdir(parents=True)
    for i in range(97):
        SURVEY.write(folder / ("day 2" if i % 2 else "") / f"{i * 37 % 97}.XTF", PINGS[2 * i : 2 * i + 2])
    causes = {"empty": "the file is empty", "short": "cut short at byte 500", "noise": "byte 0 does not start"}
    for name, data in zip(causes, [b"", file_header(SURVEY.channels)[:500], b"\xa5" * 3000], strict=True):
        (folder / f"{name}.xtf").write_bytes(data)

    figures = summary("mosaic", folder, "-o", tmp_path / "map.tif", "--resolution", 0.2, status=1)
    assert figures["pings"] == 194 and len(figures["warnings"]) == 3
    for name, cause in causes.items():
        assert any(f"{name}.xtf: " in warning and cause in warning for warning in figures["warnings"])
    assert figures["covered_m2"] == pytest.approx(193 * 0.15 * WIDTH, rel=0.01)
    assert SURVEY.target_error(tmp_path / "map.tif") < 0.1


# From the antenna to the sonar.


@pytest.mark.parametrize(
    "in_file, flags",
    [
        (lambda p: {"layback": 24}, []),
        (lambda p: {"cable_out": 25.5, "depth": np.sqrt(25.5**2 - 24**2)}, []),
        (lambda p: {"layback": 60}, ["--layback", 24]),
        (lambda p: {"depth": 8}, ["--cable-out", 32.5, "--cable-factor", 0.8, "--tow-height", 2]),
        (lambda p: {"x": 0, "y": 0, "ship": (p.x, p.y), "layback": 24}, []),
        (lambda p: {"x": PINGS[p.number].x, "y": PINGS[p.number].y, "ship": (p.x, p.y), "layback": 24}, []),
        (lambda p: {"x": p.x + 1e-3, "ship": (p.x, p.y)}, ["--position", "ship", "--layback", 24]),
    ],
    ids=["file", "file's cable", "user", "user's cable", "ship only", "applied already", "ship chosen"],
)
def test_layback(tmp_path, in_file, flags):
    at_ship = [moved(p, 24) for p in PINGS]
    assert assert_on_target(tmp_path, [replace(p, **in_file(p)) for p in at_ship], *flags)["warnings"] == []


def test_users_layback_is_not_added_to_a_position_of_the_fish(tmp_path):
    pings = [replace(p, ship=SURVEY.place(0.15 * p.number + 24, 0)) for p in PINGS]
    assert "--position ship" in assert_on_target(tmp_path, pings, "--layback", 24)["warnings"][0]


def test_convert_applies_the_layback_once(tmp_path):
    pings = [moved(p, 27, cable_out=25, depth=7) for p in PINGS]
    subsea("convert", SURVEY.write(tmp_path / "a.xtf", pings, antenna=(3, 0)), "-o", tmp_path / "b.xtf")
    subsea("mosaic", tmp_path / "b.xtf", "-o", tmp_path / "map.tif", "--resolution", 0.2)
    assert SURVEY.target_error(tmp_path / "map.tif") < 0.1


@pytest.mark.parametrize(
    "header, flags",
    [
        ({"antenna": (3, -1), "latency_ms": 800}, []),
        (
            {"antenna": (9, 9), "latency_ms": 50},
            ["--antenna-forward", 3, "--antenna-starboard=-1", "--gnss-delay", 0.8],
        ),
    ],
    ids=["file", "user"],
)
def test_antenna_offset_and_gnss_delay(tmp_path, header, flags):
    assert_on_target(tmp_path, [moved(p, 3 - 0.8 * 1.5, -1) for p in PINGS], *flags, **header)


def test_wrong_offsets_in_the_file_can_be_ignored(tmp_path):
    assert_on_target(tmp_path, [replace(p, layback=9) for p in PINGS], "--no-file-offsets", antenna=(5, 5))


def test_ships_track_with_a_clock_offset_and_a_layback(tmp_path):
    track = write_track(tmp_path / "ship.csv", ahead=24, clock_error=7218)
    pings = [replace(p, x=0, y=0, heading=0, layback=9) for p in PINGS]
    assert_on_target(tmp_path, pings, "--track", track, "--clock-offset=-7218", "--layback", 24)


# Choosing.


@pytest.mark.parametrize(
    "flags, length, width",
    [
        (["--start", 5, "--end", 15], 15, WIDTH),
        (
            ["--from", "2024-06-16T12:00:08+02:00", "--until", "2024-06-16 10:00:12", "--side", "starboard"],
            6,
            WIDTH / 2,
        ),
        (["--max-range", 25], 29.85, 2 * np.sqrt(25**2 - 5**2)),
    ],
)
def test_time_range_and_side(tmp_path, flags, length, width):
    assert assert_on_target(tmp_path, PINGS, *flags)["covered_m2"] == pytest.approx(length * width, rel=0.01)


@pytest.mark.parametrize(
    "flags, status, words",
    [
        (["--start", 60], 1, "They run for 19.9 s, from 2024-06-16T10:00:00.000Z"),
        (["--from", "10:00"], 2, "is not a date and time"),
        (["--clock-offset", 3], 2, "--track, and there is none"),
    ],
)
def test_choice_that_makes_no_sense(tmp_path, flags, status, words):
    path = SURVEY.write(tmp_path / "a.xtf", PINGS)
    assert words in subsea("mosaic", path, "-o", tmp_path / "map.tif", *flags, status=status).stderr
    assert not (tmp_path / "map.tif").exists()


def test_turn_is_trimmed_from_the_map_but_not_from_the_track(tmp_path):
    """From 14 s on, the sonar swings at 10 degrees a second."""
    pings = [replace(p, heading=40 + max(p.number - 140, 0)) for p in PINGS]
    figures = assert_on_target(tmp_path, pings, "--trim-turns")
    assert 110 < figures["pings"] <= 140
    assert figures["covered_m2"] == pytest.approx((figures["pings"] - 1) * 0.15 * WIDTH, rel=0.01)

    subsea("slam", tmp_path / "a.xtf", "--trim-turns", "--nadir-fill", "--resolution", 0.2, "-o", tmp_path / "out")
    assert np.count_nonzero(gdal.Open(str(tmp_path / "out/mosaic.tif")).ReadAsArray()) * 0.2**2 == pytest.approx(
        figures["covered_m2"], rel=0.01
    )
    times = np.loadtxt(tmp_path / "out/track.csv", delimiter=",", skiprows=1, usecols=0)
    assert np.ptp(times) == pytest.approx(19.9, abs=0.01)


# The picture.


def test_waterfall_is_destriped_and_its_contrast_evened(tmp_path):
    """Every fifth ping is weak, and the seabed of the later half is dark."""
    seabed = np.arange(300) >= 50
    pings = [
        scaled(p, 20 * (0.6 if p.number % 5 == 0 else 1) * (1 - 0.4 * seabed * (p.number >= 100))) for p in PINGS
    ]
    path = SURVEY.write(tmp_path / "a.xtf", pings)

    def rows(*flags):
        subsea("waterfall", path, "-o", tmp_path / "a.png", *flags)
        return gdal.Open(str(tmp_path / "a.png")).ReadAsArray()[:, :200].mean(axis=1)

    plain, polished = rows(), rows("--destripe", "--local-contrast", 1)
    assert np.std(np.diff(polished[:80])) < np.std(np.diff(plain[:80])) / 5
    assert abs(polished[:20].mean() - polished[180:].mean()) < (plain[:20].mean() - plain[180:].mean()) / 5


@pytest.mark.parametrize("overlap, target_shows", [("first", True), ("last", False)])
def test_order_of_lines(tmp_path, overlap, target_shows):
    """The later line runs 8 m to starboard, and does not see the target."""
    later = [moved(p, 0, 8, seconds=p.seconds + 60, echoes=dict.fromkeys(p.echoes, p.echoes[PORT])) for p in PINGS]
    later[10:20] = [replace(p, echoes=PINGS[100].echoes) for p in later[10:20]]
    mosaic(tmp_path, PINGS + later, "--overlap", overlap)
    assert (grey_at(tmp_path / "map.tif", 15, 20, reach=1) > 230) == target_shows
    assert (grey_at(tmp_path / "map.tif", 2.2, 28, reach=1) > 230) != target_shows


def test_real_look_wins_over_filled_nadir(tmp_path):
    """The later line, which is on top, runs right over the target."""
    later = [moved(p, 0, 20, seconds=p.seconds + 60, echoes=dict.fromkeys(p.echoes, p.echoes[PORT])) for p in PINGS]
    figures = assert_on_target(tmp_path, PINGS + later, "--overlap", "last", "--nadir-fill", "--blind-zone", "beam")
    assert figures["covered_m2"] == pytest.approx(29.85 * (WIDTH + 20), rel=0.01)


def test_gain_is_even_inside_files_and_between_them(tmp_path):
    SURVEY.write(tmp_path / "a.xtf", [scaled(p, 40 if p.number < 50 else 100) for p in PINGS[:140]])
    SURVEY.write(tmp_path / "b.xtf", [replace(scaled(p, 15), seconds=p.seconds + 600) for p in PINGS[140:]])

    def greys(*flags):
        subsea("mosaic", tmp_path, "-o", tmp_path / "map.tif", "--resolution", 0.2, *flags)
        return [grey_at(tmp_path / "map.tif", along, -15, reach=8) for along in (4, 14, 25)]

    assert np.ptp(greys("--no-even-gain")) > 60
    assert np.ptp(greys()) < 3 and SURVEY.target_error(tmp_path / "map.tif") < 0.1


# Echo sounders, and round trips.


def write_downward(path):
    pings = [replace(p, echoes={0: p.echoes[PORT]}) for p in PINGS[:40]]
    return Survey(channels=[Channel(0, khz=200)]).write(path, pings)


@pytest.mark.parametrize("command, output", [("mosaic", "a.tif"), ("detect", "a.csv"), ("slam", "out")])
def test_downward_beam_is_not_mapped_or_searched(tmp_path, command, output):
    message = subsea(command, write_downward(tmp_path / "down.xtf"), "-o", tmp_path / output, status=1).stderr
    assert "down.xtf: holds no side-scan, only 40 pings of a downward beam" in message
    assert not (tmp_path / output).exists()


@pytest.mark.parametrize("is_downward", [False, True])
def test_converted_xtf_holds_the_same_pings(tmp_path, is_downward):
    source = tmp_path / "a.xtf"
    uneven = [scaled(p, 300 if p.number == 10 else 1) for p in PINGS[:40]]
    uneven[20] = replace(uneven[20], echoes=uneven[20].echoes | {PORT: 16 * uneven[20].echoes[PORT]})
    write_downward(source) if is_downward else SURVEY.write(source, uneven)
    subsea("convert", source, "-o", tmp_path / "b.xtf")
    subsea("convert", tmp_path / "b.xtf", "-o", tmp_path / "c.xtf")
    assert (tmp_path / "c.xtf").read_bytes()[256] == (0 if is_downward else PORT)

    for before, after in zip(read_packets(source), read_packets(tmp_path / "c.xtf"), strict=True):
        assert (after[4], after[14:22], after[28:36]) == (before[4], before[14:22], before[28:36])
        assert struct.unpack_from("<2d", after, 160) == pytest.approx(
            struct.unpack_from("<2d", before, 160), abs=1e-8
        )
        assert struct.unpack_from("<f", after, 212) == pytest.approx([40])
        for at in range(256, len(before), 664):
            echoes = np.frombuffer(after, "<u2", 300, at + 64) / 2.0 ** struct.unpack_from("<h", after, at + 58)[0]
            assert after[at : at + 8] == before[at : at + 8]
            assert np.array_equal(echoes, np.frombuffer(before, "<u2", 300, at + 64))


def test_no_name_from_the_user_reaches_a_list_of_contacts(tmp_path):
    """Contacts are named by their number, so a file's name can start neither a formula nor a tag."""
    shadow = (np.arange(300) > 213) & (np.arange(300) < 250)
    pings = [
        replace(
            p, echoes=p.echoes | {STARBOARD: p.echoes[STARBOARD] * (1 - 0.95 * shadow * (abs(p.number - 100) < 5))}
        )
        for p in PINGS
    ]
    path = SURVEY.write(tmp_path / "=1+1<b>&.xtf", pings)
    for extension in "csv", "kml":
        subsea("detect", path.name, "-o", f"=contacts<.{extension}", cwd=tmp_path)

    rows = list(csv.reader((tmp_path / "=contacts<.csv").read_text().splitlines()))
    assert len(rows) == 2 and not any(cell.startswith(("=", "+", "@")) or "<" in cell for cell in rows[1])
    names = ElementTree.parse(tmp_path / "=contacts<.kml").findall(".//{*}name")
    assert [name.text for name in names] == ["Contacts", "C1"]
