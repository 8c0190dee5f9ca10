"""Lakes whose depths have a closed form, a boat that sounds them badly, and the error of a chart."""

import json
import math
from dataclasses import dataclass
from datetime import datetime, timezone

import numpy as np
from osgeo import gdal, osr
from sonar_files import nmea

EPSG, EAST, NORTH = 32633, 480000, 6600000  # of the lake's middle
EPOCH = 1718704800
SHAPES = ["bowl", "lobes", "island"]


def to_degrees(x, y):
    """Longitudes and latitudes."""
    utm, wgs = osr.SpatialReference(), osr.SpatialReference()
    utm.ImportFromEPSG(EPSG)
    wgs.ImportFromEPSG(4326)
    wgs.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    points = np.column_stack([np.add(x, EAST), np.add(y, NORTH)])
    return np.array(osr.CoordinateTransformation(utm, wgs).TransformPoints(points))[:, :2]


class Lake:
    """A paraboloid; one with bays, shoals and holes; or that with an island."""

    def __init__(self, shape, seed, radius=200):
        random = np.random.default_rng(seed)
        self.radius, self.deepest = radius, random.uniform(7, 12)
        self.bays = (
            [] if shape == "bowl" else [(n, random.uniform(0.04, 0.12), random.uniform(0, 7)) for n in (2, 3, 5)]
        )
        bumps = random.uniform([-0.6, -0.6, 25, -0.35], [0.6, 0.6, 50, 0.35], (8, 4)) * [radius, radius, 1, 1]
        self.bumps = [] if shape == "bowl" else bumps
        self.island = (0.3 * radius, -0.1 * radius, 25) if shape == "island" else None

    def shore_radius(self, angle):
        return self.radius * (1 + sum(size * np.cos(n * angle + phase) for n, size, phase in self.bays))

    def depth(self, x, y):
        """Not positive on land."""
        out = (np.hypot(x, y) / self.radius) ** 2
        bays = (self.radius / self.shore_radius(np.arctan2(y, x))) ** 2
        depth = self.deepest * (1 - out * bays)
        for east, north, width, height in self.bumps:
            depth = depth * (1 + height * np.exp(-((x - east) ** 2 + (y - north) ** 2) / (2 * width**2)))
        if self.island:
            depth = np.where(
                depth > 0,
                depth * np.tanh((np.hypot(x - self.island[0], y - self.island[1]) - self.island[2]) / 40),
                depth,
            )
        return depth

    def volume(self):
        steps = np.arange(-1.5 * self.radius, 1.5 * self.radius, 0.5)
        return np.maximum(self.depth(*np.meshgrid(steps, steps)), 0).sum() * 0.25

    def rings(self):
        angle = np.radians(np.arange(361) % 360)
        circles = [(0, 0, self.shore_radius(angle))] + ([self.island] if self.island else [])
        return [to_degrees(x + radius * np.cos(angle), y + radius * np.sin(angle)) for x, y, radius in circles]


def write_shoreline(path, rings):
    path.write_text(json.dumps({"type": "Polygon", "coordinates": [np.asarray(ring).tolist() for ring in rings]}))
    return path


@dataclass
class Log:
    seconds: np.ndarray
    x: np.ndarray
    y: np.ndarray
    depth: np.ndarray
    is_false: np.ndarray

    def write_csv(self, path):
        rows = np.column_stack([EPOCH + self.seconds, to_degrees(self.x, self.y)[:, ::-1], self.depth])
        np.savetxt(path, rows, "%.2f,%.8f,%.8f,%.2f", header="time,latitude,longitude,depth", comments="")
        return path

    def write_nmea(self, path, sentence="SDDPT,{:.2f},0.0", per_fix=1):
        lines = []
        for index, (longitude, latitude) in enumerate(to_degrees(self.x, self.y)):
            if index % per_fix == 0:
                when = datetime.fromtimestamp(EPOCH + self.seconds[index], timezone.utc)
                place = (
                    f"{int(latitude):02}{latitude % 1 * 60:09.6f},N,{int(longitude):03}{longitude % 1 * 60:09.6f},E"
                )
                lines.append(nmea(f"GPRMC,{when:%H%M%S.%f},A,{place},4.0,0.0,{when:%d%m%y},,"))
            lines.append(nmea(sentence.format(self.depth[index])))
        path.write_bytes(b"\r\n".join(lines) + b"\r\n")
        return path


def add_faults(random, depth, per_metre):
    """Spikes, fish, weed, second returns, lost bottom and stuck values, in about a sixth of the soundings."""
    wrong, start = depth.copy(), 0
    while (start := start + round(random.uniform(10, 110) * per_metre)) < len(depth):
        kind = random.integers(6)
        metres = random.uniform(*[(0, 0), (0.5, 4), (5, 30), (3, 40), (3, 30), (5, 25)][kind])
        run = slice(start, start + max(1, round(metres * per_metre)))
        true = depth[run]
        weed = np.maximum(true - random.uniform(0.6, 1.5) - random.uniform(0, 0.5, len(true)), 0.3 * true)
        wrong[run] = [true * random.uniform(0.1, 4), true * random.uniform(0.2, 0.8), weed, 2 * true, 0, true[0]][
            kind
        ]
        start = run.stop
    return wrong


def sound(lake, seed, spacing=20, rate=5, has_faults=True):
    """Wandering lines at 2 m/s wherever there is 0.5 m of water, with 3 cm of noise and a receiver that drifts."""
    random = np.random.default_rng(seed)
    course, reach = random.uniform(0, math.pi), 1.4 * lake.radius
    along = np.arange(-reach, reach, 2 / rate)
    lines = [
        along[:: (-1) ** number] + 1j * (offset + 0.1 * spacing * np.sin(along / 35 + random.uniform(0, 7)))
        for number, offset in enumerate(np.arange(-reach, reach, spacing))
    ]
    places = np.concatenate(lines) * np.exp(1j * course)
    seconds = np.arange(len(places)) / rate + 60 * (np.arange(len(places)) // len(along))
    true = lake.depth(places.real, places.imag)
    places, seconds, true = (values[true > 0.5] for values in (places, seconds, true))

    drift = sum(0.4 * np.exp(1j * (seconds / period + random.uniform(0, 7))) for period in (23, -61, 170))
    depth = np.round(true + random.normal(0, 0.03, len(true)), 2)
    logged = add_faults(random, depth, rate / 2) if has_faults else depth
    return Log(seconds, (places + drift).real, (places + drift).imag, logged, abs(logged - depth) > 0.3)


def read_grid(folder):
    """The places of the cells that have depths, those depths, their distances, and the area of a cell."""
    raster = gdal.Open(str(folder / "depth.tif"))
    west, size, _, top, _, _ = raster.GetGeoTransform()
    depths, distances = raster.ReadAsArray()
    rows, columns = np.nonzero(np.isfinite(depths))
    x, y = west + (columns + 0.5) * size - EAST, top - (rows + 0.5) * size - NORTH
    return x, y, depths[rows, columns], distances[rows, columns], size**2


def grid_error(lake, folder):
    """The rms over every cell that has a depth."""
    x, y, depths, _, _ = read_grid(folder)
    return math.sqrt(np.mean((depths - np.maximum(lake.depth(x, y), 0)) ** 2))
