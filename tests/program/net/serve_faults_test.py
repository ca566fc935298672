"""Cut lines, lost replies and a killed server lose nothing and repeat nothing."""

import ftplib
import io
import select
import socket
import struct
import zipfile
from concurrent.futures import ThreadPoolExecutor

from calls import CallTest, noise, reply, subjects
from fixture import files_in, node, wait_for
from server import PASSWORD, PATIENCE, Dialogue, basic, read_to_end, serve
from wire_qwk import Message, message_file


def reset(connection):
    connection.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
    connection.close()


def await_input(connection):
    assert select.select([connection], [], [], PATIENCE)[0], "nothing came"


class FaultTest(CallTest):
    def setUp(self):
        super().setUp()
        self.myhub = self.network()
        self.server = serve(self, self.myhub)
        self.packet = reply("One", "Two")

    def begin(self, command):
        call = Dialogue(self, self.server.port("ftp")).log_in("ALPHA")
        data = call.passive()
        call.say(command, 150)
        return call, data

    def begin_http(self, method, length=0):
        connection = socket.create_connection(("127.0.0.1", self.server.port("http")), PATIENCE)
        self.addCleanup(connection.close)
        connection.sendall(f"{method} /qwk.ssjs HTTP/1.0\r\nAuthorization: {basic('ALPHA', PASSWORD)}\r\n"
                           f"Content-Length: {length}\r\n\r\n".encode())
        return connection

    def await_log(self, text, count=1):
        wait_for(lambda: self.myhub.log().count(text) >= count, text)

    def inbound(self):
        return files_in(self.myhub / "spool/ALPHA/in")

    def assert_delivered_once(self):
        self.assertEqual(subjects(self.server.download("BETA")), ["One", "Two"])
        self.assertIsNone(self.server.download("BETA"))
        self.server.await_tossed("ALPHA")
        self.assertEqual(self.myhub.held(), [])


