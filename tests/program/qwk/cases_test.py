"""QWK packets of the kinds that have broken other tossers."""

from datetime import datetime

import wire_qwk
from fixture import files_in, node
from qwk_fixture import QwkTest, mail, packet, reader, send, subjects, uplink
from wire_qwk import Message, archive, pad, records

TO_FAR = Message(to="Bo@BB", subject="netmail", conference=0)
POLL = Message(subject="Tea?", vote="poll:<poll@aa>", headers={"Subject": "Tea?", "PollAnswer0": "Yes"})


def post(subject, changes=None, **fields):
    """A REP's records for one message, with bytes overwritten at the specification's positions (counted from 1)."""
    data = bytearray(records(Message(subject=subject, **fields), is_reply=True))
    for position, value in (changes or {}).items():
        data[position - 1 : position - 1 + len(value)] = value
    return bytes(data)


class Cases(QwkTest):
    def setUp(self):
        super().setUp()
        self.myhub = self.hub_with(node("AA"), node("BB", indexes=True), uplink("UP"), reader("jane", "Jane Doe"))

    def toss_records(self, data, status=0):
        self.myhub.upload("AA", archive({"myhub.msg": pad(b"MYHUB") + data}))
        return self.myhub.toss(status)

    def toss_members(self, members, status=0):
        self.myhub.upload("UP", archive(members), "up.qwk")
        return self.myhub.toss(status)

    def delivered(self):
        return subjects(self.myhub, "BB")


class Packets(Cases):
    def test_a_lower_case_member_and_a_bare_message_file(self):
        self.myhub.upload("AA", pad(b"myhub") + post("bare"), "anything")
        self.toss_records(post("zipped"))
        self.assertCountEqual(self.delivered(), ["bare", "zipped"])

    def test_spaces_for_the_binary_conference_and_the_active_byte(self):
        self.toss_records(post("spaces", {123: b"   "}, conference=2))
        self.assertEqual([m.conference for m in mail(self.myhub, "BB")], [2])

    def test_inspect_says_that_it_cannot_read_a_pipe(self):
        self.assertIn("save the packet as a file", self.hub("PIPED").run("inspect", "/dev/stdin", input=b"PK", status=2).err)

    def test_a_rep_for_another_bbs_is_held_and_both_ids_are_named(self):
        self.myhub.upload("AA", wire_qwk.rep("MYHUB2", [Message()]))
        self.assertRegex(self.myhub.toss(1).err, r'"MYHUB2", but this hub is MYHUB\b')
        self.assertEqual((self.delivered(), len(files_in(self.myhub / "bad"))), ([], 1))

    def test_an_archive_within_an_archive_is_held(self):
        self.myhub.upload("AA", archive({"MYHUB.REP": wire_qwk.rep("MYHUB", [Message()])}))
        self.assertIn("archive within an archive", self.myhub.toss(1).err)

    def test_the_same_rep_twice_and_again_with_more(self):
        first = [Message(subject="post"), TO_FAR, POLL]
        send(self.myhub, "AA", *first)
        self.assertEqual(self.delivered(), ["post", "netmail", "Tea?"])
        send(self.myhub, "AA", *first)
        send(self.myhub, "AA", *first, Message(subject="more"))
        self.assertEqual(self.delivered(), ["more"])

    def test_a_second_upload_before_the_first_is_tossed(self):
        self.myhub.upload("AA", wire_qwk.rep("MYHUB", [Message(subject="one")]), "MYHUB.REP")
        self.myhub.upload("AA", wire_qwk.rep("MYHUB", [Message(subject="two")]), "MYHUB.REP.1")
        self.myhub.toss()
        self.assertCountEqual(self.delivered(), ["one", "two"])

    def test_a_right_aligned_block_count(self):
        self.toss_records(post("right", {117: b"     2"}) + post("next"))
        self.assertEqual(self.delivered(), ["right", "next"])

    def test_a_wrong_block_count_or_junk_costs_nothing_else(self):
        wrong = [post("bad", {117: count.ljust(6)}) for count in (b"0", b"1", b"many", b"5000")]
        for n, middle in enumerate([*wrong, b"junk" * 9]):
            with self.subTest(middle=middle[116:122]):
                said = self.toss_records(post(f"a{n}") + middle + post(f"b{n}"), status=1).err
                self.assertIn("offset 384", said)
                self.assertEqual(self.delivered(), [f"a{n}", f"b{n}"])

    def test_a_cut_off_message_is_not_forwarded(self):
        self.toss_records(post("whole") + post("cut", text="x" * 300)[:-130], status=1)
        self.assertEqual(self.delivered(), ["whole"])

    def test_a_killed_message_is_not_forwarded(self):
        self.toss_records(post("killed", active=wire_qwk.KILLED) + post("alive"))
        self.assertEqual(self.delivered(), ["alive"])

    def test_nul_padding_no_last_line_end_and_a_trailing_ctrl_z(self):
        self.toss_records(post("nul", text=pad(b"Words.\xe3", b"\0")) + post("open", text="Words.") + b"\x1a")
        self.assertEqual([m.text for m in mail(self.myhub, "BB")], ["Words.\n", "Words.\n"])

    def test_blank_records_only_and_no_messages_dat_are_empty_packets(self):
        for members in ({"MESSAGES.DAT": b" " * 384}, {"CONTROL.DAT": "Up\r\n\r\n\r\n\r\n0,UP\r\n"}):
            self.assertEqual(self.toss_members(members).err, "")
        self.assertEqual((self.delivered(), files_in(self.myhub / "spool/UP/in")), ([], []))

    def test_an_odd_or_missing_control_dat_and_wrong_indexes(self):
        odd = "Up\n\n\nSysop\nPCBOARD,UP\n04-08-24,10:43:07\nME\n\n-1\n99\n40\n7\nSeven\n"
        for name, extra in {"odd": {"control.dat": odd, "001.ndx": b"\x80\0\0\0\1"}, "missing": {}}.items():
            self.toss_members({"messages.dat": pad(b"Produced by") + records(Message(subject=name)), **extra})
            self.assertEqual(self.delivered(), [name])

    def test_v_records_count_in_offsets(self):
        send(self.myhub, "AA", POLL, Message(headers={"Subject": "From its own section, past the poll"}))
        got = packet(self.myhub, "BB")
        self.assertEqual([(m.offset, m.subject) for m in got.messages],
                         [(0x80, "Tea?"), (0x100, "From its own section, past the poll")])
        self.assertEqual(got.index("001.NDX"), [3])

    def test_a_vote_with_no_sender_is_held(self):
        vote = Message(sender="", vote="vote:<v@aa>", headers={"In-Reply-To": "<poll@aa>", "Votes": "0x1"})
        self.assertIn("has no sender", send(self.myhub, "AA", POLL, vote, Message(), status=1).err)
        self.assertEqual(self.delivered(), ["Tea?", "Hello"])

    def test_conference_numbers_do_not_move(self):
        hub = self.hub_with(node("BB"), id="OTHER", areas=[{"tag": "ONE"}, {"tag": "TWO"}, {"tag": "THREE"}])
        numbers = []
        for areas in (["ONE", "TWO", "THREE"], ["NEW", "THREE", "TWO"]):
            hub.config["areas"] = [{"tag": tag} for tag in areas]
            hub.save()
            hub.post("Hello", area="TWO")
            hub.toss()
            numbers.append({name: number for number, name in packet(hub, "BB").conferences.items()})
        before, after = numbers
        self.assertEqual((after["TWO"], after["THREE"]), (before["TWO"], before["THREE"]))
        self.assertNotIn(after["NEW"], before.values())


