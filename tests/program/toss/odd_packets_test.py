"""Damaged and odd packets of each format: nothing half is delivered, and nothing vanishes unreported."""

import warnings
import zipfile
from io import BytesIO

import wire_fido
import wire_qwk
import wire_soup
from fido_hub import DOWN, HUB, UP, FidoTest, arrive, mail_for, netmail_folder, subjects_for
from fixture import HubTest, files_in, node
from qwk_fixture import QwkTest, mail, packet, reader, send, subjects, uplink
from wire_qwk import Message
from wire_soup import Packet, article, message_packet


class Fido(FidoTest):
    def toss_three(self, middle, status):
        hub = self.fido_hub()
        messages = [wire_fido.echomail("GENERAL", subject="First"), middle, wire_fido.echomail("GENERAL", subject="Last")]
        arrive(hub, wire_fido.packet(UP, HUB, messages))
        hub.toss(status)
        return hub

    def test_half_a_text_before_three_nuls_is_not_relayed(self):
        hub = self.toss_three(wire_fido.echomail("GENERAL", b"The first half.\r\0\0\0The second half.", subject="Split"), 1)
        self.assertEqual((subjects_for(hub, DOWN), len(hub.held())), (["First", "Last"], 1))

    def test_nor_is_half_a_netmail(self):
        hub = self.toss_three(wire_fido.netmail(UP, HUB, b"Do not \0\0\0pay him."), 1)
        self.assertEqual((subjects_for(hub, DOWN), netmail_folder(hub)), (["First", "Last"], []))

    def test_junk_after_a_date_of_twenty_characters_shifts_no_field(self):
        hub = self.toss_three(wire_fido.echomail("GENERAL", subject="Odd", date=b"04 Feb 119  20:26:32\x04\0"), 0)
        got = mail_for(hub, DOWN)[1]
        self.assertEqual((got.to, got.sender, got.subject, got.date), (b"All", b"Ann Author", b"Odd", b"04 Feb 19  20:26:32\0"))
        self.assertEqual(netmail_folder(hub), [])


def control_dat(id, conferences, netmail=0, count=None, screens=("HELLO", "NEWS", "GOODBYE")):
    lines = ["A BBS", "Nowhere", "0", "Sysop", f"0,{id}", "03-14-2026,15:09:00", "MYHUB", "", netmail, 0,
             len(conferences) - 1 if count is None else count, *(part for pair in conferences.items() for part in pair), *screens]
    return "".join(f"{line}\r\n" for line in lines)


class Qwk(QwkTest):
    def setUp(self):
        super().setUp()
        self.myhub = self.hub_with(node("ALPHA", "classic"), node("BETA"))

    def test_a_block_count_that_lands_on_a_later_header_swallows_nothing(self):
        data = bytearray(wire_qwk.message_file("MYHUB", [Message(subject=each) for each in "abc"], True)[0])
        data[128 + 116] = ord("4")
        self.myhub.upload("ALPHA", wire_qwk.archive({"MYHUB.MSG": bytes(data)}))
        self.assertIn("offset 128 has a wrong block count", self.myhub.toss(1).err)
        self.assertEqual([(got.subject, got.text.split("\n")[0]) for got in mail(self.myhub, "BETA")],
                         [("b", "Some words."), ("c", "Some words.")])

    def test_a_qwke_line_may_end_in_cr(self):
        subject = "A subject that is longer than its field"
        for number, end in enumerate((b"\r", b"\r\n")):
            send(self.myhub, "ALPHA", Message(subject=subject, text=b"Subject: %s%s%sText %d\xe3" % (subject.encode(), end, end, number)))
            (got,) = mail(self.myhub, "BETA")
            self.assertEqual((got.subject, got.text), (subject, f"Text {number}\n"))

    def test_a_vote_without_its_record_keeps_the_packet(self):
        files = {"VOTING.DAT": "[400]\r\n[poll:<1@x>]\r\nSender: Ann\r\nConference: 1\r\n"}
        self.assertIn("VOTING.DAT has 1 section with no record", send(self.myhub, "ALPHA", Message(), files=files, status=1).err)
        self.assertEqual(subjects(self.myhub, "BETA"), ["Hello"])

    def test_headers_of_a_message_that_is_missing_keep_the_packet(self):
        said = send(self.myhub, "ALPHA", Message(), files={"HEADERS.DAT": "[180]\r\nSubject: Gone\r\n"}, status=1).err
        self.assertIn("beyond the end of the message file", said)

    def test_a_second_message_file_and_an_attachment_of_no_message_go_to_the_sysop(self):
        first, second = (wire_qwk.message_file("MYHUB", [Message(subject=each)], True)[0] for each in "ab")
        content = BytesIO()
        with warnings.catch_warnings(action="ignore"), zipfile.ZipFile(content, "w") as both:
            for name, data in (("MYHUB.MSG", first), ("MYHUB.MSG", second), ("ATTXREF.DAT", "\r\n\r\nA.TXT\r\n"), ("A.TXT", "Lost?")):
                both.writestr(name, data)
        self.myhub.upload("ALPHA", content.getvalue())
        self.myhub.toss()
        self.assertEqual([path.read_bytes() for path in files_in(self.myhub / "inbox/ALPHA")], [b"Lost?", second])

    def test_a_welcome_file_named_by_a_number_is_no_conference(self):
        for count, screens in ((2, ["123", "NEWS", "BYE"]), (1, ["123", "NEWS", "BYE", "0", "MYHUB"]), (2, ["1", "2", "3"]), (1, ["HELLO"])):
            file = self.myhub.write("UP.QWK", wire_qwk.archive({"CONTROL.DAT": control_dat("UP", {7: "Tea", 8: "Jam"}, 0, count, screens)}))
            plan = self.myhub.json("area", "import", file, "--dry-run")
            self.assertEqual([area["tag"] for area in plan["areas"]], ["TEA", "JAM"], screens)

    def test_greekqwk_ends_lines_with_a_form_feed(self):
        hub = self.hub_with(node("GREEK", "classic", charset="cp737", line_end="ff"), node("BETA"), id="ATHENS")
        send(hub, "GREEK", Message(text="Καλή\fμέρα\f".encode("cp737")))
        self.assertEqual(mail(hub, "BETA")[0].text, "Καλή\nμέρα\n")
        hub.post("Back", "ή\nτέλος\n")
        hub.toss()
        self.assertTrue(mail(hub, "GREEK", charset="cp737")[0].raw.startswith("ή\fτέλος\f".encode("cp737")))


