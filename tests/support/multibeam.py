"""Writes multibeam files of a known seabed, from the formats' descriptions, and reads what `subsea bathy` gives."""

import datetime
import struct
from dataclasses import dataclass

import numpy as np

START = 1718704800
LATITUDE, LONGITUDE = 60.0, 9.0  # on the middle of a UTM zone, where grid north is true north
METRES_A_DEGREE = (111412.29, 55800.0)  # north and east
ORIGIN = (500000.0, 6651411.19)  # the same place in UTM 32N
UTM_SCALE = 0.9996
HEAD = (1.5, -0.5, 2.0)
ANTENNA = (-4.0, 1.0, -6.0)


def slope(north, east):
    return 20 + 0.1 * north - 0.2 * east


def rotation(roll, pitch, heading):
    (cr, cp, ch), (sr, sp, sh) = (f(np.radians([roll, pitch, heading])) for f in (np.cos, np.sin))
    about_z = np.array([[ch, -sh, 0], [sh, ch, 0], [0, 0, 1]])
    return (
        about_z
        @ np.array([[cp, 0, sp], [0, 1, 0], [-sp, 0, cp]])
        @ np.array([[1, 0, 0], [0, cr, -sr], [0, sr, cr]])
    )


def degrees_of(point):
    return LATITUDE + point[0] / METRES_A_DEGREE[0], LONGITUDE + point[1] / METRES_A_DEGREE[1]


@dataclass
class Ping:
    number: int
    time: float
    attitude: tuple  # roll, pitch and heading in degrees
    reference: np.ndarray  # north, east and down
    points: np.ndarray  # on the seabed, likewise

    def place(self, lever):
        return self.reference + rotation(*self.attitude) @ lever

    def level(self, lever):
        """Forward and right of a place on the vessel, and the depth."""
        return (self.points - self.place(lever) * [1, 1, 0]) @ rotation(0, 0, self.attitude[2])

    def in_body(self):
        return (self.points - self.place(HEAD)) @ rotation(*self.attitude)


def survey(seabed=slope, count=12, beams=24, heading=30.0):
    """A boat that rolls, pitches and heaves along one line, at 2 m/s."""
    pings = []
    for number in range(count):
        attitude = (round(5 * np.sin(number), 2), round(2 * np.cos(number), 2), heading)
        reference = rotation(0, 0, heading) @ [0.5 * number, 0, 0.2 * np.sin(2 * number)]
        ping = Ping(number, START + number / 4, attitude, reference, None)
        across = np.outer(np.linspace(-12, 12, beams), rotation(0, 0, heading)[:, 1])
        ping.points = ping.place(HEAD) + across
        ping.points[:, 2] = seabed(ping.points[:, 0], ping.points[:, 1])
        pings.append(ping)
    return pings


def all_datagram(kind, time, body, order="<", counter=0, serial=100, model=2040):
    moment = datetime.datetime.fromtimestamp(time, datetime.timezone.utc)
    fields = (kind, model, int(moment.strftime("%Y%m%d")), round(time % 86400 * 1000), counter, serial)
    summed = struct.pack(order + "cHIIHH", *fields) + body + b"\0" * (len(body) % 2 == 0)
    return (
        struct.pack(order + "IB", len(summed) + 4, 2) + summed + struct.pack(order + "BH", 3, sum(summed) & 0xFFFF)
    )


def xyz_body(ping, beams, order):
    depth = ping.place(HEAD)[2]
    rows = ping.level(ANTENNA)[beams]
    body = struct.pack(order + "HHfHHf4x", round(ping.attitude[2] * 100), 15000, depth, len(rows), len(rows), 30000)
    return body + b"".join(struct.pack(order + "fffHBbBbh", z - depth, y, x, 8, 0, 0, 0, 0, 0) for x, y, z in rows)


