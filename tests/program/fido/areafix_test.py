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
            self.assertEqual((answer.sender, answer.to), (b"AreaFix", fields.get("sender", "Ann Author").encode()))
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
        self.assertEqual(self.ask("%SECRET sesame2"), "%SECRET: not a command here; send %HELP\n")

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

    def linked(self):
        return self.ours.json("link", "show", "down")["areas"]

    def test_the_word_after_mystics_all_is_a_filter_and_a_bare_all_only_lists(self):
        self.assertIn("TECH_GO", self.ask("%ALL"))
        self.assertEqual(self.ask("%-ALL OTHER"), "*OTHER*: no area matches\n")
        self.assertEqual(self.linked(), ["GENERAL"])
        self.ask("%ALL ECH_\n%-ALL _go")
        self.assertEqual(self.linked(), ["GENERAL", "TECH_C"])
        self.assertNotIn("NEWS", self.ask("%LIST tech"))

    def test_what_is_not_plainly_a_command_changes_nothing(self):
        for text in (" * Reader *", " * Reader 1.0 * News is good", "*", "*** ***", "-* Reader *-", "News would be nice",
                     "- General is dull", "%FROM 21:1/1\n+NEWS\n-GENERAL", "%NOTE\n+NEWS\n-GENERAL"):
            self.assertTrue(self.ask(text))
            self.assertEqual(self.linked(), ["GENERAL"], text)

    def test_the_title_after_a_tag_is_no_tag(self):
        self.assertEqual(self.ask("TECH_C News of C\n+TECH_GO News of Go"), "TECH_C: linked\nTECH_GO: linked\n"
                         "News: ignored, with the rest of its line; write one command a line\n")
        self.assertNotIn("NEWS", self.linked())

    def test_commas_make_a_list_and_a_word_that_might_be_a_tag_is_answered(self):
        self.assertIn("NEWS: ignored", self.ask("TECH_C NEWS"))
        self.assertEqual(self.ask("TECH_GO, NEWS"), "TECH_GO: linked\nNEWS: linked, read-only\n")

    def test_a_note_goes_to_the_sysop_without_the_password(self):
        self.assertIn("has gone to the sysop", self.ask(f"%FROM {DOWN}\n+NEWS\n%NOTE Thank you\nfor the feed."))
        (note,) = netmail_folder(self.ours)
        self.assertEqual((note.sender, note.body, str(note.origin)), (b"Ann Author", b"Thank you\rfor the feed.\r", DOWN))
        self.assertNotIn(b"sesame", note.subject)
        self.assertIn("NEWS", self.linked())

    def test_a_rescan_may_be_asked_for_by_a_switch_or_after_a_comma(self):
        send(self.ours, UP, *(wire.echomail(area, subject=f"{n}") for area in ("NEWS", "TECH_C", "TECH_GO") for n in range(3)))
        for subject, command, count in (("sesame -R=2", "+NEWS", 2), ("sesame -d=7", "+TECH_C", 3), ("sesame", "+TECH_GO, R", 3)):
            self.assertNotIn("no such area", self.ask(command, subject=subject))
            self.assertEqual(len(self.echomail), count)
        self.assertEqual(self.ask("", subject="sesame -z"), "-z: not a command here; send %HELP\n")

    def test_every_change_is_logged(self):
        self.ask("%+*\n%-*\n%PAUSE\n%COMPRESS none\n%PKTPWD secret")
        self.assertEqual(self.linked(), [])
        for change in ("TECH_C: linked", "GENERAL: unlinked", "%PAUSE", "%COMPRESS: it is now NONE", "%PKTPWD"):
            self.assertIn(f"changed: AreaFix request from down: {change}", self.ours.log())
        self.assertNotIn("secret", self.ours.log())

    def test_info_shows_the_links_settings(self):
        self.assertRegex(self.ask("%INFO"), rf"(?s)Your address: +{DOWN}.*Archiver: +ZIP.*Linked areas: +1\n")

    def test_a_link_changes_its_password_until_the_sysop_sets_it_again(self):
        self.assertIn("not changed", self.ask("%PWD two words"))
        self.assertNotIn("open", self.ask("%PWD open"))
        self.assertIn("the password is wrong", self.ask("+NEWS"))
        self.assertEqual(self.ask("+TECH_C", subject="OPEN"), "TECH_C: linked\n")
        for password in ("Other", "Sesame"):
            self.ours.config["links"][1]["areafix_password"] = password
            self.ours.save()
            self.assertIn("the password is wrong", self.ask("+NEWS", subject="open"))
        self.assertEqual(self.ask("-TECH_C"), "TECH_C: unlinked\n")

    def test_the_old_packet_password_serves_until_the_new_one_is_used(self):
        self.ours.config["links"][1]["packet_password"] = "OLD"
        self.ours.save()
        send(self.ours, DOWN, self.request("%PKTPWD ninechars\n%PKTPWD NEW"), password="OLD")
        ((_, answer),) = files_for(self.ours, DOWN)
        self.assertEqual(wire.parse_packet(answer).password, "NEW")
        for number, password in enumerate(("OLD", "NEW")):
            send(self.ours, DOWN, wire.echomail("GENERAL", author=DOWN, subject=f"{number}"), password=password)
        self.assertEqual(subjects_for(self.ours, UP), ["0", "1"])
        self.assertIn("%PKTPWD", send(self.ours, DOWN, wire.echomail("GENERAL", author=DOWN), password="OLD", status=1).err)

    def test_a_robot_that_answers_each_refusal_gets_only_a_few_a_day(self):
        answers = [self.ask("I do not understand.", subject="Error", sender="Echo Manager") for _ in range(5)]
        self.assertEqual([bool(answer) for answer in answers], [True] * 3 + [False] * 2)
        self.assertIn("gets no further answer", self.ours.log())
        self.assertEqual(self.ask("+TECH_C"), "TECH_C: linked\n")


class Requests(FidoTest):
    def setUp(self):
        super().setUp()
        self.ours = self.fido_hub(fido_link("up", UP, areas=[], areafix_password="Sesame"), areas=["GENERAL", "TECH_C", "TECH_GO"])
        self.ours.run("link", "subscribe", "up", "*")

    def test_our_posts_stop_going_to_an_uplink_that_was_asked_to_drop_the_area(self):
        self.ours.post("Before", area="TECH_C")
        self.assertIn("up gets no new posts in TECH_GO", self.ours.run("link", "request", "up", "--drop", "TECH_*").out)
        for area in ("GENERAL", "TECH_C", "TECH_GO"):
            self.ours.post(f"After in {area}", area=area)
        self.ours.toss()
        self.assertCountEqual(subjects_for(self.ours, UP), ["Before", "Sesame", "After in GENERAL"])
        send(self.ours, UP, wire.echomail("TECH_C", subject="On its way"))
        self.ours.run("link", "unsubscribe", "up", "TECH_C")
        send(self.ours, UP, wire.echomail("TECH_C", subject="Unwanted"), status=1)

    def test_a_rescan_and_a_list_are_asked_for(self):
        self.ours.run("link", "request", "up", "--rescan", "GENERAL,TECH_C", "--last", "20", "--list")
        self.ours.toss()
        self.assertEqual(mail_for(self.ours, UP)[0].body, b"%RESCAN GENERAL R=20\r%RESCAN TECH_C R=20\r%LIST\r---\r")


if __name__ == "__main__":
    unittest.main()
