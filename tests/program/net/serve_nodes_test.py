"""What Synchronet and Mystic nodes say to their hub, code for code."""

import socket
import unittest

import wire_soup
from calls import CallTest, reply, subjects
from fixture import node, wait_for
from server import PASSWORD, PATIENCE, Dialogue, basic, has_ipv6, read_to_end, serve


class FtpNodes(CallTest):
    def setUp(self):
        super().setUp()
        self.myhub = self.network(node("GAMMA", password=PASSWORD))

    def transfer(self, call, command, mode, packet=None):
        """Sends `packet`, or returns what comes."""
        if mode == "passive":
            data = call.passive()
            call.say(command, 150)
        else:
            family = socket.AF_INET6 if ":" in call.host else socket.AF_INET
            with socket.create_server((call.host, 0), family=family) as listener:
                listener.settimeout(PATIENCE)
                port = listener.getsockname()[1]
                call.say(f"PORT 127,0,0,1,{port // 256},{port % 256}" if mode == "PORT" else
                         f"EPRT |{2 if ':' in call.host else 1}|{call.host}|{port}|", 200)
                call.say(command, 150)
                data, _ = listener.accept()
        with data:
            result = data.sendall(packet) if packet else read_to_end(data)
        call.expect(226)
        return result

    def synchronet_call(self, server, mode, host="127.0.0.1"):
        self.myhub.post(f"For {mode}")
        port = server.port("ftp", f"[{host}]" if ":" in host else host)
        call = Dialogue(self, port, host).log_in("ALPHA")
        call.say("TYPE I", 200)
        self.transfer(call, "STOR MYHUB.REP", mode, reply(f"By {mode}"))
        call.say("TYPE I", 200)
        self.assertEqual(subjects(self.transfer(call, "RETR MYHUB.qwk", mode)), [f"For {mode}"])
        call.say("QUIT", 221)
        self.assertEqual(self.myhub.waiting("ALPHA"), [])
        self.assertEqual(subjects(server.download("BETA")), [f"For {mode}", f"By {mode}"])

    def test_a_synchronet_node_calls_in_each_mode(self):
        server = serve(self, self.myhub)
        for mode in ("passive", "PORT", "EPRT"):
            self.synchronet_call(server, mode)

    @unittest.skipUnless(has_ipv6(), "this machine has no IPv6 loopback")
    def test_a_synchronet_node_calls_by_ipv6(self):
        server = serve(self, self.myhub, ftp=["127.0.0.1:0", "[::1]:0"])
        for mode in ("passive", "EPRT"):
            self.synchronet_call(server, mode, "::1")

    def test_a_mystic_node_uses_small_letters_and_just_hangs_up(self):
        server = serve(self, self.myhub)
        for mode in ("passive", "PORT"):
            self.myhub.post(f"For {mode}")
            call = Dialogue(self, server.port("ftp")).log_in("beta")
            call.say("TYPE I", 200)
            call.say("MODE S", 200)
            self.transfer(call, "STOR myhub.rep", mode, reply(f"By {mode}"))
            self.assertEqual(subjects(self.transfer(call, "RETR myhub.qwk", mode)), [f"For {mode}"])
            call.close()
            self.assertIsNone(server.download("BETA"))
            self.assertEqual(subjects(server.download("ALPHA")), [f"For {mode}", f"By {mode}"])

    def test_no_mail_is_550_and_a_wrong_name_553(self):
        call = Dialogue(self, serve(self, self.myhub).port("ftp")).log_in("ALPHA")
        call.passive()
        call.say("STOR OTHER.REP", 553)
        call.passive()
        call.say("RETR MYHUB.qwk", 550)
        call.say("QUIT", 221)

    def test_every_upload_is_in_the_next_download_without_a_toss(self):
        server = serve(self, self.myhub)
        server.upload("BETA", reply("First"))
        server.await_tossed("BETA")
        server.upload("GAMMA", reply("Second"))
        self.assertEqual(subjects(server.download("ALPHA")), ["First", "Second"])
        self.assertIsNone(server.download("ALPHA"))

    def test_an_upload_is_packed_at_once_for_links_that_do_not_call(self):
        self.myhub.config["links"].append(node("SPOOLED"))
        serve(self, self.myhub).upload("ALPHA", reply("Onward"))
        wait_for(lambda: (self.myhub / "spool/SPOOLED/out/MYHUB.QWK").exists(), "the packet")
        self.assertEqual(subjects(self.myhub.download("SPOOLED")), ["Onward"])

    def test_behind_nat_the_reply_names_the_public_address_and_a_port_of_the_range(self):
        server = serve(self, self.myhub, public_address="127.0.0.9", passive_ports="20480-20735")
        call = Dialogue(self, server.port("ftp")).log_in("ALPHA")
        self.assertRegex(call.say("PASV", 227), r"\(127,0,0,9,80,\d+\)")

    def test_a_person_looks_around(self):
        server = serve(self, self.myhub)
        with server.ftp("ALPHA") as client:
            self.assertEqual((client.pwd(), client.sendcmd("SYST"), client.nlst()), ("/", "215 UNIX Type: L8", []))
            self.myhub.post("Hello")
            self.assertEqual(client.nlst(), ["MYHUB.QWK"])
            size, lines = self.myhub.waiting("ALPHA")[0].stat().st_size, []
            client.dir("-la", lines.append)
            self.assertRegex("\n".join(lines), rf"^-r--r--r-- .* {size} \w+ \d\d \d\d:\d\d MYHUB.QWK$")
            self.assertEqual(client.size("/myhub.qwk"), size)
            self.assertRegex(client.sendcmd("MDTM MYHUB.QWK"), r"^213 \d{14}$")
        self.assertEqual(subjects(server.download("ALPHA")), ["Hello"])


