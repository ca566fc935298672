"""Who may log in, what an account can reach, the limits, and reloading."""

import configparser
import ftplib
import re
import socket

from calls import CallTest, reply, subjects
from fixture import ROOT, files_in, node, wait_for
from server import PASSWORD, PATIENCE, Dialogue, read_to_end, serve

# Of "correct horse".
HASH = "$argon2id$v=19$m=19456,t=2,p=1$zQGXHaAElPXD12ZuyuF3uQ$Z3hxa8PtMRc2lm76TbvmIs06fNMBpEneDOkaVBRhVKQ"


class Logins(CallTest):
    def test_a_password_or_its_hash_lets_a_link_in_and_nothing_else_does(self):
        uplink = {"name": "VERT", "type": "qwk-hub", "dialect": "synchronet", "url": "ftp://127.0.0.1:1",
                  "password": "ours there"}
        server = serve(self, self.network(node("HASHED", password_hash=HASH), node("OPEN"), uplink))
        for number, (user, password, is_right) in enumerate([
            ("HASHED", "wrong", False), ("HASHED", "correct horse", True), ("hashed", "correct horse", True),
            ("HASHED", "correct", False), ("HASHED", HASH, False), ("OPEN", "", False), ("VERT", "ours there", False),
            ("NOBODY", PASSWORD, False), ("ALPHA", "", False), ("ALPHA", PASSWORD, True),
        ]):
            with self.subTest(user=user, password=password), server.ftp(source=f"127.0.0.{number + 2}") as client:
                client.sendcmd(f"USER {user}")
                client.putcmd(f"PASS {password}")
                self.assertEqual(client.getline()[:3], "230" if is_right else "530")

    def test_nothing_is_served_before_the_login(self):
        call = Dialogue(self, serve(self, self.network()).port("ftp"))
        call.expect(220)
        call.say(f"PASS {PASSWORD}", 503)
        call.say("USER ALPHA", 331)
        for command in ("PASV", "PORT 127,0,0,1,200,1", "RETR MYHUB.QWK", "STOR MYHUB.REP", "LIST", "SIZE MYHUB.QWK"):
            call.say(command, 530)

    def test_failures_end_the_call_and_are_logged_for_fail2ban_without_passwords(self):
        myhub = self.network()
        server = serve(self, myhub)
        call = Dialogue(self, server.port("ftp"))
        call.expect(220)
        for user in ("ALPHA", PASSWORD, "login failed: ftp 127.0.0.7: x"):
            call.say(f"USER {user}", 331)
            call.say("PASS mistyped", 530)
        call.expect(421)
        self.assertEqual(server.http("GET", "/qwk.ssjs", user="ALPHA", password="mistyped").status, 403)
        self.assertIsNone(server.download("BETA"))

        settings = configparser.ConfigParser(interpolation=None)
        settings.read(ROOT / "etc/fail2ban/filter.d/qwkhub.conf")
        pattern = settings["Definition"]["failregex"].replace("<ADDR>", r"(\S+?)")
        # fail2ban takes the date out before it matches.
        matches = [re.match(pattern, line[len("2026-01-01 00:00:00"):]) for line in myhub.log().splitlines()]
        self.assertEqual([match[1] for match in matches if match], ["127.0.0.1"] * 4)
        self.assertNotRegex(myhub.log() + server.output(), "mistyped|s3cret")

    def test_the_console_needs_the_admin_password(self):
        myhub = self.network()
        server = serve(self, myhub, admin_password_hash=HASH)
        self.assertIn("Basic", server.http("GET", "/").headers["WWW-Authenticate"])
        self.assertEqual(server.http("GET", "/", user="ALPHA").status, 401)
        self.assertEqual(server.http("GET", "/", user="admin", password="correct horse").status, 200)
        self.assertEqual(server.http("GET", "/", user="admin").status, 401)
        self.assertEqual(server.http("GET", "/qwk.ssjs", user="admin", password="correct horse").status, 403)
        self.assertIn("login failed: http 127.0.0.1: wrong password for the console", myhub.log())


