"""The variants of XTF, and files that are damaged or are something else."""

import gzip
import struct
from dataclasses import replace

import numpy as np
import pytest
from osgeo import gdal
from product import subsea, summary
from xtf import PORT, STARBOARD, Channel, Survey, file_header, other_packet, ping_packet

PACKET = 256 + 2 * (64 + 600)
SWEPT = 29.85 * 2 * np.sqrt(30**2 - 5**2)


def assert_maps_target(survey, path, *flags, aside=20):
    figures = summary("mosaic", path, "-o", path.with_suffix(".tif"), *flags)
    assert survey.target_error(path.with_suffix(".tif"), aside) < 0.06
    return figures


@pytest.mark.parametrize(
    "dtype, legacy",
    [("u1", True), ("<u2", False), ("<i2", False), ("<u4", True), ("<f4", False), ("<f4", True), ("ibm", False)],
)
def test_sample_formats(tmp_path, dtype, legacy):
    survey = Survey(channels=[Channel(side, dtype=dtype, legacy=legacy) for side in (PORT, STARBOARD)])
    figures = assert_maps_target(survey, survey.write(tmp_path / "a.xtf"))
    assert figures["warnings"] == []


def test_weights_are_undone(tmp_path):
    survey = Survey()
    assert_maps_target(
        survey, survey.write(tmp_path / "a.xtf", (replace(p, weight=p.number % 7) for p in survey.pings()))
    )


def test_starboard_first(tmp_path):
    survey = Survey(channels=[Channel(STARBOARD), Channel(PORT)])
    assert_maps_target(survey, survey.write(tmp_path / "a.xtf"))


@pytest.mark.parametrize("silent", [0, 20])
def test_port_stored_near_first(tmp_path, silent):
    survey = Survey()
    swapped = [
        replace(p, echoes={PORT: p.echoes[STARBOARD][::-1], STARBOARD: p.echoes[PORT]}) for p in survey.pings()
    ]
    for ping in swapped[:silent]:
        ping.echoes = {side: 0 * echoes for side, echoes in ping.echoes.items()}
    figures = assert_maps_target(survey, survey.write(tmp_path / "a.xtf", swapped), aside=-20)
    assert "from near to far" in figures["warnings"][0]


@pytest.mark.parametrize("flags, aside", [([], 20), (["--frequency-khz", 880], -20), (["--channel-pair", 1], 20)])
def test_several_frequencies(tmp_path, flags, aside):
    survey = Survey(channels=[Channel(side, khz) for khz in (120, 400, 900, 1600) for side in (PORT, STARBOARD)])
    figures = assert_maps_target(survey, survey.write(tmp_path / "a.xtf"), *flags, aside=aside)
    assert len(figures["channels"]) == 8
    assert ("4 pairs of channels" in "".join(figures["warnings"])) == (not flags)


def test_a_packet_for_each_side_among_other_packets(tmp_path):
    survey, path = Survey(), tmp_path / "a.xtf"
    packets = [
        ping_packet(p, survey.channels, [n]) + other_packet(3 + 200 * n, 70) for p in survey.pings() for n in (0, 1)
    ]
    path.write_bytes(file_header(survey.channels) + b"".join(packets))
    figures = assert_maps_target(survey, path)
    assert (figures["pings"], figures["warnings"]) == (200, [])


def test_old_writer_gives_counts_and_numbers_only_in_the_header(tmp_path):
    survey = Survey()
    data = bytearray(survey.write(tmp_path / "a.xtf").read_bytes())
    for info in 256, 384:
        struct.pack_into("<I", data, info + 8, 300)
    for packet in range(1024, len(data), PACKET):
        for channel in packet + 256, packet + 256 + 664:
            data[channel : channel + 2], data[channel + 42 : channel + 46] = bytes(2), bytes(4)
    (tmp_path / "a.xtf").write_bytes(data)
    assert assert_maps_target(survey, tmp_path / "a.xtf")["covered_m2"] > 1700


def test_one_side_only(tmp_path):
    survey = Survey(channels=[Channel(STARBOARD)])
    figures = assert_maps_target(survey, survey.write(tmp_path / "a.xtf"))
    assert figures["covered_m2"] == pytest.approx(29.85 * np.sqrt(30**2 - 5**2), rel=0.01)


def test_range_changes_in_mid_file(tmp_path):
    survey = Survey()
    pings = list(survey.pings(500, 50))[:100] + list(survey.pings())[100:]
    assert_maps_target(survey, survey.write(tmp_path / "a.xtf", pings))


@pytest.mark.parametrize(
    "stamp",
    [
        lambda n: n // 10,
        lambda n: n // 7 * 0.7,
        lambda n: 0,
        lambda n: n / 10 - (n % 10 == 0 and n > 0),
    ],
    ids=["whole seconds", "bursts", "stopped", "seconds that turn late"],
)
def test_poor_clock_leaves_no_holes(tmp_path, stamp):
    survey = Survey()
    path = survey.write(tmp_path / "a.xtf", (replace(p, seconds=stamp(p.number)) for p in survey.pings()))
    assert assert_maps_target(survey, path)["covered_m2"] == pytest.approx(SWEPT, rel=0.01)


