"""qwkhub maintain and backup."""

import collections
import contextlib
import fcntl
import os
import re
import shutil
import sqlite3
import subprocess
import unittest
from datetime import datetime

from admin_support import let_days_pass, rows, send, sql, subjects
from fixture import PROGRAM, HubTest, node
from wire_qwk import Message


def stored(hub):
    return [message["subject"] for message in reversed(hub.json("read", "--limit", "0"))]


class Maintain(HubTest):
    def test_mail_expires_by_each_areas_age_and_count(self):
        areas = ["GENERAL", {"tag": "FEW", "keep_messages": 1, "keep_days": 0}, {"tag": "EVER", "keep_days": 0}]
        hub = self.hub(areas=areas, keep={"days": 30})
        for area in ("GENERAL", "FEW", "EVER"):
            hub.post(f"Old {area}", area=area)
        let_days_pass(hub, 31)
        for area in ("GENERAL", "FEW"):
            hub.post(f"New {area}", area=area)
        self.assertEqual(hub.run("maintain").out, "")
        self.assertEqual(stored(hub), ["Old EVER", "New GENERAL", "New FEW"])

    def test_queued_mail_never_expires(self):
        hub = self.hub(links=[node("AWAY")])
        hub.post("Patient")
        let_days_pass(hub, 1000)
        self.assertEqual(hub.json("maintain")["still_queued"], 1)
        hub.toss()
        self.assertEqual(subjects(hub, "AWAY"), ["Patient"])
        self.assertEqual(hub.json("maintain")["messages"], 1)

    def test_numbers_go_on_after_everything_has_expired(self):
        hub = self.hub(links=[node("ALPHA"), node("BETA")])
        send(hub, "ALPHA", Message(subject="One"), Message(subject="Two"))
        let_days_pass(hub, 1000)
        hub.run("maintain")
        self.assertEqual([rows(hub, table) for table in ("messages", "prints", "packets")], [0, 1, 0])
        hub.post("Three")
        self.assertEqual(hub.json("read")[0]["name"], "GENERAL:3")
        self.assertEqual(sql(hub / "hub.db", "SELECT key FROM messages"), [(3,)])

    def test_a_stored_message_keeps_its_history_and_its_trace(self):
        hub = self.hub(links=[node("ALPHA"), node("BETA")], keep={"history_days": 1})
        send(hub, "ALPHA", Message(subject="One"), Message(subject="Two"))
        let_days_pass(hub, 100)
        before = hub.json("trace", "GENERAL:1")
        hub.run("maintain")
        self.assertEqual(hub.json("trace", "GENERAL:1"), before)
        send(hub, "ALPHA", Message(subject="One"))
        self.assertEqual(stored(hub), ["One", "Two"])

    def test_a_retry_sends_nothing_twice_however_old_the_held_file(self):
        hub = self.hub(links=[node("ALPHA"), node("BETA")], keep={"days": 1, "history_days": 5, "held_days": 0})
        send(hub, "ALPHA", Message(subject="Earlier"))
        hub.download("BETA")
        let_days_pass(hub, 4)
        send(hub, "ALPHA", Message(subject="Earlier"), Message(subject="Sound"), Message(subject="Stray", conference=9), status=1)
        hub.download("BETA")
        hub.run("link", "unsubscribe", "BETA", "GENERAL")
        hub.post("Newest")
        hub.run("link", "subscribe", "BETA", "GENERAL")
        let_days_pass(hub, 100)
        hub.run("maintain")
        hub.run("area", "add", "NINE", "--conference", "9")
        hub.run("bad", "retry", "--all")
        self.assertEqual(subjects(hub, "BETA"), ["Stray"])

    def test_old_held_files_duplicates_routes_and_scratch_folders_go(self):
        hub = self.hub(links=[node("ALPHA")])
        far = Message(text="@VIA: FAR\nHello.\n")
        send(hub, "ALPHA", far, far, Message(conference=9), status=1)
        hub.write("scratch/scratch-0123456789abcdef/left", "over")
        self.assertEqual(set(hub.json("maintain").values()), {0})
        self.assertEqual(list((hub / "scratch").iterdir()), [])
        let_days_pass(hub, 91)
        gone = hub.json("maintain")
        self.assertEqual([gone[key] for key in ("held_files", "duplicates", "routes", "messages")], [1, 1, 1, 0])
        self.assertEqual((hub.held(), list((hub / "bad").iterdir())), ([], []))

    def test_the_database_stops_growing_under_steady_traffic(self):
        hub = self.hub(links=[node("ALPHA"), node("BETA")], keep={"days": 15, "history_days": 25, "held_days": 15})
        sizes, counts = [], []
        for period in range(14):
            mail = [Message(subject=f"{period} {number}", text="Words. " * 100, date=datetime(2026, 1, 1 + period)) for number in range(200)]
            send(hub, "ALPHA", *mail, *mail[:20], Message(conference=9), status=1)
            hub.download("BETA")
            let_days_pass(hub, 10)
            hub.run("maintain")
            sizes.append((hub / "hub.db").stat().st_size)
            tables = sql(hub / "hub.db", "SELECT name FROM sqlite_schema WHERE type = 'table'")
            counts.append({table: rows(hub, table) for (table,) in tables})
        self.assertEqual(counts[-1], counts[6])
        self.assertLess(sizes[-1], sizes[6] * 1.1)
        hub.run("maintain", "--compact")
        self.assertLess((hub / "hub.db").stat().st_size, sizes[-1])