class Isolation(CallTest):
    def test_no_name_or_path_reaches_another_links_mail(self):
        myhub = self.network({"name": "joe", "type": "soup-reader", "user": "Joe", "password": PASSWORD})
        server = serve(self, myhub)
        myhub.post("For the nodes")
        myhub.toss()
        server.download("BETA")
        (packet,) = myhub.waiting("ALPHA")
        before = packet.read_bytes()
        folders = ["../../ALPHA/out/", "../ALPHA/in/", "/ALPHA/", "ALPHA/", "..\\..\\ALPHA\\out\\", "~ALPHA/",
                   f"{packet.parent}/", "%2e%2e/%2e%2e/ALPHA/out/", "MYHUB.QWK\0/../../ALPHA/out/", "../../../"]
        for user in ("BETA", "joe"):
            call = Dialogue(self, server.port("ftp")).log_in(user)
            call.say("USER ALPHA", 503)
            call.say(f"PASS {PASSWORD}", 503)
            for folder in folders:
                call.say(f"CWD {folder}", 550)
                call.say(f"STOR {folder}MYHUB.REP", 553)
                for verb in ("RETR", "SIZE", "MDTM", "DELE"):
                    for name in ("MYHUB.QWK", "qwkhub.yaml"):
                        call.say(f"{verb} {folder}{name}", 550)
                with call.passive() as data:
                    call.say(f"LIST {folder}*", 150)
                    self.assertEqual(read_to_end(data), b"")
                call.expect(226)
            for verb in ("APPE", "STOU", "RNFR", "MKD", "SITE"):
                call.say(f"{verb} MYHUB.QWK", 502)
        for target, status in [("/spool/ALPHA/out/MYHUB.QWK", 404), ("/qwk.ssjs/../qwkhub.yaml", 404),
                               ("/qwk.ssjs?user=ALPHA", 204)]:
            self.assertEqual(server.http("GET", target, user="BETA").status, status)
        self.assertEqual(server.http("GET", "/qwk.ssjs", user="ALPHA").body, before)
        self.assertEqual(server.http("POST", f"/qwk.ssjs?received={len(before)}", user="BETA").status, 400)
        self.assertEqual(packet.read_bytes(), before)
        self.assertEqual([file for link in ("ALPHA", "BETA", "joe") for file in files_in(myhub / f"spool/{link}/in")], [])

    def test_mail_that_was_not_downloaded_cannot_be_deleted(self):
        myhub = self.network()
        server = serve(self, myhub)
        myhub.post("Kept")
        call = Dialogue(self, server.port("ftp")).log_in("ALPHA")
        call.say("SIZE MYHUB.QWK", 213)
        call.say("DELE MYHUB.QWK", 550)
        self.assertEqual(subjects(server.download("ALPHA")), ["Kept"])

    def test_data_goes_only_to_the_callers_own_address(self):
        myhub = self.network()
        call = Dialogue(self, serve(self, myhub).port("ftp")).log_in("ALPHA")
        myhub.post("Mine")
        with socket.create_server(("127.0.0.2", 0)) as other:
            port = other.getsockname()[1]
            call.say(f"PORT 127,0,0,2,{port // 256},{port % 256}", 504)
            call.say(f"EPRT |1|127.0.0.2|{port}|", 504)
            call.say("PORT 127,0,0,1", 501)
            call.say("RETR MYHUB.QWK", 425)
        port = int(re.search(r"\|(\d+)\|", call.say("EPSV", 229))[1])
        with socket.create_connection(("127.0.0.1", port), PATIENCE, ("127.0.0.2", 0)) as other:
            data = call.connect(port)
            call.say("RETR MYHUB.QWK", 150)
            self.assertEqual(read_to_end(other), b"")
            self.assertEqual(subjects(read_to_end(data)), ["Mine"])
            data.close()


