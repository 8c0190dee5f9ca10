"""Recordings as a user makes and reads them, and against the official MCAP library."""

import fcntl
import json
import math
import shutil
import struct

import pytest
from devices import Device, nmea, sending
from processes import limit_file_size
from product import BUILD, ROOT, run, shell, subsea, summary
from recordings import description, raw_records, seconds_lost_to_a_kill, simulate
from scanning import ping_frame

HERE = ROOT / "tests/mission"
VEHICLE = "[start]\nlatitude=60\nlongitude=5\n[attitude]\ndeclination-deg=3\n[water]\nsound-speed=1470\n"


@pytest.fixture(scope="module")
def dive(tmp_path_factory):
    return simulate(tmp_path_factory.mktemp("dive") / "dive.mcap")


@pytest.fixture
def every_kind(tmp_path):
    """Today's spelling of the records in the oldest recording."""
    subsea("convert", HERE / "data/version-1.mcap", "-o", tmp_path / "kinds.mcap")
    return tmp_path / "kinds.mcap"


@pytest.fixture(scope="session")
def peer():
    """Runs peer.js. The packages go into the build folder."""
    if not shutil.which("npm"):
        pytest.skip("needs npm, for the official MCAP library")

    folder = BUILD / "mcap-peer"
    folder.mkdir(exist_ok=True)
    with (folder / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        stamp, wanted = folder / "installed.json", (HERE / "package.json").read_text()
        if not stamp.exists() or stamp.read_text() != wanted:
            shutil.copy(HERE / "package.json", folder)
            done = run("npm", "install", "--ignore-scripts", "--no-audit", "--no-fund", cwd=folder, status=None)
            if done.returncode != 0:
                pytest.skip(f"npm could not install the official MCAP library: {done.stderr[:200]}")
            stamp.write_text(wanted)
        shutil.copy(HERE / "peer.js", folder / "new.js")
        (folder / "new.js").replace(folder / "peer.js")

    return lambda *arguments: json.loads(run("node", folder / "peer.js", *arguments).stdout or "null")


@pytest.fixture(scope="module")
def originals(dive):
    """A sonar file, three logs and a vehicle file."""
    folder = dive.parent
    subsea("convert", dive, "-o", folder / "survey.xtf")
    facts = summary("info", dive)
    start = int(run("date", "-d", facts["start"], "+%s").stdout)

    logs = {"attitude": "roll_deg,pitch_deg,heading_deg", "dvl": "vx,vy,vz", "depth": "depth"}
    for (name, header), values in zip(logs.items(), ["0,0,20", "1.2,0,0", "30"], strict=True):
        rows = [f"{start + step / 10:.1f},{values}\n" for step in range(int(facts["duration_s"] * 10) + 20)]
        (folder / f"{name}.csv").write_text(f"time,{header}\n" + "".join(rows))
    (folder / "vehicle.ini").write_text(VEHICLE)
    return folder / "survey.xtf", [folder / f"{name}.csv" for name in logs], ["--vehicle", folder / "vehicle.ini"]


def result(folder, command, name, *inputs):
    subsea(command, *inputs, "-o", folder / name)
    return (folder / name).read_bytes()


def test_commands_give_the_same_from_a_recording(originals, tmp_path):
    sonar, logs, vehicle = originals
    whole = tmp_path / "whole.mcap"
    subsea("convert", sonar, *logs, *vehicle, "-o", whole)

    for command, name, inputs in [
        ("nav", "track.csv", logs),
        ("bottom", "altitude.csv", [sonar]),
        ("waterfall", "waterfall.png", [sonar]),
        ("mosaic", "mosaic.tif", [sonar, *logs]),
        ("detect", "contacts.geojson", [sonar, *logs]),
    ]:
        assert result(tmp_path, command, name, whole) == result(tmp_path, command, name, *inputs, *vehicle), command

    recorded, original = summary("info", whole), summary("info", sonar, *vehicle)
    assert recorded.keys() - original.keys() == {"records"}
    assert {key for key in original if recorded[key] != original[key]} == {"format", "channels"}


def test_recordings_mix_with_files(originals, tmp_path):
    sonar, logs, vehicle = originals
    subsea("convert", sonar, "-o", tmp_path / "sonar.mcap")
    subsea("convert", *logs, *vehicle, "-o", tmp_path / "logs.mcap")

    def mosaic(*inputs):
        return result(tmp_path, "mosaic", "mosaic.tif", *inputs)

    assert "eskf-filter" not in subsea("mosaic", tmp_path / "sonar.mcap", "-o", "x.tif", "--print-pipeline").stdout
    assert mosaic(tmp_path / "sonar.mcap") == mosaic(sonar)

    wanted = mosaic(sonar, *logs, *vehicle)
    assert mosaic(tmp_path / "sonar.mcap", *logs, *vehicle) == wanted
    assert mosaic(sonar, tmp_path / "logs.mcap", *vehicle) == wanted


def test_a_later_start_is_not_placed_where_the_dive_began(originals, tmp_path):
    sonar, logs, vehicle = originals
    whole, part = tmp_path / "whole.mcap", tmp_path / "part.mcap"
    subsea("convert", sonar, *logs, *vehicle, "-o", whole)
    subsea("convert", whole, "--start", 10, "-o", part)

    wanted = summary("info", part)["bounds"]
    for inputs in [whole, "--start", 10], [part]:
        subsea("convert", *inputs, "-o", tmp_path / "placed.xtf")
        assert summary("info", tmp_path / "placed.xtf")["bounds"] == pytest.approx(wanted, abs=3e-4)

    (tmp_path / "other.ini").write_text(VEHICLE + "[depth]\n")
    given = subsea("nav", whole, "--start", 10, "--vehicle", tmp_path / "other.ini", "-o", tmp_path / "track.csv")
    assert "[start] in the given vehicle file" in given.stderr


def test_a_folder_of_parts_plays_in_order_of_time(dive, tmp_path):
    (tmp_path / "parts").mkdir()
    subsea("convert", dive, "--end", 5, "-o", tmp_path / "parts/b.mcap")
    subsea("convert", dive, "--start", 5, "-o", tmp_path / "parts/a.mcap")
    assert raw_records(tmp_path / "parts") == raw_records(dive)


def test_two_replays_give_identical_bytes(dive, tmp_path):
    copy = result(tmp_path, "convert", "first.mcap", dive)
    assert result(tmp_path, "convert", "second.mcap", tmp_path / "first.mcap") == copy

    line = "mission-src location=${inputs} rate=${rate} ! eskf-filter ! filesink location=${output}"
    for rate in 0, 50:
        subsea(*description(tmp_path, line), dive, "--rate", rate, "-o", tmp_path / f"{rate}.raw")
    assert (tmp_path / "0.raw").read_bytes() == (tmp_path / "50.raw").read_bytes() != b""


def test_describes_a_recording_without_pings(tmp_path):
    log = tmp_path / "gnss.csv"
    log.write_text("time,latitude,longitude\n1718532000,60,5\n1718532002,60.5,5.25\n")
    subsea("convert", log, "-o", tmp_path / "fixes.mcap")

    facts = summary("info", tmp_path / "fixes.mcap")
    assert (facts["format"], facts["pings"], facts["duration_s"], facts["records"]) == ("MCAP", 0, 2, {"fix": 2})
    assert facts["bounds"] == [5, 60, 5.25, 60.5]


def test_converts_a_track(dive, originals, tmp_path):
    _, logs, vehicle = originals
    track = result(tmp_path, "nav", "track.csv", *logs, *vehicle)
    assert result(tmp_path, "convert", "again.csv", tmp_path / "track.csv") == track
    gpx = result(tmp_path, "convert", "track.gpx", tmp_path / "track.csv")
    assert gpx.count(b"<trkpt") == track.count(b"\n") - 1

    assert summary("convert", dive, "-o", tmp_path / "pings.kml")["track_points"] == summary("info", dive)["pings"]
    refusal = subsea("convert", dive, tmp_path / "track.csv", "-o", tmp_path / "both.gpx", status=2).stderr
    assert "dive.mcap: cannot be used" in refusal


@pytest.mark.parametrize("atomic", ["true", "false"])
def test_never_overwrites_unasked(dive, tmp_path, atomic):
    line = (
        "mission-src location=${inputs} ! mission-sink location=${output} overwrite=${overwrite} atomic=" + atomic
    )
    old = tmp_path / "old.mcap"
    old.write_bytes(b"a day at sea")
    (tmp_path / "link.mcap").symlink_to(old)

    for name in "old.mcap", "link.mcap":
        assert "--overwrite" in subsea(*description(tmp_path, line), dive, "-o", tmp_path / name, status=2).stderr
    subsea(*description(tmp_path, line), tmp_path / "missing.mcap", "-o", old, "--overwrite", status=1)
    subsea(*description(tmp_path, line), old, "-o", old, "--overwrite", status=2)
    assert old.read_bytes() == b"a day at sea"

    subsea(*description(tmp_path, line), dive, "-o", old, "--overwrite")
    assert raw_records(old) == raw_records(dive)


def test_a_kill_loses_at_most_a_second(dive, tmp_path):
    """A disk or a scheduler that stalls can spoil one try. The benchmark gives the worst of many."""
    assert any(seconds_lost_to_a_kill(dive, tmp_path, delay) <= 1 for delay in (2.3, 3.1, 4.2, 5.4))


def fill_the_disk(dive, path, room):
    """Through gst-launch-1.0, which does nothing about the signal that a limit of size sends."""
    line = f"gst-launch-1.0 -q mission-src location={dive} ! mission-sink location={path}"
    shell("gst-inspect-1.0 mission-sink")
    return shell(line, status=None, preexec_fn=limit_file_size(room))


def test_a_full_disk_is_an_error_and_leaves_a_readable_file(dive, tmp_path):
    whole, _ = raw_records(dive)
    subsea("convert", dive, "-o", tmp_path / "copy.mcap")
    size = (tmp_path / "copy.mcap").stat().st_size

    for room in size - 100, size * 9 // 10:
        full = tmp_path / f"{room}.mcap"
        done = fill_the_disk(dive, full, room)
        assert done.returncode == 1 and f"{room}.mcap: cannot be written: File too large. Free" in done.stderr

        kept, warnings = raw_records(full)
        assert whole.startswith(kept) and len(kept) > len(whole) / 2
        assert "was not closed" in warnings


def test_a_conversion_that_fails_leaves_nothing(dive, tmp_path):
    done = subsea("convert", dive, "-o", tmp_path / "x.mcap", status=1, preexec_fn=limit_file_size(100_000))
    assert "x.mcap: cannot be written" in done.stderr
    subsea("convert", tmp_path / "missing.xtf", "-o", tmp_path / "x.mcap", status=1)
    assert list(tmp_path.iterdir()) == []


def test_convert_repairs_a_cut_recording(dive, tmp_path):
    cut = tmp_path / "cut.mcap"
    cut.write_bytes(dive.read_bytes()[:-10_000])
    assert "cut short" in subsea("convert", cut, "-o", tmp_path / "repaired.mcap").stderr
    assert raw_records(tmp_path / "repaired.mcap") == (raw_records(cut)[0], "")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "the file is empty"),
        (b"time,depth\n", "byte 0 does not start an MCAP recording"),
        (b"\x89MCAP1\r\n" + bytes(50), "a version of MCAP other than 0"),
        (b"\x89MCAP0\r\n", "holds no records that Subsea can read"),
        (b"\x89MCAP0\r\n\x06" + b"\xff" * 99, "cut short or damaged at byte 8"),
    ],
)
def test_bad_files_get_clear_errors(dive, tmp_path, content, message):
    bad = tmp_path / "bad.mcap"
    bad.write_bytes(content)
    assert message in subsea("info", bad, status=1).stderr

    beside_a_good_one = summary("info", bad, dive, status=1)
    assert beside_a_good_one["pings"] > 0 and message in beside_a_good_one["warnings"][0]


