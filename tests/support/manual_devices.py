"""Turns the addresses in a line of the manual into those of stand-ins on loopback, which it starts."""

import re
import shlex
import socket
import struct
import threading
from contextlib import suppress

import devices
import scanning

# Whatever could name a host or a device, or open a socket by itself.
ADDRESS = re.compile(
    r"'?(\w+://[^\s']*|\b\d+(\.\d+){3}\b|/dev/\S+"
    r"|\b(udp|tcp\w*|rt[sm]p\w*|soup\w*)(src|sink)\b|--address|\baddress=)'?"
)
KNOWN = re.compile(r"(?P<scheme>\w+)://[\d.]*:(?P<port>\d+)(?P<path>/[\w/]*)?(\?(?P<settings>.*))?")
PROTOCOLS = {
    "tcp:51200": "omniscan",
    "tcp:16171": "waterlinked-json",
    "udp:14550": "mavlink",
    "udp:9092": "ping360",
}
PAGE = "http:8710"


class StandIns:
    """`start_page` starts a server and gives its port. Each of `heard` is set once its device has been read."""

    def __init__(self, captures, start_page):
        self.captures, self.start_page = captures, start_page
        self.heard = []
        self.closed = threading.Event()

    def rewrite(self, line):
        return ADDRESS.sub(lambda match: shlex.quote(self.stand_in(match[1])), line)

    def stand_in(self, address):
        parts = KNOWN.fullmatch(address)
        kind = parts and f"{parts['scheme']}:{parts['port']}"
        if kind == PAGE:
            return f"http://127.0.0.1:{self.start_page()}{parts['path']}"
        if kind not in PROTOCOLS:
            raise ValueError(f"there is no stand-in for {address}")

        protocol = PROTOCOLS[kind]
        self.heard.append(threading.Event())
        start = {"mavlink": self.autopilot, "ping360": self.head}.get(protocol, self.server)
        settings = [f"protocol={protocol}", "reconnect=false", "timeout=60", parts["settings"]]
        return f"{start(protocol, self.heard[-1])}?{'&'.join(filter(None, settings))}"

    def capture(self, protocol):
        return (self.captures() / f"{protocol}.capture").read_bytes()

    def server(self, protocol, heard):
        send = devices.sending(self.capture(protocol))
        return devices.Device(lambda *connection: (send(*connection), heard.set())).location

    def autopilot(self, protocol, heard):
        """Speaks first, until it is answered."""
        port, data = devices.free_port(socket.SOCK_DGRAM), self.capture(protocol)[:8000]

        def step(link):
            link.sendto(data, ("127.0.0.1", port))
            link.recv(4096)
            return True

        self.repeat(step, heard)
        return f"udp://127.0.0.1:{port}"

    def head(self, _, heard):
        """Answers each request for a beam, for one turn."""
        angles = set()

        def step(link):
            request, caller = link.recvfrom(4096)
            if struct.unpack_from("<H", request, 4) == (2601,):
                angle = struct.unpack_from("<H", request, 10)[0]
                link.sendto(scanning.ping360(angle, scanning.echo(0.6)), caller)
                angles.add(angle)
            return len(angles) == 200

        return f"udp://127.0.0.1:{self.repeat(step, heard)}"

    def repeat(self, step, heard):
        """Calls step() with a socket of its own until that returns true. Gives the socket's port."""
        link = socket.socket(type=socket.SOCK_DGRAM)
        link.bind(("127.0.0.1", 0))
        link.settimeout(0.5)

        def run():
            while not heard.is_set() and not self.closed.is_set():
                with suppress(TimeoutError):
                    if step(link):
                        heard.set()
            self.closed.wait()
            link.close()

        threading.Thread(target=run, daemon=True).start()
        return link.getsockname()[1]
