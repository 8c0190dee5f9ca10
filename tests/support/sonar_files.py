"""Writers of the makers' own side-scan formats, made from their descriptions alone. They take the pings of xtf.py.

Each gives a list of frames, so that a test can damage one, and `write` puts them in a file.
"""

import json
import math
import struct

import devices
import numpy as np
from scanning import ping_frame
from xtf import PORT, STARBOARD, START

EPOCH = int(START.timestamp())
FOOT = 0.3048
HUMMINBIRD_SPACING = 26e-6 * 1500 / 2  # in salt water
NAMES = ["sl2", "sl3", "humminbird", "jsf", "svlog", "dvs"]


def octets(values):
    return np.clip(np.round(values), 0, 255).astype("u1").tobytes()


def milliseconds(ping):
    return round(ping.seconds * 1000)


def spacing(ping):
    return ping.range / max(len(echoes) for echoes in ping.echoes.values())


def lowrance_frame(version, offset, ping, channel, limits, samples, flags=0x03BE, date=EPOCH):
    radius = 6356752.3142
    east = round(radius * math.radians(ping.x))
    north = round(radius * math.log(math.tan(math.pi / 4 + math.radians(ping.y) / 2)))
    header = bytearray(144 if version == 2 else 168)
    for form, places, values in [
        ("I", (0, 0), [offset % 2**32]),
        ("H", (28, 8), [len(header) + len(samples)]),
        ("H", (32, 12), [channel]),
        ("H", (34, 44), [len(samples)]),
        ("Iff", (36, 16), [ping.number, limits[0] / FOOT, limits[1] / FOOT]),
        ("B", (53, 33), [3 if channel >= 2 else channel]),
        ("i", (60, 40), [date if offset == 8 else milliseconds(ping)]),
        ("f", (64, 48), [ping.altitude / FOOT]),
        ("ii", (108, 92), [east, north]),
        ("fH", (128, 112), [math.radians(ping.heading), flags]),
        ("i", (140, 124), [milliseconds(ping)]),
    ]:
        struct.pack_into("<" + form, header, places[version - 2], *values)
    return bytes(header) + samples


def lowrance(pings, version, downward=False, **options):
    """With `downward`, a primary beam comes before each ping. Its echoes are port's."""
    frames, offset = [struct.pack("<4H", version, 1, 3200, 0)], 8
    for ping in pings:
        port, starboard = ping.echoes.get(PORT, []), ping.echoes.get(STARBOARD, [])
        beams = [(0, (0, ping.range), port)] if downward else []
        if downward != "only":
            limits = -len(port) * spacing(ping), len(starboard) * spacing(ping)
            beams.append((5, limits, np.concatenate([port[::-1], starboard])))
        for channel, limits, echoes in beams:
            frames.append(lowrance_frame(version, offset, ping, channel, limits, octets(echoes), **options))
            offset += len(frames[-1])
    return frames


def humminbird_record(ping, beam, echoes, model):
    radius = 6378388
    geocentric = math.atan(math.tan(math.radians(ping.y)) / 1.0067642927)
    north = round(radius * math.log(math.tan(math.pi / 4 + geocentric / 2)))
    fields = [(0x80, ping.number), (0x81, milliseconds(ping)), (0x82, round(radius * math.radians(ping.x)))]
    fields += [(0x83, north), (0x84, 1 << 16 | round(ping.heading * 10)), (0x85, 1 << 16 | 15)]
    fields += [(0x86, 0)] * (model != "900") + [(0x87, round(ping.altitude * 10))]
    fields += [(tag, 0xA1B2C3D4) for tag in range(0x88, 0x90) if model == "solix"]
    fields += [(0x50, beam), (0x51, 10), (0x92, 455 if model == "solix" else 455000), (0x53, 8), (0x54, 1)]
    fields += [(0x95, 26), (0x56, 0x21), (0x57, 0xA0)]
    fields += [(tag, 0xA1B2C3D4) for tag in range(0x98, 0xA0) if model == "solix"] + [(0xA0, len(echoes))]
    header = b"".join(struct.pack(">BI" if tag >= 0x80 else "BB", tag, value % 2**32) for tag, value in fields)
    return b"\xc0\xde\xab\x21" + header + b"\x21" + octets(echoes)


def humminbird(pings, side=STARBOARD, model="helix", beam=None):
    beam = side + 1 if beam is None else beam
    return [humminbird_record(ping, beam, ping.echoes[side], model) for ping in pings if side in ping.echoes]


def humminbird_summary(model, date):
    """For salt water."""
    if model == "onix":
        chirps = "".join(f"<Chirp{n}StartFrequency=0><Chirp{n}EndFrequency=0>" for n in (1, 2, 3))
        return b"\xc1\1".ljust(48, b"\0") + f"<Version=SonarRecordThumbVersion><NumberOfPings=1>{chirps}".encode()
    if model == "solix":
        return struct.pack("<BBxB16xI", 0xC3, 2, 1, date).ljust(96, b"\0")
    return struct.pack(">BBxB16xI", 0xC1, 1, 1, date).ljust(64, b"\0")


def write_humminbird(path, pings, model="helix", date=EPOCH, change=lambda frames: frames):
    """Without IDX files. The SON files take the case of the DAT's extension, and `change` gets both sides."""
    case = str.upper if path.suffix.isupper() else str.lower
    path.with_suffix("").mkdir(parents=True)
    path.write_bytes(humminbird_summary(model, date))
    for beam, side in (1, PORT), (2, PORT), (3, STARBOARD):
        if records := humminbird(pings, side, model, beam):
            (path.with_suffix("") / case(f"B00{beam}.SON")).write_bytes(b"".join(change([b"", *records])))
    return path


