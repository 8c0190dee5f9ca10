"""ROS bags, IMC logs, and the other logs that give a track, as a user meets them."""

import bz2
import gzip
import sqlite3
from contextlib import closing

import imc_logs
import numpy as np
import pytest
import ros_bags
from devices import nmea
from osgeo import gdal
from product import subsea, summary
from ros_bags import EPOCH, Mission, twist, write_mcap, write_ros1, write_sqlite
from xtf import Survey

MISSION = Mission()
MESSAGES = list(MISSION.messages())
METRES = np.array([111412.3, 55800.0])  # in a degree of latitude and of longitude, at 60 N


def make_track(folder, command, *arguments):
    """The rows of the track that a command writes, and its summary."""
    figures = summary(command, *arguments, "-o", folder / "out.csv")
    return np.genfromtxt(folder / "out.csv", delimiter=",", skip_header=1, ndmin=2), figures


def warned(figures, words):
    return any(words in warning for warning in figures["warnings"])


def write_packets(path, packets):
    data = b"".join(packets)
    path.write_bytes(gzip.compress(data) if path.suffix.lower() == ".gz" else data)
    return path


def compress_file(path):
    """As two frames, like files that were joined."""
    data = path.read_bytes()
    path.write_bytes(b"".join(ros_bags.compress(half, "zstd") for half in (data[:30000], data[30000:])))
    return path


def write_split_bag(folder):
    """With a file in each of the ways in which ROS 2 compresses."""
    folder.mkdir()
    (folder / "metadata.yaml").write_text("rosbag2_bagfile_information:\n  version: 5\n")
    write_sqlite(folder / "dive_9.db3", MESSAGES[:210])
    compress_file(write_sqlite(folder / "dive_10.db3.zstd", MESSAGES[210:420]))
    compress_file(write_mcap(folder / "dive_11.mcap.zstd", MESSAGES[420:630], ""))
    write_sqlite(folder / "dive_12.db3", MESSAGES[630:], pack=ros_bags.zstd_frame)
    return folder


WRITERS = {
    "plain.bag": lambda path: write_ros1(path, MESSAGES),
    "bz2.bag": lambda path: write_ros1(path, MESSAGES, "bz2"),
    "lz4.BAG": lambda path: write_ros1(path, MESSAGES, "lz4"),
    "zstd.mcap": lambda path: write_mcap(path, MESSAGES),
    "big-endian.mcap": lambda path: write_mcap(path, MESSAGES, "", ">"),
    "a folder? 100%": write_split_bag,
    "big-endian.lsf.gz": lambda path: write_packets(path, imc_logs.sensor_packets(MISSION, ">")),
}


@pytest.fixture(scope="module")
def track_from_csv(tmp_path_factory):
    folder = tmp_path_factory.mktemp("csv")
    return make_track(folder, "nav", *MISSION.write_csv(folder))[0]


@pytest.mark.parametrize("name", WRITERS)
def test_a_log_gives_the_same_track_as_csv(tmp_path, track_from_csv, name):
    is_imc = "lsf" in name  # whose depths are not pressures, and whose fixes are GNSS
    track, figures = make_track(tmp_path, "nav", WRITERS[name](tmp_path / name))

    assert not warned(figures, name)
    assert np.array_equal(track[:, 0], track_from_csv[:, 0])
    assert np.abs((track - track_from_csv)[:, 1:3] * METRES).max() < (0.05 if is_imc else 0.001)
    assert np.abs(track - track_from_csv)[:, 3:7].max() < (0.05 if is_imc else 0.001)


