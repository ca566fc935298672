"""One area on QWK and Fido links at once."""

import unittest
from datetime import datetime

import wire_fido as wire
import wire_qwk as qwk
import wire_soup
from fido_hub import DOWN, FAR, HUB, UP, FidoTest, arrive, files_for, mail_for, netmail_folder, send
from fixture import fido_link, node

AREAS = [{"tag": "GENERAL", "conference": 1}]


def downloaded(hub, link):
    packet = hub.download(link)
    return qwk.parse(packet).messages if packet else []


def upload(hub, link, *messages):
    hub.upload(link, qwk.rep(hub.id, messages))
    hub.toss()


class GateTest(FidoTest):
    def gate(self, *links, areas=AREAS):
        return self.fido_hub(fido_link("up", UP), node("SYNC"), node("DOS", "classic"), node("MYST", "mystic"), *links, areas=areas)


class IntoFido(GateTest):
    def test_a_qwk_post_becomes_whole_echomail(self):
        hub = self.gate()
        name, subject = "Annabel Authoress-Longname II", "A subject that is much longer than twenty-five bytes"
        upload(hub, "SYNC", qwk.Message(name, "All", subject, "Words.\n", date=datetime(2026, 3, 14, 15, 9), headers={
            "Sender": name, "Subject": subject, "WhenWritten": "20260314150926+0400  00f0", "Message-ID": "<1@sync>"}))
        (got,) = mail_for(hub, UP)
        self.assertEqual((got.sender.decode(), got.subject.decode()), (name, subject))
        self.assertEqual((got.date, got.kludge("TZUTC")), (b"14 Mar 26  15:09:26\0", "0400"))
        self.assertRegex(got.kludge("MSGID"), r"^<1@sync> [0-9a-f]{8}$")
        self.assertRegex(got.body, rb"^Words\.\r--- qwkhub [\d.]+\r \* Origin: Myhub Hub \(21:1/100\)\r$")
        self.assertEqual((got.seen_by, got.path), (["1/1", "1/100"], ["1/100"]))

    def test_text_goes_out_with_the_chrs_that_it_really_has(self):
        hub = self.gate(fido_link("down", DOWN, charset="CP866"))
        upload(hub, "SYNC", qwk.Message(text="plain\n"), qwk.Message(text="café ░\n"), qwk.Message(text="Нет ░\n", utf8=True))

        def shown(node):
            return [(got.kludge("CHRS"), got.body.split(b"\r")[0]) for got in mail_for(hub, node)]

        self.assertEqual(shown(UP), [("ASCII 1", b"plain"), ("CP437 2", b"caf\x82 \xb0"), ("UTF-8 4", "Нет ░".encode())])
        self.assertEqual(shown(DOWN), [("ASCII 1", b"plain"), ("CP866 2", b"cafe \xb0"), ("CP866 2", b"\x8d\xa5\xe2 \xb0")])

    def test_private_posts_and_areas_with_gate_false_stay_on_their_side(self):
        hub = self.gate(fido_link("down", DOWN), areas=[*AREAS, {"tag": "CLOSED", "conference": 2, "gate": False}])
        upload(hub, "SYNC", qwk.Message(subject="private", status="*"), qwk.Message(subject="qwk", conference=2))
        self.assertEqual(mail_for(hub, DOWN), [])
        send(hub, UP, wire.echomail("CLOSED", subject="fido"))
        self.assertEqual([got.subject for got in mail_for(hub, DOWN)], [b"fido"])
        self.assertEqual([got.subject for got in downloaded(hub, "DOS")], ["private", "qwk"])
        self.assertEqual(downloaded(hub, "DOS"), [])


