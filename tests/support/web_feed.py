"""A web-sink that is fed records which the caller makes, each at a moment of the caller's choosing.

The layouts are those of nav/include/subsea/records. Each is followed by zeros, so that
fields which are added at its end have their defaults.
"""

import math
import socket
import struct
from array import array

from devices import STATES
from viewer import Served

START = 1_750_000_000
ROOM = 640  # bytes for a layout

# On the middle meridian of UTM zone 32, where the grid runs true. The northing is from GDAL.
LATITUDE, LONGITUDE, EASTING, NORTHING, EPSG = 60.0, 9.0, 500_000.0, 6_651_411.190, 32632
METRES_A_DEGREE = 111_412.29, 55_800.00
UNKNOWN = math.nan


def place(north, east):
    return LATITUDE + north / METRES_A_DEGREE[0], LONGITUDE + east / METRES_A_DEGREE[1]


def offset(message):
    """Metres north and east."""
    north, east = message["latitude"] - LATITUDE, message["longitude"] - LONGITUDE
    return north * METRES_A_DEGREE[0], east * METRES_A_DEGREE[1]


def nanoseconds(time):
    return START * 10**9 + round(time * 1e9)


def record(kind, time, fields, data=b""):
    data += bytes(-len(data) % 8)
    return (struct.pack("IHxxq", ROOM + len(data), kind, nanoseconds(time)) + fields).ljust(ROOM, b"\0") + data


def pose(north, east, heading_deg=0):
    angles = map(math.radians, place(north, east))
    return struct.pack("10d8x", *angles, 20, 0, 0, math.radians(heading_deg), *[UNKNOWN] * 4)


def ping(time, range_m, echoes, north=UNKNOWN, east=UNKNOWN, altitude=UNKNOWN):
    """The echoes are a list for port and one for starboard, from near to far."""
    count = len(echoes[0])
    fields = pose(north, east) + struct.pack("8x3d", altitude, 450e3, 1500)
    for side in 0, 1:
        fields += struct.pack("II12d", ROOM + side * 4 * count, count, 0, range_m / count, *[0] * 10)
    return record(48, time, fields, array("f", echoes[0]).tobytes() + array("f", echoes[1]).tobytes())


def track_point(time, north, east):
    return record(32, time, struct.pack("q", nanoseconds(time)) + pose(north, east) + struct.pack("3d", 1, 0, 0))


def revision(points):
    """Each point is a time, its old north and east, and its new north, east and heading."""
    rows = [
        struct.pack("q", nanoseconds(time)) + pose(*new) + struct.pack("3d", *map(math.radians, place(*old)), 0)
        for time, old, new in points
    ]
    return record(34, points[-1][0], struct.pack("4I", ROOM, len(rows), len(rows[0]), 0), b"".join(rows))


def patch(time, north, east, echo, cells=40, cell_size=0.1):
    """An even square around a place."""
    column, row = (round(metres / cell_size - cells / 2) for metres in (EASTING + east, -NORTHING - north))
    fields = struct.pack(
        "2d2I2q3I4xq", cell_size, cell_size, EPSG, 0, column, row, cells, cells, ROOM, nanoseconds(time)
    )
    return record(49, time, fields, array("f", [echo] * cells**2 + [1] * cells**2).tobytes())


def landmark(number, north=0, east=0, flags=0):
    return record(
        50, 0, struct.pack("qII2d", nanoseconds(0), number, flags, *map(math.radians, place(north, east)))
    )


def health(time, location, about, state, detail="", rate=0):
    state = STATES.index(state)
    about = {"imu": 16, "dvl": 17, "depth": 18, "sonar": 48}[about]
    return record(
        80,
        time,
        struct.pack("II40x3d128s32s160s", state, about, rate, 0, 0, location.encode(), b"", detail.encode()),
    )


class Fed(Served):
    """Records go in by sockets that keep each send whole: `pings` to that pad, and `results` to another."""

    def __init__(self, folder, *flags, **options):
        (self.pings, self.results), theirs = zip(
            *(socket.socketpair(type=socket.SOCK_SEQPACKET) for _ in range(2)), strict=True
        )
        descriptors = [end.fileno() for end in theirs]
        description = folder / "fed.pipeline"
        description.write_text(
            "# Records from two sockets.\ninclude viewer\n"
            f"fdsrc fd={descriptors[0]} blocksize=200000 ! viewer.pings\n"
            f"fdsrc fd={descriptors[1]} blocksize=200000 ! viewer.\n"
        )
        self.marks = folder / "marks.geojson"

        super().__init__("run", description, "--port", 0, *flags, pass_fds=descriptors, cwd=folder, **options)
        for end in theirs:
            end.close()

    def __exit__(self, *failure):
        super().__exit__(*failure)
        self.end()

    def end(self):
        self.pings.close()
        self.results.close()
