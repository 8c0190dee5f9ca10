"""Live sources and the commands record, serve and replay, against devices on loopback and pseudo-terminals."""

import itertools
import os
import random
import re
import select
import socket
import time
import tty
from collections import Counter

import devices
import pytest
from devices import ATTITUDE, DEPTH, DVL, FIX, HEALTH, IMU, PING, Device, dvl_report, nmea, running
from product import shell, subsea, summary
from recordings import simulate
from viewer import Served, Viewer, wait_for

SOURCES = ["sss-src", "imu-src", "attitude-src", "dvl-src", "depth-src", "fix-src"]
MEASUREMENTS = {IMU, DVL, DEPTH, ATTITUDE, FIX, PING}

# On a busy machine any process may stand still for seconds. No link may count as silent for that, a record may then
# be flagged late, and the time base waits no longer than this for a sensor to tell the date.
PATIENT = "timeout=600"
DATE_WAIT = 2


class Dump:
    """A description that writes the merged records of its inputs to a file."""

    def __init__(self, folder):
        self.path, description = folder / "records", folder / "dump.pipeline"
        lines = [f"if {name}\n{name} locations=${{inputs}} ! merge.\nend" for name in [*SOURCES, "mission-src"]]
        lines += ["sensor-merge name=merge ! filesink location=${output} buffer-mode=unbuffered async=false"]
        description.write_text("\n".join(lines))
        self.command = ["run", description, "-o", self.path]

    def records(self, *kinds):
        return [record for record in devices.read_records(self.path) if record.kind in kinds]

    def health(self, location):
        reports = map(devices.read_health, self.records(HEALTH))
        return [health for health in reports if health.location == location]

    def states(self, location):
        return [health.state for health in self.health(location)]


@pytest.fixture
def dump(tmp_path):
    return Dump(tmp_path)


@pytest.fixture(scope="module")
def dive(tmp_path_factory):
    """A recording of a short simulated survey, with its pings as XTF beside it."""
    folder = tmp_path_factory.mktemp("dive")
    survey = "lines=2 line-length=20 line-spacing=10 turn-radius=5 crossing=false samples=128 range=20 imu-rate=50"
    simulate(folder / "dive.mcap", survey)
    subsea("convert", folder / "dive.mcap", "-o", folder / "dive.xtf")
    return folder / "dive.mcap"


def faults(errors):
    """The warnings, but for those that a process which stood still can cause."""
    return [line for line in errors.splitlines() if "warning" in line and not re.search("of step|its place", line)]


def heading():
    return nmea("HEHDT,90.0,T")


def test_xtf_over_tcp_gives_the_mosaic_of_the_file(dive, tmp_path):
    sonar = Device(devices.sending(dive.with_suffix(".xtf").read_bytes()))
    subsea("mosaic", dive.with_suffix(".xtf"), "-o", tmp_path / "file.tif")
    done = subsea("mosaic", f"{sonar.location}?reconnect=false&{PATIENT}", "-o", tmp_path / "live.tif")

    assert (tmp_path / "live.tif").read_bytes() == (tmp_path / "file.tif").read_bytes()
    assert faults(done.stderr) == []


def test_a_table_over_tcp_is_read_like_its_file(dump):
    rows = "time,depth\n" + "".join(f"{1718532000 + i / 10:.1f},{i}\n" for i in range(50))
    start = time.monotonic()
    subsea(*dump.command, f"{Device(devices.sending(rows.encode())).location}?reconnect=false&{PATIENT}")
    was_prompt = time.monotonic() - start < DATE_WAIT

    times = [record.time for record in dump.records(DEPTH)]
    first = 1718532000 * 10**9 if was_prompt else times[0]
    assert times == [first + i * 10**8 for i in range(50)]


def test_a_serial_port_is_read_and_opened_again(dump, tmp_path):
    port = tmp_path / "my port"
    location = f"serial://{tmp_path}/my%20port"

    with running(*dump.command, f"{location}?baud=4800&{PATIENT}") as process:
        for _ in range(2):
            wait_for(lambda: dump.states(location)[-1:] == ["down"])
            device, terminal = os.openpty()
            tty.setraw(terminal)
            port.symlink_to(os.ttyname(terminal))
            wait_for(lambda device=device: os.write(device, heading()) and dump.states(location)[-1] == "good")
            port.unlink()
            os.close(device)
            os.close(terminal)

    assert dump.health(location)[-1].reconnections == 1
    assert dump.health(location)[-1].protocol == "nmea"
    assert f"{location}: The link is down: No such file or directory" in process.errors
    assert f"{location}: Works again." in process.errors


def mavlink_frames(log, end):
    """Those of a .tlog before a byte, without their times."""
    offset = 0
    while offset < end:
        size = log[offset + 9] + (12 if log[offset + 8] == 0xFD else 8)
        yield log[offset + 8 : offset + 8 + size]
        offset += 8 + size


