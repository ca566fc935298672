"""QWK netmail: direct, routed, bounced, and through a Fido gate."""

from fixture import fido_link, files_in, inspect, node
from qwk_fixture import QwkTest, mail, packet, reader, send, settle, uplink
from wire_qwk import Message

LONG = "A subject that is a good deal longer than its field"


def netmail(to, text="Private words.\n", **fields):
    return Message(to="NETMAIL", text=f"{to}\n{text}", conference=0, **fields)


class OneHub(QwkTest):
    def setUp(self):
        super().setUp()
        self.myhub = self.hub_with(node("AA"), node("BB"), reader("jane", "Jane Doe"))

    def test_the_last_hop_has_the_plain_name(self):
        send(self.myhub, "AA", netmail("Bo Bee@BB"))
        (got,) = mail(self.myhub, "BB")
        self.assertEqual((got.conference, got.to, got.route, got.private, got.text),
                         (0, "Bo Bee", "AA", True, "Private words.\n"))

    def test_mail_with_hops_to_go_has_the_form_that_synchronet_forwards(self):
        headers = {"Subject": LONG, "WhenWritten": "20260314150900+0100  103c"}
        send(self.myhub, "AA", netmail("Bo@BB/FAR", "Café\n", subject="x", utf8=True, headers=headers))
        collected = packet(self.myhub, "BB")
        self.assertEqual(collected.messages[0].raw.rstrip(), b"Bo@FAR\xe3Subject: " + LONG.encode() + b"\xe3\xe3@VIA: AA    \xe3Caf\x82\xe3")
        self.assertEqual(collected.members["MESSAGES.DAT"][128 + 21 : 128 + 46].rstrip(), b"NETMAIL")

    def test_routes_are_learned_from_posts(self):
        send(self.myhub, "BB", Message(text="@VIA: MID/FAR\nHello.\n"))
        send(self.myhub, "AA", netmail("Bo@FAR"))
        self.assertTrue(mail(self.myhub, "BB")[0].text.startswith("Bo@MID/FAR\n"))

    def test_mail_for_the_hub_goes_to_a_reader_or_to_the_sysop(self):
        send(self.myhub, "AA", Message(to="JANE DOE", conference=0), Message(to="SYSOP", subject="boss", conference=0))
        self.assertEqual([(m.sender, m.to) for m in mail(self.myhub, "jane")], [("Ann Author@AA", "Jane Doe")])
        (stored,) = files_in(self.myhub / "fido/netmail")
        self.assertEqual(inspect(stored)["messages"][0]["subject"], "boss")

    def test_an_unknown_system_gives_a_bounce_that_says_why(self):
        send(self.myhub, "AA", netmail("Bo@NOWHERE"))
        (bounce,) = mail(self.myhub, "AA")
        self.assertEqual(bounce.to, "Ann Author")
        self.assertIn("no route to NOWHERE", bounce.text)
        self.assertIn("Private words.", bounce.text)

    def test_with_an_uplink_it_goes_there_instead(self):
        hub = self.hub_with(node("AA"), uplink("UP"), id="OTHER")
        send(hub, "AA", netmail("Bo@NOWHERE"))
        self.assertTrue(mail(hub, "UP")[0].text.startswith("Bo@NOWHERE\n"))

    def test_a_readers_reply_finds_the_author_by_its_reference_number(self):
        send(self.myhub, "AA", Message(to="Jane Doe", conference=0, headers={"Message-ID": "<1@far>", "SenderNetAddr": "FAR"}))
        (letter,) = mail(self.myhub, "jane")
        send(self.myhub, "jane", Message(to="ANN AUTHOR", conference=0, reference=letter.number))
        (answer,) = mail(self.myhub, "AA")
        self.assertEqual((answer.text.splitlines()[0], answer.sender, answer.parent), ("Ann Author@FAR", "Jane Doe", "<1@far>"))


class ManyHubs(QwkTest):
    def chain(self, dialect, *last_links, **last):
        """HA is a node of HB, which is a node of HC."""
        a = self.hub_with(uplink("HB", dialect), node("START"), id="HA")
        b = self.hub_with(uplink("HC", dialect), node("HA", dialect), id="HB")
        c = self.hub_with(node("HB", dialect), *last_links, id="HC", **last)
        return a, c, lambda: settle([a, b, c], [(b, a), (c, b)])

    def test_subject_id_and_utf8_survive_three_hubs(self):
        a, c, flow = self.chain("synchronet", node("END"))
        send(a, "START", netmail("さくら@END", "こんにちは π\n", subject="は" * 30, utf8=True, headers={"Message-ID": "<1@start>"}))
        flow()
        (got,) = mail(c, "END")
        self.assertEqual((got.to, got.subject, got.text, got.id, got.route),
                         ("さくら", "は" * 30, "こんにちは π\n", "<1@start>", "HB/HA/START"))

    def test_classic_hubs_keep_the_subject_and_the_way_back(self):
        a, c, flow = self.chain("classic", node("END"))
        send(a, "START", netmail("Bo@END", headers={"Subject": LONG}))
        flow()
        (got,) = mail(c, "END")
        self.assertEqual((got.sender, got.subject, got.route, got.text), ("Ann Author", LONG, "HB/HA/START", "Private words.\n"))

    def test_a_bounce_comes_all_the_way_back(self):
        a, _, flow = self.chain("synchronet")
        send(a, "START", netmail("Bo@NOWHERE"))
        flow()
        self.assertIn("HC knows no route to NOWHERE", mail(a, "START")[0].text)

    def test_three_hubs_and_a_fido_hop_and_the_reply_comes_back(self):
        a, c, flow = self.chain("synchronet", fido_link("far", "21:1/5", packet_password="PW"), hub={"addresses": ["21:1/100"]})
        far = self.hub_with(fido_link("gate", "21:1/100", packet_password="PW"), reader("bo", "Bo Bee"), id="FAR",
                            hub={"addresses": ["21:1/5"]})

        def call(sender, receiver):
            (bundle,) = [path for path in files_in(sender / "fido/outbound") if path.suffix.endswith("ut")]
            bundle.rename(receiver.write("fido/inbound/00000001.pkt", b""))
            receiver.toss()

        send(a, "START", netmail("Bo Bee@21:1/5", "Café さ\n", subject=LONG, utf8=True, headers={"Message-ID": "<1@start>"}))
        flow()
        call(c, far)
        (letter,) = mail(far, "bo")
        self.assertEqual((letter.sender, letter.subject), ("Ann Author@HB/START@21:1/100", LONG))
        self.assertTrue(letter.text.startswith("Café ?\n"))

        send(far, "bo", Message(to=letter.sender, subject="Re", text="Got it.\n", conference=0, reference=letter.number))
        call(far, c)
        flow()
        (answer,) = mail(a, "START")
        self.assertEqual((answer.sender, answer.headers["SenderNetAddr"], answer.to), ("Bo Bee", "21:1/5", "Ann Author"))
        self.assertTrue(answer.text.startswith("Got it.\n"))
        self.assertEqual(answer.parent, "<1@start>")
