"""What is a copy, and what only looks like one. Unless a test says otherwise, its messages are written in one minute."""

import wire_fido as fido
import wire_soup as soup
from admin_support import let_days_pass
from fido_hub import DOWN, HUB, UP, arrive, mail_for
from fido_hub import send as send_fido
from fixture import HubTest, fido_link, node
from qwk_fixture import AREAS, mail, reader, send, subjects
from wire_qwk import Message

JOE = {"name": "joe", "type": "soup-reader", "user": "Joe Bloggs", "areas": []}


class DuplicateTest(HubTest):
    """WATCH gets everything, by a link that keeps IDs."""

    def hub_with(self, *links, id="MYHUB"):
        self.myhub = self.hub(id, areas=AREAS, links=[node("WATCH"), *links], hub={"addresses": [HUB]})
        return self.myhub

    def watched(self):
        return mail(self.myhub, "WATCH")


def russian(sender, text, **keys):
    return fido.echomail("GENERAL", text, sender=sender, msgid=None, kludges=["CHRS: CP866 2"], encoding="cp866", **keys)


class NoCopy(DuplicateTest):
    def test_thanks_to_two_people(self):
        hub = self.hub_with(reader("jane", "Jane Doe"))
        send(hub, "jane", Message(to="Bob", text="Thanks!\n"), Message(to="Cy", text="Thanks!\n"))
        got = self.watched()
        self.assertEqual([each.to for each in got], ["Bob", "Cy"])
        self.assertNotEqual(got[0].id, got[1].id)

    def test_two_sysops_post_the_same_test(self):
        for id, msgid in (("WITH", True), ("WITHOUT", None)):
            hub = self.hub_with(fido_link("one", "21:1/1"), fido_link("two", "21:1/2"), node("OLD", "classic"), id=id)
            got = []
            for author in ("21:1/1", "21:1/2"):
                send_fido(hub, author, fido.echomail("GENERAL", "Test", sender="Sysop", author=author, msgid=msgid))
                got += self.watched()
            self.assertEqual([each.headers["SenderNetAddr"] for each in got], ["21:1/1", "21:1/2"])

    def test_the_sysops_of_five_nodes_post_the_same_test(self):
        names = ("AA", "BB", "CC", "DD", "EE")
        for id, dialect in (("PLAIN", "classic"), ("IDS", "synchronet")):
            hub = self.hub_with(*[node(name, dialect) for name in names], node("OLD", "classic"), id=id)
            for name in names:
                headers = {"Message-ID": f"<1@{name}>"} if id == "IDS" else {}
                send(hub, name, Message("Sysop", text=f"Test\n---\n ■ Synchronet ■ {name} BBS\n", headers=headers))
                self.assertEqual(len(self.watched()), 1)

    def test_areafix_requests_that_share_one_msgid(self):
        hub = self.hub_with(fido_link("down", DOWN, areas=[], areafix_password="PW"))
        send_fido(hub, DOWN, *[fido.netmail(DOWN, HUB, f"{sign}TECH", to="AreaFix", subject="PW", msgid=f"{DOWN} 1") for sign in "++-+"])
        self.assertEqual((hub.json("link", "show", "down")["areas"], len(mail_for(hub, DOWN))), (["TECH"], 3))

    def test_netmail_that_was_bounced_is_sent_again(self):
        hub = self.hub_with(fido_link("down", DOWN), fido_link("up", UP, routes=["12:*"]))
        letter = fido.netmail(DOWN, "21:2/5")
        for routes, expected in ((["12:*"], [1, 0]), (["12:*"], [0, 0]), (["21:*"], [0, 1]), (["21:*"], [0, 0])):
            hub.config["links"][2]["routes"] = routes
            hub.save()
            send_fido(hub, DOWN, letter)
            self.assertEqual([len(mail_for(hub, each)) for each in (DOWN, UP)], expected)

    def test_short_russian_posts_by_two_links(self):
        hub = self.hub_with(fido_link("up", UP), fido_link("down", DOWN))
        posts = [("Иван", "Нет"), ("Олег", "Да?"), ("Владимир Петров", "+1"), ("Владимир Сидоров", "+1")]
        got = []
        for link, post in zip((UP, DOWN, UP, DOWN), posts):
            send_fido(hub, link, russian(*post, author="21:3/3"))
            got += self.watched()
        self.assertEqual([(each.sender, each.text.split()[0]) for each in got], posts)

    def test_a_bot_whose_lines_look_like_closing_lines(self):
        self.require_both("=== Ann has logged on ===\n", "=== Bob has logged on ===\n")

    def test_last_lines_pictures_and_spacing(self):
        self.require_both("Scores\n--- Ann 100\n", "Scores\n--- Bob 250\n")
        self.require_both("New\n * ONE.ZIP * 12K\n", "New\n * TWO.ZIP * 99K\n")
        self.require_both("\x1b[41m  \x1b[44m    \x1b[0m\n", "\x1b[42m   \x1b[45m \x1b[0m\n")
        self.require_both("1 23\n", "12 3\n")

    def require_both(self, *texts):
        for number, links in enumerate((("BOT", "BOT"), ("BOT", "OTHER"))):
            hub = self.hub_with(node("BOT", "classic"), node("OTHER", "classic"), id=f"H{number}{abs(hash(texts)) % 99999}")
            got = []
            for link, text in [*zip(links, texts)] * 2:
                send(hub, link, Message("Bot", text=text))
                got += self.watched()
            self.assertEqual([each.text for each in got], list(texts), links)

    def test_the_rest_of_a_subject_the_seconds_the_zone_and_an_attachment(self):
        hub = self.hub_with(fido_link("up", UP), reader("jane", "Jane Doe"))
        long = "A subject that is the same for 25 bytes, part "
        send_fido(hub, UP, *[fido.echomail("GENERAL", subject=long + part, msgid=None) for part in "12"],
                  *[fido.echomail("GENERAL", date=f"15 Aug 25  18:46:{second}", msgid=None) for second in ("00", "30")])
        self.assertEqual(len(self.watched()), 4)
        send_fido(hub, UP, *[fido.echomail("GENERAL", "Happy new year", msgid=None, kludges=[f"TZUTC: {zone}"]) for zone in ("0200", "0100")])
        self.assertEqual(len(self.watched()), 2)
        for name, content in (("a.txt", "one"), ("a.txt", "two"), ("b.txt", "two")):
            send(hub, "jane", Message(), files={"ATTXREF.DAT": f"A.TXT, {name}\r\n", "A.TXT": content})
            self.assertEqual(len(self.watched()), 1)

    def test_undated_mail_a_week_apart(self):
        hub = self.hub_with(JOE)
        packet = soup.reply_packet(mail=[soup.article("Tea at four?\n", date=None, To="Ann@WATCH")])
        got = []
        for days in (0, 0, 7):
            if days:
                let_days_pass(hub, days)
            hub.upload("joe", packet)
            hub.toss()
            got.append(self.watched())
        self.assertEqual([len(each) for each in got], [1, 0, 1])
        self.assertNotEqual(got[0][0].id, got[2][0].id)

    def test_undated_echomail_is_a_copy_only_in_a_repeated_packet(self):
        hub = self.hub_with(fido_link("up", UP))
        undated, other = fido.echomail("GENERAL", date=bytes(20), msgid=None), fido.echomail("GENERAL", "Other")
        for messages, count in (([undated, undated], 2), ([undated, undated], 0), ([undated, other], 2)):
            send_fido(hub, UP, *messages)
            self.assertEqual(len(self.watched()), count)

    def test_add_drop_add_ends_subscribed(self):
        hub = self.hub_with(node("ALPHA", "classic", areas=[]))
        commands = [Message(to="QMAIL", subject=command) for command in ("ADD", "DROP", "ADD")]
        for _ in range(2):
            send(hub, "ALPHA", *commands)
            self.assertEqual(hub.json("link", "show", "ALPHA")["areas"], ["GENERAL"])
        self.assertEqual(hub.json("read", "netmail", "--search", "Your door")[0]["name"], "netmail:1")

    def test_a_flood_of_look_alikes_is_known_again(self):
        hub = self.hub_with(node("BOT", "classic"))
        for count in (300, 0):
            send(hub, "BOT", *[Message(text=f"=== Caller {number} ===\n") for number in range(300)])
            self.assertEqual(len(self.watched()), count)


