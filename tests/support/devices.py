"""Stand-ins for devices on loopback, and ways to run a command against them and to read what came out."""

import json
import shlex
import signal
import socket
import struct
import subprocess
import threading
import time
from collections import namedtuple
from contextlib import contextmanager, suppress
from functools import reduce

import product

HEARTBEAT, IMU, DVL, DEPTH, ATTITUDE, FIX, PING, HEALTH = 1, 16, 17, 18, 19, 20, 48, 80
STATES = ["connecting", "good", "silent", "garbage", "down", "ended"]

Record = namedtuple("Record", "kind is_late time body")
Health = namedtuple("Health", "state records garbage other reconnections location protocol")


def read_records(path):
    """The whole records in a file that filesink wrote, or is writing."""
    data, offset, records = path.read_bytes() if path.exists() else b"", 0, []
    while offset + 16 <= len(data):
        size, kind, _, flags, when = struct.unpack_from("=IHBBq", data, offset)
        if offset + size <= len(data):
            records.append(Record(kind, bool(flags & 1), when, data[offset + 16 : offset + size]))
        offset += size
    return records


def read_health(record):
    state, _, records, _, garbage, other, again, _, *_, location, protocol, _ = struct.unpack(
        "=2I4Q2I3d128s32s160s", record.body
    )
    texts = (text.rstrip(b"\0").decode() for text in (location, protocol))
    return Health(STATES[state], records, garbage, other, again, *texts)


def count_sides(ping):
    """Those that have samples."""
    return sum(count > 0 for count in struct.unpack_from("=124xI100xI", ping.body))


def nmea(body):
    return f"${body}*{reduce(int.__xor__, body.encode()):02X}\r\n".encode()


def dvl_report(when):
    beams = [{"id": i, "velocity": 0.1, "distance": 5.0, "beam_valid": True} for i in range(4)]
    report = {"time": 100, "vx": 1.0, "vy": 0.0, "vz": 0.0, "fom": 0.002, "altitude": 4.6, "transducers": beams}
    report |= {"velocity_valid": True, "status": 0, "format": "json_v3.1", "type": "velocity"}
    return json.dumps(report | {"time_of_validity": round(when * 1e6)}).encode() + b"\n"


class Device(threading.Thread):
    """A TCP server that calls talk(connection, how many came before it) for each client in turn."""

    def __init__(self, talk):
        super().__init__(daemon=True)
        self.talk = talk
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.location = f"tcp://127.0.0.1:{self.listener.getsockname()[1]}"
        self.start()

    def run(self):
        for count in range(1000):
            connection, _ = self.listener.accept()
            with connection, suppress(OSError):
                self.talk(connection, count)


def repeating(message, period=0.05):
    """A device's talk: what message() gives, over and over."""

    def talk(connection, _):
        while True:
            connection.sendall(message())
            time.sleep(period)

    return talk


def sending(data):
    """A device's talk: all of data, and then it hangs up."""

    def talk(connection, _):
        connection.sendall(data)
        connection.shutdown(socket.SHUT_WR)
        while connection.recv(4096):
            pass

    return talk


def free_port(kind=socket.SOCK_STREAM):
    with socket.socket(type=kind) as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def running(*arguments, status=0, **options):
    """Runs a command, and ends it with Ctrl-C unless it has ended. What it said is then in .errors."""
    command = [str(part) for part in (product.SUBSEA, *arguments)]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, env=product.ENVIRONMENT, text=True, **pipes, **options) as process:
        try:
            yield process
            process.send_signal(signal.SIGINT)
            process.errors = process.communicate(timeout=120)[1]
        finally:
            process.kill()
    assert process.returncode == status, f"exit status {process.returncode}\n{process.errors}"


@contextmanager
def rehearsal(recording, *options):
    """Serves a recording as devices. Gives the process, and the arguments of the command that it printed."""
    with running("replay", recording, "--as-devices", *options) as server:
        words = shlex.split(server.stdout.readline())
        assert words[:2] == ["subsea", "serve"]
        yield server, words[2:]


def ending_with_their_devices(arguments):
    return [word + "&reconnect=false&timeout=600" if word.startswith("tcp://") else word for word in arguments]
