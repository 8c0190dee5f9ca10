"""web-sink's interface, as another program uses it. Everything stays on loopback."""

import json
import math
import select
import signal
import socket
import struct
from urllib.parse import quote

import product
import pytest
import web_feed as feed
import websocket
from viewer import PATIENCE, Served, wait_for
from web_feed import START, Fed

FLAT = [[1.0] * 100] * 2
HERE = {"latitude": 60.0, "longitude": 9.0}
TOKEN = "sixteen letters&+"


@pytest.fixture(scope="module")
def idle(tmp_path_factory):
    with Fed(tmp_path_factory.mktemp("idle"), "--hosts", "rov.test") as server:
        yield server


def describe(folder, line="sim-src lines=0 rest=1 ! viewer."):
    (folder / "own.pipeline").write_text(f"# A test.\ninclude viewer\n{line}\n")
    return folder / "own.pipeline"


def refusal(folder, *flags, status):
    return product.subsea(
        "run", describe(folder), *flags, status=status, cwd=folder, env={"SUBSEA_TOKEN": ""}
    ).stderr


def handshake_status(server, **options):
    try:
        with server.viewer(**options) as viewer:
            assert viewer.receive() == {"type": "hello", "version": 1}
            return 101
    except websocket.WebSocketBadStatusException as error:
        return error.status_code


def connect(server):
    host, port = server.address.split(":")
    return socket.create_connection((host, int(port)), timeout=PATIENCE)


def saved(server):
    return json.loads(server.marks.read_text())["features"]


def test_a_row_has_port_on_the_left_and_does_not_wait_for_results(tmp_path):
    port, starboard = [1.0] * 1000, [1.0] * 1000
    port[250], starboard[750] = 2, 0.1

    with Fed(tmp_path) as server, server.viewer() as viewer:
        server.results.send(feed.ping(0, 99, FLAT))
        server.pings.send(feed.ping(0.5, 50, [port, starboard]))
        row = viewer.until("row")

    assert (row["time"], row["range"], row["slant"], len(row["data"])) == (START + 0.5, 50, True, 2000)
    assert row["data"][100] == 128
    assert row["data"][999 - 250] == pytest.approx(128 + 4 * 6, abs=2)
    assert row["data"][1000 + 750] == pytest.approx(128 - 4 * 20, abs=2)


def test_a_stalled_viewer_holds_nobody_up_and_then_skips_to_the_present(tmp_path):
    count, wide = 1600, [[1.0] * 1024] * 2
    small_buffer = [(socket.SOL_SOCKET, socket.SO_RCVBUF, 65536)]

    with Fed(tmp_path) as server, server.viewer(sockopt=small_buffer) as stalled, server.viewer() as lively:
        for number in range(count):
            server.pings.send(feed.ping(number / 10, 30, wide))
            assert lively.until("row")["number"] == number

        numbers = [stalled.until("row")["number"]]
        while numbers[-1] < count - 1:
            numbers.append(stalled.until("row")["number"])

    assert numbers == sorted(set(numbers)) and numbers[-1200] == count - 1200 and len(numbers) < 1500


def test_contacts_are_replaced_and_retracted_and_sightings_only_stand_in(tmp_path):
    def contacts_after(*records):
        server.results.send(b"".join(records) + feed.health(0, "sync", "dvl", "good"))
        viewer.until("health")
        return {contact["id"]: round(feed.offset(contact)[0]) for contact in server.state("contact")}

    with Fed(tmp_path) as server, server.viewer() as viewer:
        assert contacts_after(feed.landmark(1, 5, flags=1), feed.landmark(7, 6, flags=1)) == {1: 5, 7: 6}
        assert contacts_after(feed.landmark(1, 10), feed.landmark(2, 20), feed.landmark(3, flags=1)) == {
            1: 10,
            2: 20,
        }
        assert contacts_after(feed.landmark(1, flags=2), feed.landmark(2, 25)) == {2: 25}


def test_health_that_comes_late_by_another_pad_is_ignored(tmp_path):
    with Fed(tmp_path) as server, server.viewer() as viewer:
        server.pings.send(feed.health(9, "tcp://dvl", "dvl", "silent", 'A "quote", a \\ and a \x1f.'))
        viewer.until("health", sensor="DVL", state="silent", detail='A "quote", a \\ and a \x1f.')
        server.results.send(feed.health(2, "tcp://dvl", "dvl", "good") + feed.health(2, "udp://imu", "imu", "good"))
        viewer.until("health", sensor="IMU")
        assert [health["state"] for health in server.state("health")] == ["silent", "good"]


