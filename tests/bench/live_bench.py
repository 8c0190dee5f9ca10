"""The live pipeline against devices on loopback: whether replay equals live, its delay, its load and its memory."""

import csv
import math
import re
import socket
import statistics
import struct
import time
from urllib.parse import urlsplit

import devices
import product
from nav_cases import mission_logs
from processes import cpu_seconds, resident_megabytes
from recordings import simulate
from viewer import Served

FJORD = product.SHARED / "missions/fjord"
XTF_HEADER = 1024


def serve(bench, inputs, *options):
    return Served("serve", *inputs, "--port", 0, *options, cwd=bench.scratch)


def greatest_distance(first, second):
    """In metres, between the points of two tracks, which must have the same times."""
    tracks = [list(csv.DictReader(path.open())) for path in (first, second)]
    greatest = 0
    for a, b in zip(*tracks, strict=True):
        assert a["time"] == b["time"]
        north, east, down = (float(a[name]) - float(b[name]) for name in ("latitude", "longitude", "depth"))
        east *= math.cos(math.radians(float(a["latitude"])))
        greatest = max(greatest, math.hypot(north * 111e3, east * 111e3, down))
    return greatest


def compare_with_replay(bench, fjord):
    live, recording = bench.scratch / "live", bench.scratch / "live.mcap"
    with devices.rehearsal(fjord, "--rate", 10, "--jitter", 0.01, "--split") as (rehearsal, inputs):
        with serve(bench, inputs, "--record", recording, "-o", live) as server:
            rehearsal.wait()
            time.sleep(1)
            load = cpu_seconds(server.process)

    replays = [bench.scratch / name for name in ("first", "second")]
    for folder in replays:
        product.subsea("replay", recording, "-o", folder)
    differing = sum(path.read_bytes() != (replays[1] / path.name).read_bytes() for path in replays[0].iterdir())
    times = [float(row["time"]) for row in csv.DictReader((live / "track.csv").open())]

    gap = greatest_distance(live / "track.csv", replays[0] / "track.csv")
    bench.row("fjord as devices at 10 times its speed: mm from the replay's track", 1e3 * gap, at_most=1)
    bench.row("the same: files that differ between two replays", differing, at_most=0)
    bench.row(
        "the same: warnings of late records or stepped clocks", len(re.findall("its place|of step", server.errors))
    )
    bench.row("the same: track error in m", product.score("track", FJORD, live / "track.csv")["rms_m"])
    bench.row("the same: CPU time as % of the mission's duration", 100 * load / (times[-1] - times[0]), at_most=5)


def relay_pings(location, sent):
    """A sonar that passes on the XTF of another, and notes when each ping left."""

    def talk(connection, _):
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, True)
        with socket.create_connection(("127.0.0.1", urlsplit(location).port)) as sonar:
            stream = sonar.makefile("rb")
            connection.sendall(stream.read(XTF_HEADER))
            while len(start := stream.read(32)) == 32:
                size, number = struct.unpack_from("<I14xI", start, 10)
                packet = start + stream.read(size - 32)
                sent[number] = time.perf_counter()
                connection.sendall(packet)

    return devices.Device(talk).location


def run_at_real_speed(bench, fjord):
    sent, delays = {}, []
    outputs = ["--record", bench.scratch / "real.mcap", "-o", bench.scratch / "real"]

    with devices.rehearsal(fjord) as (_, inputs):
        inputs[0] = relay_pings(inputs[0], sent)
        with serve(bench, inputs, *outputs) as server, server.viewer() as viewer:
            start, start_cpu = time.perf_counter(), cpu_seconds(server.process)
            while time.perf_counter() - start < (90 if bench.full else 15):
                number = viewer.until("row")["number"]
                if sent[number] > start:
                    delays.append(1e3 * (time.perf_counter() - sent[number]))
            load = (cpu_seconds(server.process) - start_cpu) / (time.perf_counter() - start)

    bench.row("serve, recording, with SLAM and a viewer: % of a core at real speed", 100 * load, at_most=5)
    bench.row("the same: ms from a ping on TCP to its row on the WebSocket, median", statistics.median(delays))
    bench.row("the same: 99th percentile", statistics.quantiles(delays, n=100)[98], at_most=50)


def watch_memory(bench):
    """Twelve hours as devices at 200 times their speed. The sensors are slow, to keep the recording small.

    The page's map gets little memory, so that it reaches its limit early.
    """
    survey = "lines=72 line-length=900 speed=1.5 crossing=false samples=128 ping-rate=4 imu-rate=20"
    recording = simulate(bench.scratch / "hours.mcap", survey)
    by_hour, first = {}, None
    options = ["--no-slam", "--resolution", 0.5, "--map-memory-mb", 2, "--record", bench.scratch / "again.mcap"]

    with devices.rehearsal(recording, "--rate", 200) as (_, inputs):
        with serve(bench, inputs, *options) as server:
            while 12 not in by_hour:
                for vehicle in server.state("vehicle"):
                    first = first or vehicle["time"]
                    by_hour.setdefault(
                        int((vehicle["time"] - first + 300) / 3600), resident_megabytes(server.process)
                    )
                time.sleep(0.5)

    bench.row("serve --no-slam, recording: MB after 2 simulated hours", by_hour[2])
    bench.row("the same: after 12 hours / after 2", by_hour[12] / by_hour[2], at_most=1.15)


def run(bench):
    fjord = bench.scratch / "rehearsed.mcap"
    product.subsea("convert", FJORD / "survey.xtf", *mission_logs(FJORD), "-o", fjord)

    compare_with_replay(bench, fjord)
    run_at_real_speed(bench, fjord)
    if bench.full:
        watch_memory(bench)