class NetmailConference(QwkTest):
    def from_uplink(self, hub, *messages, status=0, **control):
        files = {"CONTROL.DAT": control_dat("UP", {1: "General", 9: "Netmail"}, **control)}
        hub.upload("UP", wire_qwk.qwk("UP", messages, files=files), "UP.QWK")
        return hub.toss(status)

    def conference_of_our_netmail(self, hub, link="UP"):
        hub.post("Outward", area=None, to=f"Bo@{link}")
        hub.toss()
        return mail(hub, link)[0].conference

    def test_line_9_of_an_uplinks_control_dat_names_it(self):
        hub = self.hub_with(uplink("UP", "mystic"), reader("jane", "Jane Doe"))
        self.from_uplink(hub, Message(to="Jane Doe", conference=9), netmail=9)
        self.assertEqual([(got.conference, got.private) for got in mail(hub, "jane")], [(0, True)])
        self.assertEqual(self.conference_of_our_netmail(hub), 9)
        file = hub.write("NEW.QWK", wire_qwk.archive({"CONTROL.DAT": control_dat("NEW", {7: "Tea", 9: "Mail"}, 9)}))
        self.assertEqual([area["tag"] for area in hub.json("area", "import", file, "--dry-run")["areas"]], ["TEA"])

    def test_a_post_to_all_in_that_conference_is_held(self):
        hub = self.hub_with(uplink("UP", "mystic"))
        self.from_uplink(hub, Message(to="All", conference=9), netmail=9, status=1)
        self.assertEqual(len(hub.held()), 1)
        self.assertIn("netmail now goes in conference 9", hub.log())

    def test_a_number_that_is_not_listed_or_is_an_areas_is_not_believed(self):
        hub = self.hub_with(uplink("UP", "mystic"), node("BETA"))
        for netmail in (77, 1):
            self.from_uplink(hub, Message(subject=f"{netmail}"), netmail=netmail)
            self.assertEqual((subjects(hub, "BETA"), self.conference_of_our_netmail(hub)), ([f"{netmail}"], 0))
        self.assertIn('"netmail_conference: 1"', hub.log())

    def test_a_key_sets_it_and_an_area_of_that_number_waits(self):
        hub = self.hub_with(node("ALPHA", "classic", netmail_conference=2), reader("jane", "Jane Doe"))
        hub.post("Public", area="TECH")
        hub.post("Private", area=None, to="Bo@ALPHA")
        hub.toss()
        got = packet(hub, "ALPHA")
        self.assertEqual([(each.subject, each.conference) for each in got.messages], [("Private", 2)])
        self.assertEqual(got.members["CONTROL.DAT"].split(b"\r\n")[8], b"2")
        self.assertIn("ALPHA has no number for TECH", hub.run("status").out)
        hub.download("jane")
        send(hub, "ALPHA", Message(to="Jane Doe", conference=2))
        self.assertEqual([(each.conference, each.private) for each in mail(hub, "jane")], [(0, True)])


class Door(QwkTest):
    def test_a_program_that_answers_each_refusal_gets_only_a_few_and_changes_are_logged(self):
        hub = self.hub_with(node("ALPHA"))
        answered = []
        for number in range(5):
            send(hub, "ALPHA", Message("Vacation Bot", "qwkhub", f"Away {number}", conference=0))
            answered.append(bool(mail(hub, "ALPHA")))
        self.assertEqual(answered, [True] * 3 + [False] * 2)
        send(hub, "ALPHA", Message("Sysop", "QMAIL", "DROP", conference=2))
        self.assertIn("changed: door command from Sysop at ALPHA: DROP 2: TECH dropped", hub.log())


