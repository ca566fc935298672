"""The scenes of the fault sweep in which the hub carries its own mail: `serve`, `poll` and sendmail.

No protocol here can tell a sender that its last word was heard. So after a fault the very same packet or mail may be
sent again, and its receiver knows it by its IDs. Anything else that comes twice is a repeat.
"""

import contextlib
import ftplib
import http.client
import http.server
import io
import logging
import subprocess
import threading
import time

import letters
import strace
import wire_qwk
import wire_soup
from fixture import free_port, node
from harness import require
from scenes import AREAS, GENERAL, Scene, post
from server import PASSWORD, basic
from stage import ENVIRONMENT


class CarryingScene(Scene):
    def reset(self, stage):
        self.arrived, self.counted = [], set()

    def take_carried(self):
        new = [each for each in dict.fromkeys(self.arrived) if each not in self.counted]
        self.counted.update(new)
        return new


class Serve(CarryingScene):
    """A node calls by FTP, sends a packet and fetches the one that waits. It keeps its own until the hub has said 226."""

    delivers = {"ALPHA": ["waiting"], "BETA": ["waiting", "sent"]}
    on_the_line, may_end_unfinished, protocol = ("ALPHA",), True, "ftp"
    REP = wire_qwk.rep("HUB", [letters.qwk("sent", GENERAL)])

    def configuration(self):
        self.port = free_port()
        return {"areas": AREAS, "links": [node("ALPHA", password=PASSWORD), node("BETA")],
                "serve": {self.protocol: f"127.0.0.1:{self.port}"}}

    def command(self, hub):
        return ["serve"]

    def prepare(self, stage):
        post(stage, "waiting")
        stage.run("toss")

    def reset(self, stage):
        super().reset(stage)
        self.has_sent = False
        stage.neighbours.collect()

    def call(self):
        with ftplib.FTP(timeout=60) as client:
            client.connect("127.0.0.1", self.port)
            client.login("ALPHA", PASSWORD)
            if not self.has_sent:
                client.storbinary("STOR HUB.REP", io.BytesIO(self.REP))
                self.has_sent = True
            packet = io.BytesIO()
            client.retrbinary("RETR HUB.QWK", packet.write)
            self.arrived.append(("ALPHA", "qwk", packet.getvalue()))

    def trace(self, stage, **options):
        """strace counts calls for each thread, so it joins only once the server has started."""
        stage.trace_file.write_text("")
        with subprocess.Popen(stage.line(stage.command), env=ENVIRONMENT, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                              text=True, errors="replace", preexec_fn=strace.allow_attaching) as server:
            try:
                said = server.stdout.readline()
                require("listening on" in said, f"serve did not start: {said}")
                tracer = strace.attach(server, stage.trace_file, **options) if options else None
                with contextlib.suppress(OSError, EOFError, ftplib.Error, http.client.HTTPException):
                    self.call()
                deadline = time.monotonic() + (1 if options.get("fault") else 60)
                while server.poll() is None and self.has_sent and time.monotonic() < deadline and any((stage.hub / "spool/ALPHA/in").iterdir()):
                    time.sleep(0.01)
            finally:
                server.terminate()
            said += server.communicate(timeout=120)[0]
        if tracer:
            tracer.wait(120)
        return strace.Run(server.returncode, said, stage.trace_file.read_text(errors="replace"))

    def run_again(self, stage):
        run = self.trace(stage)
        require(run.status == 0, f"serve exited with {run.status}: {run.errors}")
        stage.neighbours.collect()
        stage.run("toss")

    def require_done(self, stage):
        require(not stage.hub.waiting("ALPHA"), "the packet that was fetched still waits")


class Web(Serve):
    """The same by HTTP, where the node sends a receipt."""

    protocol = "http"

    def request(self, method, query="", body=None):
        with contextlib.closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)) as connection:
            connection.request(method, "/qwk.ssjs" + query, body, {"Authorization": basic("ALPHA", PASSWORD)})
            response = connection.getresponse()
            return response.status, response.read()

    def call(self):
        self.has_sent = self.has_sent or self.request("POST", body=self.REP)[0] == 200
        status, packet = self.request("GET")
        if status == 200:
            self.arrived.append(("ALPHA", "qwk", packet))
            self.request("POST", f"?received={len(packet)}")