class HttpNodes(CallTest):
    def setUp(self):
        super().setUp()
        self.myhub = self.network({"name": "joe", "type": "soup-reader", "user": "Joe Bloggs", "areas": ["*"],
                                   "password": PASSWORD})
        self.server = serve(self, self.myhub)

    def request(self, method, target="/qwk.ssjs", body=b"", user="ALPHA", password=PASSWORD):
        """As Synchronet does it: HTTP/1.0, read to the end of the stream."""
        head = [f"{method} {target} HTTP/1.0", "Host: localhost", "Connection: close"]
        if user:
            head.append("Authorization: " + basic(user, password))
        if method == "POST":
            head += ["Content-Type: application/x-www-form-urlencoded", f"Content-Length: {len(body)}"]
        with socket.create_connection(("127.0.0.1", self.server.port("http")), PATIENCE) as connection:
            connection.sendall("\r\n".join(head).encode() + b"\r\n\r\n" + body)
            head, _, body = read_to_end(connection).partition(b"\r\n\r\n")
        self.assertNotIn(b"chunked", head)
        return int(head.split()[1]), body

    def receipt(self, size, user="ALPHA"):
        return self.request("POST", f"/qwk.ssjs?received={size}", user=user)[0]

    def test_a_synchronet_node_posts_gets_and_sends_its_receipt(self):
        self.assertEqual(self.request("GET"), (204, b""))
        self.myhub.post("Down")
        self.assertEqual(self.request("POST", body=reply("Up"))[0], 200)
        status, packet = self.request("GET")
        self.assertEqual((status, subjects(packet)), (200, ["Down"]))
        self.assertEqual(self.receipt(len(packet)), 204)
        self.assertEqual(self.request("GET"), (204, b""))
        self.assertEqual(subjects(self.server.download("BETA")), ["Down", "Up"])

    def test_refusals(self):
        self.assertEqual(self.request("GET", user=None)[0], 403)
        self.assertEqual(self.request("POST", body=reply("Never"), password="wrong")[0], 403)
        self.assertEqual(self.request("POST")[0], 500)
        self.assertEqual(self.request("PUT")[0], 405)
        self.assertEqual(self.request("GET", "/")[0], 404)
        self.assertEqual(self.receipt(0), 400)
        self.assertIsNone(self.server.download("BETA"))

    def test_the_packet_is_offered_unchanged_until_the_right_receipt(self):
        self.myhub.post("Old")
        _, packet = self.request("GET")
        self.myhub.post("New")
        self.assertEqual([self.receipt(len(packet) - 1), self.receipt("many")], [400, 400])
        self.assertEqual(self.request("GET"), (200, packet))
        self.assertEqual(self.receipt(len(packet)), 204)
        self.assertEqual(subjects(self.request("GET")[1]), ["New"])

    def test_a_receipt_does_not_delete_a_packet_that_was_never_sent(self):
        self.myhub.post("One")
        self.assertEqual(self.receipt(len(self.request("GET")[1])), 204)
        self.myhub.post("Two")
        self.myhub.toss()
        self.assertEqual(self.receipt(self.myhub.waiting("ALPHA")[0].stat().st_size), 400)
        self.assertEqual(subjects(self.request("GET")[1]), ["Two"])

    def test_a_soup_reader_uses_either_protocol(self):
        def replies(subject):
            return wire_soup.reply_packet(news=[wire_soup.article(subject=subject, newsgroups="general")])

        def titles(packet):
            return [each["Subject"] for each in wire_soup.Packet(packet).area("general").messages]

        self.myhub.post("One")
        self.assertEqual(titles(self.server.download("joe", "myhub.soup")), ["One"])
        self.myhub.post("Two")
        _, packet = self.request("GET", user="JOE")
        self.assertEqual((titles(packet), self.receipt(len(packet), "joe")), (["Two"], 204))
        self.server.upload("joe", replies("By FTP"), "anything.zip")
        self.assertEqual(self.request("POST", body=replies("By HTTP"), user="joe")[0], 200)
        self.assertEqual(subjects(self.server.download("BETA")), ["One", "Two", "By FTP", "By HTTP"])