def test_a_waterfall_mark_gets_its_place_when_navigation_comes_and_moves_with_slam(tmp_path):
    def placed_at(north, east):
        wait_for(lambda: math.dist(feed.offset(viewer.until("mark")), (north, east)) < 0.02)

    with Fed(tmp_path) as server, server.viewer() as viewer:
        server.pings.send(feed.ping(5, 30, FLAT))
        viewer.until("row")
        status, mark = server.request("POST", "/api/marks", {"time": START + 5, "range": -13})
        assert (status, mark["name"], mark["latitude"], saved(server)[0]["geometry"]) == (201, "Mark 1", None, None)
        assert viewer.until("mark") == mark

        server.results.send(feed.ping(5, 30, FLAT, north=5, east=0, altitude=5))
        placed_at(5, -12)

        server.results.send(feed.revision([(0, (0, 0), (0, 3, 0)), (10, (10, 0), (10, 5, 0))]))
        placed_at(5, -8)
        assert saved(server)[0]["geometry"]["coordinates"] == pytest.approx(feed.place(5, -8)[::-1], abs=4e-7)


def test_marks_survive_a_kill_and_gdal_reads_them(tmp_path):
    mark = HERE | {"name": 'Vrak "Ægir" <b>', "note": "two\nlines"}
    with Fed(tmp_path) as server:
        assert server.request("POST", "/api/marks", mark)[0] == 201
        server.process.kill()
        server.process.wait()

    with Fed(tmp_path) as server, server.viewer() as viewer:
        viewer.until("mark", id=1, **mark)
        assert server.request("POST", "/api/marks", HERE)[1]["id"] == 2
        assert server.request("DELETE", "/api/marks/2")[0] == 200
        viewer.until("mark-removed", id=2)
        assert server.request("GET", "/api/marks")[1]["features"] == saved(server)

    listing = product.run("ogrinfo", "-al", server.marks).stdout
    assert "Feature Count: 1" in listing and "POINT (9 60)" in listing.replace(".0", "") and mark["name"] in listing


def test_two_servers_with_one_file_keep_each_others_marks(tmp_path):
    with Fed(tmp_path) as first, Fed(tmp_path) as second:
        numbers = [server.request("POST", "/api/marks", HERE)[1]["id"] for server in (first, second, first)]
    assert numbers == [feature["properties"]["id"] for feature in saved(first)] == [1, 2, 3]


def test_a_mark_that_cannot_be_saved_is_refused_aloud(tmp_path):
    (tmp_path / "card").mkdir()
    with Fed(tmp_path, "--marks", "card/marks.geojson") as server:
        (tmp_path / "card").rmdir()
        status, reply = server.request("POST", "/api/marks", HERE)
        assert status == 500 and "card/marks.geojson" in reply["error"] and server.state("mark") == []
    assert "warning: card/marks.geojson" in server.errors


def test_a_file_that_is_not_marks_is_left_alone(tmp_path):
    other = '{"type": "FeatureCollection", "features": []}'
    (tmp_path / "marks.geojson").write_text(other)
    assert "not a file of marks" in refusal(tmp_path, "--port", 0, status=1)
    assert (tmp_path / "marks.geojson").read_text() == other


@pytest.mark.parametrize(
    "body, status",
    [
        ("", 400),
        ("[1]", 400),
        ('{"name":', 400),
        ('{"a":' + "[" * 16000, 400),
        (b'{"latitude":1,"longitude":1,"name":"\xff"}', 400),
        ({}, 400),
        ({"latitude": 91, "longitude": 0}, 400),
        ({"latitude": "60", "longitude": 9}, 400),
        ({"time": 1e300, "range": 3}, 400),
        (HERE | {"time": START, "range": 3}, 400),
        (HERE | {"name": 7}, 400),
        (HERE | {"name": "x" * 81}, 400),
        (HERE | {"note": "x" * 1001}, 400),
        (HERE | {"note": "\x1b[2J"}, 400),
        (HERE | {"note": "x" * 17000}, 413),
        (iter([b"{}"]), 411),
    ],
    ids=lambda value: str(value)[:24] if not hasattr(value, "__next__") else "chunks",
)
def test_a_bad_mark_is_refused_with_a_reason(idle, body, status):
    got, reply = idle.request("POST", "/api/marks", body)
    assert got == status and reply["error"].endswith(".") and not idle.marks.exists()


def test_the_longest_mark_fits_the_limit_on_bodies(tmp_path):
    mark = HERE | {"name": "🐟" * 80, "note": "🐟" * 1000}
    with Fed(tmp_path) as server:
        assert server.request("POST", "/api/marks", mark)[1]["note"] == mark["note"]


def test_other_paths_methods_and_types_are_refused(idle):
    assert idle.request("GET", "/../report/frame.html")[0] in (400, 404)
    assert idle.request("GET", "/resources.xml")[0] == 404
    assert idle.request("DELETE", "/api/marks/5")[0] == 404
    assert idle.request("PUT", "/api/marks", HERE)[0] == 405
    assert idle.request("POST", "/", HERE)[0] == 405
    assert idle.request("POST", "/api/marks", HERE, Content_Type="text/plain")[0] == 415
    assert idle.request("GET", "/api/stream")[0] == 400


