"""The makers' own side-scan formats, as a user reads them."""

import csv
import functools
import gzip
import struct
from dataclasses import replace

import numpy as np
import pytest
import sonar_files as files
from osgeo import gdal
from product import subsea, summary
from sonar_files import NAMES, write
from xtf import PORT, STARBOARD, Survey

SAMPLES = 1400
RANGE = SAMPLES * files.HUMMINBIRD_SPACING
HEMISPHERES = [(11.5, 63.4), (-68.8, 48.4), (147.3, -42.9), (-70.6, -33.4)]


@functools.cache
def survey_pings(place=HEMISPHERES[0], count=140):
    """The seabed has patches a few metres across, so that any shift or mirror shows."""
    pings = list(Survey(*place, count).pings(SAMPLES, RANGE))
    slant = np.arange(SAMPLES) * files.HUMMINBIRD_SPACING
    for ping in pings:
        ping.altitude = 5
        for side, echoes in ping.echoes.items():
            echoes *= 1 + 0.35 * np.sin(slant * (0.6 + 0.2 * side)) * np.sin(ping.seconds * 1.1 + side)
    return pings


def few_pings():
    return survey_pings()[:20]


def mosaic(path):
    subsea("mosaic", path, "--resolution", 0.25, "-o", path.with_suffix(".tif"))
    return gdal.Open(str(path.with_suffix(".tif")))


def cells_on_grid(raster, reference):
    left, step, _, top, _, _ = reference.GetGeoTransform()
    bounds = left, top - step * reference.RasterYSize, left + step * reference.RasterXSize, top
    warped = gdal.Warp("", raster, format="MEM", outputBounds=bounds, xRes=step, yRes=step)
    return warped.GetRasterBand(1).ReadAsArray().astype(float)


def read_back(path, *flags):
    """The echoes and the range of each ping, from the XTF that convert writes."""
    subsea("convert", path, *flags, "-o", path.with_suffix(".xtf"))
    data, at, pings = path.with_suffix(".xtf").read_bytes(), 1024, []
    while at < len(data):
        size, block, sides = struct.unpack_from("<I", data, at + 10)[0], at + 256, {}
        for _ in range(struct.unpack_from("<H", data, at + 4)[0]):
            channel, reach, count, weight = struct.unpack_from("<H2xf34xI12xh", data, block)
            echoes = np.frombuffer(data, "<u2", count, block + 64) * 2.0**-weight
            if count:
                sides[channel + 1] = (echoes if channel else echoes[::-1], reach)
            block += 64 + 2 * count
        pings.append(sides)
        at += size
    return pings


def assert_same_echoes(found, pings):
    assert len(found) == len(pings)
    for sides, ping in zip(found, pings, strict=True):
        assert sides.keys() == ping.echoes.keys()
        for side, (echoes, reach) in sides.items():
            assert np.allclose(echoes, ping.echoes[side], rtol=0.013, atol=0.51)
            assert reach == pytest.approx(len(echoes) * files.spacing(ping), abs=0.002)


def track(path, *flags):
    subsea("convert", path, *flags, "-o", path.with_suffix(".csv"))
    return list(csv.DictReader(path.with_suffix(".csv").read_text().splitlines()))


@pytest.mark.parametrize("place", HEMISPHERES)
def test_each_format_gives_the_mosaic_that_xtf_gives(tmp_path, place):
    reference = mosaic(Survey(*place).write(tmp_path / "reference.xtf", survey_pings(place)))
    wanted = reference.GetRasterBand(1).ReadAsArray().astype(float)

    for name in NAMES:
        found = cells_on_grid(mosaic(write(name, tmp_path, survey_pings(place), name)), reference)
        both = (found > 0) & (wanted > 0)
        in_whole_metres = name in ("sl2", "sl3", "humminbird")
        assert both.sum() > 0.97 * (wanted > 0).sum(), name
        assert np.corrcoef(found[both], wanted[both])[0, 1] > (0.96 if in_whole_metres else 0.995), name


