"""Text arrives in its nearest spelling, and a character set that cannot be read is reported."""

import base64

import wire_fido
import wire_qwk
import wire_soup
from fido_hub import DOWN, HUB, UP, FidoTest, mail_for, send
from fixture import fido_link, node
from group_hub import NOW, GroupTest, place
from qwk_fixture import mail
from wire_soup import Packet, article, message_packet


class TextTest(FidoTest):
    def open_hub(self, up=None, host=None):
        self.myhub = self.fido_hub(
            fido_link("up", UP, **(up or {})), fido_link("down", DOWN), node("SYNC"), node("DOS", "classic"),
            {"name": "news", "type": "soup-host", "areas": ["*"], **(host or {})},
            {"name": "joe", "type": "soup-reader", "user": "Joe Bloggs", "areas": ["*"]},
            areas=[{"tag": "GENERAL", "conference": 1}])
        return self.myhub

    def as_read(self):
        """The subject and first line of the one message, as a link with UTF-8 gets it."""
        (got,) = mail(self.myhub, "SYNC")
        return got.subject, got.text.split("\n")[0]


class Spelling(TextTest):
    TEXT = "It’s “fine” — really… cafe\u0301 5€\n"

    def test_a_cp437_link_gets_the_nearest_spelling(self):
        hub = self.open_hub()
        hub.post("Don’t", self.TEXT)
        hub.toss()
        (got,) = mail(hub, "DOS")
        self.assertEqual((got.subject, got.text.split("\n")[0]), ("Don't", "It's \"fine\" -- really... café 5EUR"))

    def test_the_respelled_copy_is_known_when_it_comes_back_without_an_id(self):
        hub = self.open_hub()
        send(hub, UP, wire_fido.echomail("GENERAL", self.TEXT, subject="Don’t", kludges=["CHRS: UTF-8 4"], encoding="utf-8"))
        (got,) = mail(hub, "DOS")
        hub.download("SYNC")
        changed = wire_qwk.Message(got.sender, got.to, got.subject, got.text.replace("It's", "Its"), date=got.date)
        hub.upload("DOS", wire_qwk.rep("MYHUB", [got, changed]))
        hub.toss()
        self.assertEqual(self.as_read()[1][:4], "Its ")

    def test_so_is_one_whose_last_line_was_respelled_as_a_tear_line(self):
        hub = self.fido_hub(node("ONE", "classic"), node("TWO", "classic"), node("SYNC"), areas=[{"tag": "GENERAL", "conference": 1}])
        for text in ("Hi\n―――\n", "Bye\n— Ann\n—- x\n"):
            hub.post("Lines", text)
            hub.toss()
            hub.upload("TWO", wire_qwk.rep("MYHUB", mail(hub, "ONE")))
            self.assertEqual(len(mail(hub, "SYNC")), 1)
            hub.toss()
            self.assertEqual(mail(hub, "SYNC"), [], text)

    def test_respelling_makes_no_command_of_a_name(self):
        hub = self.fido_hub({"name": "UP", "type": "qwk-hub", "dialect": "classic", "areas": ["*"]})
        hub.post("DROP", to="QMĀIL")
        hub.toss()
        self.assertEqual([got.to for got in mail(hub, "UP")], ['"QMAIL"'])

    def test_a_mark_that_turns_the_writing_round_does_not_reach_the_terminal(self):
        hub = self.open_hub()
        hub.post("photo\u202egpj.exe", "a\u2066b\n")
        hub.toss()
        shown = hub.run("read", "GENERAL").out + hub.run("read", "GENERAL:1").out + hub.run("trace", "GENERAL:1").out
        self.assertIn("photo?gpj.exe", shown)
        self.assertNotRegex(shown, "[\u202e\u2066]")


