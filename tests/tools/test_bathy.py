"""`subsea bathy`: each format, damage, cleaning, the tide, and what it writes."""

import numpy as np
import pytest
from multibeam import (
    HEAD,
    ORIGIN,
    START,
    UTM_SCALE,
    all_datagram,
    all_datagrams,
    gsf_records,
    kmall_attitude,
    kmall_datagrams,
    read_points,
    slope,
    survey,
    table_lines,
)
from nav_cases import read_track
from osgeo import gdal, osr
from product import subsea, summary

PINGS = survey()
TRUTH = np.vstack([ping.points for ping in PINGS])
FILES = {
    "xyz.all": all_datagrams(PINGS),
    "big-endian.all": all_datagrams(PINGS, ">"),
    "dual.all": all_datagrams(PINGS, kind="dual"),
    "depth.all": all_datagrams(PINGS, ">", "depth"),
    "whole.kmall": kmall_datagrams(PINGS),
    "split.kmall": kmall_datagrams(PINGS, 3),
    "split-with-common-parts.kmall": kmall_datagrams(PINGS, 3, repeats_common=True),
    "new.gsf": gsf_records(PINGS),
    "old.gsf": gsf_records(PINGS, "02.09", 4, has_checksum=True),
    "offsets.csv": table_lines(PINGS),
    "one-cell-lost.csv": [
        line.replace(b",60.0000", b",n/a 60.0", row == 1) for row, line in enumerate(table_lines(PINGS))
    ],
    "placed.csv": table_lines(PINGS, "placed"),
}


def write(folder, name, parts):
    (folder / name).write_bytes(b"".join(parts))
    return folder / name


def bathy(folder, name, parts, *flags):
    figures = summary("bathy", write(folder, name, parts), "--no-slam", *flags, "-o", folder / "out")
    return figures, read_points(folder / "out")


@pytest.mark.parametrize("name", FILES)
def test_each_format_puts_its_soundings_where_they_were(name, tmp_path):
    figures, points = bathy(tmp_path, name, FILES[name])

    assert len(figures["warnings"]) == ("lost" in name)
    assert points == pytest.approx(TRUTH, abs=0.025)


@pytest.mark.parametrize(
    ("name", "valid", "depths", "place"),
    [
        ("ex1811-em302.gsf", 20959, (1165.6, 1683.9, 2316.7), (17.842, -64.594, 0.01)),
        ("kongsberg-a.all", 13555, (10.60, 11.28, 11.70), (-38.4012, 142.4838, 2e-4)),
        ("kongsberg-b.all", 2304, (15.01, 15.21, 15.38), (51.3685, 3.1393, 2e-4)),
        ("kongsberg-c.kmall", 11473, (2.58, 3.50, 3.56), (27.5830, -82.7545, 2e-4)),
    ],
)
def test_real_files_agree_with_an_independent_reader(shared, tmp_path, name, valid, depths, place):
    figures = summary("bathy", shared / "data/multibeam" / name, "--spike-sigmas", 0, "--crs", 4326, "-o", tmp_path)
    longitude, latitude, depth = np.loadtxt(tmp_path / "soundings.xyz").T

    assert (figures["valid_beams"], len(depth), figures["warnings"]) == (valid, valid, [])
    assert np.percentile(depth, [0, 50, 100]) == pytest.approx(depths, abs=0.06 if depths[0] > 1000 else 0.006)
    assert [latitude.mean(), longitude.mean()] == pytest.approx(place[:2], abs=place[2])


@pytest.mark.parametrize("name", ["xyz.all", "whole.kmall", "new.gsf"])
def test_damage_loses_only_the_damaged_pings(name, tmp_path):
    parts = list(FILES[name])
    pings = [index for index, part in enumerate(parts) if len(part) == max(map(len, parts))]
    parts[pings[2]] = b"\x7f" * 8 + parts[pings[2]][8:]
    if name == "new.gsf":  # real pings hold bytes that look like the start of a record
        parts[pings[3]] = parts[pings[3]][:46] + bytes([0, 0, 0, 8, 0, 0, 0, 3]) + parts[pings[3]][54:]
    parts[pings[5]] = parts[pings[5]][:70] + parts[pings[5]][103:]
    parts[pings[8]] = np.random.default_rng(1).bytes(999) + parts[pings[8]]
    cut = len(b"".join(parts[: pings[11]])) + 60
    figures, points = bathy(tmp_path, name, [b"".join(parts)[:cut]])

    # The cut also takes the last fixes of a .all file, so those pings are only near their places.
    kept = np.vstack([ping.points for ping in PINGS if ping.number not in (2, 5, 11)])
    assert points[:, 2] == pytest.approx(kept[:, 2], abs=0.025)
    assert points[:144] == pytest.approx(kept[:144], abs=0.025)
    assert "is cut short. Used the 9 pings before it" in " ".join(figures["warnings"])
    assert "is damaged" in " ".join(figures["warnings"])