def test_refuses_a_span_that_holds_nothing(dive):
    assert "past the end of the recording" in subsea("info", dive, "--start", 9999, status=2).stderr
    assert "later than --start" in subsea("info", dive, "--start", 5, "--end", 4, status=2).stderr


def test_the_official_reader_reads_every_kind(every_kind, peer):
    found = peer("read", every_kind)
    topics = found["topics"]
    assert found["whole"] and found == peer("stream", every_kind)

    assert topics["/dvl/2"]["schema"] == "subsea.v1.Dvl"
    assert topics["/dvl/2"]["first"]["beam_range"] == [8, 9, "NaN", 11]
    assert topics["/depth"]["first"] == {"record_flags": 1, "depth": 12.25, "sigma": 0.02}
    assert topics["/ping"]["first"]["port"]["samples"] == {"scale": 1, "byte_levels": [0, 17, 255]}
    assert topics["/health"]["first"]["protocol"] == "PD6"
    assert topics["/vehicle"]["first"]["text"].startswith("# Blåskjell")

    place = topics["/fix/location"]
    assert place["schema"] == "foxglove.LocationFix"
    assert place["first"]["latitude"] == pytest.approx(math.degrees(1.1))
    assert place["first"]["longitude"] == pytest.approx(math.degrees(-0.2))
    assert place["first"]["altitude"] == -30 and place["first"]["position_covariance"][4] == 6.25