def test_host_and_origin_are_checked(idle):
    for host in "localhost:1234", "ROV.test", "[::1]:80":
        assert idle.request("GET", "/", Host=host)[0] == 200
    for host in "other.test", "localhost.other.test", "other.test@localhost":
        assert idle.request("GET", "/", Host=host)[0] in (400, 403)
    assert handshake_status(idle, host="other.test", suppress_origin=True) == 403

    assert handshake_status(idle) == handshake_status(idle, suppress_origin=True) == 101
    for origin in "http://other.test", "null", "http://127.0.0.1:1":
        assert handshake_status(idle, origin=origin) == 403
        assert idle.request("POST", "/api/marks", HERE, Origin=origin)[0] == 403


def test_messages_and_headers_have_limits(idle):
    with idle.viewer() as viewer, pytest.raises((ConnectionError, websocket.WebSocketConnectionClosedException)):
        viewer.socket.send("x" * 2000)
        viewer.until("the link to be closed")

    with connect(idle) as link, pytest.raises(ConnectionError):
        link.sendall(b"GET / HTTP/1.1\r\nHost: localhost\r\n")
        for _ in range(1000):
            link.sendall(b"Filler: " + b"x" * 30000 + b"\r\n")
    assert idle.request("GET", "/")[0] == 200


def test_viewers_and_connections_have_limits_and_those_that_leave_make_room(tmp_path):
    with Fed(tmp_path) as server:
        viewers = [server.viewer() for _ in range(128)]
        assert handshake_status(server) == 503

        links = [connect(server) for _ in range(512 - 128 + 1)]
        refused = select.select(links, [], [], PATIENCE)[0]
        assert refused[0].recv(1) == b"" and len(refused) <= 2

        for link in links + [viewer.socket.sock for viewer in viewers[1:]]:
            link.close()
        viewers[0].until("tick", viewers=1)
        wait_for(lambda: viewers[0].until("tick") and handshake_status(server) == 101)


def test_clients_that_hang_up_in_mid_request_do_no_harm(tmp_path):
    body = json.dumps(HERE)
    head = "POST /api/marks HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json"
    text = f"{head}\r\nContent-Length: {len(body)}\r\n\r\n{body}"

    with Fed(tmp_path) as server:
        for end in [*range(0, len(text), 9), *[len(text)] * 10]:
            with connect(server) as link:
                link.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", end % 2, 0))
                link.sendall(text[:end].encode())
        assert server.request("POST", "/api/marks", HERE)[0] == 201


def test_a_token_guards_all_data(tmp_path):
    with Fed(tmp_path, "--address", "127.0.0.2", env={"SUBSEA_TOKEN": TOKEN}) as server:
        assert server.url == f"http://{server.address}/#token={quote(TOKEN)}"
        assert server.address.startswith("127.0.0.2:")

        for path in "/api/state", "/api/marks", "/%61pi/state", "/api/state?token=wrong", "/api/state?token":
            assert server.request("GET", path)[0] == 401
        assert server.request("POST", "/api/marks", HERE, Authorization=f"Bearer {TOKEN[:-1]}")[0] == 401
        assert server.request("POST", "/api/marks", HERE, Authorization=f"Bearer {TOKEN}")[0] == 201
        assert handshake_status(server) == 401
        assert handshake_status(server, query=f"?token={quote(TOKEN)}") == 101


def test_bad_settings_are_refused_at_the_start(tmp_path, idle):
    assert "too easy to guess" in refusal(tmp_path, "--token", "abc", status=2)
    assert "no IP address" in refusal(tmp_path, "--address", "boat", status=2)
    assert "Choose another port" in refusal(tmp_path, "--port", idle.address.split(":")[1], status=1)
    assert "nowhere/marks.geojson" in refusal(tmp_path, "--port", 0, "--marks", "nowhere/marks.geojson", status=1)

    # The marks are opened before the socket, so this could not bind even if the rule failed.
    flags = "--address", "0.0.0.0", "--marks", "nowhere/marks.geojson"
    assert "needs a token" in refusal(tmp_path, *flags, status=2)


def test_the_command_ends_with_the_data_unless_it_lingers(tmp_path):
    done = product.subsea("run", describe(tmp_path), "--port", 0, "--json", cwd=tmp_path)
    assert done.stderr.startswith("Serving at http://127.0.0.1:") and json.loads(done.stdout) == {"warnings": []}
    assert [path.name for path in tmp_path.iterdir()] == ["own.pipeline"]

    with Served("run", describe(tmp_path), "--port", 0, "--linger", cwd=tmp_path) as server:
        wait_for(lambda: server.state("end"))
        with server.viewer() as late:
            late.until("row", number=0)
        server.process.send_signal(signal.SIGINT)
        assert server.process.wait(PATIENCE) == 0
