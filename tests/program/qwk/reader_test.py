"""A person with an offline reader: threads, screens, files, receipts and attachments."""

from fixture import files_in, node
from qwk_fixture import QwkTest, mail, packet, reader, send
from wire_qwk import Message


class Readers(QwkTest):
    def setUp(self):
        super().setUp()
        self.myhub = self.hub_with(reader("jane", "Jane Doe", areas=["GENERAL"], read_only=["TECH"]),
                                   reader("joe", "Joe Bloggs"), node("AA"), limits={"attachment_bytes": 100})

    def next_packet(self, *commands):
        self.myhub.post("Something")
        send(self.myhub, "jane", *[Message(to="QMAIL", subject=subject) for subject in commands])
        return packet(self.myhub, "jane")

    def test_a_readers_packet(self):
        send(self.myhub, "AA", Message(), Message(to="JANE DOE", subject="For you"))
        got = packet(self.myhub, "jane")
        self.assertIsNone(got.net_status)
        self.assertEqual((got.index("001.NDX"), got.index("PERSONAL.NDX")), ([2, 4], [4]))
        self.assertEqual(got.members["TOREADER.EXT"], b"ALIAS Jane Doe\r\nAREA 0 aPF\r\nAREA 1 aX\r\nAREA 2 aXR\r\n")
        self.assertIn(b"CONTROLNAME = QWKHUB\r\nCONTROLTYPE = ADD\r\nCONTROLTYPE = DROP\r\n", got.members["DOOR.ID"])

    def test_the_sender_is_always_the_user(self):
        forged = {"Sender": "Sysop", "SenderNetAddr": "AA", "Message-ID": "<chosen@x>"}
        send(self.myhub, "jane", Message(sender="Sysop", headers=forged))
        (got,) = mail(self.myhub, "AA")
        self.assertEqual((got.sender, got.route), ("Jane Doe", None))
        self.assertNotEqual(got.id, "<chosen@x>")

    def test_numbers_and_ids_thread_in_both_directions(self):
        send(self.myhub, "AA", Message(subject="other"), Message(subject="Q", headers={"Message-ID": "<q@aa>"}))
        question = mail(self.myhub, "jane")[1]
        send(self.myhub, "jane", Message(subject="A", reference=question.number))
        (answer,) = mail(self.myhub, "AA")
        self.assertEqual(answer.parent, "<q@aa>")
        send(self.myhub, "AA", Message(subject="Thanks", headers={"In-Reply-To": answer.id}))
        self.assertEqual([(m.number, m.reference) for m in mail(self.myhub, "jane")], [(4, 3)])

    def test_screens_come_each_time_but_news_and_bulletins_only_when_new(self):
        for name, text in {"screens/welcome": "Café\n", "screens/news": "News\n", "screens/goodbye": b"\xdb\xdb\r\n",
                           "bulletins/a": "One\n", "bulletins/b": "Two\n"}.items():
            self.myhub.write(name, text)
        extras = lambda got: {k: v for k, v in got.members.items() if k in ("HELLO", "NEWS", "GOODBYE") or k[:4] == "BLT-"}
        screens = {"HELLO": b"Caf\x82\r\n", "GOODBYE": b"\xdb\xdb\r\n"}
        self.assertEqual(extras(self.next_packet()), {**screens, "NEWS": b"News\r\n", "BLT-0.1": b"One\r\n", "BLT-0.2": b"Two\r\n"})
        self.myhub.write("bulletins/b", "Two, changed\n")
        self.assertEqual(extras(self.next_packet()), {**screens, "BLT-0.2": b"Two, changed\r\n"})
        self.myhub.write("bulletins/c", "Three\n")
        self.assertEqual(extras(self.next_packet("WELCOME OFF", "GOODBYE OFF", "BLTS OFF")), {})
        self.assertEqual(extras(self.next_packet("BLTS ON")), {"BLT-0.3": b"Three\r\n"})

    def test_new_files_are_listed_once(self):
        self.myhub.write("files/RULES.TXT", "Be kind.")
        self.assertRegex(self.next_packet().members["NEWFILES.DAT"], rb"^RULES.TXT +8  \d\d-\d\d-\d\d\r\n$")
        self.assertNotIn("NEWFILES.DAT", self.next_packet().members)
        self.myhub.write("files/MORE.TXT", "More.")
        self.assertNotIn("NEWFILES.DAT", self.next_packet("FILES OFF").members)

    def test_file_requests_are_served_from_files_alone(self):
        for name in ("a.txt", "b.txt", "control.dat"):
            self.myhub.write(f"files/{name}", name)
        got = self.next_packet("DL:A.TXT", "REQUEST b.txt", "DL:../hub.db", "DL:CONTROL.DAT")
        self.assertEqual((got.members["A.TXT"], got.members["B.TXT"]), (b"a.txt", b"b.txt"))
        self.assertEqual(got.messages[-1].text.count("refused"), 2)
        self.assertNotIn("HUB.DB", got.members)
        self.assertNotIn("A.TXT", self.next_packet().members)

    def test_a_receipt_comes_once_the_addressee_has_the_message(self):
        self.myhub.post("Blocks Joe's spool", area="GENERAL")
        self.myhub.toss()
        self.myhub.download("jane")
        send(self.myhub, "jane", Message(to="Joe Bloggs", subject="RRR Lunch?", conference=0))
        self.myhub.toss()
        self.assertEqual(mail(self.myhub, "jane"), [])
        self.myhub.download("joe")
        self.myhub.toss()
        self.assertEqual(mail(self.myhub, "joe")[0].subject, "Lunch?")
        self.myhub.toss()
        self.assertEqual([m.subject for m in mail(self.myhub, "jane")], ["Receipt: Lunch?"])
        self.myhub.toss()
        self.assertEqual(mail(self.myhub, "jane"), [])

    def test_a_receipt_for_mail_that_leaves_the_hub_says_so(self):
        send(self.myhub, "jane", Message(to="Bo@AA", subject="RRRLunch?", conference=0))
        self.assertIn("was passed on", mail(self.myhub, "jane")[0].text)

    def test_an_attachment_reaches_other_readers_and_can_be_asked_for_again(self):
        files = {"ATTXREF.DAT": "\r\nF1, ../map.gif\r\n", "F1": b"GIF\0"}
        send(self.myhub, "jane", Message(subject="plain"), Message(subject="map"), files=files)
        got = packet(self.myhub, "joe")
        self.assertEqual((got.members["ATTACHED.LST"], got.members["EM00002"]), (b"1, 2, EM00002, map.gif\r\n", b"GIF\0"))
        self.assertTrue(got.messages[1].text.endswith("*Enclosed file: map.gif\n"))
        self.assertNotIn("EM00002", packet(self.myhub, "AA").members)
        send(self.myhub, "joe", Message(to="QSO", subject="REQUEST 00002"))
        self.assertEqual(packet(self.myhub, "joe").members["EM00002"], b"GIF\0")

    def test_a_private_attachment_cannot_be_requested_by_another(self):
        files = {"ATTXREF.DAT": "F1, a.txt\r\nF1, b.txt\r\n", "F1": "private"}
        send(self.myhub, "jane", Message(to="Bo", status="*"), Message(to="Sysop", conference=0), files=files)
        self.assertEqual([path.name for path in files_in(self.myhub / "inbox/jane")], ["b.txt"])
        send(self.myhub, "joe", Message(to="QSO", subject="CONFIG", text="REQUEST 1 1\nREQUEST 0 1\n"))
        got = packet(self.myhub, "joe")
        self.assertEqual((got.messages[0].text.count("refused"), "ATTACHED.LST" in got.members), (2, False))

    def test_an_attachment_over_the_limit_holds_its_message(self):
        files = {"ATTXREF.DAT": "F1, big.bin\r\n", "F1": "x" * 101}
        self.assertIn("limits.attachment_bytes", send(self.myhub, "jane", Message(), files=files, status=1).err)
        self.assertEqual(mail(self.myhub, "joe"), [])