def test_the_official_reader_reads_many_chunks_and_unclosed_files(dive, tmp_path, peer):
    found = peer("read", dive)
    assert found["whole"] and found == peer("stream", dive)
    assert found["topics"]["/ping"]["count"] == summary("info", dive)["pings"]
    assert "/other" not in found["topics"]

    fill_the_disk(dive, tmp_path / "full.mcap", dive.stat().st_size * 9 // 10)
    unclosed = peer("stream", tmp_path / "full.mcap")
    assert unclosed["whole"] and unclosed["topics"]["/ping"]["count"] > 0


@pytest.mark.parametrize("style", ["plain", "zstd", "lz4", "unchunked", "bare"])
def test_reads_what_the_official_writer_makes(dive, tmp_path, peer, style):
    if style == "lz4" and not shutil.which("lz4"):
        pytest.skip("needs the lz4 command")

    theirs = tmp_path / "theirs.mcap"
    peer("rewrite", dive, theirs, style)
    records, warnings = raw_records(theirs)

    assert records == raw_records(dive)[0]
    assert warnings.count("\n") == 1 and "/battery" in warnings and "7 times in all" in warnings
    assert summary("info", theirs, "--start", 8)["pings"] == summary("info", dive, "--start", 8)["pings"]


@pytest.fixture
def without_sonar(dive, tmp_path):
    line = "mission-src locations=${inputs} pings=false ! mission-sink location=${output}"
    subsea(*description(tmp_path, line), dive, "-o", tmp_path / "blind.mcap")
    return tmp_path / "blind.mcap"


@pytest.mark.parametrize("flags", [[], ["--no-slam"]])
def test_a_sonar_that_never_pings_does_not_cost_the_track(tmp_path, flags):
    fixes = [nmea(f"GPRMC,1000{i:02}.00,A,6326.{4000 + 5 * i},N,01021.0000,E,1.8,0.0,160624,,") for i in range(30)]
    receiver, sonar = Device(sending(b"".join(fix + nmea("HEHDT,0.0,T") for fix in fixes))), Device(sending(b""))
    inputs = [
        f"{device.location}?protocol={name}&reconnect=false&timeout=600"
        for device, name in [(receiver, "nmea"), (sonar, "xtf")]
    ]

    done = subsea(
        "serve", *inputs, *flags, "--port", 0, "--record", "dive.mcap", "-o", "out", cwd=tmp_path, status=1
    )
    assert f"{sonar.location}: no measurement came from it" in done.stderr
    assert "error" not in done.stderr
    assert float((tmp_path / "out/track.csv").read_text().splitlines()[-1].split(",")[1]) == pytest.approx(
        63.4402, abs=3e-4
    )
    assert not (tmp_path / "out/mosaic.tif").exists()
    assert (tmp_path / "dive.mcap").read_bytes().endswith(b"\x89MCAP0\r\n")


@pytest.mark.parametrize("command, output", [("mosaic", "map.tif"), ("waterfall", "w.png"), ("slam", "out")])
def test_a_picture_of_a_dive_without_pings_is_refused(without_sonar, tmp_path, command, output):
    assert "a recording with its pings" in subsea(command, without_sonar, "-o", tmp_path / output, status=1).stderr
    assert not (tmp_path / output).exists()


def test_a_fault_that_several_sources_find_is_told_once(shared, tmp_path):
    warnings = summary("convert", shared / "data/logs/ardusub.tlog", "-o", tmp_path / "dive.mcap")["warnings"]
    assert sum("byte 11,888" in warning for warning in warnings) == 1


def test_pings_without_a_place_can_be_watched_and_recorded(tmp_path):
    def profile(number):
        payload = struct.pack("<5I3H2B", number, 0, 30000, 50 * number, 450000, 0, 200, 15000, 0, 0)
        payload += struct.pack("<6f200H", 0, 1, 90, 10, 90, 0, *[9000] * 20, *[40000] * 180)
        return ping_frame(2198, payload)

    sonar = (
        Device(sending(b"".join(map(profile, range(60))))).location
        + "?protocol=omniscan&reconnect=false&timeout=600"
    )
    done = subsea("serve", sonar, "--port", 0, "--record", "dive.mcap", cwd=tmp_path)
    assert "no ping has a position, from ping 1 to ping 60" in done.stderr
    assert summary("info", tmp_path / "dive.mcap")["pings"] == 60