def test_a_bag_is_counted_and_its_fixes_get_its_attitude_and_depth(tmp_path):
    bag = write_mcap(tmp_path / "dive.mcap", MESSAGES)
    figures = summary("info", bag)
    assert (figures["format"], figures["messages"], figures["pings"]) == ("ROS bag (MCAP)", 840, 0)
    assert figures["message_types"]["sensor_msgs/NavSatFix"] == figures["topics"]["/log (std_msgs/String)"] == 20
    assert figures["bounds"][:2] == pytest.approx(MISSION.place[0, ::-1], abs=1e-7)

    track, _ = make_track(tmp_path, "convert", bag)
    assert track[:, 1:3] == pytest.approx(MISSION.place[::10], abs=1e-8)
    assert track[:, 3] == pytest.approx(MISSION.depth[::10], abs=0.02)
    assert track[:, 4:7] == pytest.approx(np.degrees(MISSION.angles[::10]), abs=0.001)


def test_odometry_is_laid_out_from_the_start(tmp_path):
    bag = write_ros1(tmp_path / "odom.bag", [MISSION.odometry(i) for i in range(200)])
    (tmp_path / "vehicle.ini").write_text("[start]\nlatitude=60\nlongitude=5\n")

    track, _ = make_track(tmp_path, "convert", bag, "--vehicle", tmp_path / "vehicle.ini")
    assert (track[:, 1:3] - [60, 5]) * METRES == pytest.approx(MISSION.offset[:, :2], abs=0.005)
    assert track[:, 3:7] == pytest.approx(np.column_stack([MISSION.depth, np.degrees(MISSION.angles)]), abs=0.001)


def test_the_likeliest_topic_is_read_unless_one_is_named(tmp_path):
    messages = []
    for i, seconds in enumerate(MISSION.times[:80]):
        messages += [MISSION.imu(i), MISSION.odometry(i), twist("/setpoint", seconds, [2, 0, 0])]
        messages += [twist("/velocity_local", seconds, [0, 3, 0], frame="map")]
        messages += [twist("/dvl", seconds, [1, 0.2, 0.05], "TwistStamped", "dvl_frd")] * (i > 9)
    bag = write_sqlite(tmp_path / "many.db3", messages)

    track, figures = make_track(tmp_path, "nav", bag)
    assert figures["dvl_topic"] == "/dvl" and warned(figures, "not from /odom. --dvl-topic chooses")
    named, figures = make_track(tmp_path, "nav", bag, "--dvl-topic", "odom")
    assert figures["dvl_topic"] == "/odom"
    assert np.diff(track[[-30, -1], 1:3], axis=0) == pytest.approx(np.diff(named[[-30, -1], 1:3], axis=0), abs=5e-7)

    wrong = subsea("nav", bag, "--dvl-topic", "/imu/data", "-o", tmp_path / "none.csv", status=1)
    assert '"/imu/data" gives no dvl reading. It holds /dvl (geometry_msgs/TwistStamped)' in wrong.stderr


