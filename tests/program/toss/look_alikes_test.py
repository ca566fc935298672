"""Mail that looks like a duplicate, a loop, a post or a command, and is none."""

import wire_fido as fido
import wire_qwk as qwk
import wire_soup as soup
from fido_hub import arrive, files_for, mail_for, send, subjects_for
from fixture import HubTest, fido_link, node
from qwk_fixture import mail, reader, uplink

AREAS = [{"tag": "GENERAL", "conference": 1}]
OURS = {"addresses": ["21:1/100"]}


def soup_reader(name, user, **keys):
    return {"name": name, "type": "soup-reader", "user": user, "areas": ["*"], **keys}


class NoDuplicate(HubTest):
    def test_a_cross_post_goes_up_through_a_groupmail_hub_in_both_conferences(self):
        def member(id, address, up, links):
            areas = [{"tag": tag, "groupmail": {"id": tag, "uplink": "up"}} for tag in ("AAA", "BBB")]
            return self.hub(id, areas=areas, links=[fido_link("up", up, areas=[]), *links], hub={"addresses": [address]})

        leaf = member("LEAF", "21:1/3", "21:1/2", [soup_reader("joe", "Joe")])
        middle = member("MIDDLE", "21:1/2", "21:1/1", [fido_link("leaf", "21:1/3")])
        leaf.upload("joe", soup.reply_packet(news=[soup.article(Newsgroups="aaa,bbb")]))
        leaf.toss()
        for _, content in files_for(leaf, "21:1/2"):
            arrive(middle, content)
        middle.toss()
        self.assertEqual([each.lines[0] for each in mail_for(middle, "21:1/1")], [b"\x01AREA:AAA", b"\x01AREA:BBB"])

    def test_one_mail_reaches_two_people_whose_names_begin_alike(self):
        hub = self.hub(links=[soup_reader("joe", "Joe"), soup_reader("a", "Александр Иванов", email="a@example.org"),
                              soup_reader("b", "Александр Петров", email="b@example.org")])
        hub.upload("joe", soup.reply_packet(mail=[soup.article(To="a@example.org, b@example.org")]))
        hub.toss()
        self.assertEqual([len(hub.waiting(link)) for link in "ab"], [1, 1])

    def test_the_same_netmail_reaches_the_sysops_of_two_nodes(self):
        hub = self.hub(links=[fido_link("up", "21:1/1"), node("ALPHA"), node("BETA")], hub=OURS)
        send(hub, "21:1/1", *[fido.netmail("21:1/1", "21:1/100", to=f"Sysop@{id}", msgid=None) for id in ("ALPHA", "BETA")])
        self.assertEqual([len(mail(hub, id)) for id in ("ALPHA", "BETA")], [1, 1])

    def test_two_short_russian_texts_are_two_messages(self):
        hub = self.hub(links=[fido_link("up", "21:1/1"), node("ALPHA")], hub=OURS)
        send(hub, "21:1/1", *[fido.echomail("GENERAL", text, msgid=None, kludges=["CHRS: CP866 2"], encoding="cp866")
                              for text in ("Когда?", "Завтра")])
        self.assertEqual([each.text.split()[0] for each in mail(hub, "ALPHA")], ["Когда?", "Завтра"])

    def test_a_rescanned_copy_does_not_stop_the_ordinary_one(self):
        hub = self.hub(links=[fido_link("a", "21:1/1"), fido_link("b", "21:1/2"), node("ALPHA"), reader("jane", "Jane")], hub=OURS)
        send(hub, "21:1/1", fido.echomail("GENERAL", msgid="21:1/9 1", kludges=["RESCANNED 21:1/1"]))
        self.assertEqual([len(mail(hub, link)) for link in ("ALPHA", "jane")], [0, 1])
        for expected in ([1, 0], [0, 0]):
            send(hub, "21:1/2", fido.echomail("GENERAL", msgid="21:1/9 1"))
            self.assertEqual([len(mail(hub, link)) for link in ("ALPHA", "jane")], expected)


class NoLoop(HubTest):
    def test_a_retry_does_not_bounce_the_netmail_that_went_on_the_first_time(self):
        hub = self.hub(links=[fido_link("down", "21:1/200")], hub=OURS)
        send(hub, "21:1/7", fido.echomail("GENERAL", author="21:1/7", subject="Echo"),
             fido.netmail("21:1/7", "21:1/200", subject="Letter"), status=1)
        self.assertEqual([each.subject for each in mail_for(hub, "21:1/200")], [b"Letter"])
        hub.config["links"].append(fido_link("new", "21:1/7"))
        hub.save()
        hub.run("bad", "retry", "--all")
        self.assertEqual([each.subject for each in mail_for(hub, "21:1/200")], [b"Echo"])
        self.assertEqual(subjects_for(hub, "21:1/7"), [])


class NoPost(HubTest):
    def test_netmail_stays_netmail_where_conference_0_is_an_area(self):
        areas = [{"tag": "MAIN", "conference": 0}]
        for dialect in ("classic", "synchronet"):
            with self.subTest(dialect):
                low = self.hub("LOW", areas=areas, links=[uplink("TOP", dialect)])
                top = self.hub("TOP", areas=areas, links=[node("LOW", dialect), node("OTHER", dialect), reader("bob", "Bob", areas=[])])
                low.post(f"Secret {dialect}", area=None, to="Bob@TOP")
                low.toss()
                low.carry("TOP", top, "LOW")
                top.toss()
                self.assertEqual([each.subject for each in mail(top, "bob")], [f"Secret {dialect}"])
                self.assertEqual(mail(top, "OTHER"), [])


class NoCommand(HubTest):
    def test_an_addressee_that_is_a_door_name_once_cut_does_not_command_the_uplink(self):
        low = self.hub("LOW", areas=AREAS, links=[uplink("TOP", "classic"), fido_link("up", "21:1/1")], hub=OURS)
        top = self.hub("TOP", areas=AREAS, links=[node("LOW", "classic"), node("OTHER")])
        send(low, "21:1/1", fido.echomail("GENERAL", to="QMAIL" + " " * 20 + "x", subject="DROP"))
        low.carry("TOP", top, "LOW")
        top.toss()
        self.assertEqual([[each.subject for each in mail(top, link)] for link in ("LOW", "OTHER")], [[], ["DROP"]])

    def test_a_post_to_all_keeps_a_subject_that_begins_with_rrr(self):
        hub = self.hub(areas=AREAS, links=[node("ALPHA"), reader("jane", "Jane Doe")])
        hub.upload("jane", qwk.rep("MYHUB", [qwk.Message(subject="RRRadio days")]))
        hub.toss()
        self.assertEqual([each.subject for each in mail(hub, "ALPHA")], ["RRRadio days"])