def test_a_wrong_checksum_or_count_loses_one_datagram(tmp_path):
    parts = list(FILES["xyz.all"])
    parts[2] = parts[2][:100] + bytes([parts[2][100] ^ 1]) + parts[2][101:]
    parts.insert(3, all_datagram(b"X", START, b"\xff" * 40))
    figures, _ = bathy(tmp_path, "a.all", parts)

    assert figures["pings"] == len(PINGS) - 1
    assert "counts more than it holds" in " ".join(figures["warnings"])


@pytest.mark.parametrize(
    "damage",  # each is a ping, a byte of its record, and that byte's new value
    [[(0, 21, 0x10), (5, 91, 0x01), (11, 21, 0x10)], [(1, 8, 0x76), (5, 21, 0x10), (11, 8, 0x56)]],
)
def test_a_wrong_time_place_or_scale_stays_in_its_ping(tmp_path, damage):
    """GSF seldom has checksums, so these reach the reader."""
    parts = [bytearray(part) for part in FILES["new.gsf"]]
    for number, offset, value in damage:
        parts[1 + number][offset] = value
    _, points = bathy(tmp_path, "a.gsf", parts)

    gaps = np.linalg.norm(points[:, None] - TRUTH, axis=2)
    sound = np.delete(gaps.min(0).reshape(len(PINGS), -1), [number for number, _, _ in damage], 0)
    assert sound.max() < 0.03
    assert gaps.min(1).max() < 2


@pytest.mark.parametrize("name", ["xyz.all", "whole.kmall", "new.gsf"])
def test_the_heads_place_is_not_added_twice_without_an_installation(name, tmp_path):
    vehicle = write(tmp_path, "vehicle.ini", ["[multibeam]\nposition={};{};{}\n".format(*HEAD).encode()])
    _, points = bathy(tmp_path, name, FILES[name][1:], "--vehicle", vehicle)

    assert points[:, 2] == pytest.approx(TRUTH[:, 2], abs=0.025)
    if name != "xyz.all":  # whose antenna's place is lost too
        assert points == pytest.approx(TRUTH, abs=0.025)


def test_only_valid_attitudes_of_the_active_sensor_count(tmp_path):
    parts = kmall_datagrams(PINGS[:1])
    for ping in PINGS[1:]:
        parts += [
            kmall_datagrams([ping])[1],
            kmall_attitude(ping.time, ping.attitude, sensor_status=0x05),  # active, with reduced performance
            kmall_attitude(ping.time, (20, 20, 0), sensor_status=0),
            kmall_attitude(ping.time, (20, 20, 0), status=0x02),
        ]
    subsea("convert", write(tmp_path, "a.kmall", parts), "-o", tmp_path / "track.csv")

    assert read_track(tmp_path / "track.csv")["roll_deg"] == pytest.approx([p.attitude[0] for p in PINGS], abs=0.01)
    assert summary("info", tmp_path / "a.kmall")["pings"] == len(PINGS)


@pytest.mark.parametrize(
    ("name", "columns", "lacks"),
    [("a.csv", "beam_angle,r", "range"), ("a.csv", "beam,right", "down"), ("soundings.csv", "lat,lon", "depth")],
)
def test_a_table_is_told_which_column_it_lacks(tmp_path, name, columns, lacks):
    table = write(tmp_path, name, [f"time,{columns}\n{START},1,2\n".encode()])
    message = subsea("bathy", table, "-o", tmp_path / "out", status=1).stderr

    assert lacks in message.partition("no column for")[2].partition("Found")[0]


def test_the_seabed_is_found_in_the_water_column(tmp_path):
    parts = all_datagrams(PINGS, kind="water-column")
    _, points = bathy(tmp_path, "a.wcd", parts, "--water-column")

    assert points == pytest.approx(TRUTH, abs=0.06)
    assert "give --water-column" in subsea("bathy", tmp_path / "a.wcd", "-o", tmp_path / "b", status=1).stderr


def test_spikes_go_but_a_cliff_and_a_pipeline_stay(tmp_path):
    def seabed(north, east):
        return 20 + 0.8 * north - 6 * (east > 5) + 2 * (north > 6) - 1.0 * (abs(east + 4) < 0.3)

    pings = survey(seabed, count=20, beams=64, heading=0)
    truth = np.vstack([ping.points for ping in pings])
    spikes = [(3, 5), (4, 30), (4, 31), (9, 63), *((16, beam) for beam in range(2, 14))]
    for number, beam in spikes:
        head = pings[number].place((1.5, -0.5, 2.0))
        pings[number].points[beam] = head + 0.7 * (pings[number].points[beam] - head)
    _, points = bathy(tmp_path, "a.all", all_datagrams(pings))

    assert points == pytest.approx(np.delete(truth, [64 * number + beam for number, beam in spikes], 0), abs=0.025)