class Backup(HubTest):
    def restore(self, hub, copy):
        """As docs/administration.md says."""
        for name in ("hub.db", "hub.db-wal", "hub.db-shm"):
            (hub / name).unlink(missing_ok=True)
        shutil.copy(copy, hub / "hub.db")
        hub.run("check")

    def test_a_restored_hub_has_its_mail_queues_subscriptions_and_history(self):
        hub = self.hub(links=[node("ALPHA"), node("BETA", areas=[])])
        hub.run("link", "subscribe", "BETA", "GENERAL")
        hub.run("link", "pause", "BETA")
        send(hub, "ALPHA", Message(subject="Before"))
        copy = self.scratch / "backups" / "hub.db"
        hub.run("backup", copy)
        self.assertEqual((copy.stat().st_mode & 0o777, list(copy.parent.iterdir())), (0o600, [copy]))
        hub.post("Lost")
        self.restore(hub, copy)
        hub.run("link", "resume", "BETA")
        send(hub, "ALPHA", Message(subject="Before"), Message(subject="After"))
        self.assertEqual(subjects(hub, "BETA"), ["Before", "After"])

    def test_it_runs_during_a_toss_and_copies_only_what_is_committed(self):
        hub = self.hub()
        hub.post("First")
        with contextlib.closing(sqlite3.connect(hub / "hub.db", isolation_level=None)) as busy:
            busy.execute("SELECT * FROM messages").fetchall()
            hub.post("Only in the write-ahead log")
            with open(hub / "hub.db.lock") as lock:
                fcntl.flock(lock, fcntl.LOCK_EX)
                busy.execute("BEGIN IMMEDIATE")
                busy.execute("DELETE FROM messages")
                hub.run("backup", self.scratch / "copy")
        self.restore(hub, self.scratch / "copy")
        self.assertEqual(stored(hub), ["First", "Only in the write-ahead log"])

    def test_a_lost_database_does_not_cost_the_backup_too(self):
        hub = self.hub("LOSER")
        hub.post("Precious")
        let_days_pass(hub, 1)
        hub.run("backup", hub / "copy.db")
        saved = (hub / "copy.db").read_bytes()
        (hub / "hub.db").unlink()
        self.assertIn("restore it", hub.run("backup", hub / "copy.db", status=2).err)
        hub.post("Newer")
        self.assertIn("restore it", hub.run("backup", hub / "copy.db", status=2).err)
        self.assertEqual((hub / "copy.db").read_bytes(), saved)

    def test_it_replaces_no_other_database(self):
        hub, other = self.hub("ONE"), self.hub("OTHER")
        other.toss()
        sql(hub / "accounts.db", "CREATE TABLE money (amount)")
        for file in (other / "hub.db", hub / "accounts.db"):
            self.assertIn("is no backup", hub.run("backup", file, status=2).err)

    def test_it_replaces_nothing_but_a_backup(self):
        hub = self.hub()
        hub.post("Hello")
        (hub / "alias").symlink_to(hub.folder)
        for name in ("hub.db", "alias/hub.db", "hub.db-wal", "hub.db.lock", "qwkhub.yaml", "log"):
            self.assertIn("another name", hub.run("backup", hub / name, status=2).err)
        for _ in range(2):
            hub.run("backup", hub / "copy")
        self.assertEqual(stored(hub), ["Hello"])


