"""`qwkhub serve` for a fixture hub, on ports that the system picks, and the clients that call it."""

import base64
import ftplib
import http.client
import io
import os
import re
import signal
import socket
import subprocess
from dataclasses import dataclass

from fixture import PROGRAM, files_in, wait_for

PASSWORD = "s3cret Word"
PATIENCE = 90


@dataclass
class Response:
    status: int
    headers: object
    body: bytes


def basic(user, password):
    return "Basic " + base64.b64encode(f"{user}:{password}".encode()).decode()


def make_certificate(hub):
    """A self-signed one for loopback. Returns the `serve` keys that name it."""
    certificate, key = hub / "certificate.pem", hub / "key.pem"
    subprocess.run(["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes",
                    "-days", "2", "-subj", "/CN=localhost", "-addext", "subjectAltName=DNS:localhost,IP:127.0.0.1",
                    "-out", certificate, "-keyout", key], check=True, capture_output=True)
    return {"tls_certificate": str(certificate), "tls_key": str(key)}


def has_ipv6():
    try:
        socket.create_server(("::1", 0), family=socket.AF_INET6).close()
        return True
    except OSError:
        return False


class Server:
    """`keys` go into the `serve` section. The ports differ after each start."""

    def __init__(self, hub, **keys):
        self.hub, self.process = hub, None
        hub.config["serve"] = {"ftp": "127.0.0.1:0", "http": "127.0.0.1:0", **hub.config.get("serve", {}), **keys}
        hub.save()

    def start(self, prefix=()):
        with open(self.hub / "serve.out", "wb") as output:
            self.process = subprocess.Popen([*prefix, PROGRAM, "-c", self.hub.file, "serve"], stdout=output,
                                            stderr=output, env={**os.environ, **self.hub.env})
        section = self.hub.config["serve"]
        places = [section.get(protocol, []) for protocol in ("ftp", "ftps", "http", "https")]
        count = sum(len(each) if isinstance(each, list) else 1 for each in places)
        wait_for(lambda: self.output().count("listening on") == count or self.process.poll() is not None, "serve")
        assert self.process.poll() is None, self.output()
        return self

    def output(self):
        return (self.hub / "serve.out").read_text()

    def port(self, protocol, host="127.0.0.1"):
        return int(re.findall(rf"listening on {protocol}://{re.escape(host)}:(\d+)", self.output())[-1])

    def url(self, protocol):
        return f"{protocol}://127.0.0.1:{self.port(protocol)}"

    def reload(self):
        """Saves the hub's configuration, and returns once the server has taken or refused it."""

        def reloads():
            return len(re.findall("reloaded the configuration|the old configuration stays", self.hub.log()))

        before = reloads()
        self.hub.save()
        self.process.send_signal(signal.SIGHUP)
        wait_for(lambda: reloads() > before, "the reload")

    def stop(self):
        """Checks that it ends cleanly."""
        if self.process is None:
            return
        self.process.terminate()
        try:
            status = self.process.wait(PATIENCE)
        finally:
            self.kill()
        assert status == 0, f"serve ended with {status}\n{self.output()}"

    def kill(self):
        self.process.kill()
        self.process.wait()
        self.process = None

    def await_tossed(self, link):
        wait_for(lambda: not files_in(self.hub / f"spool/{link}/in"), f"an empty inbound for {link}")

    def ftp(self, user=None, password=PASSWORD, source=None):
        client = ftplib.FTP(timeout=PATIENCE, source_address=source and (source, 0))
        try:
            client.connect("127.0.0.1", self.port("ftp"))
            if user:
                client.login(user, password)
        except ftplib.Error:
            client.close()
            raise
        return client

    def upload(self, user, packet, name=None):
        with self.ftp(user) as client:
            client.storbinary(f"STOR {name or self.hub.id + '.REP'}", io.BytesIO(packet))

    def download(self, user, name=None):
        """A whole FTP call. None if there is no mail."""
        packet = io.BytesIO()
        with self.ftp(user) as client:
            try:
                client.retrbinary(f"RETR {name or self.hub.id + '.QWK'}", packet.write)
            except ftplib.error_perm as error:
                assert str(error).startswith("550"), error
                return None
        return packet.getvalue()

    def http(self, method, target, body=b"", user=None, password=PASSWORD, headers=None):
        headers = {**({"Authorization": basic(user, password)} if user else {}), **(headers or {})}
        connection = http.client.HTTPConnection("127.0.0.1", self.port("http"), timeout=PATIENCE)
        try:
            connection.request(method, target, body or None, headers)
            response = connection.getresponse()
            return Response(response.status, response.headers, response.read())
        finally:
            connection.close()


def serve(test, hub, **keys):
    """A running server that is stopped when the test ends."""
    server = Server(hub, **keys)
    test.addCleanup(server.stop)
    return server.start()


def read_to_end(connection):
    return b"".join(iter(lambda: connection.recv(65536), b""))


class Dialogue:
    """A bare FTP control connection, for saying exactly what a node says."""

    def __init__(self, test, port, host="127.0.0.1"):
        self.test, self.host = test, host
        self.socket = self.connect(port)
        self.lines = self.socket.makefile("rb", buffering=0)
        test.addCleanup(self.close)

    def connect(self, port):
        connection = socket.create_connection((self.host, port), PATIENCE)
        self.test.addCleanup(connection.close)
        return connection

    def expect(self, code):
        reply = self.lines.readline().decode()
        self.test.assertRegex(reply, rf"^{code} .*\r\n$")
        return reply

    def say(self, command, code):
        self.socket.sendall(command.encode() + b"\r\n")
        return self.expect(code)

    def log_in(self, user, password=PASSWORD):
        self.expect(220)
        self.say(f"USER {user}", 331)
        self.say(f"PASS {password}", 230)
        return self

    def passive(self):
        """Connects at once, before the transfer's command, as both kinds of node do."""
        if ":" in self.host:
            return self.connect(int(re.search(r"\(\|\|\|(\d+)\|\)", self.say("EPSV", 229))[1]))
        high, low = re.search(r"\(127,0,0,1,(\d+),(\d+)\)", self.say("PASV", 227)).groups()
        return self.connect(int(high) * 256 + int(low))

    def close(self):
        self.lines.close()
        self.socket.close()