def test_the_tide_is_taken_off_and_the_draft_added(tmp_path):
    tide = write(tmp_path, "tide.csv", [f"time,tide [cm]\n{START - 1},100\n{START + 9},200\n".encode()])
    _, points = bathy(tmp_path, "a.all", FILES["xyz.all"], "--tide", tide, "--draft", 0.3)

    levels = np.repeat([1.1 + 0.1 * (ping.time - START) for ping in PINGS], 24)
    assert points[:, 2] == pytest.approx(TRUTH[:, 2] + 0.3 - levels, abs=0.003)


def test_a_tide_file_of_another_day_is_refused(tmp_path):
    tide = write(tmp_path, "tide.csv", [b"time,tide\n2024-06-17 10:00,1\n2024-06-17 11:00,2\n"])
    done = subsea(
        "bathy", write(tmp_path, "a.all", FILES["xyz.all"]), "--tide", tide, "-o", tmp_path / "out", status=1
    )

    assert "no water level for the ping at 2024-06-18T10:00" in done.stderr
    assert not (tmp_path / "out").exists()


def test_the_grid_has_the_depth_at_each_cells_middle_across_tiles(tmp_path):
    dense = survey(count=40, beams=300, heading=0)
    for ping in dense:
        ping.points[:, 0] = ping.number * 0.05 + np.random.default_rng(ping.number).uniform(0, 0.05, 300)
        ping.points[:, 2] = slope(*ping.points.T[:2])
    figures, _ = bathy(tmp_path, "a.all", all_datagrams(dense), "--resolution", 0.08, "--spike-sigmas", 0)

    raster = gdal.Open(str(tmp_path / "out/depth.tif"))
    depth, count, spread, _ = raster.ReadAsArray()
    left, size, _, top, _, _ = raster.GetGeoTransform()
    rows, columns = np.indices(depth.shape) + 0.5
    expected = slope((top - rows * size - ORIGIN[1]) / UTM_SCALE, (left + columns * size - ORIGIN[0]) / UTM_SCALE)
    assert osr.SpatialReference(raster.GetProjection()).GetAuthorityCode(None) == "32632"
    assert depth.shape[1] > 256 and np.isfinite(depth[2:-2, 3:-3]).all()
    assert np.nanmax(abs(depth - expected)) < 0.005
    assert np.nansum(count) == figures["soundings"] == 12000
    assert np.nanmax(spread) < 0.005


def test_the_map_to_map_error_is_the_gap_between_two_passes(tmp_path):
    first, second = (survey(lambda north, _, z=z: z + 0 * north, count=40, beams=48, heading=0) for z in (20, 21.5))
    for ping in second:
        ping.time += 600
    figures, points = bathy(tmp_path, "a.gsf", gsf_records(first + second))

    assert figures["map_error_m"] == pytest.approx(1.5, abs=0.01)
    vertices = np.frombuffer((tmp_path / "out/soundings.ply").read_bytes().split(b"end_header\n")[1]).reshape(-1, 3)
    assert -vertices[:, 2] == pytest.approx(points[:, 2], abs=1e-3)


@pytest.mark.parametrize("kind", ["dual", "water-column"])
def test_a_recording_gives_what_its_file_gives(kind, tmp_path):
    flags = ["--water-column"] * (kind == "water-column")
    _, points = bathy(tmp_path, "a.all", all_datagrams(PINGS, kind=kind), *flags)
    subsea("convert", tmp_path / "a.all", *flags, "-o", tmp_path / "dive.mcap")
    subsea("bathy", tmp_path / "dive.mcap", "--no-slam", "-o", tmp_path / "replayed")

    assert (read_points(tmp_path / "replayed") == points).all()


def test_slam_leaves_a_gnss_track_alone(tmp_path):
    figures = summary("bathy", write(tmp_path, "a.all", FILES["xyz.all"]), "-o", tmp_path / "out")

    assert not figures["corrected"]
    assert read_points(tmp_path / "out") == pytest.approx(TRUTH, abs=0.025)


def test_soundings_without_positions_need_a_track(tmp_path):
    table = write(tmp_path, "a.csv", [f"time,beam_angle,range\n{START},-30,20\n{START},0,10\n".encode()])
    track = write(
        tmp_path,
        "track.csv",
        [f"time,latitude,longitude,depth,heading_deg\n{START - 1},60,9,5,90\n{START + 1},60,9,5,90\n".encode()],
    )

    assert "--track" in subsea("bathy", table, "-o", tmp_path / "out", status=1).stderr
    subsea("bathy", table, "--track", track, "-o", tmp_path / "out")
    assert read_points(tmp_path / "out") == pytest.approx(np.array([[10, 0, 22.32], [0, 0, 15]]), abs=0.01)


def test_too_large_a_grid_is_refused(tmp_path):
    pings = survey(count=2)
    pings[1].points += [300, 300, 0]
    done = subsea(
        "bathy",
        write(tmp_path, "a.all", all_datagrams(pings)),
        "--resolution",
        0.001,
        "-o",
        tmp_path / "out",
        status=2,
    )

    assert "too large. Give a --resolution of" in done.stderr
