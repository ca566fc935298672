"""A hub that takes areas from a SOUP provider."""

import wire_qwk
from fixture import HubTest, inspect, node
from wire_soup import Packet, archive, article, defects, message_file, message_packet, reply_packet, text

PROVIDER = {"name": "isp", "type": "soup-host", "newsgroups": {"comp.lang.c": "GENERAL"}}
JOE = {"name": "joe", "type": "soup-reader", "user": "Joe Bloggs", "areas": ["*"]}


def news(subject, **headers):
    return article(f"About {subject}.\n", subject, from_="Ann Lee <ann@example.net>", message_id=f"<{subject}@example.net>", **headers)


class Provider(HubTest):
    def setUp(self):
        super().setUp()
        self.myhub = self.hub(links=[PROVIDER, JOE, node("ALPHA")])

    def receive(self, packet, status=0):
        self.myhub.upload("isp", packet, "NEWS.ZIP")
        self.result = self.myhub.toss(status)
        data = self.myhub.download("ALPHA")
        return [message.subject for message in wire_qwk.parse(data).messages] if data else []

    def test_every_message_type_is_imported_into_the_mapped_area(self):
        for i, kind in enumerate("unmMbB"):
            self.assertEqual(self.receive(message_packet({"comp.lang.c": [news(f"a{i}"), news(f"b{i}")]}, kind=kind)), [f"a{i}", f"b{i}"])
        self.assertEqual(self.myhub.waiting("isp"), [])

    def test_an_article_reaches_a_reader_with_its_text_and_headers(self):
        self.receive(message_packet({"comp.lang.c": [article(
            b"\xf0\xd2\xc9\n", from_="ann@example.net (Ann Lee)", message_id="<3@x>", references="<1@x> <2@x>", path="isp!ann",
            organization="Tea Club", content_type="text/plain; charset=koi8-r")]}))
        (message,) = Packet(self.myhub.download("joe")).news
        self.assertEqual([message[name] for name in ("From", "Message-ID", "References", "Organization", "Newsgroups", "Path")],
                         ["Ann Lee <ann@example.net>", "<3@x>", "<1@x> <2@x>", "Tea Club", "general", "myhub.invalid!isp!ann"])
        self.assertEqual((message.get_payload(decode=True), text(message), defects(message)), (b"\xf0\xd2\xc9\n", "При\n", []))

    def test_a_count_one_too_long_lower_case_names_and_crlf(self):
        batch = b"".join(b"#! rnews %d\n" % (len(each) + 1) + each for each in (news("one"), news("two")))
        self.assertEqual(self.receive(archive({"areas": "a1\tcomp.lang.c\tun\r\n", "a1.msg": batch})), ["one", "two"])
        self.assertIn("a1.msg, offset", self.myhub.log())

    def test_an_unknown_type_and_an_unmapped_group_are_kept_and_the_rest_goes_on(self):
        packet = archive({"AREAS": "1\tcomp.lang.c\tqn\n2\talt.other\tun\n3\tcomp.lang.c\tun\n", "1.MSG": "?",
                          "2.MSG": message_file([news("other")], "u"), "3.MSG": message_file([news("sound")], "u")})
        self.assertEqual(self.receive(packet, 1), ["sound"])
        self.assertIn("unknown message type 'q'", self.result.err)
        self.assertIn("alt.other", self.myhub.run("bad", "show", "1").out)

    def test_a_summary_is_not_forwarded_but_asked_for(self):
        self.receive(message_packet({"comp.lang.c": [news("known")]}))
        index = "".join(f"0\t{name}\tAnn\t\t<{name}@example.net>\t\t0\t9\t{i}\n" for i, name in enumerate(("known", "new")))
        self.assertEqual(self.receive(archive({"AREAS": "1\tcomp.lang.c\tic\n", "1.IDX": index})), [])
        self.assertIn("sendme\tcomp.lang.c\t1", Packet(self.myhub.download("isp")).lines("COMMANDS"))

    def test_its_notices_are_kept_for_the_sysop(self):
        self.receive(message_packet(files={"ERRORS": "Posting refused.\n", "LIST": "alt.tea\tunnn\n"}))
        self.assertIn("the host says: Posting refused.", self.myhub.log())
        self.assertEqual((self.myhub / "spool/isp/LIST").read_text(), "alt.tea\tunnn\n")

    def test_a_post_goes_up_in_a_reply_packet_and_its_echo_is_a_duplicate(self):
        self.myhub.post("Ours")
        self.assertEqual(self.receive(message_packet()), ["Ours"])
        (path,) = self.myhub.waiting("isp")
        self.assertEqual((path.name, inspect(path)["format"]), ("REPLY.ZIP", "soup-reply"))
        packet = Packet(self.myhub.download("isp"))
        self.assertEqual([(area.name, area.letters) for area in packet.areas], [("news", "Bn")])
        (post,) = packet.news
        self.assertEqual((post["Newsgroups"], defects(post)), ("comp.lang.c", []))
        echo = article(text(post), "Ours", from_="account@isp.example", message_id=post["Message-ID"])
        self.assertEqual(self.receive(message_packet({"comp.lang.c": [echo]})), [])

    def test_the_sysop_asks_for_newsgroups(self):
        self.myhub.run("link", "request", "isp", "--add", "alt.tea", "--drop", "alt.coffee")
        self.myhub.toss()
        self.assertEqual(Packet(self.myhub.download("isp")).lines("COMMANDS")[-3:],
                         ["subscribe alt.tea", "unsubscribe alt.coffee", "list"])

    def test_a_wrong_format_is_refused_with_the_choices(self):
        self.myhub.config["links"][0] = {**PROVIDER, "news_format": "ic"}
        self.myhub.save()
        self.assertIn("give a message type (u m M b B)", self.myhub.toss(2).err)


