"""A survey in many files that gives every stage something to carry from one file to the next."""

import numpy as np
from osgeo import gdal

from xtf import PORT, STARBOARD, Ping, Survey

gdal.UseExceptions()


def write_survey(folder, files, pings_each, samples=48, full_range=12):
    """A towed sonar winds over a sloping, patchy seabed. Its gain changes twice, and it pauses once."""
    survey, random = Survey(), np.random.default_rng(7)
    count = files * pings_each
    numbers = np.arange(count)
    turn = np.pi * (np.floor(numbers / 450) + np.clip(numbers % 450 / 90 - 4, 0, 1))
    bearing = np.pi / 2 - np.pi / 2 * np.cos(turn)
    track = np.cumsum(0.11 * np.exp(1j * bearing))
    altitudes = 3 + 0.4 * np.sin(track.imag / 9)

    slant = (np.arange(samples) + 0.5) * full_range / samples
    gains = np.where((numbers > 0.31 * count) & (numbers < 0.72 * count), 150, 60)
    levels = gains * np.exp(0.4 * np.sin(numbers / 170))
    echoes = np.where(slant > altitudes[:, None], levels[:, None] / (1 + slant / 8), gains[:, None] / 15)
    echoes = echoes * random.gamma(12, 1 / 12, (2, count, samples))

    def ping(i):
        seconds = 0.1 * i + 100 * (i >= (files - 2) * pings_each)
        heading = 40 + np.degrees(bearing[i])
        sides = {PORT: echoes[0, i], STARBOARD: echoes[1, i]}
        place = survey.place(track[i].real, track[i].imag)
        return Ping(i, seconds, *place, heading, sides, full_range, layback=4, depth=10 + 0.1 * track[i].imag)

    folder.mkdir(exist_ok=True)
    return [
        survey.write(folder / f"line {file:02}.xtf", map(ping, range(file * pings_each, (file + 1) * pings_each)))
        for file in range(files)
    ]


def greatest_difference(one, other):
    """In grey levels, between two maps, which must lie on one grid and be largely filled."""
    rasters = [gdal.Open(str(path)) for path in (one, other)]
    assert rasters[0].GetGeoTransform() == rasters[1].GetGeoTransform()
    assert rasters[0].GetProjection() == rasters[1].GetProjection()

    greys = [np.nan_to_num(raster.ReadAsArray().astype(np.float32)) for raster in rasters]
    assert np.count_nonzero(greys[0]) > 1000
    return np.abs(greys[0] - greys[1]).max()
