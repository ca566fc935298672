"""A person who reads and answers the hub's areas with a SOUP reader."""

import mailbox
import subprocess
import sys

import wire_fido
import wire_qwk
from fixture import PROGRAM, files_in, inspect, node
from soup_hub import GENERAL, JOE, SoupTest
from wire_soup import Packet, archive, article, defects, message_file, parse, reply_packet, text


class Reading(SoupTest):
    def test_areas_come_as_news_and_private_mail_as_mail(self):
        hub = self.open_hub()
        self.from_upstream(wire_fido.echomail("GENERAL", "Café.", sender="René Roy", to="Ann", subject="Thé",
                                              kludges=["TZUTC: 0400", "CHRS: CP437 2"]))
        hub.post("For you", area=None, to="Joe Bloggs")
        hub.write("files/INFO", "Down on Sunday.\n")
        hub.toss()
        self.assertEqual([path.name for path in hub.waiting("joe")], ["MYHUB.SOUP"])
        packet = self.packet()
        self.assertEqual([(area.name, area.letters, area.count) for area in packet.areas],
                         [("general", "un", 1), ("Email", "bn", 1)])
        (news,), (mail,) = packet.news, packet.mail
        self.assertEqual((news["From"].addresses[0].display_name, news["Subject"], news["X-Comment-To"]),
                         ("René Roy", "Thé", "Ann"))
        self.assertEqual(news["Date"], "Fri, 15 Aug 2025 18:46:46 +0400")
        self.assertTrue(text(news).startswith("Café.\n"))
        self.assertEqual((mail["To"], mail["Subject"]), ("Joe Bloggs <joe@example.org>", "For you"))
        self.assertEqual(packet.lines("INFO"), ["Down on Sunday."])
        self.assertIn("version 1.2", packet.lines("COMMANDS"))
        self.assertIsNone(self.packet())

    def test_python_reads_every_message_type_with_every_index_type_without_defects(self):
        formats = [kind + index for kind in "umMbB" for index in "ncCi"]
        links = [{**JOE, "name": f"r{i}", "news_format": letters} for i, letters in enumerate(formats)]
        hub = self.hub(areas=[GENERAL], links=links + [node("ALPHA")])
        posts = [('J. "Q" O\'Neil (jr), <x>', "=?utf-8?q?not_encoded?=", "From here\n>From there\n#! rnews 1\n"),
                 ("Жанна Иванова", "Очень длинная тема " * 5 + "конец", "Привет " * 400 + "\n"),
                 ("Ann", "Empty", "")]
        hub.upload("ALPHA", wire_qwk.rep("MYHUB", [wire_qwk.Message(
            text="Odd ID.\n", headers={"Message-ID": "<1 a@1:2/3>"})]))
        for author, subject, body in posts:
            hub.post(subject, body or "\n", author=author)
        hub.toss()
        for link, letters in zip(links, formats):
            with self.subTest(letters):
                path = hub.waiting(link["name"])[0]
                packet = Packet(path)
                (area,) = packet.areas
                self.assertFalse(area.is_mail)
                self.assertEqual([defects(message) for message in area.messages], [[]] * 4)
                self.assertEqual(packet.subjects, [subject for _, subject, _ in posts] + ["Hello"])
                self.assertEqual([message["From"].addresses[0].display_name for message in area.messages[:3]],
                                 [author for author, _, _ in posts])
                self.assertEqual(text(area.messages[1]), posts[1][2])
                self.assertLessEqual(max(len(line) for _, raw in area.raw for line in raw.split(b"\n")), 998)
                if letters[1] != "n":
                    self.assertEqual([(entry["offset"], entry["bytes"]) for entry in area.index],
                                     [(offset, len(raw)) for offset, raw in area.raw])
                if letters[0] in "mM":
                    file = hub.write("box", packet.members[area.prefix + ".MSG"])
                    box = (mailbox.mbox if letters[0] == "m" else mailbox.MMDF)(file)
                    self.addCleanup(box.close)
                    self.assertEqual([(each["Path"], each.defects) for each in box], [("myhub.invalid!not-for-mail", [])] * 4)
                shown = inspect(path)
                self.assertEqual((shown["format"], shown["problems"]), ("soup", []))
                self.assertEqual([(each["area"], each["body"]) for each in shown["messages"][:2]],
                                 [("general", body) for _, _, body in posts[:2]])

    def test_separators_in_a_body_are_escaped_and_the_message_stays_one(self):
        other = {"type": "soup-reader", "user": "Other", "areas": ["GENERAL"]}
        hub = self.hub(links=[JOE, {**other, "name": "mbox", "news_format": "mn"}, {**other, "name": "mmdf", "news_format": "Mn"}])
        hub.upload("joe", reply_packet(news=[article("One\n\nFrom me\nTo: you\n\1\1\1\1\nTwo\n", newsgroups="general")]))
        hub.toss()
        self.assertEqual([text(each) for each in Packet(hub.download("mbox")).news], ["One\n\n>From me\nTo: you\n\1\1\1\1\nTwo\n"])
        self.assertEqual([text(each) for each in Packet(hub.download("mmdf")).news], ["One\n\nFrom me\nTo: you\n\1\1\1 \1\nTwo\n"])

    def test_a_private_post_reaches_only_its_addressee_and_as_mail(self):
        hub = self.open_hub()
        hub.upload("ALPHA", wire_qwk.rep("MYHUB", [wire_qwk.Message(to=name, subject=name, status="*")
                                                   for name in ("Joe Bloggs", "Jane Doe")]))
        packet = self.packet()
        self.assertEqual((packet.news, [each["Subject"] for each in packet.mail]), ([], ["Joe Bloggs"]))

    def test_a_full_packet_leaves_the_rest_for_the_next(self):
        hub = self.open_hub(max_messages=2)
        for subject in "ABC":
            hub.post(subject)
        self.assertEqual([self.packet().subjects, self.packet().subjects, self.packet()], [["A", "B"], ["C"], None])


