"""Door commands from nodes and readers, and to an uplink."""

import itertools
from datetime import datetime, timedelta

import wire_qwk
from fixture import node
from qwk_fixture import AREAS, QwkTest, mail, packet, reader, send, subjects, uplink
from wire_qwk import Message

ANSWER = "Your door commands"


class Door(QwkTest):
    def setUp(self):
        super().setUp()
        self.myhub = self.hub_with(node("AA"), node("BB", areas=["GENERAL"]), reader("jane", "Jane Doe", areas=["GENERAL"]),
                                   areas=[*AREAS, {"tag": "SECRET", "conference": 9, "restricted": True}])
        self.minutes = itertools.count()

    def command(self, subject, conference=1, to="QWKHUB", text=" "):
        date = datetime(2026, 3, 14) + timedelta(minutes=next(self.minutes))
        return Message(to=to, subject=subject, conference=conference, text=text, date=date)

    def ask(self, link, *commands, **options):
        """The text of the one answer, and the subjects of the other mail in the same packet."""
        send(self.myhub, link, *commands, **options)
        got = mail(self.myhub, link)
        (answer,) = [m.text for m in got if m.subject == ANSWER]
        return answer, [m.subject for m in got if m.subject != ANSWER]

    def fill(self, *subjects, conference=2, **fields):
        send(self.myhub, "AA", *[Message(subject=subject, conference=conference, **fields) for subject in subjects])


class Conferences(Door):
    def test_a_bare_padded_drop_lasts_and_is_never_posted(self):
        self.assertEqual(self.ask("BB", self.command("drop   ", to="SBBS"))[0], "DROP 1: GENERAL dropped\n")
        self.fill("later", conference=1)
        self.assertEqual((subjects(self.myhub, "BB"), subjects(self.myhub, "AA")), ([], []))

    def test_every_control_name_is_obeyed(self):
        names = "QWKHUB QMAIL MarkMail KMAIL ROSEMAIL CMPMAIL MAINMAIL ULTRABBS TRIMAIL CAM-MAIL QSO SBBS".split()
        answer, _ = self.ask("BB", *[self.command(verb, 2, name) for name in names for verb in ("ADD", "DROP")])
        self.assertEqual(answer, "ADD 2: TECH added\nDROP 2: TECH dropped\n" * len(names))

    def test_pointers_take_effect_in_the_same_run(self):
        self.fill(*"12345")
        for subject, expected in [("ADD", ""), ("RESET 3", "45"), ("RESET -1", "5"), ("ADD HIGH-3", "345"),
                                  ("RESET LOW+1", "345"), ("RESET 0", "12345"), ("RESET", ""), ("RESETALL -2", "45")]:
            with self.subTest(subject):
                self.assertEqual(self.ask("jane", self.command(subject, 2))[1], list(expected))

    def test_a_config_body_gets_one_answer_for_all_its_lines(self):
        body = "ADD 2\nADD 9\nADD 77\nCITY Rome\nBLTS OFF\nDORP 1\nRESET 1 soon\n"
        self.assertEqual(self.ask("BB", self.command("CONFIG", 0, "QMAIL", body))[0].splitlines(), [
            "ADD 2: TECH added",
            "ADD 9: refused: no such conference is open to you",
            "ADD 77: refused: no such conference is open to you",
            "CITY: has no meaning on a hub",
            "BLTS: has no meaning for a network node",
            "Line 6: refused: it is not a command; did you mean DROP?",
            "RESET: refused: a pointer is a message number, -n, HIGH-n or LOW+n"])

    def test_todoor_ext(self):
        self.fill("old")
        answer, others = self.ask("jane", files={"TODOOR.EXT": "AREA 2 a\r\nRESET 2\r\nAREA 1 D\r\n"})
        self.assertEqual((answer, others), ("ADD 2: TECH added\nRESET 2: TECH reset, 1 message to come\nDROP 1: GENERAL dropped\n", ["old"]))

    def test_a_packet_may_post_before_its_add_and_after_its_drop(self):
        self.ask("BB", Message(subject="early", conference=2), self.command("ADD", 2))
        self.ask("BB", self.command("DROP", 2), Message(subject="late", conference=2))
        seen = subjects(self.myhub, "AA")
        self.myhub.toss()
        self.assertEqual(seen + subjects(self.myhub, "AA"), ["early", "late"])

    def test_a_repeated_packet_is_obeyed_once(self):
        drop = self.command("DROP")
        self.ask("BB", drop)
        self.ask("BB", self.command("ADD"))
        send(self.myhub, "BB", drop)
        self.fill("still", conference=1)
        self.assertEqual(subjects(self.myhub, "BB"), ["still"])

    def test_yours_and_yours_all(self):
        for to in ("JANE DOE", "All", "Bob"):
            self.fill(to, to=to)
        self.assertEqual(self.ask("jane", self.command("YOURS 0", 2))[1], ["JANE DOE"])
        self.assertEqual(self.ask("jane", self.command("YOURS ALL 0", 2))[1], ["JANE DOE", "All"])
        self.fill("more for Bob", to="Bob")
        self.assertEqual(subjects(self.myhub, "jane"), [])