class FidoLabels(TextTest):
    def arrive(self, text, codec, *kludges):
        post = wire_fido.echomail("GENERAL", text.encode(codec) if codec else text, kludges=kludges,
                                  subject=text.encode(codec) if codec else text)
        send(self.myhub, UP, post)
        return post

    def test_a_national_set_of_7_bits_leaves_addresses_and_ids_alone(self):
        hub = self.fido_hub(fido_link("up", UP), fido_link("down", DOWN, charset="CP437"), node("SYNC"))
        post = wire_fido.echomail("GENERAL", b"Gr}~e", kludges=["CHRS: GERMAN 1", "REPLYADDR: a@example.org"])
        send(hub, UP, post, wire_fido.netmail(UP, HUB, to="J}rgen@SYNC", kludges=["CHRS: GERMAN 1"]))
        (got,) = mail_for(hub, DOWN)
        self.assertEqual((got.body.decode("cp437")[:5], got.kludge("REPLYADDR")), ("Grüße", "a@example.org"))
        self.assertIn("Jürgen", [each.to for each in mail(hub, "SYNC")])

    def test_a_set_that_would_spoil_the_origin_line_is_not_used(self):
        hub = self.open_hub()
        self.arrive(b"a@b", None, "CHRS: UTF-7 2")
        self.assertRegex(mail_for(hub, DOWN)[0].text, rb"\ra@b\r(.|\r)* \* Origin:")

    def test_any_set_that_iconv_knows_is_read_and_is_relayed_as_it_came(self):
        self.open_hub()
        for label, codec, text in (
                ("ISO-8859-5 2", "iso8859_5", "Привет"), ("ISO 8859-7 2", "iso8859_7", "Καλημέρα"), ("CP855 2", "cp855", "Здраво"),
                ("cp-857 2", "cp857", "Günaydın"), ("IBM860 2", "cp860", "Não"), ("CP1257 2", "cp1257", "Ačiū"),
                ("WIN1251 2", "cp1251", "Добрый"), ("+7 FIDO", "cp866", "Нет"), ("KOI8 2", "koi8_r", "Да"),
                ("CP1255 2", "cp1255", "שלום"), ("GB2312 2", "gb2312", "你好"), ("CP932 2", "cp932", "表示"), ("PT154 2", "ptcp154", "Сәлем")):
            with self.subTest(label):
                sent = self.arrive(text, codec, f"CHRS: {label}")
                self.assertEqual(self.as_read(), (text, text))
                (relayed,) = mail_for(self.myhub, DOWN)
                self.assertEqual((relayed.subject, relayed.body, relayed.kludges), (sent.subject, sent.body, sent.kludges))
        self.assertNotIn("unknown", self.myhub.log())

    def test_an_old_national_set_of_seven_bits_is_read(self):
        self.open_hub()
        self.arrive(b"Gr}~e", None, "CHRS: GERMAN 1")
        self.assertEqual((self.as_read()[1], mail_for(self.myhub, DOWN)[0].subject), ("Grüße", b"Gr}~e"))

    def test_a_link_with_a_charset_of_its_own_gets_such_text_converted(self):
        self.myhub = self.fido_hub(fido_link("up", UP), fido_link("down", DOWN, charset="utf-8"))
        self.arrive("你好", "gb2312", "CHRS: GB2312 2")
        (got,) = mail_for(self.myhub, DOWN)
        self.assertEqual((got.subject.decode(), [line for line in got.kludges if b"CHRS" in line]), ("你好", [b"CHRS: UTF-8 4"]))

    def test_an_unknown_set_is_reported_and_the_text_is_kept(self):
        self.open_hub()
        for label in ("KLINGON", "UTF-16"):
            self.arrive(f"café {label}", "cp437", f"CHRS: {label} 2")
            self.assertEqual(self.as_read()[1], f"café {label}")
            self.assertIn(f'the character set "{label}" is unknown', self.myhub.log())

    def test_ibmpc_is_the_links_own_dos_code_page(self):
        for assumed, kludges, codec, text in (("CP866", [], "cp866", "Нет"), ("KOI8-R", [], "cp437", "café"),
                                              ("CP866", ["CODEPAGE: 850"], "cp850", "Não")):
            self.open_hub(up={"assume_charset": assumed})
            self.arrive(text, codec, "CHRS: IBMPC 2", *kludges)
            self.assertEqual(self.as_read(), (text, text))


