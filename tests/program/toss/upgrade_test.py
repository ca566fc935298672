"""A hub that release 0d0150e left in store format 1 opens whole."""

import copy
import sys

import wire_fido
import wire_soup
from admin_support import sql
from fido_hub import mail_for, send
from fixture import ROOT, HubTest
from qwk_fixture import mail, packet

sys.path.insert(0, str(ROOT / "tests" / "trials"))
import letters
import version1


def labels(messages):
    return [each.subject.split()[0].lstrip("#") for each in messages]


class Version1(HubTest):
    def setUp(self):
        super().setUp()
        self.old = self.hub("HUB", **copy.deepcopy(version1.CONFIGURATION))
        version1.unpack(self.old.folder)
        self.assertEqual(sql(self.old / "hub.db", "PRAGMA user_version"), [(1,)])

    def test_it_is_migrated_with_nothing_left_under_a_made_up_name(self):
        self.old.run("check")
        self.assertEqual(sql(self.old / "hub.db", "PRAGMA user_version"), [(2,)])
        self.assertEqual(sql(self.old / "hub.db", "SELECT DISTINCT name FROM notes"), [("qwk.sent.files",), ("soup.commands",)])
        self.assertEqual(sql(self.old / "hub.db", "SELECT tag FROM areas WHERE declared"), [("GENERAL",), ("EXTRA",), ("SYSOPS",)])

    def test_queues_and_a_staged_packet_go_out_once(self):
        self.old.toss()
        self.assertEqual(sorted(labels(mail(self.old, "ALPHA"))), ["for-alpha", "queued"])
        self.assertEqual(labels(mail(self.old, "BETA")), ["queued", "from-alpha"])
        self.old.toss()
        self.assertEqual((mail(self.old, "ALPHA"), mail(self.old, "BETA")), ([], []))

    def test_what_links_had_asked_for_is_still_given(self):
        self.old.post("Not for Jane")
        self.old.toss()
        jane = packet(self.old, "jane")
        self.assertEqual((labels(jane.messages), jane.members["RULES.TXT"]), (["for-jane", "Your", "Receipt:"], b"Be kind.\n"))
        self.assertRegex(jane.messages[2].text, r"put in their packet at 20\d\d-")
        joe = wire_soup.Packet(self.old.download("joe"))
        self.assertEqual([wire_soup.text(each) for each in joe.area("extra").messages], [letters.text("summarised")])
        self.assertEqual(joe.members["001.FIL"], b"Be kind.\n")
        commands = wire_soup.Packet(self.old.download("isp")).lines("COMMANDS")
        self.assertEqual([line.split()[1] for line in commands if line.startswith("subscribe")], ["one.group", "two.group"])

    def test_an_answer_to_an_old_alias_finds_its_author(self):
        self.old.toss()
        mail(self.old, "ALPHA")
        (gated,) = [each for each in mail_for(self.old, version1.UP) if not each.area]
        send(self.old, version1.UP, wire_fido.netmail(version1.UP, version1.HUB, to=gated.sender))
        self.assertEqual([each.to for each in mail(self.old, "ALPHA")], [version1.LONG_NAME])

    def test_old_history_refuses_old_mail_and_an_old_duplicate_can_be_released(self):
        self.old.toss()
        mail(self.old, "BETA")
        self.old.write("fido/inbound/00000001.pkt", version1.OLD_PACKET)
        self.old.upload("ALPHA", version1.OLD_REPLY)
        self.old.toss()
        self.assertEqual(mail(self.old, "BETA"), [])
        self.old.run("duplicates", "release", 1)
        self.old.toss()
        self.assertEqual(labels(mail(self.old, "BETA")), ["old"])

    def test_a_retry_repeats_nothing_and_a_removed_area_stays_closed(self):
        self.old.toss()
        mail(self.old, "BETA")
        self.old.config["links"][1]["areas"] = ["*"]
        self.old.config["links"][2]["create_areas"] = True
        self.old.save()
        self.old.run("bad", "retry", "--all")
        self.assertEqual((self.old.held(), len(self.old.json("read", "GONE"))), ([], 2))
        self.assertEqual(mail(self.old, "BETA"), [])

    def test_old_queued_mail_is_judged_when_it_is_packed(self):
        self.old.config["links"][3]["user"] = "Somebody Else"
        self.old.save()
        self.old.toss()
        self.assertNotIn("for-jane", labels(mail(self.old, "jane")))
        self.assertIn(b"#for-jane", b"".join(path.read_bytes() for path in (self.old / "fido/netmail").iterdir()))

    def test_trace_knows_what_the_old_release_sent(self):
        (trace,) = self.old.json("trace", "GENERAL:1")["messages"]
        legs = {leg["link"]: (leg["outcome"], bool(leg["collected"]), leg["reason"]) for leg in trace["links"]}
        self.assertEqual((legs["BETA"], legs["up"]), (("sent", True, None), ("not-sent", False, "it came from this link")))