class Copy(DuplicateTest):
    def test_one_id_and_heading_by_two_links_whatever_was_damaged(self):
        hub = self.hub_with(fido_link("up", UP), fido_link("down", DOWN))
        whole = b"A soft\x8d line, \x01rin red.\rAnd its end.\r"
        for number, damaged in enumerate((whole.replace(b"\x8d", b""), whole.replace(b"\x01r", b""), whole[:20])):
            for link, text in ((UP, whole), (DOWN, damaged)):
                send_fido(hub, link, fido.echomail("GENERAL", text, subject=f"Case {number}", msgid=f"21:1/1 {number}"))
            self.assertEqual(subjects(hub, "WATCH"), [f"Case {number}"])
            hub.toss()
            self.assertEqual(self.watched(), [])

    def test_a_rescan_after_a_rescanned_and_an_ordinary_copy(self):
        hub = self.hub_with(fido_link("up", UP), fido_link("down", DOWN), reader("jane", "Jane Doe"))
        send_fido(hub, UP, fido.echomail("GENERAL", msgid="21:1/9 1", kludges=["RESCANNED 21:1/1"]))
        send_fido(hub, DOWN, fido.echomail("GENERAL", msgid="21:1/9 1"))
        for link in ("WATCH", "jane"):
            self.assertEqual(len(mail(hub, link)), 1)
            hub.run("rescan", link)
            hub.toss()
            self.assertEqual(len(mail(hub, link)), 1)

    def test_a_retry_under_a_corrected_character_set(self):
        hub = self.hub_with(fido_link("up", UP))
        keys = {"msgid": None, "encoding": "cp866", "sender": "Иван"}
        send_fido(hub, UP, fido.echomail("GENERAL", "Привет", **keys), fido.netmail(UP, HUB, "Да", to="Олег@WATCH", **keys),
                  fido.echomail("NEW", "Пока", **keys), status=1)
        self.assertEqual(len(self.watched()), 2)
        hub.config["links"][1]["assume_charset"] = "CP866"
        hub.config["areas"] = [*AREAS, {"tag": "NEW"}]
        hub.save()
        hub.run("bad", "retry", "--all")
        self.assertEqual([each.text.split()[0] for each in self.watched()], ["Пока"])
        self.assertEqual(hub.json("duplicates", "list"), [])

    def test_a_new_id_is_a_copy_only_once_the_first_has_left_by_a_link_that_drops_ids(self):
        for id, dialect, count in (("DROPS", "classic", 0), ("KEEPS", "synchronet", 1)):
            hub = self.hub_with(node("ALPHA"), node("BETA"), node("MIDDLE", dialect), id=id)
            send(hub, "ALPHA", Message(headers={"Message-ID": "<1@alpha>"}))
            self.watched()
            send(hub, "BETA", Message(headers={"Message-ID": "<7@beta>", "SenderNetAddr": "MIDDLE"}))
            self.assertEqual(len(self.watched()), count)