class OutOfFido(GateTest):
    def test_echomail_reaches_qwk_with_its_fields_zone_and_msgid(self):
        hub = self.gate()
        name, subject = "Наталья Длинная-Фамилия Вторая", "A subject that is much longer than twenty-five bytes"
        send(hub, UP, wire.echomail("GENERAL", "Нет, у меня.", sender=name, subject=subject, msgid="21:1/1 0000abcd",
                                    kludges=["CHRS: CP866 2", "TZUTC: 0400"], encoding="cp866"))
        (got,) = downloaded(hub, "SYNC")
        self.assertEqual((got.sender, got.subject, got.headers["X-FTN-MSGID"]), (name, subject, "21:1/1 0000abcd"))
        self.assertTrue(got.headers["WhenWritten"].startswith("20250815184646+0400"))
        self.assertTrue(got.text.startswith("Нет, у меня.\n--- Test 1.0\n * Origin: A test board (21:1/1)\n"))
        self.assertEqual(downloaded(hub, "MYST")[0].subject, subject)
        (short,) = downloaded(hub, "DOS")
        self.assertEqual((short.subject.lower(), short.date), (subject[:25].rstrip().lower(), datetime(2025, 8, 15, 18, 46)))

    def test_the_msgid_and_the_origin_line_come_back_from_a_trip_over_qwk(self):
        first = self.gate()
        second = self.fido_hub({"name": "MYHUB", "type": "qwk-hub", "dialect": "synchronet", "conferences": {1: "GENERAL"}},
                               fido_link("far", FAR), id="SYNC", addresses=[DOWN], areas=AREAS)
        sent = wire.echomail("GENERAL", kludges=["REPLY: 21:1/2 00000001", "TZUTC: -0330"])
        send(first, UP, sent)
        first.carry("SYNC", second, "MYHUB")
        second.toss()
        (got,) = mail_for(second, FAR)
        for key in ("MSGID", "REPLY", "TZUTC"):
            self.assertEqual(got.kludge(key), sent.kludge(key))
        self.assertEqual((got.date, got.body.count(b"\r---"), got.body.count(b"Origin:")), (sent.date, 1, 1))
        self.assertTrue(got.body.endswith(b"\r * Origin: A test board (21:1/1)\r"))


class Netmail(GateTest):
    def test_netmail_crosses_and_its_answer_finds_the_way_back(self):
        hub = self.gate()
        upload(hub, "SYNC", qwk.Message("Quinn", "NETMAIL", "Question", f"Fay@{UP}\nHow are you?\n", conference=0, status="*"))
        (asked,) = mail_for(hub, UP)
        self.assertEqual((asked.sender, asked.to, asked.kludge("INTL")), (b"Quinn@SYNC", b"Fay", f"{UP} {HUB}"))
        self.assertTrue(asked.kludge("MSGID").startswith(HUB + " "))
        send(hub, UP, wire.netmail(UP, HUB, "Well.", sender="Fay", to=asked.sender))
        (answer,) = downloaded(hub, "SYNC")
        self.assertEqual((answer.conference, answer.to.split("@")[0]), (0, "Quinn"))
        self.assertIn("Well.", answer.text)

    def test_the_sysops_editor_reads_and_answers_qwk_netmail(self):
        hub = self.gate()
        upload(hub, "SYNC", qwk.Message("Quinn", "Sam Keeper", "Question", conference=0, status="*"))
        (asked,) = netmail_folder(hub)
        hub.write("fido/netmail/2.msg", wire.stored(wire.netmail(HUB, asked.origin, "Well.", sender="Sam Keeper", to=asked.sender)))
        hub.toss()
        self.assertIn("Well.", downloaded(hub, "SYNC")[0].text)


