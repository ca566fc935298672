"""The store and the inbound when things go wrong around them: rivals, slow uploads, damage and other versions."""

import fcntl
import ftplib
import io
import os
import shutil
import socket
import sqlite3
import subprocess
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import closing

import wire_qwk
from fixture import PROGRAM, HubTest, free_port, node, wait_for

AREAS = [{"tag": "GENERAL", "conference": 1}]


def rep(*subjects):
    return wire_qwk.rep("MYHUB", [wire_qwk.Message(subject=subject) for subject in subjects])


def subjects(packet):
    return [message.subject for message in wire_qwk.parse(packet).messages] if packet else []


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


class Rivals(HubTest):
    def test_a_toss_that_cannot_get_the_lock_exits_75_and_touches_no_mail(self):
        hub = self.hub(areas=AREAS, links=[node("ALPHA"), node("BETA")], hub={"lock_wait_seconds": 0})
        hub.toss()
        upload = hub.upload("ALPHA", rep("One"))
        with open(hub / "hub.db.lock") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            self.assertIn("try again later", hub.toss(status=75).err)
        self.assertTrue(upload.exists())
        hub.toss()
        self.assertEqual(subjects(hub.download("BETA")), ["One"])

    def test_four_tosses_may_start_a_new_hub_together(self):
        hub = self.hub(areas=AREAS, links=[node("ALPHA"), node("BETA")], hub={"lock_wait_seconds": 200})
        hub.upload("ALPHA", rep("One"))
        with ThreadPoolExecutor(4) as pool:
            results = list(pool.map(lambda _: hub.toss(status=None), range(4)))
        self.assertEqual([(each.returncode, each.err) for each in results], [(0, "")] * 4)
        self.assertEqual(subjects(hub.download("BETA")), ["One"])

    def test_a_toss_waits_for_a_rival_that_is_starting_the_write_ahead_log(self):
        """A new database has no log yet, and neither has a restored backup."""
        hub = self.hub(areas=AREAS, links=[node("ALPHA"), node("BETA")])
        for subject in "New", "Restored":
            hub.upload("ALPHA", rep(subject))
            with closing(sqlite3.connect(hub / "hub.db", isolation_level=None)) as rival, ThreadPoolExecutor(1) as pool:
                rival.execute("PRAGMA journal_mode = DELETE")
                rival.execute("BEGIN IMMEDIATE")
                toss = pool.submit(hub.toss)
                wait([toss], timeout=1.5)
                rival.execute("ROLLBACK")
                toss.result()
            self.assertEqual(subjects(hub.download("BETA")), [subject])

    def test_two_tosses_and_serve_at_once_deliver_each_message_once(self):
        port, rounds = free_port(), range(6)
        hub = self.hub(areas=AREAS, hub={"lock_wait_seconds": 200}, serve={"ftp": f"127.0.0.1:{port}"}, links=[
            node("ALPHA"), node("BETA"), node("CALLER", delivery="pickup", password="s3cret"), node("WATCH")])
        hub.toss()
        server = subprocess.Popen([PROGRAM, "-c", hub.file, "serve"], stdout=subprocess.DEVNULL)
        self.addCleanup(server.wait)
        self.addCleanup(server.terminate)
        wait_for(lambda: is_listening(port), "the server")
        got = {"CALLER": [], "WATCH": []}

        def cron(link):
            for number in rounds:
                hub.upload(link, rep(f"{link} {number}"), ".new").rename(hub / f"spool/{link}/in/{number}.REP")
                hub.toss()

        def call(upload=None):
            packet = io.BytesIO()
            with ftplib.FTP(timeout=200) as ftp:
                ftp.connect("127.0.0.1", port)
                ftp.login("CALLER", "s3cret")
                if upload:
                    ftp.storbinary("STOR MYHUB.REP", io.BytesIO(upload))
                try:
                    ftp.retrbinary("RETR MYHUB.QWK", packet.write)
                except ftplib.error_perm as reply:
                    self.assertTrue(str(reply).startswith("550"), reply)
            got["CALLER"] += subjects(packet.getvalue())
            if (waiting := hub / "spool/WATCH/out/MYHUB.QWK").exists():
                got["WATCH"] += subjects(waiting.read_bytes())
                waiting.unlink()

        with ThreadPoolExecutor(2) as pool:
            tosses = [pool.submit(cron, link) for link in ("ALPHA", "BETA")]
            for number in rounds:
                call(rep(f"CALLER {number}"))
            for each in tosses:
                each.result()
        for _ in range(3):
            hub.toss()
            call()

        from_nodes = [f"{link} {number}" for link in ("ALPHA", "BETA") for number in rounds]
        self.assertCountEqual(got["CALLER"], from_nodes)
        self.assertCountEqual(got["WATCH"], from_nodes + [f"CALLER {number}" for number in rounds])


