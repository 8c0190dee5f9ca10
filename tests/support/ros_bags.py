"""Writers of ROS 1 and ROS 2 bags, made from the formats' descriptions, and a small mission to put in them."""

import bz2
import sqlite3
import struct
import subprocess
from contextlib import closing
from dataclasses import dataclass

import numpy as np
from scipy.spatial.transform import Rotation

EPOCH = 1718532000
FLIP = np.array([1, -1, -1])  # between forward-right-down and forward-left-up
ENU_FROM_NED = np.array([[0, 1, 0], [1, 0, 0], [0, 0, -1]])


@dataclass
class Message:
    topic: str
    type: str
    seconds: float
    fields: list  # each a string, or a struct code followed by its values
    frame: str | None = "base_link"  # None for a type without a header

    def nanoseconds(self):
        return EPOCH * 10**9 + round(self.seconds * 1e9)

    def recorded(self):
        """A message arrives a little after its stamp."""
        return self.nanoseconds() + 7_000_000

    def encode(self, order=None):
        """As in ROS 1, or as CDR in the byte order that is given."""
        header = [("I", *([] if order else [0]), *divmod(self.nanoseconds(), 10**9)), self.frame]
        data = b""
        for field in (header if self.frame is not None else []) + self.fields:
            text = field.encode() + (b"\0" if order else b"") if isinstance(field, str) else b""
            code, *values = ("I", len(text)) if isinstance(field, str) else field
            data += bytes(-len(data) % struct.calcsize(code) if order else 0)
            data += struct.pack(f"{order or '<'}{len(values)}{code}", *values) + text
        return bytes([0, order == "<", 0, 0]) + data if order else data


def twist(topic, seconds, velocity, kind="TwistWithCovarianceStamped", frame="base_link"):
    fields = [("d", *velocity, *[0] * (39 if "Covariance" in kind else 3))]
    return Message(topic, "geometry_msgs/" + kind, seconds, fields, frame if "Stamped" in kind else None)


class Mission:
    """Twenty seconds of a rolling, diving turn. The values are in our frames, and need not agree exactly."""

    fix_step = 10

    def __init__(self, count=200):
        self.times = t = np.arange(count) / 10
        self.angles = np.column_stack([0.2 * np.sin(t / 3), -0.1 + 0 * t, 0.5 + t / 20])
        self.turned = Rotation.from_euler("xyz", self.angles)
        self.rate = (self.turned[:-1].inv() * self.turned[1:]).as_rotvec()[[*range(count - 1), -1]] * 10
        self.velocity = np.tile([1, 0.2, 0.05], (count, 1))
        self.force = self.turned.inv().apply([0, 0, -9.82]) + np.cross(self.rate, self.velocity)
        self.offset = np.cumsum(self.turned.apply(self.velocity), axis=0) / 10 + [0, 0, 5]
        self.depth = self.offset[:, 2]
        self.pascals = 101325 + self.depth * 1025 * 9.819
        self.place = [60, 5] + self.offset[:, :2] / [111412.3, 55800.0]

    def write_csv(self, folder):
        step = slice(None, None, self.fix_step)
        tables = {
            "imu": ("ax,ay,az,gx,gy,gz", [self.times, self.force, self.rate]),
            "attitude": ("roll_rad,pitch_rad,heading_rad", [self.times, self.angles]),
            "dvl": ("vx,vy,vz", [self.times, self.velocity]),
            "depth": ("pressure_abs [Pa]", [self.times, self.pascals]),
            "usbl": ("latitude,longitude,sigma", [self.times[step], self.place[step], 2 + 0 * self.times[step]]),
        }
        for name, (header, (times, *values)) in tables.items():
            rows = np.column_stack([EPOCH + times, *values])
            formats = ["%.3f"] + ["%.12f"] * (rows.shape[1] - 1)
            np.savetxt(folder / f"{name}.csv", rows, formats, ",", header="time," + header, comments="")
        return [folder / f"{name}.csv" for name in tables]

    def quaternion(self, i):
        return Rotation.from_matrix(ENU_FROM_NED @ self.turned[i].as_matrix() * FLIP).as_quat()

    def imu(self, i):
        values = [*self.quaternion(i), *[0] * 9, *self.rate[i] * FLIP, *[0] * 9, *self.force[i] * FLIP, *[0] * 9]
        return Message("/imu/data", "sensor_msgs/Imu", self.times[i], [("d", *values)], "imu")

    def odometry(self, i):
        values = [
            *ENU_FROM_NED @ self.offset[i],
            *self.quaternion(i),
            *[0] * 36,
            *self.velocity[i] * FLIP,
            *[0] * 39,
        ]
        return Message("/odom", "nav_msgs/Odometry", self.times[i], ["base_link", ("d", *values)], "odom")

    def messages(self):
        for i, seconds in enumerate(self.times):
            yield self.imu(i)
            yield twist("/cmd_vel", seconds, [9, 0, 0], "Twist")
            yield twist("/dvl/twist", seconds, self.velocity[i] * FLIP)
            yield Message("/pressure", "sensor_msgs/FluidPressure", seconds, [("d", self.pascals[i], 0)], "gauge1")
            if i % self.fix_step == 0:
                fields = [("b", 0), ("H", 1), ("d", *self.place[i], 0, 4, 0, 0, 0, 4, 0, 0, 0, 9), ("B", 2)]
                yield Message("/usbl/fix", "sensor_msgs/NavSatFix", seconds, fields, "")
                yield Message("/log", "std_msgs/String", seconds, ["hello"], None)