@pytest.mark.parametrize(
    "seconds, expected",
    [
        ([0, 0, 1, 1, 2, 2, 9, 9], [0, 0.5, 1, 1.5, 2, 2.5, 9, 9.5]),
        ([n / 10 for n in [*range(20), *range(10, 30)]],) * 2,
    ],
    ids=["a pause", "a clock that is set back"],
)
def test_real_breaks_in_time_are_kept(tmp_path, seconds, expected):
    survey = Survey(count=len(seconds))
    path = survey.write(tmp_path / "a.xtf", (replace(p, seconds=seconds[p.number]) for p in survey.pings()))
    subsea("bottom", path, "-o", tmp_path / "a.csv")
    times = np.loadtxt(tmp_path / "a.csv", delimiter=",", skiprows=1)[:, 0] - 1718532000
    assert times[:-1] == pytest.approx(expected[:-1], abs=1e-3)


@pytest.mark.parametrize("silent, lost", [(range(3, 200, 30), 0), (range(20, 40), 21 * 0.15 * 2 * 29.58)])
def test_pings_without_any_echo_are_not_drawn(tmp_path, silent, lost):
    survey, silence = Survey(), {PORT: np.zeros(300), STARBOARD: np.zeros(300)}
    path = survey.write(
        tmp_path / "a.xtf", (replace(p, echoes=silence) if p.number in silent else p for p in survey.pings())
    )
    assert assert_maps_target(survey, path)["covered_m2"] == pytest.approx(SWEPT - lost, rel=0.01)
    assert np.sum(gdal.Open(str(tmp_path / "a.tif")).ReadAsArray() == 1) < 500


def test_stored_in_ground_range(tmp_path):
    survey = Survey(channels=[Channel(side, ground_range=True) for side in (PORT, STARBOARD)])
    ranges = (np.arange(300) + 0.5) * 0.1
    pings = [
        replace(
            p,
            altitude=5,
            echoes={side: np.interp(np.hypot(ranges, 5.1), ranges, e) for side, e in p.echoes.items()},
        )
        for p in survey.pings()
    ]
    assert_maps_target(survey, survey.write(tmp_path / "a.xtf", pings))


@pytest.mark.parametrize("crs", ["EPSG:32632", "EPSG:5110"])
def test_projected_positions_need_their_crs(tmp_path, crs):
    survey = Survey(crs=crs)
    path = survey.write(tmp_path / "a.xtf")
    assert "--input-crs" in subsea("mosaic", path, "-o", tmp_path / "a.tif", status=1).stderr
    assert not (tmp_path / "a.tif").exists()
    assert_maps_target(survey, path, "--input-crs", crs)


def test_sound_speed_is_corrected(tmp_path):
    """The sonar took 1,500 m/s in water of 1,450, so it logged too long a range."""
    survey = Survey()
    path = survey.write(tmp_path / "a.xtf", (replace(p, range=30 * 1500 / 1450) for p in survey.pings()))
    assert_maps_target(survey, path, "--sound-speed", 1450)
    (tmp_path / "v.ini").write_text("[water]\nsound-speed=1450\n")
    assert_maps_target(survey, path, "--vehicle", tmp_path / "v.ini")
    subsea("mosaic", path, "-o", tmp_path / "b.tif")
    assert survey.target_error(tmp_path / "b.tif") == pytest.approx(20 * 50 / 1450, abs=0.06)


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    return Survey().write(tmp_path_factory.mktemp("xtf") / "a.xtf").read_bytes()


@pytest.mark.parametrize(
    "spoil, pings, words",
    [
        (
            lambda b: b[: 1024 + 150 * PACKET + 700],
            150,
            "packet 151 at byte 238,624 is cut short. Used the 150 pings",
        ),
        (lambda b: b[: 1024 + 150 * PACKET + 5], 150, "packet 151 at byte 238,624 is cut short"),
        (lambda b: b[:17000] + b[17100:], 199, "packet 11 at byte 16,864 is damaged"),
        (lambda b: b[:16864] + bytes(3 * PACKET) + b[16864 + 3 * PACKET :], 197, "Skipped 4,752 bytes"),
        (lambda b: b[:16874] + b"\xff\xff\x7f\0" + b[16878:], 199, "packet 11 at byte 16,864 is damaged"),
        (lambda b: b[:17162] + b"\xff\xff\xff\xff" + b[17166:], 199, "counts more samples than it has room for"),
        (
            lambda b: b[:16874] + struct.pack("<I", 3 * PACKET) + b[16878:],
            199,
            "packet 11 at byte 16,864 is damaged",
        ),
        (lambda b: b + bytes(5000), 200, "to the end of the file"),
    ],
)
def test_damage_is_named_and_whole_pings_are_used(tmp_path, whole, spoil, pings, words):
    (tmp_path / "a.xtf").write_bytes(spoil(whole))
    figures = summary("mosaic", tmp_path / "a.xtf", "-o", tmp_path / "a.tif")
    assert figures["pings"] == pings
    assert figures["warnings"][0].startswith(f"{tmp_path}/a.xtf: ") and words in figures["warnings"][0]