class Replying(SoupTest):
    def test_a_cross_post_reaches_each_area_once_under_the_users_name(self):
        self.open_hub(areas=["*"])
        post = article(newsgroups="general, REC.TEA", from_="Sam Keeper <root@myhub>", sender="root@myhub",
                       control="cancel <1@x>", approved="root@myhub")
        self.assertIsNone(self.send(news=[post]))
        self.assertEqual([(each.area, each.sender) for each in self.at_upstream()],
                         [("GENERAL", b"Joe Bloggs"), ("TEA", b"Joe Bloggs")])
        self.send(news=[post])
        self.assertEqual(self.at_upstream(), [])

    def test_forged_headers_do_not_reach_other_readers(self):
        self.open_hub(own_posts=True)
        post = article(newsgroups="general", from_="root@myhub", sender="root@myhub", control="cancel <1@x>", approved="root")
        (back,) = self.send(news=[post]).news
        self.assertEqual([back[name] for name in ("From", "Sender", "Control", "Approved")],
                         ["Joe Bloggs <joe@example.org>", None, None, None])

    def test_an_undated_reply_is_dated_and_still_known_again(self):
        self.open_hub()
        for _ in range(2):
            self.send(news=[article(newsgroups="general", date=None)])
        (message,) = self.at_alpha()
        self.assertGreater(message.date.year, 2020)

    def test_mime_is_decoded_for_qwk_and_fido_and_a_picture_is_named(self):
        self.open_hub(own_posts=True)
        body = ("--b\nContent-Type: text/plain; charset=iso-8859-1\nContent-Transfer-Encoding: quoted-printable\n\nCaf=E9\n"
                "--b\nContent-Transfer-Encoding: base64\n\nTW9yZS4K\n"
                "--b\nContent-Type: image/png; name=cat.png\nContent-Transfer-Encoding: base64\n\nAAEC\n--b--\n")
        packet = self.send(news=[article(body, "=?iso-8859-1?q?Th=E9?=", newsgroups="general",
                                         content_type="multipart/mixed; boundary=b")])
        expected = "Café\n\nMore.\n\n[Attachment not included: cat.png, image/png, 3 bytes]\n"
        (qwk,), (fido,) = self.at_alpha(), self.at_upstream()
        self.assertEqual(qwk.text[:len(expected)], expected)
        self.assertEqual((fido.subject.decode(), fido.body.decode().replace("\r", "\n")[:len(expected)]), ("Thé", expected))
        self.assertEqual([part.get_content() for part in packet.news[0].iter_attachments() if part.get_filename()], [b"\0\1\2"])

    def test_mail_to_an_articles_from_address_finds_its_author(self):
        hub = self.open_hub()
        self.from_upstream(wire_fido.echomail("GENERAL", author="21:3/7.2", sender="René O'Roy", path="1/1"))
        hub.upload("ALPHA", wire_qwk.rep("MYHUB", [wire_qwk.Message("Bob B.",
                                                                    text="@VIA: FAR\nHello.\n")]))
        addresses = [message["From"].addresses[0].addr_spec for message in self.packet().news]
        self.at_alpha(), self.at_upstream()
        self.assertIsNone(self.send(mail=[article(to=addresses[0], bcc=addresses[1])]))
        (qwk,), (fido,) = self.at_alpha(), self.at_upstream()
        self.assertTrue(qwk.private)
        self.assertIn("Bob B.", qwk.to + qwk.text)
        self.assertIn("FAR", str(qwk))
        self.assertEqual((fido.to.decode(), fido.sender, fido.kludge("INTL"), fido.kludge("TOPT")),
                         ("René O'Roy", b"Joe Bloggs", "21:3/7 21:1/100", "2"))

    def test_internet_mail_with_no_sendmail_is_refused_in_errors_and_returned(self):
        self.open_hub()
        packet = self.send(mail=[article("My words.\n", to="ann@example.net")])
        self.assertIn('"Hello" to ann@example.net is refused: MYHUB does not send Internet mail', packet.errors)
        self.assertIn("My words.", text(packet.mail[0]))

    def test_a_post_that_has_no_place_is_held_and_reported(self):
        hub = self.open_hub()
        packet = self.send(1, news=[article(newsgroups="alt.new"), article(newsgroups="sysops"), article(newsgroups="general")],
                           commands="unsubscribe rec.tea\n")
        self.assertEqual([name in packet.errors for name in ("alt.new", "sysops", "general")], [True, True, False])
        self.assertEqual(len(self.at_alpha()), 1)

        self.send(commands="subscribe rec.tea\n")
        hub.config["areas"].append({"tag": "NEW", "newsgroup": "alt.new"})
        hub.config["links"][0]["areas"] += ["NEW", "SYSOPS"]
        hub.save()
        hub.run("bad", "retry", "--all")
        hub.post("Still subscribed", area="TEA")
        self.assertEqual(self.packet().subjects, ["Still subscribed"])
        self.assertEqual([each.area for each in self.at_upstream()], ["GENERAL", "NEW", "TEA"])

    def test_lower_case_names_crlf_and_a_length_one_too_long(self):
        hub = self.open_hub()
        first, second = article(subject="One", newsgroups="general"), article(subject="Two", newsgroups="general")
        messages = (len(first) + 1).to_bytes(4, "big") + first + message_file([second], "B")
        hub.upload("joe", archive({"replies": "r1\tnews\tBn\r\n", "r1.msg": messages, "commands": "LIST\r\n"}), "x.zip")
        self.assertIn("LIST", self.packet().members)
        self.assertEqual([each.subject for each in self.at_alpha()], ["One", "Two"])
        self.assertIn("recovered", hub.log())

    def test_a_message_packet_sent_back_is_not_imported(self):
        hub = self.open_hub()
        hub.post("Once")
        hub.toss()
        hub.upload("joe", hub.download("joe"))
        self.assertIn("this is a message packet", hub.toss(1).err)


