"""The whole way from a simulated inspection that skips a strip to its picture and its page."""

import numpy as np
import pytest
from browser import PHONE
from osgeo import gdal
from product import summary
from recordings import description

# The passes are at 2 and 5.4 m. From 2.6 m, the camera sees 90 / 200 of that up and down, and as the
# vehicle swings, up to half a metre more.
DIVE = "sim-src payload=camera pen-passes=2 pen-pass-length=4 pen-skipped=2.5 pen-fish=0 imu-rate=20"
CHAIN = "keyframe-features ! eskf-filter ! visual-slam ! inspect-sink location=${output} min-depth=1.5 max-depth=6"


@pytest.fixture(scope="module")
def inspection(tmp_path_factory):
    folder = tmp_path_factory.mktemp("inspection")
    return folder / "out", summary(*description(folder, f"{DIVE} ! {CHAIN}"), "-o", folder / "out")


def test_the_picture_shows_the_strip_that_was_skipped(inspection):
    folder, figures = inspection
    red, green, _ = gdal.Open(str(folder / "coverage.png")).ReadAsArray().astype(int)
    unseen = red > green + 100
    assert 100 * (1 - unseen.mean()) == pytest.approx(figures["covered_percent"], abs=1)

    # The vehicle goes down at the right end, and so sees the strip there.
    rows = np.flatnonzero(unseen[:, unseen.shape[1] // 4]) / len(unseen) * 4.5 + 1.5
    assert 0 < rows.min() - (2 + 1.17) < 0.5 and 0 < (5.4 - 1.17) - rows.max() < 0.5


def test_a_click_on_the_net_shows_the_nearest_frame(browser, inspection):
    folder, figures = inspection
    browser.open((folder / "report.html").as_uri())
    assert f"saw {figures['covered_percent']:.0f} %" in browser.text("#verdict")
    assert f"Loop closures{figures['loops']}Camera's clock offset" in browser.text("#figures")

    frames, box = [], browser.box("#sheet")
    for share, depth in (0.1, 2), (0.85, 5.4):
        browser.evaluate(f"unrolled.scrollIntoView(); unrolled.scrollTop = {share * box['height'] - 30}")
        browser.click("#sheet", box["width"] / 3, share * box["height"])
        assert float(browser.text("#frame-caption").split("depth ")[1][:3]) == pytest.approx(depth, abs=0.4)
        frames.append(browser.evaluate("frame.src"))
    assert frames[0] != frames[1] and browser.wait("frame.naturalWidth") == 320
    assert not browser.errors()

    browser.open((folder / "report.html").as_uri(), PHONE)
    assert browser.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