def test_mavlink_over_udp_feeds_every_source_and_is_answered(shared, dump):
    frames = itertools.cycle(mavlink_frames((shared / "data/logs/ardusub.tlog").read_bytes(), 40000))
    port, sizes = devices.free_port(socket.SOCK_DGRAM), []
    location = f"udp://127.0.0.1:{port}"

    def send_more():
        """Datagrams are lost until the port is open, and while a busy machine does not read them."""
        sizes.extend(autopilot.sendto(frame, ("127.0.0.1", port)) for frame in itertools.islice(frames, 100))
        is_answered = select.select([autopilot], [], [], 0)[0]
        return is_answered and all(dump.records(kind) for kind in (IMU, ATTITUDE, DEPTH))

    with (
        running(*dump.command, f"{location}?protocol=mavlink&{PATIENT}"),
        socket.socket(type=socket.SOCK_DGRAM) as autopilot,
    ):
        wait_for(lambda: dump.health(location))
        wait_for(send_more)
        assert autopilot.recv(2000)[0] == 0xFD

    assert dump.health(location)[-1].other > 0
    assert dump.health(location)[-1].garbage < sum(sizes) / 100


def test_a_sonar_is_started_with_its_range_and_stopped(dump):
    heard = bytearray()

    def listen(connection, _):
        while data := connection.recv(4096):
            heard.extend(data)

    sonar = Device(listen)
    with running(*dump.command, f"{sonar.location}?protocol=omniscan&range=37&{PATIENT}", status=1) as process:
        wait_for(lambda: (37000).to_bytes(4, "little") in heard)
        commands = heard.count(b"BR")

    wait_for(lambda: heard.count(b"BR") > commands)
    assert f"{sonar.location}: no measurement came from it" in process.errors


def test_faulty_sensors_are_named_and_the_others_keep_flowing(dump):
    noise = random.Random(1)

    def fall_silent(connection, count):
        connection.sendall(heading() * 3 if count == 0 else b"")
        connection.recv(1)

    def hang_up(connection, _):
        for _ in range(5):
            connection.sendall(nmea("SDDPT,12.5,0.0") + heading())
            time.sleep(0.1)

    sound = Device(devices.repeating(lambda: dvl_report(time.time() - 3600)))
    mixed = Device(devices.repeating(lambda: nmea("GPGSV,1,1,00") + heading()))
    babbling = Device(devices.repeating(lambda: noise.randbytes(300)))
    silent, dropping = Device(fall_silent), Device(hang_up)
    inputs = [f"{sound.location}?protocol=waterlinked-json&{PATIENT}", f"{mixed.location}?{PATIENT}"]
    inputs += [babbling.location, dropping.location, silent.location + "?protocol=nmea"]

    def wait_for_health(device, holds):
        wait_for(lambda: any(map(holds, dump.health(device.location))))

    with running(*dump.command, *inputs, status=1) as process:
        wait_for(lambda: dump.states(silent.location).count("silent") > 1)
        wait_for_health(babbling, lambda health: health.state == "garbage" and health.garbage > 6000)
        wait_for_health(dropping, lambda health: health.state == "down" and health.reconnections > 1)
        wait_for_health(mixed, lambda health: health.other > 20)
        wait_for(lambda: sum(not record.is_late for record in dump.records(DVL)) > 40)

    assert set(dump.states(sound.location) + dump.states(mixed.location)) <= {"connecting", "good", "ended"}
    assert not any(f"{device.location}:" in line for device in (sound, mixed) for line in faults(process.errors))
    assert f"{silent.location}: Nothing comes" in process.errors

    assert len(dump.records(DVL)) == dump.health(sound.location)[-1].records
    times = [record.time for record in dump.records(*MEASUREMENTS) if not record.is_late]
    assert times == sorted(times)


def count_measurements(recording, dump):
    """Pings count by their sides, since timing decides which of two transducers' pings are joined."""
    subsea(*dump.command, recording)
    counts = Counter()
    for record in dump.records(*MEASUREMENTS):
        counts[record.kind] += devices.count_sides(record) if record.kind == PING else 1
    return counts


@pytest.mark.parametrize("sonar", ["xtf", "omniscan"])
def test_a_rehearsal_is_recorded_whole(dive, dump, tmp_path, sonar):
    with devices.rehearsal(dive, "--rate", 20, "--jitter", 0.002, "--split", "--sonar", sonar) as (server, inputs):
        subsea("record", *devices.ending_with_their_devices(inputs), "-o", tmp_path / "again.mcap")
        server.wait()

    original, again = count_measurements(dive, dump), count_measurements(tmp_path / "again.mcap", dump)
    assert again == original