class Rings(DuplicateTest):
    def go_round(self, hub, number, status=0):
        send(hub, "RING", Message(headers={"Message-ID": f"<{number}@ring>"}), status=status)
        return len(self.watched())

    def test_the_third_look_alike_on_doubt_is_held_and_can_be_let_through(self):
        hub = self.hub_with(node("RING"))
        self.assertEqual([self.go_round(hub, number) for number in range(3)], [1, 1, 1])
        self.assertEqual(self.go_round(hub, 3, status=1), 0)
        self.assertIn("going round a ring", hub.held()[0]["reason"])
        hub.run("bad", "retry", "--all")
        self.assertEqual((len(self.watched()), hub.held()), (1, []))

    def test_a_ring_that_changes_the_last_line_each_time_ends_too(self):
        hub = self.hub_with(node("RING", "classic"))
        for number in range(17):
            send(hub, "RING", Message(text=f"Words.\n * Door * Tag line {number}\n"), status=int(number == 16))

    def test_refused_netmail_can_be_released(self):
        hub = self.hub_with(fido_link("up", UP), fido_link("down", DOWN))
        arrive(hub, fido.packet(UP, HUB, [fido.netmail(UP, DOWN)] * 2))
        hub.toss()
        self.assertEqual(len(mail_for(hub, DOWN)), 1)
        hub.run("duplicates", "release", hub.json("duplicates", "list")[0]["number"])
        hub.toss()
        self.assertEqual(len(mail_for(hub, DOWN)), 1)
