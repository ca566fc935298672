"""A hub that several users of one machine can reach. No command leaves a file that stops the hub's owner."""

import json
import os
import shutil
import subprocess
import time
import unittest

import wire_fido
import wire_qwk
from fixture import PROGRAM, HubTest, fido_link, files_in, node, wait_for
from qwk_fixture import subjects

OWNER, MEMBER, GROUP = 61001, 61002, 61000


@unittest.skipUnless(os.geteuid() == 0, "only root can act as other users")
class Users(HubTest):
    def setUp(self):
        super().setUp()
        self.scratch.chmod(0o755)
        self.program = shutil.copy(PROGRAM, self.scratch)
        self.myhub = self.hub(links=[node("ALPHA"), node("BETA"), fido_link("up", "21:1/1")],
                              hub={"addresses": ["21:1/100"], "settle_seconds": 300})
        for path, mode in ((self.myhub.folder, 0o775), (self.myhub.file, 0o640)):
            os.chown(path, OWNER, GROUP)
            path.chmod(mode)

    def start_as(self, user, *arguments):
        return subprocess.Popen([self.program, "-c", self.myhub.file, *arguments], user=user, umask=0o022, extra_groups=[GROUP],
                                group=GROUP if user == OWNER else user, cwd="/", text=True, stdin=subprocess.DEVNULL,
                                stdout=subprocess.PIPE, stderr=subprocess.STDOUT, env={**os.environ, "TZ": "UTC"})

    def run_as(self, user, *arguments, status=0):
        process = self.start_as(user, *arguments)
        said = process.communicate(timeout=120)[0]
        self.assertEqual(process.returncode, status, said)
        return said

    def owners(self):
        return {path.stat().st_uid for path in self.myhub.folder.rglob("*")}

    def test_root_leaves_nothing_in_a_new_hub(self):
        for command in ("check", "status"):
            self.myhub.run(command)
        self.assertIn(f"sudo -u '#{OWNER}'", self.myhub.toss(2).err)
        self.assertEqual(self.owners(), {OWNER})
        self.run_as(OWNER, "toss")

    def test_a_member_of_the_group_does_not_take_a_new_hub_over(self):
        self.assertIn(f"sudo -u '#{OWNER}'", self.run_as(MEMBER, "toss", status=2))
        self.assertEqual(self.owners(), {OWNER})
        self.run_as(OWNER, "toss")

    def test_a_member_of_the_group_reads_and_leaves_nothing(self):
        self.myhub.config["serve"] = {"http": "127.0.0.1:0"}
        self.myhub.save()
        self.myhub.file.chmod(0o640)
        self.run_as(OWNER, "toss")
        self.assertIn("ALPHA", self.run_as(MEMBER, "status"))
        for command in (["toss"], ["backup", self.myhub / "copy.db"]):
            self.assertIn(f"sudo -u '#{OWNER}'", self.run_as(MEMBER, *command, status=2))
        self.assertEqual(self.owners(), {OWNER})

        # What a running server has committed is still in the write-ahead log.
        server = self.start_as(OWNER, "serve")
        self.addCleanup(server.communicate)
        self.addCleanup(server.terminate)
        wait_for((self.myhub / "hub.db-wal").exists, "serve")
        self.run_as(OWNER, "link", "pause", "BETA")
        self.assertEqual(json.loads(self.run_as(MEMBER, "link", "show", "BETA", "--json"))["state"], "paused")
        self.assertEqual(self.owners(), {OWNER})

    def test_a_hub_that_is_shared_through_its_group_can_be_tossed_by_either(self):
        self.run_as(OWNER, "toss")
        for path in [self.myhub.folder, *self.myhub.folder.rglob("*")]:
            path.chmod(0o2775 if path.is_dir() else 0o660)
        (self.myhub / "hub.db.lock").unlink()
        for user in (MEMBER, OWNER):
            self.run_as(user, "toss")
        self.assertEqual((self.myhub / "hub.db.lock").stat().st_uid, MEMBER)

    def test_check_names_a_file_that_stops_the_owner(self):
        self.run_as(OWNER, "toss")
        for name in ("hub.db-shm", "hub.db.lock"):
            (self.myhub / name).unlink(missing_ok=True)
            os.chown(self.myhub.write(name, ""), MEMBER, MEMBER)
            self.assertIn(f"cannot write to {self.myhub / name}", self.run_as(OWNER, "check", status=2))
            (self.myhub / name).unlink()

    def test_another_users_young_file_waits_unless_it_shows_that_it_is_whole(self):
        self.run_as(OWNER, "toss")
        bare = self.myhub.upload("ALPHA", wire_qwk.message_file("MYHUB", [wire_qwk.Message(subject="Bare")], True)[0], "MYHUB.MSG")
        self.myhub.upload("ALPHA", wire_qwk.rep("MYHUB", [wire_qwk.Message(subject="Zipped")]))
        packet = wire_fido.packet("21:1/1", "21:1/100", [wire_fido.echomail("GENERAL", subject="Closed")])
        self.myhub.write("fido/inbound/00000001.pkt", packet)
        unclosed = self.myhub.write("fido/inbound/00000002.pkt", packet[:-2])
        self.run_as(OWNER, "toss")
        self.assertEqual((subjects(self.myhub, "BETA"), files_in(unclosed.parent)), (["Closed", "Zipped"], [unclosed]))
        os.utime(bare, (time.time() - 301,) * 2)
        self.run_as(OWNER, "toss")
        self.assertEqual(subjects(self.myhub, "BETA"), ["Bare"])


@unittest.skipUnless(shutil.which("strace"), "strace is absent")
class Nfs(HubTest):
    def test_whatever_a_crash_left_is_opened_for_writing_before_it_is_locked(self):
        """NFS refuses an exclusive lock on a file that is open only for reading."""
        hub = self.hub(links=[fido_link("down", "21:1/1"), {"name": "UP", "type": "qwk-hub", "dialect": "classic",
                                                          "url": "ftp://127.0.0.1:9", "password": "x", "retries": 0}],
                       hub={"addresses": ["21:1/100"]})
        left = [hub.write("fido/outbound/00010001.bsy", "1 qwkhub\n"), hub.upload("UP", "", ".incoming-1")]
        trace = ""
        for command in ("toss", "poll"):
            subprocess.run(["strace", "-f", "-y", "-s", "500", "-o", self.scratch / "calls", "-e", "trace=openat,flock", PROGRAM, "-c", hub.file, command],
                           env={**os.environ, "ASAN_OPTIONS": "detect_leaks=0"}, capture_output=True, timeout=300)
            trace += (self.scratch / "calls").read_text()
        for path in left:
            opening, locking = [line for line in trace.splitlines() if str(path) in line][:2]
            self.assertEqual(("O_RDWR" in opening, "flock(" in locking, path.exists()), (True, True, False))