class TwoHubs(HubTest):
    def setUp(self):
        super().setUp()
        self.upper = self.hub("UPPER", links=[{"name": "lower", "type": "soup-reader", "user": "Lower Hub", "areas": ["*"],
                                               "own_posts": True}, JOE])
        self.lower = self.hub("LOWER", areas=["CHAT"], links=[
            {"name": "upper", "type": "soup-host", "newsgroups": {"general": "CHAT"}, "default_route": True, "user": "Jane Doe"},
            {**JOE, "name": "jane", "user": "Jane Doe"}])

    def exchange(self):
        """Until nothing moves. Returns what Joe and Jane got."""
        got = {"joe": [], "jane": []}
        for _ in range(5):
            for hub, reader in ((self.upper, "joe"), (self.lower, "jane")):
                hub.toss()
                if data := hub.download(reader):
                    got[reader] += Packet(data).messages
            if not (self.upper.carry("lower", self.lower, "upper") | self.lower.carry("upper", self.upper, "lower")):
                return got["joe"], got["jane"]
        self.fail("mail goes on moving")

    def test_each_post_arrives_once_with_no_echo(self):
        self.upper.post("From above", "Café.\n")
        self.lower.post("From below", area="CHAT")
        for messages in self.exchange():
            self.assertCountEqual([each["Subject"] for each in messages], ["From above", "From below"])

    def test_private_mail_goes_up_and_its_answer_comes_down(self):
        self.upper.upload("joe", reply_packet(news=[article(newsgroups="general")]))
        _, (post,) = self.exchange()
        self.lower.upload("jane", reply_packet(mail=[article(subject="Question", to=str(post["From"]))]))
        (question,), _ = self.exchange()
        self.upper.upload("joe", reply_packet(mail=[article(subject="Answer", to=str(question["From"]))]))
        _, (answer,) = self.exchange()
        self.assertEqual((question["Subject"], answer["Subject"], answer["From"].addresses[0].display_name),
                         ("Question", "Answer", "Joe Bloggs"))