@pytest.mark.parametrize("name", NAMES)
def test_pings_survive_a_change_of_range_and_a_lost_side(tmp_path, name):
    pings = few_pings()
    if name == "dvs":  # has one range and one set of sides for the whole file
        pings = [replace(ping, echoes={STARBOARD: ping.echoes[STARBOARD]}) for ping in pings]
    else:
        halved = [{side: echoes[: SAMPLES // 2] for side, echoes in ping.echoes.items()} for ping in pings]
        pings = (
            pings[:8] + [replace(pings[i], range=RANGE / 2, echoes=halved[i]) for i in range(8, 14)] + pings[14:]
        )
        pings[14:] = [replace(ping, echoes={PORT: ping.echoes[PORT]}) for ping in pings[14:]]
    assert_same_echoes(read_back(write(name, tmp_path, pings)), pings)


@pytest.mark.parametrize("name", ["humminbird", "jsf", "svlog"])
def test_sides_stay_together_after_a_pause_and_at_a_slow_rate(tmp_path, name):
    seconds = [0, 0.1, 0.2, 4, 4.1, 4.2, 6, 8, 10, 12]
    pings = [replace(ping, seconds=time) for ping, time in zip(few_pings(), seconds, strict=False)]
    assert_same_echoes(read_back(write(name, tmp_path, pings)), pings)


@pytest.mark.parametrize("name", NAMES)
def test_damage_and_a_power_loss_cost_only_their_own_pings(tmp_path, name):
    def harm(frames):
        frames[4] = np.random.default_rng(2).bytes(len(frames[4]))
        frames[9] = frames[9][:700]
        return [*frames[:-1], frames[-1][:1000]]

    figures = summary("info", write(name, tmp_path, few_pings(), 'it\'s a "bad" one!', change=harm))
    assert (figures["pings"], figures["samples_per_side"]) == (17, SAMPLES)
    assert figures["duration_s"] == pytest.approx(1.8, abs=0.002)
    assert any("is damaged" in text and "times in all" in text for text in figures["warnings"])
    assert any("is cut short" in text for text in figures["warnings"])
    assert figures["start"] == ("1970-01-01T00:00:00.000Z" if name == "dvs" else "2024-06-16T10:00:00.000Z")


def test_a_humminbird_recording_is_read_once_however_it_is_named(tmp_path):
    first = files.write_humminbird(tmp_path / "R00001.DAT", few_pings(), "900")
    files.write_humminbird(tmp_path / "rec00002.dat", few_pings()[:7], "solix", files.EPOCH + 60)
    (tmp_path / "R00001/B002.IDX").write_bytes(bytes(8))

    assert summary("info", "B003.SON", cwd=tmp_path / "R00001")["start"] == "2024-06-16T10:00:00.000Z"
    figures = summary("info", tmp_path, first, tmp_path / "rec00002", *(tmp_path / "R00001").iterdir())
    assert (figures["pings"], figures["duration_s"], figures["range_m"]) == (27, pytest.approx(60.6), 27.3)
    assert [(beam["side"], beam["frequency_khz"]) for beam in figures["channels"][:2]] == [
        ("port", 455),
        ("starboard", 455),
    ]


def test_a_humminbird_recording_with_files_missing(tmp_path):
    path = files.write_humminbird(tmp_path / "R1.DAT", few_pings(), "onix")
    (tmp_path / "R1/B002.SON").write_bytes(b"")
    figures = summary("info", path)
    assert figures["pings"] == 20
    assert "its beam is missing" in figures["warnings"][0] and "has no date" in figures["warnings"][1]

    (tmp_path / "alone.DAT").write_bytes(files.humminbird_summary("helix", files.EPOCH))
    assert "Copy both from the card" in subsea("info", tmp_path / "alone.DAT", status=1).stderr


def test_lowrance_has_no_position_until_the_receiver_has_a_fix(tmp_path):
    stale = [replace(ping, x=10, y=60) for ping in few_pings()[:5]]
    frames = files.lowrance(stale, 3, flags=0x0004, date=-1) + files.lowrance(few_pings()[5:], 3)[1:]
    (tmp_path / "log.sl3").write_bytes(b"".join(frames))
    figures = summary("info", tmp_path / "log.sl3")
    assert figures["bounds"][0] == pytest.approx(11.5, abs=1e-4)
    assert "has no date" in figures["warnings"][0]


def test_lowrance_joins_separate_left_and_right_channels(tmp_path):
    data = files.lowrance([], 2)[0]
    for ping in few_pings():
        data += files.lowrance_frame(2, len(data), ping, 3, (-RANGE, 0), files.octets(ping.echoes[PORT][::-1]))
        data += files.lowrance_frame(2, len(data), ping, 4, (0, RANGE), files.octets(ping.echoes[STARBOARD]))
    (tmp_path / "sides.sl2").write_bytes(data)
    assert_same_echoes(read_back(tmp_path / "sides.sl2"), few_pings())


def test_a_stated_port_order_means_the_same_in_every_format(tmp_path):
    turned = [replace(ping, echoes=ping.echoes | {PORT: ping.echoes[PORT][::-1]}) for ping in few_pings()]
    assert_same_echoes(read_back(write("jsf", tmp_path, turned), "--port-order", "far-first"), few_pings())
    assert_same_echoes(read_back(write("sl3", tmp_path, turned), "--port-order", "near-first"), few_pings())


def test_jsf_frequencies_are_chosen_and_analytic_samples_become_amplitudes(tmp_path):
    swapped = [replace(ping, echoes={side: ping.echoes[3 - side] for side in ping.echoes}) for ping in few_pings()]
    low, high = files.jsf(few_pings()), files.jsf(swapped, subsystem=21, khz=900, data_format=1)
    (tmp_path / "dual.jsf").write_bytes(b"".join(a + b for a, b in zip(high, low, strict=True)))

    assert_same_echoes(read_back(tmp_path / "dual.jsf"), few_pings())
    assert_same_echoes(read_back(tmp_path / "dual.jsf", "--frequency-khz", 850), swapped)


def test_jsf_navigation_comes_from_the_sensors_messages_if_the_pings_have_none(tmp_path):
    frames = []
    for ping in survey_pings(HEMISPHERES[3])[:20]:
        frames += [files.jsf_sensor(2002, f"{len(text)}s", text) for text in files.nmea_sentences(ping)]
        frames.append(files.jsf_sensor(2020, "12xhh8xi4x", 1024, -2048, 0xC0))
        frames.append(files.jsf_sensor(2060, "i8xi48x", 29274, 1))
        frames += files.jsf([ping], flags=0x4000)
    (tmp_path / "aux.jsf").write_bytes(b"".join(frames))

    last = {name: float(value) for name, value in track(tmp_path / "aux.jsf")[-1].items() if value}
    assert (last["longitude"], last["latitude"]) == pytest.approx((ping.x, ping.y), abs=1e-7)
    angles = last["roll_deg"], last["pitch_deg"], last["heading_deg"], last["depth"]
    assert angles == pytest.approx((-11.25, 5.625, 40, 10), abs=0.01)


def test_jsf_says_that_compressed_samples_cannot_be_read(tmp_path):
    done = subsea("info", write("jsf", tmp_path, few_pings(), data_format=257), status=1)
    assert "is compressed" in done.stderr and "has no pings" in done.stderr


def test_jsf_tow_point_moves_the_sonar_unless_the_files_offsets_are_ignored(tmp_path):
    offsets = files.jsf_message(181, struct.pack("<16f", 0, 0, 0, 0, 6, 2, 0, 0, 1.5, *[0] * 7))
    stated = write("jsf", tmp_path, few_pings(), "stated", change=lambda frames: [offsets, *frames])
    in_pings = write("jsf", tmp_path, few_pings(), "in-pings", fields=[(36, "hh", 600, 200)])
    plain = write("jsf", tmp_path, few_pings(), "plain")

    def bounds(path, *flags):
        subsea("convert", path, *flags, "-o", tmp_path / "moved.xtf")
        return summary("info", tmp_path / "moved.xtf")["bounds"]

    moved = pytest.approx(bounds(plain, "--antenna-forward", 6, "--antenna-starboard=-2"), abs=2e-7)
    assert bounds(stated) == moved and bounds(in_pings) == moved
    assert bounds(in_pings, "--no-file-offsets") == bounds(plain)
    assert "not applied: heading 1.5" in summary("info", stated)["warnings"][0]


def test_dvs_without_a_ping_rate_pings_as_fast_as_its_range_allows(tmp_path):
    def forget_rate(frames):
        return [frames[0][:8] + bytes(4) + frames[0][12:], *frames[1:]]

    figures = summary("info", write("dvs", tmp_path, few_pings(), change=forget_rate))
    assert figures["duration_s"] == pytest.approx(19 * 2 * RANGE / 1500)


def test_compressed_svlog_with_a_second_session_after_a_restart(tmp_path):
    first, second = b"".join(files.svlog(survey_pings()[100:])), files.svlog(few_pings())
    second[0] = files.ping_frame(10, b'{"timestamp": "2024-06-16T11:00:00Z"}')
    (tmp_path / "dive.svlz").write_bytes(gzip.compress(first) + gzip.compress(b"".join(second)))
    figures = summary("info", tmp_path / "dive.svlz")
    assert (figures["pings"], figures["duration_s"]) == (60, pytest.approx(3601.9, abs=0.11))


def test_pings_that_end_above_the_seabed_are_drawn_but_not_mapped(tmp_path):
    water = np.random.default_rng(1).uniform(40, 60, (20, 2, SAMPLES))
    pings = [
        replace(ping, altitude=40, echoes={PORT: port, STARBOARD: starboard})
        for ping, (port, starboard) in zip(few_pings(), water, strict=True)
    ]
    path = write("sl3", tmp_path, pings)
    done = subsea("mosaic", path, "-o", tmp_path / "map.tif", status=1)
    assert "the range is 27.3 m where the seabed is 40" in done.stderr

    subsea("waterfall", path, "-o", tmp_path / "water.png")
    assert gdal.Open(str(tmp_path / "water.png")).ReadAsArray().std(axis=1).min() > 10


def test_summary_lists_the_channels_only_for_info(tmp_path):
    path = write("sl3", tmp_path, few_pings(), downward=True)
    assert "\n                  name primary, side down, pair 2" in subsea("info", path).stdout
    assert "channels" not in subsea("waterfall", path, "-o", tmp_path / "w.png").stdout


def test_svlog_takes_nmea(tmp_path):
    pings = survey_pings(HEMISPHERES[3])[:20]
    last = track(write("svlog", tmp_path, pings, navigation="nmea"))[-1]
    found = [float(last[name]) for name in ("longitude", "latitude", "heading_deg")]
    assert found == pytest.approx([pings[-1].x, pings[-1].y, 40], abs=1e-7)


def test_a_downward_beam_alone_gives_a_waterfall_and_depths(tmp_path):
    path = write("sl2", tmp_path, [replace(ping, altitude=0) for ping in few_pings()], downward="only")
    views = ([], (20, SAMPLES), 1), (["--width", 701], (20, 701), 1), (["--echogram"], (1024, 20), 0)
    for flags, shape, axis in views:
        subsea("waterfall", path, *flags, "-o", tmp_path / "beam.png")
        picture = gdal.Open(str(tmp_path / "beam.png")).ReadAsArray()
        assert picture.shape == shape
        assert np.argmax(picture > 40, axis) / shape[axis] * RANGE == pytest.approx(5, abs=0.05)

    assert "only 20 pings of a downward beam" in subsea("mosaic", path, "-o", tmp_path / "map.tif", status=1).stderr
    subsea("bottom", path, "-o", tmp_path / "depths.csv")
    assert np.loadtxt(tmp_path / "depths.csv", delimiter=",", skiprows=1)[:, 1] == pytest.approx(5, abs=0.05)

    both = write("sl3", tmp_path, few_pings()[:9], downward=True, date=files.EPOCH + 60)
    figures = summary("waterfall", path, both, "-o", tmp_path / "mixed.png")
    assert figures["pings"] == 9 and "Left out 20 pings of downward beams" in figures["warnings"][-1]


@pytest.mark.parametrize(
    ("name", "pings", "counts", "place"),
    [
        ("lowrance/three-pings.sl2", 3, [3, 1, 3], (12.37021, 59.12407)),
        ("lowrance/at-rest.sl3", 113, [113, 113, 113], (147.33755, -42.88592)),
        ("lowrance/down-only.sl2", 0, [325, 330, 653], (39.9591, 53.2352)),
        ("humminbird/R00001.DAT", 0, [1726], (-111.5143, 36.8788)),
    ],
)
def test_real_recordings_agree_with_an_independent_reader(shared, name, pings, counts, place):
    figures = summary("info", shared / "data/sidescan" / name)
    west, south, east, north = figures["bounds"]
    assert (figures["pings"], [beam["pings"] for beam in figures["channels"]]) == (pings, counts)
    assert west - 1e-4 < place[0] < east + 1e-4 and south - 1e-4 < place[1] < north + 1e-4
    assert (figures["samples_per_side"], figures["range_m"]) == ((1400, 1.524) if pings else (0, 0))
