"""Who gets a post is decided again when it is packed, and nothing leaves a queue without a record."""

import wire_fido as fido
import wire_soup as soup
from admin_support import let_days_pass, link_status, rows, sql
from fido_hub import DOWN, HUB, UP, mail_for, netmail_folder, subjects_for
from fido_hub import send as send_fido
from fixture import SAMPLES, fido_link, needs_samples, node
from group_hub import NOW, GroupTest, at_node, group_post, place
from qwk_fixture import mail, reader, send, subjects, uplink
from rules_hub import RulesTest
from wire_qwk import Message


class Typos(RulesTest):
    def test_a_typo_in_conferences_defers_queued_and_new_mail(self):
        for id, areas in (("LISTED", []), ("PATTERN", ["*"])):
            hub = self.hub_with(uplink("VERT", areas=areas, conferences={"2001": "GENERAL", "2002": "TECH"}), id=id)
            hub.post("Queued")
            self.change(0, conferences={"2001": "GENRAL", "2002": "TECH"})
            hub.post("Meanwhile")
            hub.post("Other", area="TECH")
            hub.toss()
            self.assertEqual(subjects(hub, "VERT"), ["Other"])
            self.assertRegex(hub.run("status", "--check", status=1).out, "VERT has 2 deferred in GENERAL: .*GENRAL.*did you mean GENERAL")
            self.assertEqual((self.legs("GENERAL:1", "VERT")[0][0], link_status(hub, "VERT")["deferred"]), ("deferred", 2))
            self.change(0, conferences={"2001": "GENERAL", "2002": "TECH"})
            hub.toss()
            self.assertEqual([(each.conference, each.subject) for each in mail(hub, "VERT")], [(2001, "Queued"), (2001, "Meanwhile")])
            hub.run("status", "--check")

    def test_a_typo_in_a_nodes_numbers_does_not_send_mail_under_ours(self):
        hub = self.hub_with(node("ALPHA", conferences={"7": "GENRAL"}))
        hub.post("Hello")
        hub.toss()
        self.assertEqual((mail(hub, "ALPHA"), hub.json("status")["deferred"][0]["messages"]), ([], 1))

    def test_any_unknown_name_keeps_what_was_queued_until_the_sysop_drops_it(self):
        for id, areas in (("TAG", ["CHATTER"]), ("PATTERN", ["GNE*"])):
            hub = self.hub_with(node("ALPHA", areas=["GENERAL"]), id=id)
            hub.post("Queued")
            self.change(0, areas=areas)
            hub.toss()
            self.assertIn('"qwkhub link unsubscribe ALPHA GENERAL"', hub.json("status")["concerns"][0])
            self.assertIn("1 message left its queue", hub.run("link", "unsubscribe", "ALPHA", "GENERAL").out)
            self.assertEqual(self.legs("GENERAL:1", "ALPHA"), [("not-sent", "the sysop unsubscribed this link")])

    def test_a_typo_in_a_pattern_defers_new_mail(self):
        hub = self.hub_with(node("ALPHA", areas=["GNE*"]))
        hub.post("Hello")
        hub.toss()
        self.change(0, areas=["GEN*"])
        hub.toss()
        self.assertEqual(subjects(hub, "ALPHA"), ["Hello"])

    def test_a_typo_in_an_areas_own_tag_is_a_concern(self):
        hub = self.hub_with(node("ALPHA"), node("BETA", areas=["GENERAL"]))
        hub.toss()
        hub.config["areas"][0]["tag"] = "GENRAL"
        hub.save()
        send(hub, "ALPHA", Message())
        self.assertIn("BETA has 1 deferred in GENRAL", hub.run("status", "--check", status=1).out)

    def test_what_an_uplinks_list_leaves_out_is_no_fault(self):
        hub = self.hub_with(uplink("VERT", conferences={"2001": "GENERAL"}))
        hub.post("Local", area="TECH")
        hub.run("rescan", "VERT")
        hub.toss()
        self.assertEqual((hub.json("status")["queued"], self.legs("TECH:1", "VERT")), (0, [("not-sent", "this link has no number for the area")]))