def depth_body(ping, order):
    depth = round(ping.place(HEAD)[2] * 100)
    rows = np.round(ping.level(ANTENNA) * 100).astype(int)
    body = struct.pack(
        order + "HHHBBBBH", round(ping.attitude[2] * 100), 15000, depth % 65536, 127, len(rows), 1, 1, 14000
    )
    for number, (x, y, z) in enumerate(rows):
        body += struct.pack(order + "hhh7xBbB", z - depth, y, x, 2, 0, number + 1)
    return body + struct.pack("b", depth // 65536)


def water_column_bodies(ping, order, gain_db=0):
    """Speckled noise, and an echo from the seabed, at 5 cm a sample. The beams come in two datagrams."""
    random = np.random.default_rng(ping.number)
    rows = ping.level(HEAD) - [0, 0, ping.place(HEAD)[2]]
    for part, half in enumerate(np.array_split(rows, 2)):
        body = struct.pack(order + "6HIhBbB3x", 2, part + 1, 1, len(rows), len(half), 15000, 1500000, 0, 30, 0, 0)
        body += struct.pack(order + "hHBx", 0, 30000, 0)
        for _, y, z in half:
            echo = np.exp(-0.5 * ((np.arange(300, 560) * 0.05 - np.hypot(y, z)) / 0.1) ** 2)
            levels = np.round(40 * np.log10(echo + random.rayleigh(0.02, echo.size)) + 2 * gain_db)
            body += struct.pack(
                order + "hHHHBB", round(-100 * np.degrees(np.arctan2(y, z))), 300, echo.size, 0, 0, 0
            )
            body += np.clip(levels, -128, 127).astype(np.int8).tobytes()
        yield body


def all_datagrams(pings, order="<", kind="xyz"):
    """As in real files, the positions and attitudes come after the pings that they describe."""
    places = {
        f"{device}{axis}": value
        for device, place in [("S1", HEAD), ("P1", ANTENNA)]
        for axis, value in zip("XYZ", place, strict=True)
    }
    text = ",".join(f"{key}={value}" for key, value in {"WLZ": 0, "STC": 3, "APS": 0, **places}.items())
    datagrams, late = [all_datagram(b"I", START, b"\0\0" + text.encode(), order)], []

    for ping in pings:
        half = len(ping.points) // 2
        sonar = {
            "xyz": lambda p: [(b"X", xyz_body(p, slice(None), order), 100)],
            "dual": lambda p, h=half: [
                (b"X", xyz_body(p, slice(h), order), 100),
                (b"X", xyz_body(p, slice(h, None), order), 101),
            ],
            "depth": lambda p: [(b"D", depth_body(p, order), 100)],
            "water-column": lambda p: [(b"k", body, 100) for body in water_column_bodies(p, order)],
        }[kind](ping)
        datagrams += [
            all_datagram(type, ping.time, body, order, ping.number, serial) for type, body, serial in sonar
        ]

        latitude, longitude = degrees_of(ping.place(ANTENNA))
        fix = struct.pack(
            order + "iiHHHHBB", round(latitude * 2e7), round(longitude * 1e7), 10, 200, 3000, 3000, 0x81, 5
        )
        roll, pitch, heading = (round(100 * angle) for angle in ping.attitude)
        motion = struct.pack(order + "HHHhhhHB", 1, 0, 0, roll, pitch, round(-100 * ping.reference[2]), heading, 1)
        late += [all_datagram(b"P", ping.time, fix + b"GPGGA", order), all_datagram(b"A", ping.time, motion, order)]
        if ping.number % 4 == 3 or ping is pings[-1]:
            datagrams, late = datagrams + late, []
    return datagrams


def kmall_datagram(kind, time, body):
    size = len(body) + 24
    return (
        struct.pack("<I4sBBHII", size, kind, 3, 0, 2040, int(time), round(time % 1 * 1e9))
        + body
        + struct.pack("<I", size)
    )


def kmall_datagrams(pings, parts=1, repeats_common=False):
    text = "TRAI_HD1:N=1;X={};Y={};Z={};R=0,POSI_1:X=9".format(*HEAD)
    datagrams = [kmall_datagram(b"#IIP", START, bytes(6) + text.encode())]
    for ping in pings:
        common = struct.pack("<HH8B", 12, ping.number, 1, 0, 1, 0, 0, 0, 1, 0)
        water_line, head_depth = -ping.reference[2], ping.place(HEAD)[2]
        body = struct.pack(
            "<H90xHH4f12xdd12x",
            152,
            1,
            48,
            ping.attitude[2],
            1500,
            head_depth,
            water_line,
            *degrees_of(ping.reference),
        )
        body += bytes(48) + struct.pack("<4H24x", 32, len(ping.points), len(ping.points), 120)
        body += b"".join(
            struct.pack("<3xBB91x3f12x", 0, 1, z + water_line, y, x) for x, y, z in ping.level((0, 0, 0))
        )

        size = len(body) // parts + 1
        for part in range(parts):
            start = struct.pack("<HH", parts, part + 1) + (common if part == 0 or repeats_common else b"")
            datagrams.append(kmall_datagram(b"#MRZ", ping.time, start + body[part * size : (part + 1) * size]))

        datagrams.append(kmall_attitude(ping.time, ping.attitude, ping.reference[2]))
    return datagrams


def kmall_attitude(time, attitude, heave=0, sensor_status=0x01, status=0):
    sample = struct.pack("<8xIII20x4f76x", int(time), round(time % 1 * 1e9), status, *attitude, heave)
    return kmall_datagram(
        b"#SKM", time, struct.pack("<HBBHHHH", 12, 0, sensor_status, 1, 1, len(sample), 0) + sample
    )


def gsf_record(kind, body, has_checksum=False):
    body += bytes(-len(body) % 4)
    return (
        struct.pack(">III", len(body), kind | 1 << 31, sum(body))
        if has_checksum
        else struct.pack(">II", len(body), kind)
    ) + body


def gsf_records(pings, version="03.07", width=2, has_checksum=False):
    records = [gsf_record(1, f"GSF-v{version}\0".encode())]
    for ping in pings:
        latitude, longitude = (round(angle * 1e7) for angle in degrees_of(ping.reference))
        roll, pitch, heading = (round(100 * angle) for angle in ping.attitude)
        fields = (
            int(ping.time),
            round(ping.time % 1 * 1e9),
            longitude,
            latitude,
            len(ping.points),
            heading,
            pitch,
            roll,
        )
        body = struct.pack(">IIiiH12xHhh6x", *fields) + bytes(14 if version >= "03" else 0)

        scales = struct.pack(">I", 3) + b"".join(struct.pack(">B3xIi", id, 200, -5 * (id == 1)) for id in (1, 2, 3))
        along, across, depth = (ping.level((0, 0, 0)) - [0, 0, 5]).T
        arrays = {
            id: np.round(200 * values).astype(f">i{width}").tobytes()
            for id, values in [(1, depth), (2, across), (3, along)]
        }
        for id, part in {100: scales, **arrays, 16: bytes(len(depth))}.items():
            body += struct.pack(">I", id << 24 | len(part)) + part
        records.append(gsf_record(2, body, has_checksum))
    return records


def table_lines(pings, form="offsets"):
    pose = "latitude,longitude,depth,roll_deg,pitch_deg,heading_deg"
    lines = [{"offsets": f"time,{pose},forward,right,down", "placed": "time,beam,latitude,longitude,depth"}[form]]
    for ping in pings:
        head = ping.place(HEAD)
        for beam, (point, offset) in enumerate(zip(ping.points, ping.in_body(), strict=True)):
            cells = (
                [*degrees_of(head), head[2], *ping.attitude, *offset]
                if form == "offsets"
                else [beam, *degrees_of(point), point[2]]
            )
            lines.append(",".join([f"{ping.time:.2f}", *(str(round(cell, 8)) for cell in cells)]))
    return [f"{line}\n".encode() for line in lines]


def read_points(folder):
    """North and east of the origin, and the depth."""
    east, north, depth = np.loadtxt(folder / "soundings.xyz", ndmin=2).T
    return np.c_[(north - ORIGIN[1]) / UTM_SCALE, (east - ORIGIN[0]) / UTM_SCALE, depth]
