"""Writes the messages and files of scanning sonars from their descriptions, and reads beams and maps back."""

import math
import struct
from collections import namedtuple

from devices import read_records

SCAN_BEAM = 56
START = 1718532000

Beam = namedtuple("Beam", "time bearing_deg range samples echoes")


def ping_frame(identity, payload):
    frame = b"BR" + struct.pack("<HHBB", len(payload), identity, 2, 0) + payload
    return frame + struct.pack("<H", sum(frame) & 0xFFFF)


def ping360(gradians, samples, period=400, automatic=False):
    """One reply. At 1,500 m/s, a period of 400 gives samples of 7.5 mm."""
    settings = struct.pack("<BBHHHH", 1, 1, gradians, 20, period, 750)
    sweep = struct.pack("<HHBB", 0, 399, 1, 0) if automatic else b""
    return ping_frame(
        2300 + automatic, settings + sweep + struct.pack("<HH", len(samples), len(samples)) + bytes(samples)
    )


def ping_viewer(pieces):
    """A log of pairs of a time stamp and bytes."""

    def sized(data):
        data = data.encode("utf-16-be") if isinstance(data, str) else data
        return struct.pack(">I", len(data)) + data

    build = b"".join(sized(text) for text in ["abc1234", "2024-01-01", "v2.4.1", "Debian", "12"])
    header = sized("PingViewer sensor log file") + struct.pack(">I", 1) + build + struct.pack(">II", 1, 2)
    return header + b"".join(sized(stamp) + sized(data) for stamp, data in pieces)


def seanet(kind, payload, sequence=0x80):
    body = struct.pack("<HBBBBBB", len(payload) + 8, 2, 255, (len(payload) + 3) & 0xFF, kind, sequence, 2) + payload
    return b"@%04X" % len(body) + body + b"\n"


def head_data(angle, bins, interval=100, control=1):
    """The payload of mtHeadData. At 1,500 m/s, an interval of 100 gives bins of 48 mm."""
    state = struct.pack("<HBBBHHIBHBBH", 31 + len(bins), 0x11, 0x10, 0, control, 100, 0, 84, 0, 81, 8, 0)
    return state + struct.pack("<HHHBHH", interval, 0, 6399, 32, angle, len(bins)) + bytes(bins)


def table(rows, bearing="bearing_deg"):
    """CSV of rows of a bearing, a range and samples, 25 a second."""
    names = ["time", bearing, "range_m", *(f"s{i}" for i in range(max(len(row[2]) for row in rows)))]
    lines = [[f"{START + i / 25:.2f}", angle, reach, *samples] for i, (angle, reach, samples) in enumerate(rows)]
    return "".join(",".join(map(str, line)) + "\n" for line in [names, *lines])


def echo(share, count=200):
    """Ringing, quiet water, and a wall at this share of the range, if there is one."""
    wall = range(round(share * count) - 2, round(share * count) + 2) if share else ()
    return [255 if i < 4 else 200 if i in wall else 8 + i * 7 % 5 for i in range(count)]


def read_beams(path):
    """The beams among the records that filesink wrote."""
    beams = []
    for record in (record for record in read_records(path) if record.kind == SCAN_BEAM):
        bearing, _, _, spacing, offset, count, _, *echoes = struct.unpack_from("=4d2I5d", record.body, 144)
        samples = [value * 256 for value in struct.unpack_from(f"={count}f", record.body, offset - 16)]
        found = [value for value in echoes if not math.isnan(value)]
        beams.append(
            Beam(record.time / 1e9, round(math.degrees(bearing), 6), round(spacing * count, 6), samples, found)
        )
    return beams


def read_cloud(path):
    """East, north, up and certainty of each point of a PLY."""
    header, data = path.read_bytes().split(b"end_header\n", 1)
    points = list(struct.iter_unpack("<dddf", data))
    assert b"element vertex %d\n" % len(points) in header
    return points
