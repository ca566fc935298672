"""A command acts on the hub as it stands when the command has the lock, whatever changed while it waited."""

import fcntl
import os
import subprocess
from pathlib import Path

import wire_fido
from admin_support import subjects
from fido_hub import UP, FidoTest, send
from fixture import PROGRAM, fido_link, node, wait_for


class Waiting(FidoTest):
    def start(self, hub, *arguments):
        process = subprocess.Popen([PROGRAM, "-c", hub.file, *arguments], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                   stderr=subprocess.STDOUT, text=True, env={**os.environ, **hub.env})
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)
        return process

    def test_a_post_whose_text_is_slow_goes_to_its_area_and_to_a_new_link(self):
        hub = self.fido_hub(fido_link("up", UP, create_areas=True))
        send(hub, UP, *(wire_fido.echomail(tag) for tag in ("OLD", "MINE", "OTHER")))
        post = self.start(hub, "post", "--area", "MINE", "--subject", "Slow")
        # More than a pipe holds, so the command is reading by the time that this returns.
        post.stdin.write("Words.\n" * 30_000)
        post.stdin.flush()
        hub.run("area", "remove", "OLD", "--yes")
        hub.run("link", "add", "NEW", "--dialect", "synchronet", "--areas", "MINE")
        self.assertEqual((post.communicate()[0], post.returncode), ("", 0))
        self.assertEqual(hub.json("read")[0]["name"], "MINE:2")
        hub.toss()
        self.assertEqual(subjects(hub, "NEW"), ["Slow"])

    def test_a_link_is_not_removed_with_mail_that_came_while_the_command_waited(self):
        hub = self.hub(hub={"lock_wait_seconds": 90})
        hub.run("link", "add", "ALPHA", "--dialect", "synchronet")
        with open(hub / "hub.db.lock") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            removal = self.start(hub, "link", "remove", "ALPHA")
            wait_for(lambda: any(os.path.realpath(each).endswith(".turn") for each in Path(f"/proc/{removal.pid}/fd").iterdir()),
                     "the command to wait for the lock")
            # New lock files let the post in ahead of it.
            for name in ("hub.db.lock", "hub.db.turn"):
                (hub / name).unlink()
            hub.post("Just in time")
        self.assertIn("nothing was removed", removal.communicate()[0])
        hub.toss()
        self.assertEqual((removal.returncode, subjects(hub, "ALPHA")), (2, ["Just in time"]))

    def test_a_dry_run_does_not_wait(self):
        hub = self.hub(hub={"lock_wait_seconds": 0}, links=[node("ALPHA")])
        hub.toss()
        with open(hub / "hub.db.lock") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            self.assertIn("Would add 1 area", hub.run("area", "import", "--dry-run", hub.write("a.na", "RETRO Old\n")).out)
