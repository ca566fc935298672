"""Hosts that are slow to take a packet or to write one. Neither side's copy goes before the other is whole."""

import subprocess

import wire_archives as old
import wire_qwk
from calls import subjects
from fixture import files_in
from ftp_host import FtpHostTest, handlers
from poll_hub import uplink
from wire_qwk import Message

TITLES = [f"Number {number}" for number in range(60)]
MESSAGES = wire_qwk.message_file("Produced by a test", [Message(subject=title) for title in TITLES])[0]


class SlowUplink(FtpHostTest):
    def test_nothing_is_uploaded_after_an_unanswered_download_until_one_is_answered(self):
        alpha, theirs = self.alpha(uplink(self.url, timeout_seconds=5)), self.folder / "MYHUB.REP"
        alpha.post("First")
        self.handler.ftp_RETR = lambda call, path: None
        alpha.run("poll", status=75)
        del alpha.config["links"][0]["timeout_seconds"]
        alpha.save()
        alpha.post("Second")
        self.handler.ftp_RETR = lambda call, path: call.respond("451 Packing.")
        self.assertIn("Our packet waits until a download is answered", alpha.run("poll", status=75).err)
        self.assertEqual(subjects(theirs.read_bytes()), ["First"])

        taken = []

        def toss_and_answer(call, path):
            taken.extend(subjects(theirs.read_bytes()))
            theirs.unlink()
            call.respond("550 No new messages.")

        self.handler.ftp_RETR = toss_and_answer
        alpha.run("poll")
        self.assertEqual((taken, alpha.waiting("MYHUB")), (["First", "Second"], []))


class DropBox(FtpHostTest):
    def setUp(self):
        super().setUp()
        self.there = self.folder / "MYHUB.QWK"

    def arj(self):
        (self.scratch / "MESSAGES.DAT").write_bytes(MESSAGES)
        subprocess.run(["arj", "a", "-m0", "out.arj", "MESSAGES.DAT"], cwd=self.scratch, capture_output=True, check=True)
        return (self.scratch / "out.arj").read_bytes()

    def test_a_half_written_archive_stays_until_it_is_whole(self):
        members = {"MESSAGES.DAT": MESSAGES}
        seven = old.seven_zip("MESSAGES.DAT", MESSAGES)
        kinds = {"ARJ": self.arj(), "ARC": old.arc(members), "LHA": old.lha(members), "SEVEN": seven, "RAR": old.rar(members)}
        for name, whole in kinds.items():
            with self.subTest(name):
                alpha = self.hub(name, links=[uplink(self.url, login="ALPHA", drop_box=True), self.alpha().config["links"][0]])
                # 7-Zip fills in its first bytes last.
                for half in [whole[:len(whole) // 2], whole[:-1]] + [whole[:8] + bytes(24) + whole[32:]] * (whole is seven):
                    self.there.write_bytes(half)
                    self.assertIn("it is left there", alpha.run("poll", status=75).err)
                    self.assertEqual(self.there.read_bytes(), half)
                self.there.write_bytes(whole)
                alpha.run("poll")
                self.assertEqual((self.received(alpha), files_in(self.folder), alpha.held()), (TITLES, [], []))

    def test_a_stalled_file_that_shows_its_damage_stays(self):
        lha, inner = old.lha({"MESSAGES.DAT": MESSAGES}), wire_qwk.archive({"a.txt": b"hello"})
        outer = wire_qwk.archive({"a.zip": inner, "MESSAGES.DAT": MESSAGES})
        alpha = self.alpha(uplink(self.url, drop_box=True))
        for half in (MESSAGES[:128 + 30 * 256 + 128], lha[:4096].ljust(len(lha), b"\0"), outer[:30 + len("a.zip")] + inner,
                     old.tar({"MESSAGES.DAT": MESSAGES})[:2000]):
            self.there.write_bytes(half)
            self.assertIn("it is left there", alpha.run("poll", status=75).err)
            self.assertEqual((self.there.read_bytes(), alpha.held()), (half, []))

    def test_a_tar_whose_space_was_reserved_is_not_taken_while_it_fills(self):
        def send_and_fill(call, path):
            handlers.FTPHandler.ftp_RETR(call, path)
            (self.folder / "next").write_bytes(whole)
            (self.folder / "next").rename(self.there)

        whole = old.tar({"MESSAGES.DAT": MESSAGES})
        self.there.write_bytes(whole[:4096].ljust(len(whole), b"\0"))
        self.handler.ftp_RETR = send_and_fill
        alpha = self.alpha(uplink(self.url, drop_box=True))
        self.assertIn("is still being written", alpha.run("poll", status=75).err)
        alpha.run("poll")
        self.assertEqual(self.received(alpha), TITLES)

    def test_a_packet_with_no_closing_record_is_taken_only_if_it_stays_the_same(self):
        def send_and_grow(call, path):
            handlers.FTPHandler.ftp_RETR(call, path)
            (self.folder / "next").write_bytes(MESSAGES)
            (self.folder / "next").rename(self.there)

        self.there.write_bytes(MESSAGES[:128 + 30 * 256])
        self.handler.ftp_RETR = send_and_grow
        alpha = self.alpha(uplink(self.url, drop_box=True))
        self.assertIn("is still being written", alpha.run("poll", status=75).err)
        alpha.run("poll")
        self.assertEqual((self.received(alpha), files_in(self.folder)), (TITLES, []))

    def test_a_packet_that_is_replaced_after_its_download_is_not_deleted(self):
        def send_and_replace(call, path):
            self.handler.ftp_RETR = handlers.FTPHandler.ftp_RETR
            call.ftp_RETR(path)
            (self.folder / "next").write_bytes(wire_qwk.qwk("MYHUB", [Message(subject=title) for title in TITLES]))
            (self.folder / "next").rename(self.there)

        self.handler.ftp_RETR = send_and_replace
        alpha = self.alpha(uplink(self.url, drop_box=True))
        for _ in range(2):
            alpha.run("poll")
        self.assertEqual(self.received(alpha), ["Down", *TITLES])