class News(TextTest):
    def arrive(self, body, **headers):
        self.myhub.upload("news", message_packet({"general": [article(body, from_="a@b.example", **headers)]}))
        self.myhub.toss()
        return self.as_read()

    def test_unlabelled_text_is_in_the_links_assume_charset_or_else_its_charset(self):
        for keys, codec, text in (({"charset": "KOI8-R"}, "koi8_r", "Привет"), ({}, "cp1252", "café"),
                                  ({"charset": "KOI8-R", "assume_charset": "CP1251"}, "cp1251", "Добрый")):
            self.open_hub(host=keys)
            self.assertEqual(self.arrive(f"{text}\n".encode(codec), subject=text.encode(codec)), (text, text))
            self.assertEqual(self.arrive("Plain.\n", subject=text.encode(codec))[0], text)

    def test_labels_are_read_as_windows_means_them_and_the_last_letter_is_kept(self):
        self.open_hub()
        for label, codec, text in (("windows-1255", "cp1255", "שלום"), ("shift_jis", "cp932", "①髙橋"), ("ks_c_5601-1987", "cp949", "똠방각하")):
            encoded = base64.b64encode(text.encode(codec)).decode()
            got = self.arrive(encoded + "\n", subject=f"=?{label}?B?{encoded}?=", content_type=f"text/plain; charset={label}",
                              content_transfer_encoding="base64")
            self.assertEqual(got, (text, text))

    def test_an_unknown_label_is_reported(self):
        self.open_hub()
        self.assertEqual(self.arrive(b"caf\xe9\n", content_type="text/plain; charset=x-klingon")[1], "café")
        self.assertIn('the character set "x-klingon" is unknown', self.myhub.log())

    def test_html_gives_its_words_and_nothing_else(self):
        self.open_hub()
        self.assertEqual(self.arrive("<!-- a > b --><p>caf&eacute;</p>\n", content_type="text/html")[1], "café")

    def test_a_fido_thread_has_all_its_ancestors_as_news(self):
        hub = self.open_hub()
        ids = [f"{UP} {number:08x}" for number in range(1, 15)]
        posts = [wire_fido.echomail("GENERAL", f"Number {n}.", msgid=id, kludges=[f"REPLY: {ids[n - 1]}"] if n else []) for n, id in enumerate(ids)]
        send(hub, UP, *posts[:2])
        news = Packet(hub.download("joe")).news
        send(hub, UP, *posts[2:])
        news += Packet(hub.download("joe")).news
        names = [got["Message-ID"] for got in news]
        self.assertEqual([(got["References"] or "").split() for got in news[:4]], [names[:n] for n in range(4)])
        self.assertEqual(news[-1]["References"].split(), names[:1] + names[3:-1])

    def test_a_reader_gets_latin_1_where_that_is_enough(self):
        hub = self.open_hub()
        for text in ("café\n", "Привет\n"):
            hub.post(text[0], text)
        hub.toss()
        self.assertEqual([(got.get_content_charset(), wire_soup.text(got)) for got in Packet(hub.download("joe")).news],
                         [("iso-8859-1", "café\n"), ("utf-8", "Привет\n")])


class SoftReturns(GroupTest):
    def test_0x8d_in_a_group_file_is_left_out_at_a_gate_unless_a_character_set_is_named(self):
        hub = self.member()
        posts = [wire_fido.echomail(None, b"A soft \x8d\nreturn.", subject="Bare", seen_by="", path=""),
                 wire_fido.echomail(None, b"Cos\x8d.", subject="Named", kludges=["CHRS: CP437 2"], seen_by="", path="")]
        place(hub, "SAMPLE.001", wire_fido.bundle(wire_fido.packet(UP, UP, posts, kind="2")), NOW - 60)
        hub.toss()
        self.assertEqual([got.text.split("\n---")[0] for got in mail(hub, "BETA")], ["A soft return.", "Così."])