class TextStaysText(GateTest):
    LINES = ["@VIA: EVIL", "From: Sysop", "AREA:OTHER", "From evil@example.org Sat Mar 14 15:09:00 2026", "SEEN-BY: 1/200"]

    def assert_words_arrive(self, text, lines):
        self.assertEqual([line.strip() for line in text.splitlines()[: len(lines)]], lines)

    def test_no_line_becomes_fido_control_data(self):
        hub = self.gate()
        for first in range(len(self.LINES)):
            lines = self.LINES[first:] + self.LINES[:first]
            hub.post(f"echo {first}", "\n".join(lines))
            hub.post(f"net {first}", "\n".join(lines), area=None, to=f"Fay@{UP}")
            hub.toss()
            netmail, echomail = mail_for(hub, UP)
            self.assertEqual((netmail.area, netmail.seen_by), (None, []))
            self.assertEqual((echomail.area, echomail.seen_by), ("GENERAL", ["1/1", "1/100"]))
            for got in (netmail, echomail):
                self.assert_words_arrive(got.body.decode(), lines)

    def test_a_kludge_a_colour_code_and_a_nul_do_not_cross_into_fido(self):
        hub = self.gate()
        upload(hub, "SYNC", qwk.Message(text=b"\x01hBright\xe3\x01MSGID: 1:2/3 00000bad\xe3before\0after\xe3\x01PATH: 1/1\xe3"))
        (got,) = mail_for(hub, UP)
        self.assertEqual(([line.split(b":")[0] for line in got.kludges], got.path), ([b"MSGID", b"TID", b"CHRS"], ["1/100"]))
        self.assertRegex(got.body, rb"^Bright\r@MSGID: 1:2/3 00000bad\rbefore ?after\r@PATH: 1/1\r")

    def test_no_line_becomes_qwk_control_data(self):
        hub = self.gate()
        for first in range(len(self.LINES)):
            lines = self.LINES[first:] + self.LINES[:first]
            send(hub, UP, wire.echomail("GENERAL", "\n".join(lines)))
            for link in ("SYNC", "DOS", "MYST"):
                (got,) = downloaded(hub, link)
                self.assertEqual(got.sender.lower(), "ann author")
                self.assertNotIn("EVIL", got.route or "")
                self.assert_words_arrive(got.text, lines)

    def test_no_line_becomes_an_mbox_separator_or_a_header(self):
        hub = self.gate({"name": "joe", "type": "soup-reader", "user": "Joe", "email": "joe@example.org", "areas": ["*"],
                         "news_format": "mn"})
        send(hub, UP, wire.echomail("GENERAL", "\n\n".join(self.LINES), subject="Hi\nApproved: evil"))
        (area,) = wire_soup.Packet(hub.download("joe")).areas
        (got,) = area.messages
        self.assertEqual((area.letters[0], got["Approved"]), ("m", None))
        for line in self.LINES:
            self.assertIn(line, wire_soup.text(got))

    def test_a_line_break_in_a_name_stays_in_the_name(self):
        hub = self.gate()
        send(hub, UP, wire.echomail("GENERAL", sender="Ann\r\nEditor: evil", subject="Hi\nTo: Evil"))
        for link in ("SYNC", "MYST"):
            (got,) = downloaded(hub, link)
            self.assertEqual((got.sender.split(), got.to, got.headers.get("Editor")), (["Ann", "Editor:", "evil"], "All", None))
        upload(hub, "DOS", qwk.Message("Bob\r\x01INTL", subject="a\rb"))
        (got,) = mail_for(hub, UP)
        self.assertEqual((got.sender.split(), got.subject), ([b"Bob", b"INTL"], b"a b"))