class Limits(CallTest):
    def test_connections(self):
        myhub = self.network()
        server = serve(self, myhub, max_connections=3, max_connections_per_address=1)
        with server.ftp(source="127.0.0.2"):
            self.assertRaisesRegex(ftplib.error_temp, "421", server.ftp, source="127.0.0.2")
            with server.ftp(), server.ftp():
                self.assertRaisesRegex(ftplib.error_temp, "421", server.ftp)
                with socket.create_connection(("127.0.0.1", server.port("http")), PATIENCE) as connection:
                    self.assertRegex(read_to_end(connection), rb"^HTTP/1.1 503")
        self.assertIn("turned 127.0.0.2 away: too many calls (serve.max_connections_per_address)", myhub.log())

    def test_silence_before_and_after_the_login(self):
        myhub = self.network()
        server = serve(self, myhub, login_seconds=1)
        call = Dialogue(self, server.port("ftp"))
        self.assertEqual(read_to_end(call.connect(server.port("http"))), b"")
        call.expect(220)
        call.expect(421)
        myhub.config["serve"].update(login_seconds=60)
        server.reload()
        call = Dialogue(self, server.port("ftp")).log_in("ALPHA")
        myhub.config["serve"].update(idle_seconds=1)
        server.reload()
        call.say("NOOP", 200)
        call.expect(421)

    def test_long_lines_and_nonsense(self):
        server = serve(self, self.network())
        call = Dialogue(self, server.port("ftp"))
        call.expect(220)
        call.say("USER " + "A" * 2000, 500)
        self.assertEqual(call.lines.readline(), b"")
        self.assertEqual(server.http("GET", "/qwk.ssjs", headers={"X-Long": "A" * 9000}).status, 431)
        connection = call.connect(server.port("http"))
        connection.sendall(b"\x16\x03\x01 hello\r\n\r\n")
        self.assertRegex(read_to_end(connection), rb"^HTTP/1.1 400")

    def test_upload_size(self):
        myhub, packet = self.network(), reply("Fits")
        server = serve(self, myhub, max_upload_bytes=len(packet))
        self.assertRaisesRegex(ftplib.error_perm, "552 .*max_upload_bytes", server.upload, "ALPHA", packet + b"\0")
        for body in (packet + b"\0", iter([packet, b"\0"])):
            self.assertEqual(server.http("POST", "/qwk.ssjs", body, "ALPHA").status, 413)
        self.assertIsNone(server.download("BETA"))
        server.upload("ALPHA", packet)
        self.assertEqual(subjects(server.download("BETA")), ["Fits"])


class Configuration(CallTest):
    def test_sighup_adds_links_and_ports_and_ends_the_calls_of_a_changed_account(self):
        myhub = self.network()
        server = serve(self, myhub, http=[])
        alpha, beta = (Dialogue(self, server.port("ftp")).log_in(user) for user in ("ALPHA", "BETA"))
        myhub.config["links"][0]["password"] = "changed"
        myhub.config["links"].append(node("GAMMA", password=PASSWORD))
        myhub.config["serve"]["http"] = "127.0.0.1:0"
        server.reload()
        alpha.say("PASV", 421)
        beta.say("PASV", 227)
        wait_for(lambda: "http://" in server.output(), "the new port")
        self.assertEqual(server.http("POST", "/qwk.ssjs", reply("New here"), "GAMMA").status, 200)
        self.assertEqual(subjects(server.download("BETA")), ["New here"])

    def test_a_port_stays_open_if_the_one_to_replace_it_is_taken(self):
        myhub = self.network()
        server = serve(self, myhub)
        with socket.create_server(("127.0.0.1", 0)) as taken:
            myhub.config["serve"]["ftp"] = f"127.0.0.1:{taken.getsockname()[1]}"
            server.reload()
            wait_for(lambda: server.output().count("listening on ftp") == 2, "the old port")
        self.assertIn("cannot listen", server.output())
        self.assertIsNone(server.download("ALPHA"))

    def test_a_faulty_configuration_is_logged_and_the_old_one_stays(self):
        myhub = self.network()
        server = serve(self, myhub)
        myhub.config["links"][0]["pasword"] = "x"
        server.reload()
        self.assertRegex(myhub.log(), r'old configuration stays: .*qwkhub.yaml:\d+: .*did you mean "password"')
        self.assertIsNone(server.download("ALPHA"))

    def test_what_cannot_be_served_is_refused_with_the_reason(self):
        for section, words in [
            ({}, "nowhere to listen"),
            ({"ftp": "2121"}, "is not an address and port"),
            ({"https": "127.0.0.1:0"}, "needs serve.tls_certificate"),
            ({"ftp": "127.0.0.1:0", "tls_certificate": "qwkhub.yaml"}, "no usable PEM certificate"),
            ({"ftp": "127.0.0.1:0", "tls_certificate": "missing.pem"}, "missing.pem: No such file"),
            ({"passive_ports": "5000-4000"}, "not a range of ports"),
            ({"admin_password_hash": "plain"}, "not an Argon2 hash"),
        ]:
            self.assertIn(words, self.network(serve=section).run("serve", status=2).err)
        with socket.create_server(("127.0.0.1", 0)) as taken:
            place = f"127.0.0.1:{taken.getsockname()[1]}"
            self.assertIn(f"cannot listen on {place}", self.network(serve={"ftp": place}).run("serve", status=75).err)