@pytest.mark.parametrize(
    "spoil, words",
    [
        (lambda b: b"", "the file is empty"),
        (lambda b: b[:500], "cut short at byte 500"),
        (lambda b: b[:1024], "ends after its header"),
        (lambda b: b[:1500], "Packet 1 at byte 1,024 is cut short"),
        (lambda b: gzip.compress(gzip.compress(b)), "compressed with gzip twice"),
        (lambda b: b'{"a": 1}', "byte 0 does not start"),
        (lambda b: b[:1024] + other_packet(2) * 3, "3 packets of multibeam bathymetry (type 2)"),
    ],
)
def test_useless_file_is_explained(tmp_path, whole, spoil, words):
    (tmp_path / "a.xtf").write_bytes(spoil(whole))
    (tmp_path / "a.tif").write_text("an earlier map")
    message = subsea("mosaic", tmp_path / "a.xtf", "-o", tmp_path / "a.tif", status=1).stderr
    assert message.startswith(f"error: {tmp_path}/a.xtf: ") and words in message and message.count("\n") == 1
    assert (tmp_path / "a.tif").read_text() == "an earlier map"
    assert len(list(tmp_path.iterdir())) == 2


def test_gzipped_file_is_read(tmp_path, whole):
    (tmp_path / "a.xtf.gz").write_bytes(gzip.compress(whole))
    assert assert_maps_target(Survey(), tmp_path / "a.xtf.gz")["pings"] == 200


def test_damaged_range_is_taken_from_the_duration(tmp_path, whole):
    (tmp_path / "a.xtf").write_bytes(whole[:17124] + struct.pack("<f", 2000) + whole[17128:])
    assert assert_maps_target(Survey(), tmp_path / "a.xtf")["covered_m2"] == pytest.approx(SWEPT, rel=0.01)


@pytest.mark.parametrize("kind", [0, PORT])
def test_sides_are_told_by_name_where_their_types_fail(tmp_path, whole, kind):
    data = bytearray(whole)
    data[256] = data[384] = kind
    data[268:272], data[396:400] = b"Port", b"STBD"
    (tmp_path / "a.xtf").write_bytes(data)
    assert assert_maps_target(Survey(), tmp_path / "a.xtf")["warnings"] == []


def test_without_positions_there_is_a_waterfall_but_no_map(tmp_path):
    survey = Survey()
    path = survey.write(tmp_path / "a.xtf", (replace(p, x=0, y=0, heading=0) for p in survey.pings()))
    assert summary("waterfall", path, "-o", tmp_path / "a.png")["pings"] == 200
    assert summary("info", path)["bounds"] is None
    assert "a.xtf: no ping has a position" in subsea("mosaic", path, "-o", tmp_path / "a.tif", status=1).stderr


@pytest.mark.parametrize("wrong", [range(0, 5), range(150, 151), range(0, 130), range(200, 330)])
def test_far_positions_make_no_huge_raster(tmp_path, wrong):
    survey = Survey(count=600)
    pings = (replace(p, x=p.x - 70, y=p.y - 30) if p.number in wrong else p for p in survey.pings())
    figures = summary("mosaic", survey.write(tmp_path / "a.xtf", pings), "-o", tmp_path / "a.tif")
    assert figures["crs"] == "EPSG:32632" and max(figures["width"], figures["height"]) < 1200
    assert any("jumped" in warning or "too far" in warning for warning in figures["warnings"])


def test_leap_of_kilometres_is_a_fault_within_a_file_but_not_between_files(tmp_path):
    survey = Survey(count=450)
    pings = [replace(p, y=p.y + 0.05) if p.number >= 300 else p for p in survey.pings()]
    figures = summary("mosaic", survey.write(tmp_path / "a.xtf", pings), "-o", tmp_path / "a.tif")
    assert figures["height"] < 1200 and "too far" in figures["warnings"][0]

    files = survey.write(tmp_path / "a.xtf", pings[:300]), survey.write(tmp_path / "b.xtf", pings[300:])
    figures = summary("mosaic", *files, "-o", tmp_path / "a.tif", "--resolution", 1)
    assert figures["height"] > 5500 and figures["warnings"] == []


def test_folder_is_read_in_order_of_time_without_its_bad_files(tmp_path):
    survey = Survey()
    pings = list(survey.pings())
    survey.write(tmp_path / "B.XTF", pings[:60])
    survey.write(tmp_path / "a.dat", pings[60:])
    (tmp_path / "empty.xtf").touch()
    (tmp_path / "notes.txt").write_text("not sonar")

    done = subsea("bottom", tmp_path, tmp_path / "a.dat", "-o", tmp_path / "altitude.csv", status=1)
    assert "empty.xtf: the file is empty" in done.stderr and "notes.txt" not in done.stderr
    times, altitudes = np.loadtxt(tmp_path / "altitude.csv", delimiter=",", skiprows=1).T
    assert times == pytest.approx(1718532000 + 0.1 * np.arange(200), abs=1e-3, rel=0)
    assert altitudes == pytest.approx(5, abs=0.03)
