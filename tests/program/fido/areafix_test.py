"""AreaFix: a Fido link changes what it gets, by netmail."""

import itertools
import unittest

import wire_fido as wire
from fido_hub import DOWN, FAR, HUB, UP, FidoTest, files_for, mail_for, netmail_folder, send, subjects_for
from fixture import fido_link


class AreaFix(FidoTest):
    def setUp(self):
        super().setUp()
        areas = ["GENERAL", "TECH_C", "TECH_GO", {"tag": "NEWS", "title": "Notices"}, {"tag": "SYSOPS", "restricted": True}]
        down = fido_link("down", DOWN, areas=["GENERAL"], read_only=["NEW*"], areafix_password="Sesame")
        self.ours = self.fido_hub(fido_link("up", UP, areas=["*", "SYSOPS"]), down, areas=areas)
        self.numbers = itertools.count(1)

    def request(self, commands, subject="sesame", **fields):
        return wire.netmail(DOWN, HUB, commands, to="areafix", subject=subject, **fields)

    def ask(self, commands, **fields):
        """The text of the answers. Any echomail that came with them is in `self.echomail`."""
        send(self.ours, DOWN, self.request(commands, **fields))
        mail = mail_for(self.ours, DOWN)
        self.echomail = [message for message in mail if message.area]
        self.answers = [message for message in mail if not message.area]
        for answer in self.answers:
            self.assertEqual((answer.sender, answer.to), (b"AreaFix", b"Ann Author"))
            self.assertNotIn(b"sesame", (answer.subject + answer.text).lower())
        return "".join(answer.body.decode().replace("\r", "\n") for answer in self.answers)

    def feed(self, *areas):
        """The areas in which the link gets a new message."""
        areas = areas or [area["tag"] for area in self.ours.config["areas"]]
        send(self.ours, UP, *(wire.echomail(area, subject=f"Number {next(self.numbers)}") for area in areas))
        return [message.area for message in mail_for(self.ours, DOWN)]

    def test_areas_are_linked_and_unlinked_by_name_and_pattern(self):
        self.assertEqual(self.ask("+tech*\n-GENERAL\n-NEWS\nTECH_C\n+NOPE\n---\n+NEWS"),
                         "TECH_C: linked\nTECH_GO: linked\nGENERAL: unlinked\nNEWS: not linked\n"
                         "TECH_C: already linked\nNOPE: no such area\n")
        self.assertEqual(self.feed(), ["TECH_C", "TECH_GO"])
        self.ask("%-ALL")
        self.assertEqual(self.feed(), [])

    def test_a_restricted_area_is_neither_shown_nor_given(self):
        self.feed("SYSOPS")
        self.assertNotIn("SYSOPS", self.ask("%LIST\n%UNLINKED\n+*\n%RESCAN *"))
        self.assertEqual(self.ask("+SYSOPS,R=5"), "SYSOPS: no such area\n")
        self.assertEqual(self.echomail + self.feed("SYSOPS"), [])

    def test_a_read_only_area_is_given_but_not_posted_in(self):
        self.assertEqual(self.ask("+NEWS"), "NEWS: linked, read-only\n")
        self.assertEqual(self.feed("NEWS"), ["NEWS"])
        self.assertIn("read-only", send(self.ours, DOWN, wire.echomail("NEWS", author=DOWN), status=1).err)

    def test_the_lists_and_the_help(self):
        def tags(command):
            return [line[3:].split()[0] for line in self.ask(command).split("\n\n")[0].splitlines()]

        self.assertEqual(tags("%LIST"), ["GENERAL", "NEWS", "TECH_C", "TECH_GO"])
        self.assertRegex(self.answers[0].body, rb" R NEWS +Notices")
        self.assertEqual(tags("%QUERY"), ["GENERAL"])
        self.assertEqual(tags("%unlinked"), ["NEWS", "TECH_C", "TECH_GO"])
        self.assertIn("%RESCAN", self.ask("%HELP"))
        self.assertEqual(self.ask("%PWD sesame2"), "%PWD: not a command here; send %HELP\n")

    def test_a_long_list_comes_in_parts_with_their_own_ids(self):
        self.ours.config["areas"] += [{"tag": f"AREA_{number:03}"} for number in range(400)]
        self.ours.save()
        self.assertEqual(self.ask("%LIST").count("AREA_"), 2 * 400)
        self.assertGreater(len(self.answers), 1)
        self.assertLess(max(len(answer.text) for answer in self.answers), 8192)
        self.assertEqual(len({answer.kludge("MSGID") for answer in self.answers}), len(self.answers))

    def test_pause_and_resume(self):
        self.ask("%PAUSE")
        self.assertEqual(self.feed(), [])
        self.ask("%RESUME")
        self.assertEqual(self.feed(), ["GENERAL"])

    def test_a_rescan_is_marked_and_keeps_the_clock_time_and_offset(self):
        old = [wire.echomail("TECH_C", subject=f"{number}", kludges=["TZUTC: 0400"], seen_by="1/1 200") for number in range(3)]
        send(self.ours, UP, *old)
        self.assertEqual(self.ask("+TECH_C,R=2"), "TECH_C: linked\nTECH_C: 2 messages rescanned\n")
        self.assertEqual([(got.subject, got.kludge("RESCANNED"), got.kludge("TZUTC"), got.date) for got in self.echomail],
                         [(subject, HUB, "0400", old[0].date) for subject in (b"1", b"2")])
        self.ask("%RESCAN TECH_C D=1")
        self.assertEqual(len(self.echomail), 3)

    def test_compress_chooses_the_archiver(self):
        self.assertIn("it is ZIP; the choices are ZIP", self.ask("%COMPRESS ?"))
        self.ask("%COMPRESS none")
        send(self.ours, UP, wire.echomail("GENERAL"))
        self.assertTrue(files_for(self.ours, DOWN)[0][0].endswith(".pkt"))

    def test_a_wrong_password_changes_nothing(self):
        self.assertIn("the password is wrong", self.ask("+*", subject="guess"))
        self.assertEqual(self.feed(), ["GENERAL"])

    def test_a_link_without_a_password_and_a_system_that_is_no_link_are_refused(self):
        send(self.ours, UP, *(wire.netmail(asker, HUB, "-*", to="AreaFix", subject="") for asker in (UP, FAR)))
        self.assertEqual(subjects_for(self.ours, UP), ["AreaFix request refused"] * 2)

    def test_a_request_from_the_insecure_inbound_is_held_without_showing_the_password(self):
        send(self.ours, DOWN, self.request("+*"), inbound="insecure", status=1)
        self.assertEqual(self.feed(), ["GENERAL"])
        self.assertNotIn("sesame", str(self.ours.held()) + self.ours.log())

    def test_a_request_that_arrives_twice_is_obeyed_once(self):
        first = self.request("+NEWS")
        send(self.ours, DOWN, first, self.request("-NEWS"), first)
        self.assertEqual(len(mail_for(self.ours, DOWN)), 2)
        self.assertEqual(self.feed("NEWS"), [])

    def test_another_robots_answer_goes_to_the_sysop_unanswered(self):
        self.assertEqual(self.ask("Your request was done.", subject="Reply", sender="AreaFix"), "")
        self.assertEqual([got.subject for got in netmail_folder(self.ours)], [b"Reply"])


if __name__ == "__main__":
    unittest.main()
