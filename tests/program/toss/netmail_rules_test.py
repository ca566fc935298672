"""Netmail and private mail reach the right person, under the right name, whatever the sysop changes meanwhile."""

import wire_fido as fido
from fido_hub import DOWN, FAR, HUB, UP, mail_for, netmail_folder, subjects_for
from fido_hub import send as send_fido
from fixture import fido_link, node
from qwk_fixture import mail, reader, send, subjects, uplink
from rules_hub import RulesTest
from wire_qwk import Message, qwk


def routed(to, **fields):
    return Message(to="NETMAIL", text=f"{to}\nPrivate words.\n", conference=0, **fields)


class InTransit(RulesTest):
    def queue_for_old(self):
        hub = self.hub_with(fido_link("down", DOWN), fido_link("old", UP, routes=["21:*"]))
        hub.run("link", "pause", "old")
        send_fido(hub, DOWN, fido.netmail(DOWN, FAR, subject="Passing"))
        return hub

    def test_its_link_is_replaced_and_removed(self):
        hub = self.queue_for_old()
        hub.config["links"][1] = fido_link("new", "21:1/7", routes=["21:*"])
        hub.save()
        hub.run("link", "remove", "old", "--yes")
        hub.toss()
        self.assertEqual(subjects_for(hub, "21:1/7"), ["Passing"])
        self.assertEqual(self.legs("netmail:1", "old"), [("rerouted", "its way is now by new")])

    def test_with_no_other_way_it_waits_for_the_removal_and_is_then_bounced(self):
        hub = self.queue_for_old()
        del hub.config["links"][1]
        hub.save()
        hub.toss()
        self.assertEqual((mail_for(hub, DOWN), self.legs("netmail:1", "old")[0][0]), ([], "deferred"))
        hub.run("link", "remove", "old", "--yes")
        hub.toss()
        (bounce,) = mail_for(hub, DOWN)
        self.assertIn(b"knows no route to 21:2/5", bounce.text)
        self.assertEqual((self.legs("netmail:1", "old")[0][0], hub.json("status")["unsent"][0]["outcome"]), ("bounced", "bounced"))

    def test_a_link_that_qwkhub_wrote_is_removed(self):
        hub = self.hub_with(node("ALPHA"))
        hub.run("link", "add", "BETA", "--dialect", "classic", "--no-password")
        hub.run("link", "pause", "BETA")
        send(hub, "ALPHA", routed("Bo@BETA"))
        hub.run("link", "remove", "BETA", "--yes")
        hub.toss()
        self.assertEqual(subjects(hub, "ALPHA"), ["Undeliverable: Hello"])

    def test_it_does_not_wait_for_the_old_link_to_collect(self):
        hub = self.hub_with(uplink("OLD", default_route=True), uplink("NEW", areas=[]))
        hub.post("Never collected")
        hub.toss()
        hub.post("Letter", area=None, to="Bo@FAR")
        self.change(0, default_route=False)
        self.change(1, default_route=True)
        hub.toss()
        self.assertEqual(subjects(hub, "NEW"), ["Letter"])

    def test_mail_for_a_link_that_is_left_out_by_mistake_waits_for_it(self):
        hub = self.hub_with(fido_link("up", UP, routes=["*"]), uplink("VERT"), fido_link("down", DOWN), node("ALPHA"), reader("jane", "Jane"))
        for to in (f"Di@{DOWN}", "Bo@ALPHA", "Jane"):
            hub.post(to, area=None, to=to)
        links = hub.config["links"]
        for hub.config["links"] in (links[:2], links):
            hub.save()
            hub.toss()
        self.assertEqual((subjects_for(hub, DOWN), subjects(hub, "ALPHA"), subjects(hub, "jane")), ([f"Di@{DOWN}"], ["Bo@ALPHA"], ["Jane"]))

    def test_mail_behind_a_removed_uplink_does_not_go_to_a_namesake(self):
        hub = self.hub_with(node("ALPHA"), node("BETA"), uplink("VERT"))
        hub.run("link", "pause", "VERT")
        send(hub, "BETA", routed("Bo@VERT/ALPHA"))
        del hub.config["links"][2]
        hub.save()
        hub.run("link", "remove", "VERT", "--yes")
        hub.toss()
        self.assertEqual((mail(hub, "ALPHA"), subjects(hub, "BETA")), ([], ["Undeliverable: Hello"]))

    def test_its_address_becomes_one_of_ours(self):
        hub = self.queue_for_old()
        hub.config["hub"]["addresses"].append(FAR)
        hub.save()
        hub.toss()
        self.assertEqual([each.subject for each in netmail_folder(hub)], [b"Passing"])

    def test_what_waits_for_a_msg_mailer_goes_by_the_outbound_once_that_is_chosen(self):
        hub = self.hub_with(fido_link("down", DOWN), fido_link("up", UP))
        for mailer in ("msg", "binkley"):
            hub.config["fido"] = {"mailer": mailer}
            hub.save()
            if mailer == "msg":
                send_fido(hub, DOWN, fido.netmail(DOWN, UP, subject="Passing"))
            hub.toss()
        self.assertEqual((subjects_for(hub, UP), mail_for(hub, DOWN)), (["Passing"], []))

    def test_a_request_with_a_password_goes_to_no_other_system(self):
        hub = self.hub_with(fido_link("up", UP, areafix_password="HUSH", routes=["*"]))
        hub.run("link", "request", "up", "--add", "GENERAL")
        self.change(0, address="21:1/7")
        hub.toss()
        self.assertEqual((mail_for(hub, "21:1/7"), hub.json("status")["unsent"][0]["outcome"]), ([], "withheld"))