class Poll(CarryingScene):
    """The hub calls an HTTP uplink, which keeps its packet until it has a receipt."""

    delivers = {"UP": ["ours"], "LEAF": ["ours", "theirs"]}
    on_the_line = ("UP",)
    QWK = wire_qwk.qwk("UP", [letters.qwk("theirs", GENERAL)])

    def configuration(self):
        uplink = {"name": "UP", "type": "qwk-hub", "dialect": "synchronet", "areas": ["*"], "password": PASSWORD,
                  "delivery": "pickup", "retries": 0, **self.start_host()}
        return {"areas": AREAS, "links": [uplink, node("LEAF")]}

    def start_host(self):
        scene = self

        class Handler(http.server.BaseHTTPRequestHandler):
            def answer(self, status, content=b""):
                self.send_response_only(status)
                self.send_header("Content-Length", len(content))
                self.end_headers()
                self.wfile.write(content)

            def do_GET(self):
                self.answer(*((200, scene.QWK) if scene.is_offering else (204,)))

            def do_POST(self):
                size = int(self.headers["Content-Length"])
                body = self.rfile.read(size)
                if self.path.endswith(f"?received={len(scene.QWK)}"):
                    scene.is_offering = False
                elif len(body) == size:
                    scene.arrived.append(("UP", "qwk", body))
                self.answer(200)

        host = http.server.HTTPServer(("127.0.0.1", 0), Handler)
        host.handle_error = lambda *_: None  # a killed caller resets the connection
        threading.Thread(target=host.serve_forever, daemon=True).start()
        return {"url": f"http://127.0.0.1:{host.server_port}"}

    def command(self, hub):
        return ["poll"]

    def prepare(self, stage):
        post(stage, "ours")
        stage.run("toss")

    def reset(self, stage):
        super().reset(stage)
        self.is_offering = True
        stage.neighbours.collect()

    def run_again(self, stage):
        stage.neighbours.collect()
        stage.run("poll")
        stage.neighbours.collect()
        stage.run("toss")

    def require_done(self, stage):
        require(not self.is_offering, "the uplink still has the packet that was fetched")


class DropBox(Poll):
    """The hub calls an FTP folder that it shares with its uplink, and deletes what it has fetched."""

    def start_host(self):
        self.port = free_port()
        return {"url": f"ftp://127.0.0.1:{self.port}", "drop_box": True}

    def prepare(self, stage):
        from pyftpdlib import authorizers, handlers, ioloop, servers

        super().prepare(stage)
        self.box = stage.saved.with_name("box")
        self.box.mkdir()
        logging.getLogger("pyftpdlib").addHandler(logging.NullHandler())

        class Handler(handlers.FTPHandler):
            authorizer = authorizers.DummyAuthorizer()

        Handler.authorizer.add_user("HUB", PASSWORD, str(self.box), perm="elrdfw")
        host = servers.FTPServer(("127.0.0.1", self.port), Handler, ioloop=ioloop.IOLoop())
        threading.Thread(target=host.serve_forever, kwargs={"handle_exit": False}, daemon=True).start()

    def reset(self, stage):
        for path in self.box.iterdir():
            path.unlink()
        (self.box / "UP.QWK").write_bytes(self.QWK)
        super().reset(stage)

    def take_carried(self):
        if (self.box / "UP.REP").exists():
            self.arrived.append(("UP", "qwk", (self.box / "UP.REP").read_bytes()))
            (self.box / "UP.REP").unlink()
        self.is_offering = (self.box / "UP.QWK").exists()
        return super().take_carried()


class Sendmail(CarryingScene):
    """Two Internet mails go out, and one between them is refused and bounced."""

    delivers = {"ann": ["one"], "bob": ["two"]}
    delivers_later = {"cy": ["three"], "joe": [letters.ANSWER]}
    PROGRAM = """#!/bin/sh
for recipient; do :; done
[ "$recipient" != nobody@example.net ] || exit 67
cd "$(dirname "$0")" && cat >".$$" && mv ".$$" "${recipient%@*}.$$"
"""

    def configuration(self):
        return {"areas": AREAS, "soup": {"sendmail": ["../sent/sendmail"]},
                "links": [{"name": "joe", "type": "soup-reader", "user": "Joe Bloggs", "areas": [], "delivery": "pickup"}]}

    def prepare(self, stage):
        self.sent = stage.saved.with_name("sent")
        self.sent.mkdir()
        (self.sent / "sendmail").write_text(self.PROGRAM)
        (self.sent / "sendmail").chmod(0o755)
        stage.run("toss")
        self.write(stage, one="ann", lost="nobody", two="bob")

    @staticmethod
    def write(stage, **recipients):
        mails = [letters.article(label, to=f"{name}@example.net") for label, name in recipients.items()]
        stage.hub.upload("joe", wire_soup.reply_packet(mail=mails))

    def reset(self, stage):
        self.arrived = []
        self.take_files()
        super().reset(stage)

    def trace(self, stage, **options):
        return super().trace(stage, spares_helpers=True, **options)

    def take_files(self):
        for path in sorted(self.sent.glob("[!.]*.*")):
            self.arrived.append((path.stem, "mail", path.read_bytes()))
            path.unlink()

    def take_carried(self):
        self.take_files()
        return super().take_carried()

    def sequel(self, stage):
        """The author's packet is made only now, so that the bounce is in it whenever it was written."""
        self.write(stage, three="cy")
        del stage.hub.config["links"][0]["delivery"]
        stage.hub.save()
        stage.hub.config["links"][0]["delivery"] = "pickup"


CALL_SCENES = {scene.__name__.lower(): scene for scene in (Serve, Web, Poll, DropBox, Sendmail)}