def sized(data):
    return struct.pack("<I", len(data)) + data


def compress(data, method):
    if method in ("none", ""):
        return data
    if method == "bz2":
        return bz2.compress(data)
    return subprocess.run([method, "-c"], input=data, capture_output=True, check=True).stdout


def zstd_frame(data):
    """A frame of one raw block, by RFC 8878, since a program for each message would be slow."""
    return (
        b"\x28\xb5\x2f\xfd\xa0" + struct.pack("<I", len(data)) + (len(data) << 3 | 1).to_bytes(3, "little") + data
    )


def number_topics(messages):
    return {topic: i + 1 for i, topic in enumerate(dict.fromkeys((each.topic, each.type) for each in messages))}


def in_chunks(messages, size=200):
    return [messages[start : start + size] for start in range(0, len(messages), size)]


def ros1_fields(**fields):
    return b"".join(sized(name.encode() + b"=" + value) for name, value in fields.items())


def ros1_record(op, data, **fields):
    return sized(ros1_fields(**fields, op=bytes([op]))) + sized(data)


def ros1_chunk(data, method, size):
    return ros1_record(5, data, compression=method.encode(), size=struct.pack("<I", size))


def write_ros1(path, messages, method="none"):
    """Without the index, as a bag is while it is being recorded."""
    numbers, known = number_topics(messages), set()
    data = b"#ROSBAG V2.0\n" + ros1_record(
        3, b" " * 20, index_pos=bytes(8), conn_count=bytes(4), chunk_count=bytes(4)
    )
    for chunk in in_chunks(messages):
        records = b""
        for each in chunk:
            conn = struct.pack("<I", numbers[each.topic, each.type])
            if conn not in known:
                records += ros1_record(
                    7, ros1_fields(type=each.type.encode()), conn=conn, topic=each.topic.encode()
                )
                known.add(conn)
            records += ros1_record(
                2, each.encode(), conn=conn, time=struct.pack("<II", *divmod(each.recorded(), 10**9))
            )
        data += ros1_chunk(compress(records, method), method, len(records))
    path.write_bytes(data)
    return path


def mcap_entry(opcode, *parts):
    return struct.pack("<BQ", opcode, sum(map(len, parts))) + b"".join(parts)


def write_mcap(path, messages, method="zstd", order="<"):
    magic, numbers = b"\x89MCAP0\r\n", number_topics(messages)
    data = magic + mcap_entry(1, sized(b"ros2"), sized(b"test"))
    for (topic, kind), number in numbers.items():
        name = kind.replace("/", "/msg/").encode()
        data += mcap_entry(3, struct.pack("<H", number), sized(name), sized(b"ros2msg"), sized(b""))
        data += mcap_entry(4, struct.pack("<HH", number, number), sized(topic.encode()), sized(b"cdr"), sized(b""))
    for chunk in in_chunks(messages):
        heads = [struct.pack("<HIQQ", numbers[each.topic, each.type], 0, each.recorded(), 0) for each in chunk]
        records = b"".join(mcap_entry(5, head, each.encode(order)) for head, each in zip(heads, chunk, strict=True))
        packed = compress(records, method)
        sizes = struct.pack("<QQQI", 0, 0, len(records), 0), sized(method.encode()), struct.pack("<Q", len(packed))
        data += mcap_entry(6, *sizes, packed)
    path.write_bytes(data + mcap_entry(15, bytes(4)) + mcap_entry(2, bytes(20)) + magic)
    return path


def write_sqlite(path, messages, page_size=4096, pack=bytes):
    numbers = number_topics(messages)
    with closing(sqlite3.connect(path)) as database, database:
        database.executescript(f"""
            PRAGMA page_size = {page_size};
            CREATE TABLE topics(id INTEGER PRIMARY KEY, name TEXT, type TEXT, serialization_format TEXT);
            CREATE TABLE messages(id INTEGER PRIMARY KEY, topic_id INTEGER, timestamp INTEGER, data BLOB);
            CREATE INDEX timestamp_idx ON messages (timestamp ASC);""")
        topics = [(number, topic, kind.replace("/", "/msg/")) for (topic, kind), number in numbers.items()]
        database.executemany("INSERT INTO topics VALUES (?, ?, ?, 'cdr')", topics)
        rows = [(numbers[each.topic, each.type], each.recorded(), pack(each.encode("<"))) for each in messages]
        database.executemany("INSERT INTO messages VALUES (NULL, ?, ?, ?)", rows)
    return path
