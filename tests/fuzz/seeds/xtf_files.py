"""Seeds for XTF, in the variants that take different ways through the reader."""

from dataclasses import replace

from xtf import PORT, STARBOARD, Channel, Survey, file_header, other_packet, ping_packet


def seeds(scratch):
    pings = list(Survey(count=5).pings(samples=24))
    towed = [replace(p, ship=(p.x + 1e-3 * (p.number % 2), p.y), cable_out=30.5, depth=9) for p in pings]
    weighted = [replace(p, weight=p.number % 3 * 4, layback=20) for p in pings]
    downward = [replace(p, echoes={0: p.echoes[PORT]}) for p in pings]

    def pair(**encoding):
        return [Channel(side, **encoding) for side in (PORT, STARBOARD)]

    def whole(channels, pings, **header):
        return file_header(channels, **header) + b"".join(ping_packet(p, channels) for p in pings)

    halves = (ping_packet(p, pair(), [n], first_number=1) + other_packet(3) for p in pings for n in (0, 1))
    return {
        "xtf": [
            whole(pair(dtype="u1", legacy=True), towed, latency_ms=400, antenna=(2, 1)),
            whole(pair(), weighted),
            whole(pair(dtype="<i2") + pair(khz=900), pings, metres=True),
            whole(pair(dtype="ibm", ground_range=True), pings),
            whole(pair(dtype="<f4", legacy=True), pings),
            whole([Channel(0)], downward),
            file_header(pair()) + b"".join(halves),
        ]
    }
