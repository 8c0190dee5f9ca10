"""The live page in Chromium, judged by its pixels and its words."""

import json
import math
import statistics

import pytest
import web_feed as feed
from browser import LAPTOP, PHONE
from viewer import wait_for
from web_feed import Fed

screens = pytest.mark.parametrize("screen", [LAPTOP, PHONE], ids=["laptop", "phone"])

RULER = 24
HTML = '<img src=x onerror="document.title=1"></li><script>document.title=1</script>&amp;'

# The middle, in CSS pixels, of the pixels of a canvas that pass a test, or null if there are none.
FIND = """((canvas, test, top, height) => {
  const ratio = devicePixelRatio, { width } = canvas;
  const { data } = canvas.getContext("2d").getImageData(0, top * ratio, width, height * ratio);
  let [x, y, count] = [0, 0, 0];
  for (let i = 0; i < data.length / 4; i++)
    if (data[4 * i + 3] === 255 && test(data[4 * i], data[4 * i + 1], data[4 * i + 2]))
      [x, y, count] = [x + (i % width) + 0.5, y + Math.floor(i / width) + 0.5, count + 1];
  return count ? [x / count / ratio, top + y / count / ratio] : null;
})"""
STRONG_ECHO = "(r, g, b) => r > 250 && g > 235 && b > 170 && b < 225"
SEABED = "(r, g, b) => Math.abs(r - 149) < 4 && Math.abs(g - 87) < 4 && b < 30"
MARK = "(r, g, b) => r === 255 && g === 122 && b === 217"
CONTACT = "(r, g, b) => g > 200 && r < 140 && b < 190"


def open_live(browser, server, screen=LAPTOP):
    browser.open(server.url, screen)
    wait_for(lambda: browser.text("#status") == "Live")


def find(browser, canvas, test, top=0, height=1000):
    return browser.evaluate(f"{FIND}(document.querySelector('{canvas}'), {test}, {top}, {height})")


