"""A seeded sample of the trials in tests/trials. tools/trial runs them in full."""

import os
import subprocess
import sys
import unittest

from fixture import PROGRAM, ROOT


@unittest.skipIf(os.environ.get("QWKHUB_SANITIZED"), "strace and memory caps do not go with ASan")
class Trials(unittest.TestCase):
    def passes(self, trial, *options, counting):
        done = subprocess.run([sys.executable, ROOT / "tools" / "trial", trial, "--jobs", "2", *options],
                              capture_output=True, text=True, env={**os.environ, "QWKHUB": PROGRAM})
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        for what in counting:
            self.assertIn(what, done.stdout)

    def test_kills_and_failed_calls_lose_nothing_and_repeat_nothing(self):
        self.passes("faults", "--sample", "12", counting=["toss: KILL", "toss: ENOSPC", "toss: EIO",
                                                        "serve: ", "web: ", "poll: ", "sendmail: "])

    def test_each_sync_comes_before_what_relies_on_it(self):
        self.passes("order", "--sample", "2", counting=["before their commit", "before a packet", "before a source"])

    def test_every_hub_of_a_random_network_gets_each_message_once(self):
        self.passes("network", "--sample", "4", counting=["deliveries", "packets repeated"])

    def test_no_change_of_configuration_loses_or_leaks_mail(self):
        self.passes("life", "--sample", "6", counting=["delivered once", "withheld with a true reason", "seen deferred"])

    def test_a_file_past_a_limit_is_refused_by_name_under_caps_on_memory_and_time(self):
        self.passes("limits", counting=["refused by name"])

    def test_a_hub_in_any_state_can_be_taken_over(self):
        self.passes("compatibility", "--sample", "1", counting=["taken over"])