class Senders(RulesTest):
    def test_a_node_cannot_pass_for_anyone_else(self):
        hub = self.hub_with(node("ALPHA"), node("BETA"), fido_link("up", UP), fido_link("down", DOWN))
        claims = [Message(name, f"Di@{DOWN}", conference=0, subject=name) for name in ("Sam Keeper@21:1/100", "Sysop@21:1/1", "Sysop@BETA")]
        claims += [Message("Sysop", f"Di@{DOWN}", conference=0, subject=place, headers={"SenderNetAddr": place, "X-FTN-MSGID": f"{UP} {len(place)}"})
                   for place in (HUB, UP, "BETA", "MYHUB@x.example")]
        send(hub, "ALPHA", *claims)
        got = mail_for(hub, DOWN)
        self.assertEqual([each.sender.decode() for each in got], [
            "Sam Keeper@ALPHA", "Sysop@ALPHA", "Sysop@ALPHA/BETA", "Sysop@ALPHA", "Sysop@ALPHA", "Sysop@ALPHA/BETA", "MYHUB@x.example@ALPHA"])
        self.assertEqual({(str(each.origin), each.kludge("MSGID").split()[0]) for each in got}, {(HUB, HUB)})
        send_fido(hub, DOWN, fido.netmail(DOWN, HUB, to="Sysop@ALPHA/BETA"))
        self.assertEqual((len(mail(hub, "ALPHA")), mail(hub, "BETA")), (1, []))

    def test_a_long_alias_still_shows_the_node(self):
        hub = self.hub_with(node("ALPHA"), fido_link("down", DOWN))
        send(hub, "ALPHA", routed(f"Di@{DOWN}", headers={"Sender": "Bartholomew Oxenbridge the Younger"}))
        self.assertRegex(mail_for(hub, DOWN)[0].sender, rb"^Bartholomew Oxenbridge@ALPHA/\w{6}$")

    def test_only_a_trusted_link_names_a_fido_sender_and_never_a_link_of_ours(self):
        hub = self.hub_with(node("ALPHA", trust_routes=True), node("BETA"), fido_link("up", UP), fido_link("down", DOWN))
        for link, place in (("ALPHA", "2:5/7"), ("ALPHA", UP), ("BETA", "2:5/8")):
            send(hub, link, Message("Xan", f"Di@{DOWN}", conference=0, headers={"SenderNetAddr": place}))
        self.assertEqual([(each.sender.decode(), each.kludge("INTL").split()[1]) for each in mail_for(hub, DOWN)],
                         [("Xan", "2:5/7"), ("Xan@ALPHA", HUB), ("Xan@2:5/8@BETA", HUB)])


class Routes(RulesTest):
    def claim_and_send(self, **keys):
        hub = self.hub_with(node("ALPHA", **keys), uplink("VERT"), reader("jane", "Jane"))
        send(hub, "ALPHA", Message(text="@VIA: FAR\nHello.\n"), Message("x@2:5/7", "Jane", conference=0))
        mail(hub, "VERT")
        hub.post("For FAR", area=None, to="Bo@FAR")
        hub.post("For Fido", area=None, to="x@2:5/7")
        hub.toss()
        return subjects(hub, "ALPHA"), subjects(hub, "VERT")

    def test_a_node_does_not_take_netmail_from_the_default_uplink(self):
        self.assertEqual(self.claim_and_send(), ([], ["For FAR", "For Fido"]))

    def test_a_trusted_node_does(self):
        self.assertEqual(self.claim_and_send(trust_routes=True), (["For FAR", "For Fido"], []))

    def test_a_node_does_not_displace_what_a_trusted_link_taught(self):
        hub = self.hub_with(node("ALPHA"), node("BETA", trust_routes=True))
        for link in ("BETA", "ALPHA"):
            send(hub, link, Message(subject=link, text="@VIA: FAR\nHello.\n"))
        mail(hub, "BETA")
        hub.post("For FAR", area=None, to="Bo@FAR")
        hub.toss()
        self.assertEqual(subjects(hub, "BETA"), ["For FAR"])

    def test_mail_from_the_uplink_follows_a_nodes_route(self):
        hub = self.hub_with(node("ALPHA"), uplink("VERT"))
        send(hub, "ALPHA", Message(text="@VIA: FAR\nHello.\n"))
        hub.upload("VERT", qwk("VERT", [routed("Bo@FAR")]))
        hub.toss()
        self.assertEqual(mail(hub, "ALPHA")[0].text.splitlines()[0], "Bo@FAR")

    def test_a_written_route_is_followed(self):
        hub = self.hub_with(node("ALPHA"), node("BETA"), uplink("VERT"))
        send(hub, "BETA", routed("Bo@VERT/ALPHA"))
        self.assertEqual((mail(hub, "ALPHA"), [each.text.splitlines()[0] for each in mail(hub, "VERT")]), ([], ["Bo@ALPHA"]))