class Text(Cases):
    def test_an_impossible_date_is_kept_with_a_warning(self):
        self.toss_records(post("date", {9: b"13-45-26"}) + post("time", {17: b"25:61"}))
        self.assertEqual(self.myhub.log().count("impossible date or time"), 2)
        self.assertEqual([m.date for m in mail(self.myhub, "BB")], [datetime(1980, 1, 1, 15, 9), datetime(2026, 3, 14)])

    def test_kana_keep_their_0xe3(self):
        send(self.myhub, "AA", Message(sender="さくら", text="こんにちは\nb\n", utf8=True))
        self.assertEqual([(m.sender, m.text) for m in mail(self.myhub, "BB")], [("さくら", "こんにちは\nb\n")])
        self.assertEqual(mail(self.myhub, "jane")[0].text, "?????\nb\n")

    def test_cp866_keeps_its_0xe3(self):
        hub = self.hub_with(node("RU", "classic", charset="cp866"), node("RU2", "classic", charset="cp866"), node("BB"),
                            id="OTHER")
        text = "Доброе утро\rдруг\r".encode("cp866")
        send(hub, "RU", Message(text=text))
        self.assertEqual(mail(hub, "BB")[0].text, "Доброе утро\nдруг\n")
        self.assertEqual(mail(hub, "RU2")[0].raw.rstrip(b" "), text)

    def test_repeated_keys_folded_values_and_a_false_chrs(self):
        headers = "[80]\nUtf8 = false\nSubject: first,\n folded\nSubject: second\nX-FTN-CHRS: UTF-8 4\n"
        send(self.myhub, "AA", Message(text="Café\nb\n"), files={"HEADERS.DAT": headers})
        (got,) = mail(self.myhub, "BB")
        self.assertEqual((got.subject, got.text, got.headers["X-FTN-CHRS"]), ("first, folded", "Café\nb\n", "CP437 2"))

    def test_a_readers_post_cannot_name_its_sender_or_route(self):
        lines = ["From: Sysop", "@VIA: BB", "@Bob hello"]
        send(self.myhub, "jane", *[Message(sender="Jane Doe", text=line + "\nMore.\n") for line in lines])
        self.assertEqual([(m.sender, m.route, m.text.splitlines()[0]) for m in mail(self.myhub, "BB")],
                         [("Jane Doe", None, " " + line) for line in lines])

    def test_a_nodes_post_may_open_with_an_at_sign(self):
        send(self.myhub, "AA", Message(text="@Bob hello\n"))
        self.assertEqual(mail(self.myhub, "BB")[0].text, " @Bob hello\n")
        self.assertEqual(mail(self.myhub, "jane")[0].text, "@Bob hello\n")


class Duplicates(Cases):
    def test_messages_that_share_one_msgid(self):
        send(self.myhub, "AA", *[Message(subject=word, text=f"@MSGID: <same@aa>\n{word}\n") for word in ("a", "b", "c")])
        self.assertEqual(self.delivered(), ["a", "b", "c"])

    def test_a_namesake_of_a_node_or_its_sysop(self):
        send(self.myhub, "AA", *[Message(sender=name, subject=name) for name in ("BB", "Sysop", "Sam Keeper")])
        self.assertEqual(self.delivered(), ["BB", "Sysop", "Sam Keeper"])