class SlowUploads(HubTest):
    def setUp(self):
        super().setUp()
        self.myhub = self.hub(areas=AREAS, links=[node("ALPHA"), node("BETA")], hub={"settle_seconds": 3600})

    def test_half_a_packet_is_left_until_the_rest_has_come(self):
        packet = rep("One", "Two")
        for size in (0, 2, 40, len(packet) - 10):
            with self.subTest(size=size):
                upload = self.myhub.upload("ALPHA", packet[:size])
                self.myhub.toss()
                self.assertEqual(upload.read_bytes(), packet[:size])
                self.assertEqual(self.myhub.waiting("BETA"), [])
        self.myhub.upload("ALPHA", packet)
        self.myhub.toss()
        self.assertEqual(subjects(self.myhub.download("BETA")), ["One", "Two"])

    def test_a_file_that_looks_whole_is_left_while_its_uploader_has_it_open(self):
        records, _ = wire_qwk.message_file("MYHUB", [wire_qwk.Message(subject=each) for each in ("One", "Two")], True)
        with open(self.myhub.upload("ALPHA", b"", "MYHUB.MSG"), "wb", buffering=0) as upload:
            upload.write(records[:384])
            self.myhub.toss()
            upload.write(records[384:])
        self.myhub.toss()
        self.assertEqual(subjects(self.myhub.download("BETA")), ["One", "Two"])

    def test_half_a_packet_that_never_grows_is_held_in_the_end(self):
        os.utime(self.myhub.upload("ALPHA", rep("One")[:40]), (1, 1))
        self.myhub.toss(status=1)
        (held,) = self.myhub.held()
        self.assertIn("cut off", " ".join(item["reason"] for item in held["items"]))


class WrongDatabase(HubTest):
    def setUp(self):
        super().setUp()
        self.myhub = self.hub(areas=AREAS, links=[node("ALPHA"), node("BETA")])
        self.myhub.post("Queued")
        self.database = self.myhub / "hub.db"
        self.myhub.upload("ALPHA", rep("Waiting"))

    def refusal(self):
        before = self.database.read_bytes()
        said = self.myhub.toss(status=2).err
        self.assertIn(str(self.database), said)
        self.assertEqual(self.database.read_bytes(), before)
        self.assertEqual(self.myhub.waiting("BETA"), [])
        return said

    def sql(self, statement):
        with closing(sqlite3.connect(self.database)) as database, database:
            return database.execute(statement).fetchone()

    def test_a_damaged_database_is_refused_and_a_backup_restored_as_it_says_loses_no_mail(self):
        self.myhub.run("backup", self.scratch / "backup.db")
        sound = self.database.read_bytes()
        (size,) = self.sql("PRAGMA page_size")
        (page,) = self.sql("SELECT rootpage FROM sqlite_schema WHERE name = 'messages'")
        for title, damaged in (("header", b"\xff" * 100 + sound[100:]), ("cut off", sound[: 3 * size]),
                               ("one page", sound[: (page - 1) * size] + b"\xff" * size + sound[page * size :])):
            with self.subTest(title):
                self.database.write_bytes(damaged)
                self.assertRegex(self.refusal(), "is damaged .* copy the newest backup in its place")
        for path in self.myhub.folder.glob("hub.db*"):
            path.unlink()
        shutil.copy(self.scratch / "backup.db", self.database)
        self.myhub.toss()
        self.assertEqual(subjects(self.myhub.download("BETA")), ["Queued", "Waiting"])

    def test_a_database_from_a_newer_release_is_refused_untouched(self):
        self.sql("PRAGMA user_version = 999")
        self.assertRegex(self.refusal(), "version 999, from a newer qwkhub.* Upgrade")
        self.assertTrue((self.myhub / "spool/ALPHA/in/MYHUB.REP").exists())

    def test_another_programs_database_is_refused_untouched(self):
        self.database.unlink()
        self.sql("CREATE TABLE recipes (name)")
        self.assertIn("not a qwkhub database", self.refusal())