@unittest.skipUnless(shutil.which("strace"), "strace is absent")
class Faults(HubTest):
    CALLS = "fsync,fdatasync,pwrite64,ftruncate,rename,unlink"

    def strace(self, hub, arguments, *options):
        return subprocess.run(["strace", "-o", self.scratch / "calls", *options, PROGRAM, "-c", hub.file, *arguments],
                              env={**os.environ, "ASAN_OPTIONS": "detect_leaks=0"}, capture_output=True, timeout=300).returncode

    def each_fault(self, hub, verify, *arguments):
        """Runs the command from the same start, killed and failing in turn at calls that change the disk. Of the
        writes it takes a sample; QWKHUB_ALL_FAULTS=1 takes every call on a file."""
        start = shutil.copytree(hub.folder, self.scratch / "start")
        thorough = "QWKHUB_ALL_FAULTS" in os.environ
        self.assertEqual(self.strace(hub, arguments, "-e", "trace=" + ("%file,%desc" if thorough else self.CALLS)), 0)
        calls = (self.scratch / "calls").read_text()
        before_ours = collections.Counter(re.findall(r"(?m)^(\w+)\(", calls[:max(calls.find("qwkhub.yaml", 1000), 0)] if thorough else ""))
        for call, count in collections.Counter(re.findall(r"(?m)^(\w+)\(", calls)).items():
            for nth in range(before_ours[call] + 1, count + 1, 1 if thorough else 1 + count // 8):
                for fault in ("signal=KILL", "error=ENOSPC") + ("error=EIO",) * thorough:
                    shutil.rmtree(hub.folder)
                    shutil.copytree(start, hub.folder)
                    with self.subTest(call=call, nth=nth, fault=fault):
                        status = self.strace(hub, arguments, "-e", f"trace={call}", "-e", f"inject={call}:{fault}:when={nth}")
                        self.assertIn(status, (-9,) if fault == "signal=KILL" else (0, 2, 75) if thorough else (0, 75))
                        verify(status)

    def test_a_backup_is_the_old_one_or_the_whole_new_one(self):
        hub = self.hub()
        copy = hub / "backups/copy"
        hub.post("Old")
        hub.run("backup", copy)
        hub.post("New")

        def verify(status):
            self.assertEqual(sql(copy, "PRAGMA integrity_check"), [("ok",)])
            self.assertIn(sql(copy, "SELECT count(*) FROM messages")[0][0], (2,) if status == 0 else (1, 2))
            hub.run("backup", copy)
            self.assertEqual(list(copy.parent.iterdir()), [copy])

        self.each_fault(hub, verify, "backup", copy)

    def test_the_next_maintain_finishes_the_work_and_queued_mail_stays(self):
        hub = self.hub(links=[node("ALPHA")])
        send(hub, "ALPHA", Message(subject="One"), Message(subject="One"), Message(conference=9), status=1)
        hub.post("Queued")
        let_days_pass(hub, 1000)

        def verify(status):
            hub.run("maintain")
            self.assertEqual(sql(hub / "hub.db", "PRAGMA integrity_check"), [("ok",)])
            self.assertEqual([rows(hub, table) for table in ("messages", "queue", "prints", "duplicates", "held", "packets")], [1, 1, 1, 0, 0, 0])
            self.assertEqual((rows(hub, "messages WHERE key = 2"), rows(hub, "seen WHERE message != 2")), (1, 0))
            self.assertEqual(list((hub / "bad").iterdir()), [])

        self.each_fault(hub, verify, "maintain")