class Options(Door):
    def test_own(self):
        self.assertEqual(self.ask("jane", Message(subject="mine"), self.command("OWN ON"))[1], ["mine"])
        self.assertEqual(self.ask("jane", Message(subject="mine too"), self.command("OWN OFF"))[1], [])

    def test_ndx(self):
        send(self.myhub, "jane", self.command("NDX OFF"))
        self.assertEqual([name for name in packet(self.myhub, "jane").members if name.endswith(".NDX")], [])

    def test_size_limits_last_and_lose_nothing(self):
        for limit in ("MAXSIZE 700", "LIMIT 700", "MAXNUMBER 2", "MAXPACKET 2"):
            with self.subTest(limit):
                self.ask("jane", self.command("CONFIG", text=f"MAXSIZE 0\nMAXNUMBER 0\n{limit}\n"))
                self.fill(*[f"{limit} {n}" for n in range(3)], conference=1)
                first = subjects(self.myhub, "jane")
                self.myhub.toss()
                self.assertEqual((len(first), len(subjects(self.myhub, "jane"))), (2, 1))

    def test_a_password_is_never_stored_or_quoted(self):
        answer, _ = self.ask("jane", self.command("PASSWORD hunter2"), self.command("CONFIG", text="PASWORD hunter2\n"))
        self.assertIn("PASSWORD: has no meaning on a hub", answer)
        self.assertNotIn("hunter2", answer)
        self.assertEqual([path for path in self.myhub.folder.rglob("*") if path.is_file() and b"hunter2" in path.read_bytes()], [])


class Authority(Door):
    def test_a_command_from_beyond_the_node_is_refused(self):
        send(self.myhub, "BB", self.command("DROP", text="@VIA: FAR\n"))
        self.assertIn("only BB itself can ask", mail(self.myhub, "BB")[0].text)
        self.fill("still", conference=1)
        self.assertEqual(subjects(self.myhub, "BB"), ["still"])

    def test_the_sysop_can_turn_commands_off(self):
        self.myhub.config["links"][1]["door_commands"] = False
        self.myhub.save()
        self.assertIn("takes no door commands", self.ask("BB", self.command("ADD", 2))[0])

    def test_a_strangers_post_cannot_command_our_uplink(self):
        hub = self.hub_with(uplink("UP"), uplink("OTHER"), id="NODE")
        hub.upload("OTHER", wire_qwk.qwk("OTHER", [self.command("DROP", to="SBBS")]))
        hub.toss()
        self.assertEqual([m.to for m in mail(hub, "UP")], ['"SBBS"'])

    def test_link_request_sends_add_and_drop_in_the_uplinks_conferences(self):
        hub = self.hub_with(uplink("VERT", conferences={2001: "GENERAL", 2002: "TECH"}), id="NODE")
        hub.run("link", "request", "VERT", "--add", "GENERAL", "--drop", "TECH")
        hub.toss()
        self.assertEqual([(m.to, m.subject, m.conference) for m in mail(hub, "VERT")],
                         [("SBBS", "ADD", 2001), ("SBBS", "DROP", 2002)])