def test_ctrl_c_finishes_a_recording_and_a_rehearsal_that_waits(dive, dump, tmp_path):
    with devices.rehearsal(dive):
        pass

    dvl, recording = Device(devices.repeating(lambda: dvl_report(time.time()), 0.01)), tmp_path / "dive.mcap"
    with running("record", f"{dvl.location}?{PATIENT}", "-o", recording) as process:
        wait_for(lambda: recording.exists() and len(recording.read_bytes()) > 9000)

    assert faults(process.errors) == []
    assert recording.read_bytes().endswith(b"\x89MCAP0\r\n")
    assert count_measurements(recording, dump)[DVL] > 10


def test_print_pipeline_keeps_addresses_and_its_line_works(tmp_path):
    inputs = [Device(devices.sending(heading() * 9)).location + f"?reconnect=false&{PATIENT}" for _ in range(2)]
    line = subsea("record", *inputs, "-o", tmp_path / "dive.mcap", "--print-pipeline").stdout
    assert all(location in line for location in inputs)

    shell(line)
    dump = Dump(tmp_path)
    assert count_measurements(tmp_path / "dive.mcap", dump) == {ATTITUDE: 18}


def test_bad_inputs_are_refused(dive, tmp_path):
    output = ["-o", tmp_path / "out.mcap"]
    assert 'no protocol "morse"' in subsea("record", "tcp://127.0.0.1:1?protocol=morse", *output, status=2).stderr
    mixed = subsea(
        "record", Device(devices.sending(b"")).location, dive.with_suffix(".xtf"), *output, "--overwrite", status=2
    )
    assert "a file cannot be read together with devices" in mixed.stderr


def serve(folder, *arguments):
    return Served("serve", *arguments, "--port", 0, cwd=folder)


def test_replay_gives_the_results_of_the_live_run(dive, tmp_path):
    with devices.rehearsal(dive, "--rate", 10, "--jitter", 0.02, "--split") as (rehearsal, inputs):
        inputs = [f"{word}&{PATIENT}" if word.startswith("tcp://") else word for word in inputs]
        with serve(tmp_path, *inputs, "--record", "live.mcap", "-o", "live") as server, server.viewer() as viewer:
            viewer.until("vehicle")
            viewer.until("row", number=summary("info", dive)["pings"] - 10)
            rehearsal.wait()

    for folder in ("first", "second"):
        subsea("replay", "live.mcap", "-o", folder, cwd=tmp_path)
    first, second, live = (read_folder(tmp_path / name) for name in ("first", "second", "live"))
    assert first == second
    assert live["track.csv"] == first["track.csv"]
    assert live["mosaic.tif"] == first["mosaic.tif"]
    assert live["track.csv"].count(b"\n") > 300


def read_folder(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_the_page_learns_of_a_sonar_that_is_down_while_the_rest_goes_on(tmp_path):
    compass, sonar = Device(devices.repeating(heading)), Device(devices.sending(b""))
    inputs = [compass.location + "?protocol=nmea", sonar.location + "?protocol=xtf"]

    with running("serve", *inputs, "--port", 0, "--record", "dive.mcap", cwd=tmp_path, status=1) as process:
        url = next(line for line in process.stderr if line.startswith("Serving at")).split()[-1]
        with Viewer(url.replace("http", "ws") + "api/stream") as viewer:
            viewer.until("health", location=sonar.location, state="down")
            viewer.until("health", location=compass.location, state="good")

    assert (tmp_path / "dive.mcap").read_bytes().endswith(b"\x89MCAP0\r\n")


@pytest.mark.parametrize("extension", [".xtf", ".mcap"])
def test_a_file_is_served_at_its_own_pace_until_ctrl_c(dive, tmp_path, extension):
    start = time.monotonic()
    with serve(tmp_path, dive.with_suffix(extension), "--rate", 3, "-o", "out", "--no-slam", "--linger") as server:
        with server.viewer() as viewer:
            first = viewer.until("row")["time"]
            while viewer.until("row")["time"] < first + 6:
                pass
        assert time.monotonic() - start > 2

    assert read_folder(tmp_path / "out").keys() == {"track.csv", "mosaic.tif", "landmarks.geojson"}


def test_captures_give_the_same_readings_over_tcp_as_from_their_files(shared, dump):
    captures = sorted((shared / "data/dvl").iterdir())
    assert captures

    for capture in captures:
        subsea(*dump.command, capture)
        from_file = [record.body for record in dump.records(DVL)]
        subsea(
            *dump.command, Device(devices.sending(capture.read_bytes())).location + f"?reconnect=false&{PATIENT}"
        )
        assert [record.body for record in dump.records(DVL)] == from_file != [], capture.name


def test_a_dive_without_a_sonar_gives_the_track_of_subsea_nav(tmp_path):
    simulate(tmp_path / "dive.mcap", "pings=false lines=1 line-length=20")
    subsea("nav", "dive.mcap", "-o", "track.csv", cwd=tmp_path)
    subsea("replay", "dive.mcap", "-o", "out", cwd=tmp_path)
    assert read_folder(tmp_path / "out") == {"track.csv": (tmp_path / "track.csv").read_bytes()}