def jsf_message(kind, body, subsystem=0, channel=0):
    return struct.pack("<HBBHBBBBHi", 0x1601, 13, 0, kind, 2, subsystem, channel, 0, 0, len(body)) + body


def jsf_sensor(kind, form, *values):
    return jsf_message(kind, struct.pack("<ii4x" + form, EPOCH, 0, *values), 101)


def jsf_sonar(ping, side, subsystem=20, khz=400, data_format=0, flags=0x4049, fields=()):
    """`fields` are further (offset, form, value)."""
    echoes = ping.echoes[side] * 64
    if data_format in (1, 9):
        echoes = (echoes * np.exp(1j * np.arange(len(echoes)))).view("f8")
    time, sweep = EPOCH * 1000 + milliseconds(ping), (khz * 100 - 2000, khz * 100 + 2000)
    header = bytearray(240)
    for offset, form, *values in [
        (0, "i4xI", time // 1000, ping.number),
        (16, "H", sweep[0] >> 16 | sweep[1] >> 16 << 4),
        (30, "H2xh", flags, data_format),
        (80, "iih", round(ping.x * 600000), round(ping.y * 600000), 2),
        (114, "HI", len(ping.echoes[side]), round(2e9 * spacing(ping) / ping.sound_speed)),
        (126, "HHH", sweep[0] & 0xFFFF, sweep[1] & 0xFFFF, 2),
        (144, "if", round(ping.altitude * 1000), ping.sound_speed),
        (168, "h2xH", 6, round(ping.heading * 100)),
        (200, "I", time % 86400000),
        *fields,
    ]:
        struct.pack_into("<" + form, header, offset, *values)
    return jsf_message(80, bytes(header) + np.round(echoes).astype("<i2").tobytes(), subsystem, side - 1)


def jsf(pings, **options):
    frames = (b"".join(jsf_sonar(ping, side, **options) for side in ping.echoes) for ping in pings)
    return [jsf_message(182, bytes(24)), *frames]


def nmea(text):
    """Without its line end."""
    return devices.nmea(text).rstrip()


def nmea_sentences(ping):
    def angle(value, digits, letters):
        return f"{int(abs(value)):0{digits}}{abs(value) % 1 * 60:09.6f},{letters[int(value < 0)]}"

    place = f"{angle(ping.y, 2, 'NS')},{angle(ping.x, 3, 'EW')}"
    time = f"10{int(ping.seconds // 60):02}{ping.seconds % 60:05.2f}"
    return [nmea(f"GPGGA,{time},{place},1,09,0.9,1.0,M,,M,,"), nmea(f"HEHDT,{ping.heading:.2f},T")]


def mavlink_message(**fields):
    header = {"system_id": 1, "component_id": 1, "sequence": 0}
    return ping_frame(150, json.dumps({"header": header, "message": fields}).encode())


def svlog_profile(ping, side):
    """The two sides are two devices, each with its own clock."""
    levels = np.clip(20 * np.log10(ping.echoes[side]) / 60, 0, 1) * 65535
    length = round(len(levels) * spacing(ping) * 1000)
    header = struct.pack("<5I", ping.number, 0, length, milliseconds(ping) + 70000 * side, 450000)
    header += struct.pack("<3HBx6f", 0, len(levels), 15000, 0, 1e-4, 1, 60, 0, 270 if side == PORT else 90, 0)
    return ping_frame(2198, header + np.round(levels).astype("<u2").tobytes())


def svlog(pings, navigation="mavlink"):
    frames = [ping_frame(10, json.dumps({"session_uptime": 3.5, "timestamp": START.isoformat()}).encode())]
    for ping in pings:
        if navigation == "nmea":
            messages = [ping_frame(109, sentence) for sentence in nmea_sentences(ping)]
        else:
            place = {"lat": round(ping.y * 1e7), "lon": round(ping.x * 1e7)}
            messages = [
                mavlink_message(type="ATTITUDE", rollspeed=1, roll=0, pitch=0, yaw=math.radians(ping.heading)),
                mavlink_message(type="GLOBAL_POSITION_INT", time_boot_ms=9, **place, hdg=65535),
            ]
        frames.append(b"".join(messages + [svlog_profile(ping, side) for side in ping.echoes]))
    return frames


def dvs(pings):
    first, count = pings[0], max(len(echoes) for echoes in pings[0].echoes.values())
    rate = 1 / (pings[1].seconds - first.seconds)
    frames = [
        struct.pack("<Iffi??2x", 1, spacing(first), rate, count, PORT in first.echoes, STARBOARD in first.echoes)
    ]
    for ping in pings:
        place = struct.pack("<ddff", math.radians(ping.y), math.radians(ping.x), 1.5, math.radians(ping.heading))
        frames.append(place + b"".join(octets(np.log(echoes) / np.log(1.025)) for echoes in ping.echoes.values()))
    return frames


def frames_of(name, pings, **options):
    """The file's header, and then what it holds for each ping."""
    if name in ("sl2", "sl3"):
        return lowrance(pings, int(name[2]), **options)
    return {"jsf": jsf, "svlog": svlog, "dvs": dvs}[name](pings, **options)


def write(name, folder, pings, stem="survey", change=lambda frames: frames, **options):
    """Writes one of NAMES with an extension in upper case, and returns the path."""
    if name == "humminbird":
        return write_humminbird(folder / f"{stem}.DAT", pings, change=change, **options)
    path = folder / f"{stem}.{name.upper()}"
    path.write_bytes(b"".join(change(frames_of(name, pings, **options))))
    return path