class Uploads(FaultTest):
    def test_an_ftp_upload_that_is_cut_is_refused_however_the_line_ends(self):
        for size in (0, 3, len(self.packet) // 2, len(self.packet) - 1):
            for end in (socket.socket.close, reset):
                call, data = self.begin("STOR MYHUB.REP")
                data.sendall(self.packet[:size])
                end(data)
                self.assertRegex(call.lines.readline(), rb"^42[56] ")
                self.assertEqual(self.inbound(), [])
        self.server.upload("ALPHA", self.packet)
        self.assert_delivered_once()

    def test_an_archive_within_a_cut_upload_is_not_taken_for_its_end(self):
        outer = io.BytesIO()
        with zipfile.ZipFile(outer, "w") as members:
            members.writestr("ATTACHED.ZIP", reply("Inner"))
            members.writestr("MYHUB.MSG", noise(2000))
        server = serve(self, self.hub("NESTED", links=[node("ALPHA", password=PASSWORD)]))
        for lost in (30, 1000):
            self.assertRaisesRegex(ftplib.error_temp, "^426", server.upload, "ALPHA", outer.getvalue()[:-lost])

    def test_a_lock_that_cannot_be_opened_is_logged_and_the_upload_waits(self):
        myhub = self.hub("LOCKED", links=[node("ALPHA", password=PASSWORD)])
        (myhub / "hub.db.turn").mkdir()
        server = serve(self, myhub)
        server.upload("ALPHA", reply("Patient", hub="LOCKED"))
        wait_for(lambda: "hub.db.turn" in myhub.log(), "the cause in the log", 20)
        (myhub / "hub.db.turn").rmdir()
        server.await_tossed("ALPHA")
        self.assertEqual((myhub.log().count("hub.db.turn"), myhub.json("read")[0]["subject"]), (1, "Patient"))

    def test_a_bare_message_file_is_dropped_if_the_caller_dies_or_aborts(self):
        bare, _ = message_file("MYHUB", [Message(subject="One"), Message(subject="Two")], is_reply=True)
        call, data = self.begin("STOR MYHUB.REP")
        data.sendall(bare[:-200])
        call.close()
        data.close()
        self.await_log("426 The packet is cut off")
        call, data = self.begin("STOR MYHUB.REP")
        data.sendall(bare[:-200])
        call.socket.sendall(b"\xff\xf4\xff\xf2ABOR\r\n", socket.MSG_OOB)
        data.close()
        call.expect(426)
        call.expect(226)
        self.server.upload("ALPHA", bare)
        self.assert_delivered_once()

    def test_an_http_upload_that_is_cut_leaves_nothing(self):
        with self.begin_http("POST", len(self.packet)) as connection:
            connection.sendall(self.packet[:-5])
        self.await_log("the call broke off")
        self.assertEqual(self.inbound(), [])
        self.assertEqual(self.server.http("POST", "/qwk.ssjs", self.packet, "ALPHA").status, 200)
        self.assert_delivered_once()

    def test_after_a_lost_reply_the_node_sends_the_packet_again_with_more_in_it(self):
        call, data = self.begin("STOR MYHUB.REP")
        data.sendall(reply("One"))
        data.close()
        await_input(call.socket)
        call.close()
        self.server.upload("ALPHA", self.packet)
        self.assert_delivered_once()

    def test_a_server_killed_in_mid_upload_leaves_nothing_behind(self):
        _, data = self.begin("STOR MYHUB.REP")
        data.sendall(self.packet[:100])
        wait_for(lambda: [file.stat().st_size for file in self.inbound()] == [100], "the first bytes")
        self.server.kill()
        self.server.start()
        self.assertEqual(self.inbound(), [])
        self.server.upload("ALPHA", self.packet)
        self.assert_delivered_once()

    def test_uploads_that_were_acknowledged_and_not_yet_tossed_survive_a_kill(self):
        with self.myhub.hold_lock():
            self.server.upload("ALPHA", reply("One"))
            self.server.upload("ALPHA", reply("Two"))
            self.assertEqual(len(self.inbound()), 2)
            self.server.kill()
        self.server.start()
        self.assert_delivered_once()

    def test_an_upload_that_cannot_be_stored_is_not_acknowledged(self):
        self.server.stop()
        self.server.start(prefix=["prlimit", "--fsize=1000000"])
        large = noise(900_000).encode()
        self.assertEqual(self.server.http("POST", "/qwk.ssjs", large, "ALPHA").status, 503)
        self.assertEqual(self.inbound(), [])


class Downloads(FaultTest):
    def assert_offered_again_once(self):
        packet = (self.myhub / "spool/ALPHA/out/MYHUB.QWK").read_bytes()
        self.myhub.post(f"After {len(packet)}")
        self.assertEqual(self.server.download("ALPHA"), packet)
        self.assertEqual(subjects(packet), ["Mail"])
        self.assertEqual(subjects(self.server.download("ALPHA")), [f"After {len(packet)}"])
        self.assertIsNone(self.server.download("ALPHA"))

    def test_a_download_that_is_cut_is_offered_again_even_after_a_polite_quit(self):
        for size in (100, 600_000):
            self.myhub.post("Mail", noise(size))
            call, data = self.begin("RETR MYHUB.QWK")
            data.recv(50)
            data.close()
            self.assertRegex(call.lines.readline(), rb"^[42]26 ")
            call.say("QUIT", 221)
            self.assert_offered_again_once()

    def test_a_download_that_is_dropped_unread_after_the_final_reply_is_offered_again(self):
        self.myhub.post("Mail")
        call, data = self.begin("RETR MYHUB.QWK")
        call.expect(226)
        data.close()
        call.say("QUIT", 221)
        self.assert_offered_again_once()

    def test_a_download_whose_final_reply_is_lost_is_offered_again(self):
        self.myhub.post("Mail")
        call, data = self.begin("RETR MYHUB.QWK")
        read_to_end(data)
        await_input(call.socket)
        call.close()
        data.close()
        self.assert_offered_again_once()

    def test_a_client_that_waits_for_the_reply_before_it_closes_has_collected(self):
        self.myhub.post("Mail")
        call, data = self.begin("RETR MYHUB.QWK")
        self.assertEqual(subjects(read_to_end(data)), ["Mail"])
        call.expect(226)
        data.close()
        self.assertIsNone(self.server.download("ALPHA"))

    def test_an_http_download_that_is_cut_is_offered_again(self):
        self.myhub.post("Mail")
        with self.begin_http("GET") as connection:
            connection.recv(50)
        self.assert_offered_again_once()

    def test_a_server_killed_in_mid_download_offers_the_packet_again(self):
        self.myhub.post("Mail", noise(300_000))
        _, data = self.begin("RETR MYHUB.QWK")
        data.recv(50)
        self.server.kill()
        self.server.start()
        self.assert_offered_again_once()

    def test_a_receipt_counts_across_a_kill_and_a_second_one_does_no_harm(self):
        self.myhub.post("Mail")
        receipt = f"/qwk.ssjs?received={len(self.server.http('GET', '/qwk.ssjs', user='ALPHA').body)}"
        self.server.kill()
        self.server.start()
        self.assertEqual([self.server.http("POST", receipt, user="ALPHA").status for _ in range(2)], [204, 400])
        self.assertIsNone(self.server.download("ALPHA"))

    def test_two_calls_of_one_link_at_once_do_not_both_get_the_packet(self):
        self.myhub.post("Mail")
        with ThreadPoolExecutor(4) as pool:
            packets = list(pool.map(self.server.download, ["ALPHA"] * 4))
        self.assertEqual([subjects(packet) for packet in packets if packet], [["Mail"]])


class BesideToss(FaultTest):
    def test_during_a_long_toss_it_takes_uploads_and_gives_what_is_packed(self):
        self.myhub.config["serve"]["pack_wait_seconds"] = 1
        self.server.reload()
        self.myhub.post("Packed")
        self.myhub.toss()
        with self.myhub.hold_lock():
            self.server.upload("ALPHA", self.packet)
            self.assertEqual(subjects(self.server.download("ALPHA")), ["Packed"])
            call = Dialogue(self, self.server.port("ftp")).log_in("BETA")
            call.passive()
            call.say("RETR MYHUB.QWK", 451)
            self.assertEqual(self.server.http("GET", "/qwk.ssjs", user="BETA").status, 503)
        del self.myhub.config["serve"]["pack_wait_seconds"]
        self.server.reload()
        self.assertEqual(subjects(self.server.download("BETA")), ["Packed", "One", "Two"])

    def test_calls_and_tosses_at_once_deliver_every_message_once(self):
        titles, got = [f"Number {number}" for number in range(20)], []
        with ThreadPoolExecutor(2) as pool:
            work = [pool.submit(lambda: [self.server.upload("BETA", reply(title)) for title in titles]),
                    pool.submit(lambda: [self.myhub.toss() for _ in range(8)])]
            while not all(each.done() for each in work):
                got += subjects(self.server.download("ALPHA"))
            for each in work:
                each.result()
        while packet := self.server.download("ALPHA"):
            got += subjects(packet)
        self.assertCountEqual(got, titles)

    def test_sigterm_ends_idle_calls_and_lets_an_upload_finish(self):
        idle = Dialogue(self, self.server.port("ftp")).log_in("BETA")
        call, data = self.begin("STOR MYHUB.REP")
        data.sendall(self.packet[:100])
        self.server.process.terminate()
        idle.expect(421)
        data.sendall(self.packet[100:])
        data.close()
        call.expect(226)
        call.expect(421)
        self.server.stop()
        self.assertEqual(self.inbound(), [])
        self.server.start()
        self.assert_delivered_once()