class People(RulesTest):
    def test_a_readers_name_in_capitals_or_cut_short(self):
        long = "Marguerite Featherstonehaugh"
        hub = self.hub_with(node("ALPHA", "classic"), reader("jose", "José Müller"), reader("meg", long),
                            reader("one", "Bartholomew Oxenbridge the Elder"), reader("two", "Bartholomew Oxenbridge the Younger"))
        names = ("JOSÉ MÜLLER", long, "Bartholomew Oxenbridge the Elder", "Marguerite")
        send(hub, "ALPHA", *[Message(to=name, conference=conference, status="*") for name in names for conference in (0, 1)])
        self.assertEqual([len(mail(hub, link)) for link in ("jose", "meg", "one", "two")], [2, 2, 0, 0])
        self.assertEqual([each.to for each in netmail_folder(hub)], [b"Bartholomew Oxenbridge th", b"Marguerite"])

    def test_a_comment_to_the_sysop(self):
        hub = self.hub_with(node("ALPHA"), reader("jane", "Jane Doe"))
        send(hub, "jane", Message(to="SYSOP", subject="Comment", status="~"), Message(to="Sysop", subject="Private", status="*"),
             Message(to="All", subject="Anywhere", status="`", conference=99))
        self.assertEqual((mail(hub, "ALPHA"), [each.subject for each in netmail_folder(hub)]), ([], [b"Comment", b"Private", b"Anywhere"]))

    def test_a_private_answer_to_a_fido_author(self):
        hub = self.hub_with(fido_link("up", UP), reader("jane", "Jane Doe"), node("ALPHA"), node("BETA"))
        send_fido(hub, UP, fido.echomail("GENERAL", sender="Fred Far", author=FAR, msgid=f"{FAR} 1"))
        (post,), (relayed,), _ = (mail(hub, link) for link in ("jane", "ALPHA", "BETA"))
        send(hub, "jane", Message(to="FRED FAR", status="*", reference=post.number))
        send(hub, "ALPHA", Message(to="Fred Far", status="*", headers={"In-Reply-To": relayed.id}))
        self.assertEqual([(each.area, each.sender, each.to, each.kludge("INTL"), each.kludge("REPLY")) for each in mail_for(hub, UP)],
                         [(None, sender, b"Fred Far", f"{FAR} {HUB}", f"{FAR} 1") for sender in (b"Jane Doe", b"Ann Author@ALPHA")])
        self.assertEqual(mail(hub, "BETA"), [])

    def test_a_private_answer_without_a_reference_goes_back_into_fido(self):
        hub = self.hub_with(fido_link("up", UP), reader("jane", "Jane Doe"), uplink("VERT"))
        send_fido(hub, UP, fido.echomail("GENERAL", sender="Fred Far", author=FAR))
        mail(hub, "VERT")
        send(hub, "jane", Message(to="Fred Far", subject="Re: A subject", status="*"))
        self.assertEqual(([each.kludge("INTL") for each in mail_for(hub, UP)], mail(hub, "VERT")), ([f"{FAR} {HUB}"], []))

    def test_a_file_with_a_private_post_to_the_sysop_is_kept(self):
        hub = self.hub_with(reader("jane", "Jane Doe"))
        send(hub, "jane", Message(to="Sysop", status="*"), files={"ATTXREF.DAT": "F1, map.txt\r\n", "F1": "Here"})
        self.assertEqual((hub / "inbox/jane/map.txt").read_text(), "Here")

    def test_a_private_post_that_no_link_can_take_is_bounced(self):
        hub = self.hub_with(fido_link("up", UP), reader("jane", "Jane Doe"))
        send(hub, "jane", Message(to="Fred Far", status="*"))
        self.assertIn("no link that gets GENERAL can take it to Fred Far", mail(hub, "jane")[0].text)
        hub.config["links"].append(node("ALPHA", areas=["TECH"]))
        hub.save()
        send(hub, "ALPHA", Message("Sysop", "QMAIL", "ADD 0"), Message("Sysop", "QMAIL", "DROP", conference=2))
        self.assertEqual(subjects(hub, "ALPHA"), ["Your door commands"])
        hub.run("link", "unsubscribe", "ALPHA", "GENERAL")
        self.assertIn("the post is stored, but it is private", hub.post("Psst", to="Fred", more=["--private"]).err)