class Ring(FidoTest):
    """NORTH and SOUTH are joined by Fido and by a classic QWK link. Each has a QWK node and a Fido node of its own."""

    def setUp(self):
        super().setUp()
        uplink = {"name": "NORTH", "type": "qwk-hub", "dialect": "classic", "conferences": {1: "GENERAL"}}
        self.north = self.fido_hub(node("SOUTH", "classic"), fido_link("peer", DOWN), node("LEAF"), fido_link("twig", UP),
                                   id="NORTH", areas=AREAS)
        self.south = self.fido_hub(uplink, fido_link("peer", HUB), node("LEAF2"), fido_link("twig", FAR), id="SOUTH",
                                   addresses=[DOWN], areas=AREAS)

    def carry_qwk(self):
        return self.north.carry("SOUTH", self.south, "NORTH") | self.south.carry("NORTH", self.north, "SOUTH")

    def carry_fido(self):
        files = [(hub, content) for source, address, hub in ((self.north, DOWN, self.south), (self.south, HUB, self.north))
                 for _, content in files_for(source, address)]
        for hub, content in files:
            arrive(hub, content)
        return bool(files)

    def run_until_silent(self, *carriers):
        """What reached each hub's QWK node and Fido node."""
        got = {"LEAF": [], "LEAF2": [], UP: [], FAR: []}
        for _ in range(5):
            moved = False
            for carry in carriers:
                moved |= carry()
                for hub, leaf, twig in ((self.north, "LEAF", UP), (self.south, "LEAF2", FAR)):
                    hub.toss()
                    got[leaf] += downloaded(hub, leaf)
                    got[twig] += mail_for(hub, twig)
            if not moved:
                return got
        self.fail("the ring does not fall silent")

    def test_each_message_arrives_once_whichever_way_is_faster(self):
        for tag, carriers in (("qwk", (self.carry_qwk, self.carry_fido)), ("fido", (self.carry_fido, self.carry_qwk))):
            subject = f"{tag} first, with a subject too long for QWK"
            upload(self.north, "LEAF", qwk.Message("Quinn", "All", subject, "\x01hGrüße ░ и\nSEEN-BY: 9/9\n---\n * Tag * line\n", utf8=True,
                                                   headers={"Message-ID": f"<{tag}@leaf>"}))
            send(self.south, FAR, wire.echomail("GENERAL", "Привет\nFrom: me", author=FAR, sender="Фёдор", subject=subject,
                                                kludges=["CHRS: CP866 2", "TZUTC: 0300"], encoding="cp866"))
            got = self.run_until_silent(*carriers)
            self.assertEqual({place: len(mail) for place, mail in got.items()}, {"LEAF": 1, "LEAF2": 2, UP: 2, FAR: 1})

    def thread_both_ways(self, opening, replies):
        """Each argument is the order in which the two links carry."""
        upload(self.north, "LEAF", qwk.Message("Quinn", "All", "Topic", "First.\n", headers={"Message-ID": "<1@leaf>"}))
        (first,) = self.run_until_silent(*opening)[FAR]
        answer = wire.echomail("GENERAL", "Second.", author=FAR, subject="Re: Topic", kludges=[f"REPLY: {first.kludge('MSGID')}"])
        send(self.south, FAR, answer)
        (second,) = self.run_until_silent(*replies)["LEAF"]
        self.assertEqual(second.parent, "<1@leaf>")
        upload(self.north, "LEAF", qwk.Message("Quinn", "Ann Author", "Re: Topic", "Third.\n",
                                               headers={"Message-ID": "<3@leaf>", "In-Reply-To": second.id}))
        (third,) = self.run_until_silent(*replies)[FAR]
        self.assertEqual(third.kludge("REPLY"), answer.kludge("MSGID"))
        return first

    def test_replies_thread_on_the_other_side(self):
        self.thread_both_ways(*[(self.carry_fido, self.carry_qwk)] * 2)

    def test_replies_thread_to_a_parent_that_lost_its_id_on_the_classic_link(self):
        first = self.thread_both_ways((self.carry_qwk, self.carry_fido), (self.carry_fido, self.carry_qwk))
        self.assertIn("@made.invalid>", first.kludge("MSGID"))

    def test_a_reply_threads_over_the_classic_link_alone(self):
        parent = wire.echomail("GENERAL", subject="Topic")
        send(self.north, UP, parent)
        (first,) = self.run_until_silent(self.carry_qwk)["LEAF2"]
        upload(self.south, "LEAF2", qwk.Message("Quinn", subject="Re: Topic", headers={"In-Reply-To": first.id}))
        (second,) = self.run_until_silent(self.carry_qwk)[UP]
        self.assertEqual(second.kludge("REPLY"), parent.kludge("MSGID"))

    def test_replies_thread_when_both_copies_arrive_together(self):
        self.thread_both_ways(*[[lambda: self.carry_qwk() | self.carry_fido()]] * 2)


if __name__ == "__main__":
    unittest.main()
