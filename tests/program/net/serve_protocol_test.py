"""What `serve` answers to commands and requests that few callers send."""

import socket

import wire_archives
from calls import CallTest, reply, subjects
from server import PASSWORD, Dialogue, basic, read_to_end, serve


class Protocol(CallTest):
    def setUp(self):
        super().setUp()
        self.myhub = self.network()
        self.server = serve(self, self.myhub)
        self.call = Dialogue(self, self.server.port("ftp")).log_in("ALPHA")

    def store(self, packet, code):
        with self.call.passive() as data:
            self.call.say("STOR MYHUB.REP", 150)
            data.sendall(packet)
        return self.call.expect(code)

    def test_a_download_in_ascii_mode_is_refused_and_the_packet_stays(self):
        self.myhub.post("Kept")
        self.call.say("TYPE A", 200)
        self.call.passive()
        self.assertIn("use binary mode", self.call.say("RETR MYHUB.QWK", 504))
        self.assertEqual(subjects(self.server.download("ALPHA")), ["Kept"])

    def test_an_upload_in_ascii_mode_is_taken_only_if_it_came_unchanged(self):
        self.call.say("TYPE A", 200)
        packet = reply("Whole")
        self.assertIn("use binary mode", self.store(packet[:50] + b"\r" + packet[50:], 504))
        self.store(packet, 226)
        self.assertEqual((subjects(self.server.download("BETA")), self.myhub.held()), (["Whole"], []))

    def test_an_upload_of_any_archive_that_is_cut_off_is_asked_for_again(self):
        for pack in (wire_archives.arc, wire_archives.lha, wire_archives.rar, wire_archives.tar):
            self.store(pack({"MYHUB.MSG": b"MYHUB".ljust(2048)})[:1000], 426)

    def test_epsv_follows_rfc_2428(self):
        self.assertIn("(1)", self.call.say("EPSV 9", 522))
        for command, code in (("EPSV 2", 522), ("EPSV X", 501), ("EPSV 1", 229), ("EPRT |9|127.0.0.1|2000|", 522), ("EPSV ALL", 200),
                              ("PASV", 503), ("PORT 127,0,0,1,9,9", 503), ("EPRT |1|127.0.0.1|2000|", 503), ("EPSV", 229)):
            self.call.say(command, code)

    def test_a_target_may_be_a_whole_url(self):
        with socket.create_connection(("127.0.0.1", self.server.port("http"))) as connection:
            connection.sendall(f"GET {self.server.url('http')}/qwk.ssjs HTTP/1.1\r\nHost: elsewhere\r\n"
                               f"Authorization: {basic('ALPHA', PASSWORD)}\r\n\r\n".encode())
            self.assertTrue(read_to_end(connection).startswith(b"HTTP/1.1 204"))