def send_pings(server, numbers, range_m, target_m=13):
    """A vehicle goes north 5 m above an even seabed. Ten pings of each hundred see a target to starboard."""
    for number in numbers:
        distances = [(i + 0.5) * range_m / 300 for i in range(300)]
        starboard = [9 if number % 100 // 10 == 3 and abs(at - target_m) < 0.4 else 1 for at in distances]
        server.pings.send(feed.ping(number / 10, range_m, [[1] * 300, starboard], number / 10, 0, altitude=5))


@screens
def test_a_change_of_range_is_drawn_to_scale(browser, tmp_path, screen):
    with Fed(tmp_path) as server:
        open_live(browser, server, screen)
        send_pings(server, range(100), 20)
        send_pings(server, range(100, 200), 60)
        width, rows = browser.box("#waterfall")["width"], 50 if screen is PHONE else 100

        def opacity_at_the_edge(row):
            context = "document.querySelector('#waterfall').getContext('2d')"
            place = f"{width * 0.97} * devicePixelRatio, {RULER + row} * devicePixelRatio"
            return browser.evaluate(f"{context}.getImageData({place}, 1, 1).data[3]")

        def shows_target(top):
            spot = find(browser, "#waterfall", STRONG_ECHO, top, rows)
            return spot and spot[0] == pytest.approx(width / 2 * (1 + 13 / 60), abs=1)

        # The rows come bit by bit. Only those of the longer range reach the edge.
        wait_for(
            lambda: shows_target(RULER + rows) and shows_target(RULER) and opacity_at_the_edge(0.8 * rows) == 255
        )
        assert opacity_at_the_edge(1.5 * rows) == 0


@screens
def test_a_click_on_a_target_marks_it_and_html_stays_text(browser, tmp_path, screen):
    with Fed(tmp_path) as server, server.viewer() as other:
        send_pings(server, range(100), 30)
        other.until("row", number=99)
        open_live(browser, server, screen)
        wait_for(
            lambda: browser.text("#map-hint") and browser.evaluate("document.querySelector('#map-hint').hidden")
        )

        # The target moves down until the last row has been drawn, and is then 65 rows from the top.
        def find_resting_target():
            spot = find(browser, "#waterfall", STRONG_ECHO)
            return spot if spot and abs(spot[1] - RULER - 65 * (0.5 if screen is PHONE else 1)) < 1 else None

        browser.click("#waterfall", *wait_for(find_resting_target))
        browser.type("#mark-name", HTML[:80])
        browser.type("#mark-note", HTML)
        browser.click("#mark-save")
        mark = other.until("mark", name=HTML[:80], note=HTML)
        assert math.dist(feed.offset(mark), (3.45, 12)) < 0.3

        browser.wait("!document.querySelector('dialog').open")
        wait_for(lambda: find(browser, "#waterfall", MARK) and find(browser, "#map", MARK))
        browser.click("#show-list")
        wait_for(lambda: browser.text("#marks strong") == HTML[:80] and browser.text("#marks span") == HTML)

        assert browser.evaluate("[document.title, document.querySelectorAll('img, body script').length]") == [
            "Subsea live",
            0,
        ]
        assert browser.errors() == []
        urls = [event["request"]["url"] for event in browser.heard("Network.requestWillBeSent")]
        assert len(urls) > 5 and all(url.startswith(server.url) for url in urls)


@screens
def test_the_sensor_at_fault_is_named_and_all_still_fits_the_screen(browser, tmp_path, screen):
    with Fed(tmp_path) as server:
        open_live(browser, server, screen)
        for name in "imu", "sonar", "depth":
            server.results.send(feed.health(0, f"udp://{name}", name, "good", rate=14))
        server.results.send(feed.health(0, "tcp://dvl", "dvl", "silent", HTML))

        wait_for(lambda: browser.text("#faults") == f"DVL at tcp://dvl is silent. {HTML}")
        assert browser.text("#sensors .fault") == "DVL silent"
        assert browser.evaluate("document.querySelectorAll('#sensors .good').length") == 3

        for selector in "#sensors", "#faults", "#speed", "#gain", "#palette", "#show-list", "#zoom-in", "#pause":
            box = browser.box(selector)
            assert box["width"] > 0 and box["right"] <= screen["width"] and box["bottom"] <= screen["height"]
        assert min(browser.box(canvas)["height"] for canvas in ("#map", "#waterfall")) > 200

        server.results.send(feed.health(1, "tcp://dvl", "dvl", "good", rate=5))
        wait_for(lambda: browser.text("#faults") == "" and "DVL 5 Hz" in browser.text("#sensors"))
    wait_for(lambda: browser.text("#status") in ("Ended", "No link"))


def test_a_tile_and_its_mark_move_with_the_correction_at_their_anchor(browser, tmp_path):
    def clicked_place(test):
        browser.click("#map", *wait_for(lambda: find(browser, "#map", test)))
        browser.click("#mark-save")
        browser.wait("!document.querySelector('dialog').open")
        return feed.offset(server.state("mark")[-1])

    with Fed(tmp_path) as server, server.viewer() as other:
        server.results.send(b"".join(feed.track_point(time, time, 0) for time in range(41)))
        server.results.send(feed.patch(5, 5, -8, echo=1) + feed.patch(30, 30, 8, echo=9))
        other.until("tile", stretch=2)
        open_live(browser, server)
        assert math.dist(clicked_place(STRONG_ECHO), (30, 8)) < 0.2

        # The second half of the track moves 3 m west and turns to face east.
        moves = [(time, (time, 0), (time, -3, 90) if time > 20 else (time, 0, 0)) for time in (0, 20, 21, 40)]
        server.results.send(feed.revision(moves))
        wait_for(lambda: math.dist(feed.offset(server.state("mark")[0]), (22, -3)) < 0.2)
        server.request("DELETE", "/api/marks/1")
        wait_for(lambda: not find(browser, "#map", MARK))
        wait_for(lambda: find(browser, "#map", STRONG_ECHO)[0] < browser.box("#map")["width"] / 2)

        assert math.dist(clicked_place(STRONG_ECHO), (22, -3)) < 0.2
        assert math.dist(clicked_place(SEABED), (5, -8)) < 0.2


def test_a_contact_is_drawn_until_it_is_retracted(browser, tmp_path):
    with Fed(tmp_path) as server:
        open_live(browser, server)
        server.results.send(feed.track_point(0, 0, 0) + feed.landmark(1, north=5, east=-5))
        x, y = wait_for(lambda: find(browser, "#map", CONTACT))
        assert x < browser.box("#map")["width"] / 2 and y < browser.box("#map")["height"] / 2

        server.results.send(feed.landmark(1, flags=2))
        wait_for(lambda: not find(browser, "#map", CONTACT))


def test_gain_and_palette_change_the_picture(browser, tmp_path):
    def colour():
        context = "document.querySelector('#waterfall').getContext('2d')"
        return browser.evaluate(f"[...{context}.getImageData(200, 70, 1, 1).data]")[:3]

    def colour_after(control, value):
        before = colour()
        browser.evaluate(f"document.querySelector('#{control}').value = {json.dumps(value)}")
        browser.evaluate(f"document.querySelector('#{control}').dispatchEvent(new Event('input'))")
        return wait_for(lambda: (now := colour()) != before and now)

    with Fed(tmp_path) as server:
        open_live(browser, server)
        send_pings(server, range(60), 30)
        wait_for(lambda: find(browser, "#waterfall", SEABED, top=80))

        grey = colour_after("palette", "grey")
        assert len(set(grey)) == 1 and statistics.mean(colour_after("gain", 6)) > grey[0] + 50
        browser.evaluate("localStorage.clear()")


def test_the_page_uses_its_token_says_when_the_link_is_lost_and_comes_back(browser, tmp_path):
    token = "--token", "sixteen letters&+"
    with Fed(tmp_path, *token) as server:
        browser.open(server.url.split("#")[0])
        wait_for(lambda: "token is missing" in browser.text("#faults"))

        open_live(browser, server)
        server.process.kill()
        server.process.wait()
        wait_for(lambda: browser.text("#status") == "No link" and "picture is old" in browser.text("#faults"))

    with Fed(tmp_path, *token, "--port", server.address.split(":")[1]):
        wait_for(lambda: browser.text("#status") == "Live" and browser.text("#faults") == "")