class JudgedWhenPacked(RulesTest):
    def test_a_node_loses_a_restricted_area(self):
        hub = self.hub_with(node("ALPHA", areas=["GENERAL", "SECRET"]))
        hub.post("Secret", area="SECRET")
        hub.post("Open")
        self.change(0, areas=["GENERAL"])
        hub.toss()
        self.assertEqual(subjects(hub, "ALPHA"), ["Open"])
        self.change(0, areas=["GENERAL", "SECRET"])
        self.assertEqual(self.legs("SECRET:1", "ALPHA"), [("not-sent", "the area is not open to this link")])
        self.assertEqual(hub.json("status")["unsent"],
                         [{"link": "ALPHA", "outcome": "withheld", "messages": 1, "reason": "the area is not open to this link"}])
        self.assertIn("withheld: 1 queued for ALPHA: the area is not open", hub.log())

    def test_a_readers_user_changes(self):
        hub = self.hub_with(reader("desk", "Jane Doe"), node("ALPHA"))
        send(hub, "desk", Message(to="Bob", subject="Her own", status="*"))
        hub.post("Private", to="Jane Doe", more=["--private"])
        hub.post("Netmail", area=None, to="Jane Doe")
        self.change(0, user="Kim Park")
        hub.run("rescan", "desk")
        hub.toss()
        self.assertEqual((mail(hub, "desk"), [each.subject for each in netmail_folder(hub)]), ([], [b"Netmail"]))

    def test_a_qwk_link_becomes_a_fido_link(self):
        hub = self.hub_with(node("ALPHA"))
        hub.post("Private", to="Bob", more=["--private"])
        hub.post("Netmail", area=None, to="Bob@ALPHA")
        hub.post("Public")
        hub.config["links"] = [fido_link("ALPHA", DOWN)]
        hub.save()
        hub.toss()
        self.assertEqual(subjects_for(hub, DOWN), ["Public"])
        self.assertEqual([each.subject for each in netmail_folder(hub)], [b"Undeliverable: Netmail"])

    def test_a_readers_waiting_packet_is_taken_back_when_its_user_changes(self):
        for id, has_died in (("WHOLE", False), ("DIED", True)):
            hub = self.hub_with(reader("desk", "Jane Doe"), id=id)
            hub.post("Netmail", area=None, to="Jane Doe")
            hub.post("Public")
            hub.toss()
            if has_died:
                (hub / f"spool/desk/out/{id}.QWK").rename(hub / "spool/desk/out/.part-1-0")
                sql(hub / "hub.db", f"INSERT INTO staged VALUES (1, 1, 'spool/desk/out/.part-1-0', 'spool/desk/out/{id}.QWK', '')")
            self.change(0, user="Kim Park")
            hub.toss()
            self.assertEqual((subjects(hub, "desk"), len(netmail_folder(hub))), (["Public"], 1))

    def test_a_bundle_that_waits_under_a_former_address_is_a_concern(self):
        hub = self.hub_with(fido_link("down", "21:1/20"))
        hub.post("Hello")
        hub.toss()
        self.change(0, address=DOWN)
        self.assertIn('was packed when this link was "fido 21:1/20"', hub.run("status", "--check", status=1).out)

    def test_a_restricted_area_that_is_added_again_keeps_its_old_mail_closed(self):
        hub = self.hub_with(node("ALPHA"))
        hub.post("Old secret", area="SECRET")
        del hub.config["areas"][2]
        hub.save()
        hub.run("area", "remove", "SECRET")
        hub.run("area", "add", "SECRET")
        hub.post("New", area="SECRET")
        hub.run("rescan", "ALPHA")
        hub.toss()
        self.assertEqual(subjects(hub, "ALPHA"), ["New"])

    def test_a_restricted_area_that_an_uplink_creates_again_stays_closed(self):
        for id, is_removed in (("REMOVED", True), ("ABSENT", False)):
            hub = self.hub_with(fido_link("up", UP, create_areas=True, areafix_password="PW"), node("ALPHA"), id=id)
            hub.post("Old secret", area="SECRET")
            del hub.config["areas"][2]
            hub.save()
            if is_removed:
                hub.run("area", "remove", "SECRET")
            send_fido(hub, UP, fido.echomail("SECRET", subject="New"), fido.netmail(UP, HUB, "%RESCAN SECRET", to="AreaFix", subject="PW"))
            send(hub, "ALPHA", Message("Sysop", "QMAIL", "ADD 0", conference=3))
            self.assertEqual(subjects(hub, "ALPHA"), ["Your door commands"])
            self.assertEqual(sorted(subjects_for(hub, UP)), ["AreaFix results", "New"])


