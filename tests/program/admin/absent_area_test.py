"""An area that is taken out of the YAML keeps its mail and its number until it comes back or is removed."""

from admin_support import let_days_pass, rows, subjects
from fixture import HubTest, node
from wire_qwk import qwk

CONTROL = "\r\n".join(["Up", "Here", "0", "Sysop", "0,VERT", "01-01-2026,00:00:00", "MYHUB", "", "0", "0", "0", "2", "Fresh", ""])


class Absent(HubTest):
    def setUp(self):
        super().setUp()
        self.old = {"tag": "OLD", "keep_days": 0}
        self.myhub = self.hub(areas=["GENERAL", self.old], links=[node("ALPHA")], keep={"days": 30})
        self.myhub.post("Ancient", area="OLD")

    def take_out(self):
        self.myhub.config["areas"].remove(self.old)
        self.myhub.save()

    def put_back(self):
        self.myhub.config["areas"].append(self.old)
        self.myhub.save()

    def test_its_mail_expires_only_once_it_is_removed(self):
        self.myhub.toss()
        self.take_out()
        let_days_pass(self.myhub, 400)
        self.myhub.run("maintain")
        self.assertEqual(rows(self.myhub, "messages"), 1)
        self.assertIn("Ancient", self.myhub.run("trace", "OLD:1").out)
        self.myhub.run("area", "remove", "OLD")
        self.myhub.run("maintain")
        self.assertEqual(rows(self.myhub, "messages"), 0)

    def test_one_that_was_removed_and_declared_again_keeps_its_mail_too(self):
        self.myhub.toss()
        self.take_out()
        self.myhub.run("area", "remove", "OLD")
        self.put_back()
        self.myhub.toss()
        self.take_out()
        let_days_pass(self.myhub, 400)
        self.myhub.run("maintain")
        self.assertEqual(rows(self.myhub, "messages"), 1)

    def test_its_queued_mail_is_a_concern_and_waits(self):
        self.take_out()
        self.myhub.post("Later")
        self.myhub.toss()
        self.assertEqual(subjects(self.myhub, "ALPHA"), ["Later"])
        self.assertRegex(self.myhub.json("status")["concerns"][0], "^OLD is no longer configured, and its mail is still queued")
        self.put_back()
        self.myhub.toss()
        self.assertEqual((subjects(self.myhub, "ALPHA"), self.myhub.json("status")["concerns"]), (["Ancient"], []))

    def test_an_import_does_not_take_its_number(self):
        self.take_out()
        self.myhub.run("area", "import", self.myhub.write("VERT.QWK", qwk("VERT", [], files={"CONTROL.DAT": CONTROL.encode()})))
        self.put_back()
        self.assertEqual({area["tag"]: area["conference"] for area in self.myhub.json("area", "list")},
                         {"GENERAL": 1, "OLD": 2, "FRESH": 3})
