"""An XTF writer made from the specification alone, and a small survey with one target, for testing the reader."""

import datetime
import struct
from dataclasses import dataclass, field

import numpy as np
from osgeo import gdal, osr

gdal.UseExceptions()
START = datetime.datetime(2024, 6, 16, 10, tzinfo=datetime.timezone.utc)
PORT, STARBOARD = 1, 2
FORMATS = {"u1": 8, "<u2": 3, "<i2": 3, "<u4": 2, "<f4": 5, "ibm": 1}


@dataclass
class Channel:
    side: int
    khz: float = 600
    dtype: str = "<u2"
    legacy: bool = False
    ground_range: bool = False


def ibm_floats(values):
    exponent = np.floor(np.log2(np.maximum(values, 1e-20)) / 4) + 1
    return ((exponent.astype("<u4") + 64) << 24 | (values / 16**exponent * 2**24).astype("<u4")).astype("<u4")


def file_header(channels, metres=False, latency_ms=0, antenna=(0, 0)):
    """The antenna is forward and to starboard."""
    header = bytearray(1024 * (1 + (len(channels) > 6)))
    struct.pack_into("<BB", header, 0, 123, 1)
    struct.pack_into("<HH", header, 164, 0 if metres else 3, len(channels))
    struct.pack_into("<i", header, 204, latency_ms)
    struct.pack_into("<ff", header, 216, *antenna)
    for i, channel in enumerate(channels):
        size = 4 if channel.dtype == "ibm" else np.dtype(channel.dtype).itemsize
        at = 256 + 128 * i
        struct.pack_into(
            "<BBHHH", header, at, channel.side, i, 1 + channel.ground_range, channel.dtype != "<i2", size
        )
        struct.pack_into("<f", header, at + 32, channel.khz)
        header[at + 74] = 0 if channel.legacy else FORMATS[channel.dtype]
    return bytes(header)


def other_packet(kind, size=64):
    return struct.pack("<HBBHII", 0xFACE, kind, 0, 0, 0, size).ljust(size, b"\0")


@dataclass
class Ping:
    number: int
    seconds: float
    x: float
    y: float
    heading: float
    echoes: dict  # by side, from near to far
    range: float = 30
    altitude: float = 0
    weight: int = 0
    sound_speed: float = 1500
    ship: tuple = (0, 0)  # x and y
    layback: float = 0
    cable_out: float = 0
    depth: float = 0


def ping_packet(ping, channels, numbers=None, first_number=0):
    numbers = range(len(channels)) if numbers is None else numbers
    body = b""
    for number in numbers:
        channel = channels[number]
        echoes = ping.echoes.get(channel.side, np.zeros(0)) * 2.0**ping.weight
        if channel.khz != channels[0].khz:
            echoes = ping.echoes[PORT + STARBOARD - channel.side]  # so that a test can tell which was read
        if channel.dtype == "<i2":
            echoes = echoes * (-1) ** np.arange(len(echoes))
        echoes = echoes[::-1] if channel.side == PORT else echoes
        header = bytearray(64)
        duration = 2 * ping.range / ping.sound_speed
        struct.pack_into("<HHffff", header, 0, number + first_number, 0, ping.range, 0, 0, duration)
        struct.pack_into("<f", header, 20, 0.1)
        struct.pack_into("<I", header, 42, len(echoes))
        struct.pack_into("<h", header, 58, ping.weight)
        body += header + (ibm_floats(echoes) if channel.dtype == "ibm" else echoes.astype(channel.dtype)).tobytes()

    t = START + datetime.timedelta(seconds=ping.seconds + 0.005)
    header = bytearray(256)
    struct.pack_into("<HBBHII", header, 0, 0xFACE, 0, 0, len(numbers), 0, 256 + len(body))
    struct.pack_into("<H6B", header, 14, t.year, t.month, t.day, t.hour, t.minute, t.second, t.microsecond // 10000)
    struct.pack_into("<If", header, 28, ping.number, ping.sound_speed / 2)
    struct.pack_into("<dd", header, 160, ping.y, ping.x)
    struct.pack_into("<dd", header, 128, *ping.ship[::-1])
    struct.pack_into("<Hf", header, 182, int(ping.cable_out), ping.layback)
    header[249] = round(100 * ping.cable_out) % 100
    struct.pack_into("<ff", header, 192, ping.depth, ping.altitude)
    struct.pack_into("<f", header, 212, ping.heading)
    return bytes(header) + body


def without_altitudes(survey, copy):
    """Copies a file whose packets are all pings of one size."""
    data = bytearray(survey.read_bytes())
    for packet in range(1024, len(data), struct.unpack_from("<I", data, 1034)[0]):
        data[packet + 196 : packet + 200] = bytes(4)
    copy.write_bytes(data)
    return copy


def transformer(source, target):
    systems = [osr.SpatialReference(), osr.SpatialReference()]
    for system, text in zip(systems, (source, target), strict=True):
        system.SetFromUserInput(text)
        system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    transformation = osr.CoordinateTransformation(*systems)
    return lambda x, y: transformation.TransformPoint(float(x), float(y))[:2]


@dataclass
class Survey:
    """One line of 30 m on a heading of 40 degrees, 5 m up. A bright target lies 20 m to starboard of its middle."""

    longitude: float = 11.5  # far enough from its zone's meridian for the convergence to show
    latitude: float = 63.4
    count: int = 200
    crs: str = "EPSG:4326"
    channels: list = field(default_factory=lambda: [Channel(PORT), Channel(STARBOARD)])

    def place(self, along, aside, crs=None):
        local = f"+proj=tmerc +lat_0={self.latitude} +lon_0={self.longitude} +datum=WGS84"
        if (crs or self.crs) not in self.__dict__.setdefault("transformers", {}):
            self.transformers[crs or self.crs] = transformer(local, crs or self.crs)
        north_east = (along + 1j * aside) * np.exp(1j * np.radians(40))
        return self.transformers[crs or self.crs](north_east.imag, north_east.real)

    def pings(self, samples=300, full_range=30):
        random = np.random.default_rng(1)
        slant = (np.arange(samples) + 0.5) * full_range / samples
        ground = np.sqrt(np.maximum(slant**2 - 25, 0))
        for i in range(self.count):
            seabed = np.where(slant > 5, 60 / (1 + slant / 20), 2)
            echoes = {side: seabed * random.uniform(0.9, 1.1, samples) for side in (PORT, STARBOARD)}
            echoes[STARBOARD] *= 1 + 3 * (np.hypot(0.15 * i - 15, ground - 20) < 0.8)
            yield Ping(i, 0.1 * i, *self.place(0.15 * i, 0), 40, echoes, full_range)

    def write(self, path, pings=None, **header):
        packets = (ping_packet(ping, self.channels) for ping in (self.pings() if pings is None else pings))
        path.write_bytes(file_header(self.channels, self.crs != "EPSG:4326", **header) + b"".join(packets))
        return path

    def target_error(self, mosaic, aside=20):
        """Metres from where the target is to where GDAL finds it in a mosaic."""
        raster = gdal.Open(str(mosaic))
        rows, columns = np.nonzero(raster.GetRasterBand(1).ReadAsArray() > 230)
        x, y = gdal.ApplyGeoTransform(raster.GetGeoTransform(), columns.mean() + 0.5, rows.mean() + 0.5)
        longitude, latitude = self.place(15, aside, "EPSG:4326")
        around = f"+proj=tmerc +lat_0={latitude} +lon_0={longitude} +datum=WGS84"
        return np.hypot(*transformer(raster.GetProjection(), around)(x, y))