class Records(RulesTest):
    def test_trace_tells_a_waiting_packet_from_a_collected_one(self):
        hub = self.hub_with(node("ALPHA"), fido_link("down", DOWN))

        def collected(name):
            return [leg["collected"] is not None for leg in hub.json("trace", name)["messages"][0]["links"]]

        hub.post("One")
        hub.toss()
        self.assertEqual((collected("GENERAL:1"), link_status(hub, "down")["uncollected"]), ([False, False], 1))
        self.assertIn("in MYHUB.QWK, waiting to be collected", hub.run("trace", "GENERAL:1").out)
        mail(hub, "ALPHA")
        self.assertEqual(collected("GENERAL:1"), [True, False])
        hub.post("Two")
        hub.toss()
        self.assertEqual((collected("GENERAL:1"), collected("GENERAL:2")), ([True, False], [False, False]))
        mail_for(hub, DOWN)
        hub.toss()
        self.assertEqual((collected("GENERAL:2"), link_status(hub, "down")["uncollected"]), ([False, True], 0))

    def test_a_reason_stays_true_after_the_configuration_changes(self):
        hub = self.hub_with(node("ALPHA"), fido_link("down", DOWN))
        hub.config["areas"][0]["gate"] = False
        hub.save()
        send(hub, "ALPHA", Message())
        hub.config["areas"][0]["gate"] = True
        hub.save()
        self.assertEqual(self.legs("GENERAL:1", "down"), [("not-sent", "the area has gate: false")])

    def test_outcomes_and_aliases_expire(self):
        hub = self.hub_with(node("ALPHA"), fido_link("down", DOWN))
        send(hub, "ALPHA", Message(to="Bob", status="*"), Message(to=f"Di@{DOWN}", conference=0))
        for days, count in ((300, 1), (100, 0)):
            let_days_pass(hub, days)
            hub.run("maintain")
            self.assertEqual((rows(hub, "outcomes"), rows(hub, "aliases")), (count, count))