class Soup(HubTest):
    def with_host(self, **keys):
        joe = {"name": "joe", "type": "soup-reader", "user": "Joe Bloggs", "areas": ["*"]}
        self.myhub = self.hub(areas=["GENERAL", "CHAT"], links=[{"name": "news", "type": "soup-host", **keys}, joe])
        return self.myhub

    def arrive(self, content, status=0):
        self.myhub.upload("news", content)
        return self.myhub.toss(status)

    def test_an_area_may_have_a_space_or_latin_1_in_its_name(self):
        hub = self.with_host(newsgroups={"Fido Chat": "CHAT", "Café": "GENERAL"})
        files = {f"{name}.MSG": wire_soup.message_file([article(subject=name, from_="a@b.example")], "u") for name in "AB"}
        self.arrive(wire_soup.archive({"AREAS": b"A\tFido Chat\tun\nB\tCaf\xe9\tun\n", **files}))
        self.assertEqual([(area.name, len(area.raw)) for area in Packet(hub.download("joe")).areas], [("general", 1), ("chat", 1)])
        for area in ("CHAT", "GENERAL"):
            hub.post("Back", area=area, text=f"In {area}.\n")
        hub.toss()
        replies = Packet(hub.download("news")).members["R0000000.MSG"]
        for line in (b"Newsgroups: Fido Chat\n", b"Newsgroups: Caf\xe9\n"):
            self.assertIn(line, replies)

    def test_a_host_is_sent_only_the_commands_that_it_supports(self):
        hub = self.with_host(areas=["GENERAL"])
        summary = {"AREAS": "A\tgeneral\ticn\n", "A.IDX": "0\tA subject\ta@b.example\t\t<1@b>\t\t0\t3\t17\n"}
        self.arrive(wire_soup.archive({**summary, "COMMANDS": "supported subscribe\n"}))
        self.assertIn('does not support "sendme"', hub.log())
        self.assertIn('does not support "unsubscribe"', hub.run("link", "request", "news", "--drop", "general", status=2).err)
        hub.run("link", "request", "news", "--add", "chat")
        hub.toss()
        self.assertEqual(Packet(hub.download("news")).lines("COMMANDS")[4:], ["subscribe chat"])

    def test_info_goes_out_with_lf(self):
        hub = self.with_host()
        hub.write("files/INFO", "Written\r\nin DOS.\r\n")
        hub.post("Something")
        hub.toss()
        self.assertEqual(Packet(hub.download("joe")).members["INFO"], b"Written\nin DOS.\n")

    def test_a_binary_body_gains_no_line_end(self):
        hub, body = self.with_host(areas=["GENERAL"]), b"\x01\0\x7f\0 no line end"
        labelled = {"content_type": "application/octet-stream", "content_transfer_encoding": "binary", "mime_version": "1.0"}
        articles = [article(body, subject="Labelled", **labelled), article(body, subject="Bare")]
        self.arrive(message_packet({"general": articles}, kind="B"))
        self.assertEqual([got.get_payload(decode=True) for got in Packet(hub.download("joe")).news], [body, body])

    def test_files_and_messages_that_are_not_imported_are_reported(self):
        hub = self.with_host(areas=["GENERAL"])
        self.arrive(wire_soup.archive({"AREAS": "A\tgeneral\tun\t\t2\n", "A.MSG": wire_soup.message_file([article()], "u"), "README": "Read me."}))
        self.assertIn("A.MSG should hold 2 messages, but holds 1", hub.log())
        self.assertEqual((hub / "inbox/news/README").read_text(), "Read me.")


class Padding(QwkTest):
    def test_padding_after_any_line_end_is_no_hole(self):
        hub = self.hub_with(node("ALPHA", "classic"), node("BETA"))
        texts = {"Spare record": b"Hello\xe3 ".ljust(256, b"\0"), "DOS": b"Bye\r\n".ljust(128, b"\x1a")}
        hub.upload("ALPHA", wire_qwk.rep("MYHUB", [Message(subject=subject, text=text) for subject, text in texts.items()]))
        hub.toss()
        self.assertEqual(subjects(hub, "BETA"), list(texts))

    def test_an_article_may_end_with_an_editors_ctrl_z(self):
        joe = {"name": "joe", "type": "soup-reader", "user": "Joe Bloggs", "areas": ["*"]}
        hub = self.hub_with(joe, node("BETA"), areas=[{"tag": "GENERAL", "conference": 1, "newsgroup": "local.general"}])
        batch = wire_soup.message_file([article("Hello\n\x1a", newsgroups="local.general")], "u")
        hub.upload("joe", wire_soup.archive({"REPLIES": "R1\tnews\tun\n", "R1.MSG": batch}))
        hub.toss()
        self.assertEqual([got.text[:6] for got in mail(hub, "BETA")], ["Hello\n"])
