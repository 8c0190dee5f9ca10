"""How soon a ping is a row on the WebSocket, what viewers cost, and whether memory stays flat."""

import os
import random
import selectors
import socket
import statistics
import subprocess
import sys
import time

import product
import web_feed as feed
from processes import cpu_seconds, resident_megabytes
from viewer import Served, Viewer

PING_RATE = 50  # Hz; a side-scan's fastest
SMALL_WINDOW = [(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)]


def drain(count, address):
    """Is a crowd of viewers, in a process of its own, so that they do not delay the one that is timed."""
    viewers, selector = [Viewer(f"ws://{address}/api/stream") for _ in range(count)], selectors.DefaultSelector()
    for viewer in viewers:
        selector.register(viewer.socket.sock, selectors.EVENT_READ)
    print(flush=True)
    while all(key.fileobj.recv(1 << 20) for key, _ in selector.select()):
        pass


def time_rows(bench, name, crowd):
    """From before a ping is sent to the pipeline until its row is decoded, while a map grows at 5 cm."""
    echoes = [[random.random() for _ in range(2048)]] * 2
    delays = []

    with feed.Fed(bench.scratch) as server:
        environment = os.environ | {"PYTHONPATH": str(product.ROOT / "tests/support")}
        command = [sys.executable, __file__, str(max(crowd - 2, 0)), server.address]
        others = subprocess.Popen(command, env=environment, stdout=subprocess.PIPE)
        others.stdout.readline()
        stalled = server.viewer(sockopt=SMALL_WINDOW) if crowd > 1 else None

        # It joins last, so it is served last.
        with server.viewer() as timed:
            start, start_cpu = time.perf_counter(), cpu_seconds(server.process)
            for number in range(1500 if bench.full else 400):
                ping = feed.ping(number / PING_RATE, 50, echoes, number / 30, 0)
                for k in range(40 if number % (7 * PING_RATE) == 0 else 0):
                    server.results.send(feed.patch(number / PING_RATE, number / 30, k * 6.4, 1, 128, 0.05))

                sent = time.perf_counter()
                server.pings.send(ping)
                timed.until("row", number=number)
                delays.append(1e3 * (time.perf_counter() - sent))
                time.sleep(max(start + (number + 1) / PING_RATE - time.perf_counter(), 0))
            load = (cpu_seconds(server.process) - start_cpu) / (time.perf_counter() - start)

        others.kill()
        others.wait()
        del stalled

    bench.row(f"web-sink, {name}: ms from ping to row, median", statistics.median(delays))
    bench.row("the same: 99th percentile", statistics.quantiles(delays, n=100)[98], at_most=50)
    bench.row(f"the same: % of a core, at {PING_RATE} pings a second", 100 * load)


def watch_memory(bench):
    """Twelve hours of simulated survey at full speed, with one viewer that never reads and one that does."""
    description = bench.scratch / "long.pipeline"
    description.write_text(
        "# A long survey.\ninclude viewer\n"
        "sim-src lines=72 line-length=900 samples=256 ping-rate=7 ping-pose=true imu=false\n"
        "  speed=1.5 scene=empty crossing=false\n! cartesian-mapper\n! viewer.\n"
    )
    by_hour, first = {}, None

    with Served("run", description, "--port", 0, "--linger", cwd=bench.scratch) as server:
        with server.viewer(sockopt=SMALL_WINDOW), server.viewer() as viewer:
            while (message := viewer.receive())["type"] != "end":
                if message["type"] == "vehicle":
                    first = first or message["time"]
                    if (hour := int((message["time"] - first) / 3600)) not in by_hour:
                        by_hour[hour] = resident_megabytes(server.process)
        forgotten = server.state("forget")

    bench.row("web-sink behind the mapper: MB after 1 simulated hour", by_hour[1])
    bench.row("the same: MB after 3 hours, when this coarse map has filled its memory", by_hour[3])
    bench.row("the same: after 12 hours / after 3", by_hour[12] / by_hour[3], at_most=1.1)
    bench.row("the same: stretches of the map that were forgotten", forgotten[0]["stretch"] if forgotten else 0)


def run(bench):
    time_rows(bench, "one viewer", 1)
    time_rows(bench, "50 viewers, one stalled", 50)
    if bench.full:
        watch_memory(bench)


if __name__ == "__main__":
    drain(int(sys.argv[1]), sys.argv[2])