SENDMAIL = """import pathlib, sys
here = pathlib.Path(sys.argv[0]).parent
if (here / "down").exists() or sys.argv[-1].startswith("nobody"):
    print("no luck", file=sys.stderr)
    sys.exit(67 if sys.argv[-1].startswith("nobody") else 75)
with open(here / "sent" / sys.argv[-1], "ab") as out:
    out.write(b"X-Arguments: " + " ".join(sys.argv[1:]).encode() + b"\\n" + sys.stdin.buffer.read())
"""


class Sendmail(SoupTest):
    def setUp(self):
        super().setUp()
        self.open_hub(soup={"sendmail": [sys.executable, "sendmail.py"]}).write("sendmail.py", SENDMAIL)
        (self.myhub / "sent").mkdir()

    def sent(self):
        return {path.name: path.read_bytes() for path in files_in(self.myhub / "sent")}

    def test_mail_is_sent_once_under_a_parent_that_ignores_its_children(self):
        self.myhub.upload("joe", reply_packet(mail=[article(to="ann@example.net")]))
        for _ in range(2):
            subprocess.run(["env", "--ignore-signal=CHLD", PROGRAM, "-c", self.myhub.file, "toss"], check=True, timeout=30)
        self.assertEqual([raw.count(b"X-Arguments") for raw in self.sent().values()], [1])

    def test_each_recipient_gets_one_copy_from_the_user(self):
        self.send(mail=[article(to="Ann <ann@example.net>", bcc="bob@example.net", from_="root@myhub")])
        self.myhub.toss()
        self.assertEqual([raw.count(b"X-Arguments") for raw in self.sent().values()], [1, 1])
        ann = self.sent()["ann@example.net"]
        self.assertEqual([parse(ann)[name] for name in ("X-Arguments", "From", "To")],
                         ["-i -f joe@example.org -- ann@example.net", "Joe Bloggs <joe@example.org>", "Ann <ann@example.net>"])
        self.assertNotIn(b"bob", ann)

    def test_mail_waits_while_the_program_fails(self):
        down = self.myhub.write("down", "")
        self.send(75, mail=[article(to="ann@example.net")])
        self.assertIn("ended with status 75: no luck", self.myhub.toss(75).err)
        down.unlink()
        self.myhub.toss()
        self.assertEqual(list(self.sent()), ["ann@example.net"])

    def test_a_refused_or_invalid_address_is_bounced_and_blocks_nothing(self):
        first = self.send(mail=[article(to=to) for to in ("nobody@example.net", "-oQ@example.net", "ann@example.net")])
        self.assertIn("no valid address", first.errors)
        self.assertIn("no luck", text(self.packet().mail[0]))
        self.assertEqual(list(self.sent()), ["ann@example.net"])