@pytest.mark.parametrize("name", ["plain.bag", "bz2.bag", "zstd.mcap", "cut.db3", "big-endian.lsf.gz"])
def test_a_log_that_is_cut_off_gives_what_it_has(tmp_path, name):
    log = WRITERS.get(name, lambda path: write_sqlite(path, MESSAGES))(tmp_path / name)
    log.write_bytes(log.read_bytes()[: log.stat().st_size * 3 // 4])

    figures = summary("info", log)
    assert 9 < figures["duration_s"] < 17 and warned(figures, "cut short")


def test_a_compressed_bag_that_is_cut_off_is_named_and_leaves_no_copy(tmp_path):
    bag = write_mcap(tmp_path / "cut.mcap.zstd", MESSAGES, "")
    data = bag.read_bytes()
    bag.write_bytes(ros_bags.zstd_frame(data[:100000]) + ros_bags.compress(data[100000:], "zstd")[:50])

    figures = summary("info", bag, env={"TMPDIR": str(tmp_path)})
    assert figures["messages"] == 400 and warned(figures, "the zstd data is cut short")
    assert all(warning.startswith(str(bag)) for warning in figures["warnings"])
    assert list(tmp_path.iterdir()) == [bag]


@pytest.mark.parametrize("spot", ["size", "data"])
def test_a_damaged_chunk_costs_only_itself(tmp_path, spot):
    bag = write_ros1(tmp_path / "bad.bag", MESSAGES, "bz2")
    data = bytearray(bag.read_bytes())
    place = data.index(b"compression=", len(data) // 2) + (-8 if spot == "size" else 200)
    data[place : place + 4] = b"\xff" * 4
    bag.write_bytes(data)

    figures = summary("info", bag)
    assert figures["messages"] == 640 and warned(figures, "damaged")


def test_a_bag_that_unpacks_without_end_is_refused(tmp_path):
    bag = write_ros1(tmp_path / "bomb.bag", MESSAGES[:9])
    chunk = ros_bags.ros1_chunk(bz2.compress(bytes(1000)), "bz2", 100 << 20)
    bag.write_bytes(bag.read_bytes() + chunk * 1000)
    assert warned(summary("info", bag), "the limit of 10,000 times their size")


@pytest.mark.parametrize(
    "script",
    [
        "CREATE VIEW messages AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) "
        "SELECT 1 AS topic_id, max(i) AS timestamp, x'' AS data FROM n",
        "CREATE TABLE messages(topic_id, timestamp, data AS (hex(zeroblob(400000))))",
    ],
)
def test_a_database_runs_no_code_and_is_left_as_it_was(tmp_path, script):
    bag = write_sqlite(tmp_path / "trap.db3", MESSAGES[:9])
    with closing(sqlite3.connect(bag)) as database:
        database.executescript(f"PRAGMA journal_mode = WAL; DROP TABLE messages; {script}")
    before = bag.read_bytes()

    assert "lacks the plain tables" in subsea("info", bag, status=1).stderr
    assert list(tmp_path.iterdir()) == [bag] and bag.read_bytes() == before


def mosaic_of(path):
    subsea("mosaic", path, "-o", path.with_suffix(".tif"), "--resolution", 0.25)
    raster = gdal.Open(str(path.with_suffix(".tif")))
    return raster.GetGeoTransform(), raster.GetRasterBand(1).ReadAsArray().astype(float)


@pytest.mark.parametrize(
    ("place", "name", "order", "dtype"),
    [
        ((11.5, 63.4), "Data.lsf", "<", "<u2"),
        ((-68.8, 48.4), "Data.lsf.gz", ">", "<u2"),
        ((147.3, -42.9), "DATA.LSF", "<", "u1"),
        ((-70.6, -33.4), "no extension", ">", "<u4"),
    ],
)
def test_imc_gives_the_same_mosaic_as_xtf(tmp_path, place, name, order, dtype):
    survey = Survey(*place, count=120)
    grid, wanted = mosaic_of(survey.write(tmp_path / "survey.xtf"))
    log = write_packets(tmp_path / name, imc_logs.survey_packets(survey, order, dtype=dtype))
    imc_grid, got = mosaic_of(log)

    assert imc_grid == grid and np.mean(np.abs(got - wanted) > 2) < 0.002
    assert survey.target_error(log.with_suffix(".tif")) < 0.3


def test_damage_in_an_imc_log_costs_only_its_messages(tmp_path):
    packets = list(imc_logs.survey_packets(Survey(count=100)))
    packets[203] = packets[203][:100] + b"\x54\xfe" * 9
    figures = summary("info", write_packets(tmp_path / "Data.lsf", packets))

    assert (figures["pings"], figures["samples_per_side"], figures["range_m"]) == (99, 300, 30)
    assert figures["messages_of_other_systems"] == 101 and len(figures["warnings"]) == 1
    assert figures["bounds"][2] - figures["bounds"][0] < 0.001


def test_one_of_two_frequencies_is_read(tmp_path):
    packets = [imc_logs.sonar_data(i / 10, np.ones(khz // 5), khz=khz) for i in range(9) for khz in (400, 900)]
    log = write_packets(tmp_path / "Data.lsf", packets)
    for flags, width in [([], 40), (["--frequency-khz", 800], 90)]:
        subsea("convert", log, *flags, "-o", tmp_path / f"{width}.mcap")
        figures = summary("info", tmp_path / f"{width}.mcap")
        assert (figures["pings"], figures["samples_per_side"]) == (9, width)


def test_a_log_without_a_sonar_says_what_it_holds(tmp_path):
    log = write_packets(tmp_path / "Data.lsf", [imc_logs.state(i, 5, 60, north=i) for i in range(9)])
    assert "It holds 9 EstimatedState" in subsea("mosaic", log, "-o", tmp_path / "map.tif", status=1).stderr


NMEA = b"".join(
    nmea(f"GPRMC,10000{i}.00,A,3330.0{i}00,S,07036.0000,W,1,0,160624,,,A") + nmea(f"HEHDT,18{i}.0,T")
    for i in range(4)
)
GPX = (
    '<?xml version="1.0"?>\n<gpx version="1.1"><wpt lat="1" lon="2"/><trk><name>Bjørn & м</name><trkseg>\n'
    + "".join(
        f'<trkpt lon="-70.6" lat="{-33.5 - i / 6000:.9f}"><ele>{i - 1}</ele>'
        f"<time>2024-06-16T12:00:0{i}+02:00</time><extensions><x:time>0</x:time></extensions></trkpt>\n"
        for i in range(4)
    )
    + "</trkseg></trk></gpx>\n"
)


@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("boat.txt", NMEA),
        ("boat.gpx", GPX.encode("utf-8-sig")),
        ("wide.gpx.gz", gzip.compress(GPX.encode("utf-16")[:300]) + gzip.compress(GPX.encode("utf-16")[300:])),
        ("cut.gpx", GPX.encode()[:-12]),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_receivers_log_is_a_track(tmp_path, name, data):
    (tmp_path / name).write_bytes(data)
    track, figures = make_track(tmp_path, "convert", tmp_path / name)

    assert track[:, :3] == pytest.approx(
        np.array([[EPOCH + i, -33.5 - i / 6000, -70.6] for i in range(4)]), abs=1e-8
    )
    assert np.isnan(track[:, 3]).all() and len(figures["warnings"]) == (name == "cut.gpx")
    assert "gpx" in name or track[:, 6] % 360 == pytest.approx([180, 181, 182, 183])


def test_a_log_places_the_pings_of_another_file(tmp_path):
    survey = Survey(count=120)
    elsewhere = Survey(survey.longitude + 1, count=120).write(tmp_path / "survey.xtf")
    log = write_packets(tmp_path / "Data.lsf", imc_logs.survey_packets(survey))

    assert summary("mosaic", elsewhere, "--track", log, "-o", tmp_path / "map.tif")["format"] == "XTF"
    assert survey.target_error(tmp_path / "map.tif") < 0.3


@pytest.mark.parametrize(
    ("name", "seconds", "counts", "points"),
    [
        ("imc/Data.lsf.gz", 112, {"Acceleration": 11199, "GroundVelocity": 497, "EstimatedState": 2244}, 2240),
        (
            "ardusub.tlog",
            263,
            {"ATTITUDE": 5245, "RAW_IMU": 528, "GPS_INPUT": 1011, "GLOBAL_POSITION_INT": 792},
            792,
        ),
        ("rover.bag", 61, {"sensor_msgs/Imu": 3061, "nav_msgs/Odometry": 3060}, 3060),
    ],
)
def test_real_logs_agree_with_their_description(shared, tmp_path, name, seconds, counts, points):
    figures = summary("info", shared / "data/logs" / name)
    assert figures["duration_s"] == pytest.approx(seconds, abs=1)
    assert counts.items() <= figures["message_types"].items()
    assert len(make_track(tmp_path, "convert", shared / "data/logs" / name)[0]) == points
