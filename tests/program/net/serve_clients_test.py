"""Debian's curl and lftp exchange packets with `serve`, with and without TLS."""

import ftplib
import shutil
import subprocess
import unittest

from calls import CallTest, noise, subjects
from fixture import node
from server import PASSWORD, PATIENCE, make_certificate, serve
from wire_qwk import Message, rep


class ClientTest(CallTest):
    def setUp(self):
        super().setUp()
        self.myhub = self.network(node("STRICT", password=PASSWORD, require_tls=True))
        self.server = serve(self, self.myhub, ftps="127.0.0.1:0", https="127.0.0.1:0", **make_certificate(self.myhub))
        self.certificate = self.myhub / "certificate.pem"
        self.up, self.down = self.scratch / "MYHUB.REP", self.scratch / "MYHUB.QWK"
        self.rounds = 0

    def client(self, *command):
        result = subprocess.run(command, cwd=self.scratch, capture_output=True, text=True, timeout=PATIENCE,
                                env={"HOME": str(self.scratch), "PATH": "/usr/bin:/bin"})
        self.assertEqual(result.returncode, 0, result.stderr)
        return result.stdout

    def exchange(self, call):
        """`call` uploads `self.up` and downloads `self.down`; once with a small packet and once with a large."""
        for size in (10, 100_000):
            self.rounds += 1
            down, up = f"Down {self.rounds}", f"Up {self.rounds}"
            self.myhub.post(down, noise(size))
            self.up.write_bytes(rep("MYHUB", [Message(subject=up, text=noise(size + 1))]))
            self.down.unlink(missing_ok=True)
            call()
            self.assertEqual(subjects(self.down.read_bytes()), [down])
            self.assertIsNone(self.server.download("ALPHA"), self.myhub.log())
            self.assertEqual(subjects(self.server.download("BETA")), [down, up])


@unittest.skipUnless(shutil.which("curl"), "curl is not installed")
class Curl(ClientTest):
    def curl(self, *options):
        return self.client("curl", "-q", "-fsS", "--cacert", self.certificate, "-u", f"ALPHA:{PASSWORD}", *options)

    def by_ftp(self, protocol, *options):
        url = self.server.url(protocol)
        self.exchange(lambda: (self.curl(*options, "-T", self.up, url + "/"),
                               self.curl(*options, "-O", url + "/MYHUB.QWK")))

    def by_http(self, protocol, *options):
        url = self.server.url(protocol) + "/qwk.ssjs"
        self.exchange(lambda: (self.curl(*options, "--data-binary", f"@{self.up}", url),
                               self.curl("-OJ", url),
                               self.curl("-d", "", f"{url}?received={self.down.stat().st_size}")))

    def test_ftp(self):
        self.by_ftp("ftp")
        self.by_ftp("ftp", "--ftp-port", "127.0.0.1")

    def test_ftp_with_tls(self):
        self.by_ftp("ftp", "--ssl-reqd")
        self.by_ftp("ftp", "--ssl-reqd", "--tls-max", "1.2")
        self.by_ftp("ftps")

    def test_http_and_https(self):
        self.by_http("http", "-H", "Transfer-Encoding: chunked")
        self.by_http("https", "-H", "Expect: 100-continue")


@unittest.skipUnless(shutil.which("lftp"), "lftp is not installed")
class Lftp(ClientTest):
    def by_lftp(self, tls, passive):
        script = f"""set cmd:fail-exit yes; set net:max-retries 1; set ssl:ca-file {self.certificate}
            set ftp:ssl-allow {tls}; set ftp:ssl-force {tls}; set ftp:ssl-protect-data {tls}
            set ftp:passive-mode {passive}; set ftp:auto-passive-mode no; set ftp:port-ipv4 127.0.0.1
            open -u 'ALPHA,{PASSWORD}' {self.server.url("ftp")}
            put MYHUB.REP; cls; get -E MYHUB.QWK"""
        self.exchange(lambda: self.assertEqual(self.client("lftp", "--norc", "-c", script), "MYHUB.QWK\n"))

    def test_ftp(self):
        self.by_lftp("no", "yes")
        self.by_lftp("no", "no")

    def test_ftp_with_tls(self):
        self.by_lftp("yes", "yes")
        self.by_lftp("yes", "no")
        self.assertIn("ALPHA by ftps 127.0.0.1: collected", self.myhub.log())


class RequiredTls(ClientTest):
    def test_a_link_that_must_use_tls_is_refused_without_it(self):
        with self.assertRaisesRegex(ftplib.error_perm, "530 Send AUTH TLS"), self.server.ftp() as plain:
            plain.login("STRICT", PASSWORD)
        self.assertEqual(self.server.http("GET", "/qwk.ssjs", user="STRICT").status, 403)
        with ftplib.FTP_TLS(timeout=PATIENCE) as client:
            client.connect("127.0.0.1", self.server.port("ftp"))
            client.login("STRICT", PASSWORD)
            with self.assertRaisesRegex(ftplib.error_perm, "521"):
                client.nlst()
            client.prot_p()
            self.myhub.post("Sealed")
            self.assertEqual(client.nlst(), ["MYHUB.QWK"])