class Relaying(RulesTest):
    def test_echomail_with_ne_or_the_private_bit(self):
        hub = self.hub_with(fido_link("up", UP), fido_link("down", DOWN), node("ALPHA"))
        send_fido(hub, UP, fido.echomail("GENERAL", subject="NE: storm"), fido.echomail("GENERAL", subject="Ne: ano"),
                  fido.echomail("GENERAL", subject="Psst", to="Bob", attributes=fido.PRIVATE))
        self.assertEqual([(each.subject, each.attributes) for each in mail_for(hub, DOWN)],
                         [(b"NE: storm", 0), (b"Ne: ano", 0), (b"Psst", fido.PRIVATE)])
        send(hub, "ALPHA", Message(subject="NE: stays"))
        self.assertEqual(mail_for(hub, DOWN), [])

    def test_a_cross_post_leaves_for_a_host_as_one_article(self):
        host = {"name": "isp", "type": "soup-host", "newsgroups": {"rec.chat": "GENERAL", "comp.tech": "TECH"}, "max_messages": 1}
        hub = self.hub_with(host, {"name": "joe", "type": "soup-reader", "user": "Joe", "areas": ["*"]})
        hub.upload("joe", soup.reply_packet(news=[soup.article(Newsgroups="general,tech"), soup.article(subject="Next", Newsgroups="tech")]))
        got = []
        for _ in range(3):
            hub.toss()
            data = hub.download("isp")
            got.append([str(each["Newsgroups"]) for each in soup.Packet(data).news] if data else [])
        self.assertEqual(got, [["rec.chat,comp.tech"], ["comp.tech"], []])

    def test_a_cross_post_waits_whole_while_one_of_its_areas_is_deferred(self):
        hub = self.hub_with({"name": "isp", "type": "soup-host", "newsgroups": {"rec.chat": "GENERAL", "comp.tech": "TEHC"}},
                            {"name": "joe", "type": "soup-reader", "user": "Joe", "areas": ["*"]})
        hub.upload("joe", soup.reply_packet(news=[soup.article(Newsgroups="general,tech")]))
        hub.toss()
        self.change(0, newsgroups={"rec.chat": "GENERAL", "comp.tech": "TECH"})
        hub.toss()
        self.assertEqual([str(each["Newsgroups"]) for each in soup.Packet(hub.download("isp")).news], ["rec.chat,comp.tech"])

    def test_maxnumber_caps_each_conference(self):
        hub = self.hub_with(reader("jane", "Jane Doe"))
        send(hub, "jane", Message(to="QMAIL", subject="MAXNUMBER 2"))
        mail(hub, "jane")
        for number in range(6):
            hub.post(f"General {number}")
        hub.post("Tech", area="TECH")
        hub.post("Letter", area=None, to="Jane Doe")
        for expected in (["General 0", "General 1", "Tech", "Letter"], ["General 2", "General 3"], ["General 4", "General 5"]):
            hub.toss()
            self.assertEqual(subjects(hub, "jane"), expected)


class Doors(RulesTest):
    def test_a_post_to_a_doors_name_that_is_no_command(self):
        hub = self.hub_with(node("ALPHA"), node("BETA"))
        posts = [("QSO", "Heard on 20 metres"), ("SBBS", "Add me to the list"), ("qwkhub", "Mail problems"), ("SBBS", "Request for help")]
        send(hub, "ALPHA", *[Message(to=to, subject=subject) for to, subject in posts],
             Message(to="QSO", subject="Ads", headers={"SenderNetAddr": "FAR"}))
        self.assertEqual(([(each.to, each.subject) for each in mail(hub, "BETA")], mail(hub, "ALPHA")), ([*posts, ("QSO", "Ads")], []))

    def test_a_mistyped_command_is_answered_and_a_password_is_never_posted(self):
        hub = self.hub_with(node("ALPHA"), node("BETA"))
        send(hub, "ALPHA", Message("Sysop", "QMAIL", "DORP"), Message("Sysop", "QMAIL", "Pasword hush"))
        self.assertEqual(mail(hub, "BETA"), [])
        self.assertIn("did you mean DROP", mail(hub, "ALPHA")[0].text)

    def test_the_nodes_sysop_is_told_of_a_callers_command(self):
        hub = self.hub_with(node("ALPHA"))
        send(hub, "ALPHA", Message("Una User", "QMAIL", "DROP"))
        got = mail(hub, "ALPHA")
        self.assertEqual([each.to for each in got], ["Una User", "Sysop"])
        self.assertRegex(got[1].text, "Una User gave MYHUB(?s:.*)DROP 1: GENERAL dropped")

    def test_door_users_limits_who_may_command(self):
        hub = self.hub_with(node("ALPHA", door_users=["Moss Heron"]))
        send(hub, "ALPHA", Message("Una User", "QMAIL", "DROP"), Message("MOSS HERON", "QMAIL", "DROP", conference=2))
        self.assertEqual(hub.json("link", "show", "ALPHA")["areas"], ["GENERAL"])
        self.assertIn("refused: Una User is not one of those", mail(hub, "ALPHA")[-1].text)

    @needs_samples
    def test_synchronets_own_packet_with_a_callers_drop(self):
        content = (SAMPLES / "qwk/synchronet-replies/caller-drop-to-qmail.rep").read_bytes()
        hub = self.hub_with(node("ALPHA", conferences={"2002": "TECH"}))
        hub.upload("ALPHA", content)
        hub.toss()
        self.assertEqual([each.to for each in mail(hub, "ALPHA")], ["Una User", "Sysop"])


