"""A writer of LSTS's IMC logs, made from IMC.xml alone."""

import struct

import numpy as np
from xtf import PORT, STARBOARD, START

EPOCH = START.timestamp()
VEHICLE, STRANGER = 30, 26
ESTIMATED_STATE, SONAR_DATA, BEAM_CONFIG = 350, 276, 283


def crc_of_byte(crc):
    for _ in range(8):
        crc = crc >> 1 ^ (0xA001 if crc & 1 else 0)
    return crc


CRC_TABLE = [crc_of_byte(byte) for byte in range(256)]


def packet(kind, seconds, payload, order="<", system=VEHICLE, entity=1):
    data = struct.pack(
        order + "HHHdHBHB", 0xFE54, kind, len(payload), EPOCH + seconds, system, entity, 0xFFFF, 0xFF
    )
    crc = 0
    for byte in data + payload:
        crc = crc >> 8 ^ CRC_TABLE[(crc ^ byte) & 0xFF]
    return data + payload + struct.pack(order + "H", crc)


def message(kind, seconds, layout, *values, order="<", **sender):
    return packet(kind, seconds, struct.pack(order + layout, *values), order, **sender)


def state(seconds, longitude, latitude, north=0, east=0, heading=0, **sender):
    values = [0, north, east, 0, 0, 0, np.radians(heading), *[0] * 9, 0, -1]
    return message(
        ESTIMATED_STATE, seconds, "dd18f", np.radians(latitude), np.radians(longitude), *values, **sender
    )


def sonar_data(seconds, samples, full_range=30, kind=0, khz=600, dtype="<u2", **sender):
    data = np.asarray(samples).astype(dtype).tobytes()
    values = [
        kind,
        khz * 1000,
        0,
        full_range,
        8 * np.dtype(dtype).itemsize,
        1,
        1,
        BEAM_CONFIG,
        0.01,
        1,
        len(data),
        data,
    ]
    return message(SONAR_DATA, seconds, f"BIHHBfHHffH{len(data)}s", *values, **sender)


def row(ping):
    return np.concatenate([ping.echoes[PORT][::-1], ping.echoes[STARBOARD]])


def survey_packets(survey, order="<", **sonar):
    """An xtf.Survey as its vehicle would log it, with states between the pings, an echo sounder and a neighbour."""

    def own_state(seconds):
        place = 1.5 * seconds * np.exp(1j * np.radians(40))
        return state(seconds, survey.longitude, survey.latitude, place.real, place.imag, 40, order=order)

    yield state(-0.1, survey.longitude + 0.01, survey.latitude, order=order, system=STRANGER)
    yield own_state(-0.03)
    for ping in survey.pings():
        yield sonar_data(ping.seconds, np.arange(20), kind=1, order=order, entity=2)
        yield sonar_data(ping.seconds, row(ping), ping.range, order=order, **sonar)
        yield own_state(ping.seconds + 0.07)
        yield state(ping.seconds + 0.08, survey.longitude + 0.01, survey.latitude, order=order, system=STRANGER)


def sensor_packets(mission, order="<"):
    """The sensors of a ros_bags.Mission."""
    for i, seconds in enumerate(mission.times):
        yield message(256, seconds, "4d", 0, *mission.rate[i], order=order)
        yield message(257, seconds, "4d", 0, *mission.force[i], order=order)
        yield message(254, seconds, "5d", 0, *mission.angles[i], 0, order=order)
        yield message(259, seconds, "B3d", 7, *mission.velocity[i], order=order)
        yield message(265, seconds, "f", mission.depth[i], order=order)
        if i % mission.fix_step == 0:
            place = np.radians(mission.place[i])
            yield message(253, seconds, "HBHBBfddfB6f", 0x24, 0, 0, 0, 0, 0, *place, *[0] * 6, 2, 0, order=order)
