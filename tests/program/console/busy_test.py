"""The console while another process holds the hub's lock."""

from console_hub import ConsoleCase
from fixture import files_in


class Busy(ConsoleCase):
    def test_a_change_gets_503_is_not_made_later_and_can_be_repeated(self):
        self.hold()
        self.start()
        form = {"action": "drop", "file": 1, "token": self.token()}
        held = self.home.held()
        (kept,) = files_in(self.home / "bad")
        with self.home.hold_lock():
            self.assertIn(">the hub is busy with a long toss; try again later.<", self.post(**form, status=503))
        self.assertEqual((self.home.held(), kept.exists()), (held, True))
        # Had the first request stayed in line, this one would find nothing to drop.
        self.assertIn("Dropped MYHUB.REP from ALPHA.", self.post(**form))
        self.assertEqual((self.home.held(), kept.exists()), ([], False))

    def test_pages_get_503_until_a_changed_configuration_is_taken_in(self):
        self.start()
        with self.home.hold_lock():
            self.add_area_9()
            self.assertEqual(self.get("/areas", status=503), "The hub is busy or in trouble; try again later.\n")
        self.assertIn(">LATE</a>", self.get("/areas"))