class Groups(GroupTest):
    def test_a_strangers_msg_for_a_restricted_area_is_held(self):
        hub = self.group_hub("STAR", "21:1/1", {"top_star": True},
                             [fido_link("member", "21:1/2", areas=["CHAT"]), fido_link("other", "21:1/3"), node("ALPHA", areas=["CHAT"])],
                             {"restricted": True}, fido={"mailer": "msg"})
        for number, author in enumerate(("21:9/9", "21:1/3", "21:1/2"), 1):
            hub.write(f"fido/netmail/{number}.msg", fido.stored(fido.netmail(author, "21:1/1", subject=author, group="SAMPLE"), 0))
        hub.toss(1)
        self.assertEqual((at_node(hub), len(hub.held())), (["21:1/2"], 2))

    def test_another_links_group_file_for_a_restricted_area_is_held(self):
        hub = self.member(area={"restricted": True})
        hub.config["links"][2]["areas"] = ["CHAT"]
        hub.save()
        for name, maker, status in (("SAMPLE.001", "21:1/1", 0), ("SAMPLE.002", "21:1/3", 1)):
            content = soup.archive({"22081500.PKT": fido.packet(maker, maker, [group_post(maker)], kind="2")})
            place(hub, name, content, NOW - 100 + status, "fido/inbound")
            hub.toss(status)
        self.assertEqual(at_node(hub, "BETA"), ["21:1/1"])
        self.assertIn("is from leaf", hub.held()[0]["reason"])

    def test_a_post_waits_while_its_area_lacks_the_groupmail_key(self):
        hub = self.member()
        hub.post("Own", area="CHAT")
        key = hub.config["areas"][0].pop("groupmail")
        hub.save()
        hub.toss()
        self.assertIn("lost its groupmail key", hub.run("status", "--check", status=1).out)
        hub.config["areas"][0]["groupmail"] = key
        hub.save()
        hub.toss()
        self.assertEqual(subjects_for(hub, "21:1/1"), ["Own"])

    def test_a_post_follows_a_change_of_uplink_as_often_as_it_changes(self):
        hub = self.member()
        hub.config["links"].append(fido_link("third", "21:1/4", areas=[]))
        hub.config["links"][0]["areas"] = ["CHAT"]
        hub.save()
        hub.run("link", "pause", "star")
        hub.run("link", "pause", "leaf")
        hub.post("Own", area="CHAT")
        send_fido(hub, "21:1/4", fido.netmail("21:1/4", "21:1/2", subject="Passing", group="SAMPLE"))
        for name in ("leaf", "star"):
            hub.config["areas"][0]["groupmail"]["uplink"] = name
            hub.save()
            hub.toss()
            self.assertEqual([link_status(hub, each)["queued"] for each in ("leaf", "star")], [2, 0] if name == "leaf" else [0, 2])
        hub.run("link", "resume", "star")
        hub.toss()
        self.assertEqual([(each.subject, each.lines[0]) for each in mail_for(hub, "21:1/1")],
                         [(b"Own", b"\x01AREA:SAMPLE"), (b"Passing", b"\x01AREA:SAMPLE")])
