"""`poll` while another process holds the hub's lock."""

import os
import shutil
import subprocess
import unittest
from concurrent.futures import ThreadPoolExecutor, wait

from fixture import PROGRAM, files_in, wait_for
from poll_hub import PollTest, uplink
from wire_qwk import Message, qwk


def refusal(hub, link):
    return f"qwkhub: {link}: another qwkhub is working on this hub ({hub / 'hub.db.lock'} is locked); try again later"


class Locked(PollTest):
    PACKET = qwk("MYHUB", [Message(subject="Down")])

    def alpha_that_waits(self, seconds, *uplinks):
        alpha = self.alpha(*uplinks)
        alpha.config["hub"]["lock_wait_seconds"] = seconds
        alpha.save()
        return alpha

    def test_without_the_lock_it_sends_what_is_packed_and_fetches_mail_for_the_next_toss(self):
        url, requests = self.scripted_host((200, b""), (200, self.PACKET), (204, b""))
        alpha = self.alpha_that_waits(0, uplink(url, delivery="spool"))
        alpha.post("Up")
        alpha.toss()
        with alpha.hold_lock():
            self.assertEqual(alpha.run("poll", status=75).err, refusal(alpha, "MYHUB") + "\n")
        self.assertEqual([(method, target, sent) for method, target, _, sent in requests], [
            ("POST", "/qwk.ssjs", ["Up"]), ("GET", "/qwk.ssjs", []),
            ("POST", f"/qwk.ssjs?received={len(self.PACKET)}", [])])
        self.assertEqual([path.read_bytes() for path in files_in(alpha / "spool/MYHUB/in")], [self.PACKET])
        self.assertEqual(self.received(alpha), ["Up", "Down"])
        self.assertEqual(files_in(alpha / "spool/MYHUB/in") + alpha.waiting("MYHUB"), [])

    def test_it_waits_for_a_lock_that_is_released_in_time(self):
        url, requests = self.scripted_host((200, b""), (200, self.PACKET), (204, b""))
        alpha = self.alpha_that_waits(200, uplink(url))
        alpha.post("Up")
        # Whoever asks for the lock makes this file anew.
        turn = alpha / "hub.db.turn"
        turn.unlink()
        with ThreadPoolExecutor(1) as pool, alpha.hold_lock():
            poll = pool.submit(alpha.run, "poll")
            wait_for(turn.exists, "poll to ask for the lock")
            self.assertEqual((wait([poll], timeout=0.5).done, requests), (set(), []))
        self.assertEqual(poll.result().err, "")
        self.assertEqual([sent for *_, sent in requests], [["Up"], [], []])
        self.assertEqual(files_in(alpha / "spool/MYHUB/in"), [])
        self.assertEqual(self.received(alpha), ["Up", "Down"])

    @unittest.skipUnless(shutil.which("strace"), "strace is absent")
    def test_after_one_wait_in_vain_no_call_waits_again(self):
        names = ("EAST", "WEST")
        urls = [self.scripted_host((200, qwk(name, [Message(subject=name)])), (204, b""))[0] for name in names]
        alpha, calls = self.alpha_that_waits(1, *map(uplink, urls, names)), self.scratch / "calls"
        with alpha.hold_lock():
            # LeakSanitizer cannot run under strace.
            poll = subprocess.run(
                ["strace", "-f", "-y", "-o", calls, "-e", "trace=flock", PROGRAM, "-c", alpha.file, "poll"],
                env={**os.environ, **alpha.env, "ASAN_OPTIONS": "detect_leaks=0"}, capture_output=True, text=True,
                timeout=300)
        self.assertEqual((poll.returncode, sorted(poll.stderr.splitlines())),
                         (75, [refusal(alpha, name) for name in names]))
        # Each call wants the lock twice. It takes the turn each time, and to wait is to try the lock more than once.
        turns = calls.read_text().split("/hub.db.turn>")[1:]
        self.assertEqual([min(turn.count("/hub.db.lock>"), 2) for turn in turns], [2, 1, 1, 1])
        self.assertCountEqual(self.received(alpha), names)
