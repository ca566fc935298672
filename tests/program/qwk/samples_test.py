"""Packets written by Synchronet, PCBoard and ViSiON/3."""

import wire_qwk
from fixture import SAMPLES, inspect, needs_samples, node
from qwk_fixture import QwkTest, mail, reader, uplink

QWK = SAMPLES / "qwk"
SYNCHRONET = QWK / "synchronet"
AREAS = [{"tag": f"C{number}", "conference": number} for number in (1, 200, 2001, 2002)]


def vote_keys(message):
    return {key: value for key, value in message.headers.items() if key != "SenderNetAddr"}


@needs_samples
class Inspecting(QwkTest):
    def test_each_synchronet_packet_reads_as_the_independent_parser_reads_it(self):
        packets = sorted([*SYNCHRONET.glob("*.QWK"), *SYNCHRONET.glob("*.REP")])
        self.assertEqual(len(packets), 5)
        for path in packets:
            with self.subTest(path.name):
                shown, expected = inspect(path), wire_qwk.parse(path).messages
                self.assertEqual((shown["problems"], shown["net_status"]), ([], None))
                self.assertEqual(
                    [(m["from"], m["subject"], m["conference"], m["route"], m["kind"]) for m in shown["messages"]],
                    [(m.sender, m.subject, m.conference, m.route, m.vote.partition(":")[0] or "message") for m in expected])

    def test_the_utf8_post(self):
        kana = inspect(SYNCHRONET / "testhub-to-orchard.QWK")["messages"][7]
        self.assertEqual((kana["from"], kana["zone"], kana["date"]), ("さくら", "+0900", "2026-12-18T11:31:56"))
        self.assertTrue(kana["body"].startswith("こんにちは、みなさん。\nSecond line"))

    def test_an_unpacked_pcboard_packet(self):
        (message,) = inspect(QWK / "pcboard15-bare")["messages"]
        self.assertEqual((message["from"], message["date"], message["private"]), ("SYSOP", "2024-04-07T10:59:00", True))

    def test_a_vision3_packet_with_right_aligned_numbers(self):
        (message,) = inspect(QWK / "vision3-TESTBBS.QWK")["messages"]
        self.assertEqual((message["subject"], message["id"]), ("This is a very long subject!!!", "<4.1@testbbs>"))

    def test_a_rep_without_a_bbs_id_and_a_cut_off_one_are_refused(self):
        self.assertIn("no BBS ID", inspect(QWK / "vision3-VISION3.REP")["problems"][0])
        self.assertIn("cut off", inspect(QWK / "vision3-TRUNCATED.REP", status=1)["problems"][0])
        hub = self.hub_with(node("NODE"), id="VISION3")
        for name, reason in (("vision3-VISION3.REP", "PRODUCED BY VISION/3"), ("vision3-TRUNCATED.REP", "cut off")):
            hub.upload("NODE", (QWK / name).read_bytes())
            self.assertIn(reason, hub.toss(1).err)


@needs_samples
class Tossing(QwkTest):
    def toss_sample(self, id, link, name, *links):
        hub = self.hub_with(*links, id=id, areas=AREAS)
        hub.upload(link, (SYNCHRONET / name).read_bytes())
        hub.toss()
        return hub, wire_qwk.parse(SYNCHRONET / name).messages

    def at_testhub(self):
        return self.toss_sample("TESTHUB", "MARSH", "marsh-to-testhub.REP", node("MARSH"), node("ORCHARD"),
                                node("PEBBLE", "mystic"), reader("hattie", "Hattie Quill", areas=[]))

    def test_posts_reach_orchard_intact_and_nothing_returns_to_marsh(self):
        hub, sent = self.at_testhub()
        posts = [m for m in mail(hub, "ORCHARD") if m.conference and not m.vote]
        sent = [m for m in sent if m.conference and not m.vote]
        whole = lambda m: (m.sender, m.to, m.subject, m.text, m.id, m.parent, m.date, m.kludges["@TZ"], m.utf8)
        self.assertEqual([whole(m) for m in posts], [whole(m) for m in sent])
        self.assertEqual(posts[2].sender, "Marguerite Featherstonehaugh-Reed")
        self.assertEqual((posts[3].sender, posts[3].route), ("さくら", "MARSH/LANTERN"))
        self.assertEqual(hub.waiting("MARSH"), [])

    def test_netmail_reaches_its_reader_and_the_next_node(self):
        hub, _ = self.at_testhub()
        (local,) = mail(hub, "hattie")
        self.assertEqual((local.sender, local.text), ("Moss Heron@MARSH", "Netmail that ends at the hub.\n\n"))
        routed = mail(hub, "ORCHARD")[0]
        self.assertEqual(
            (routed.conference, routed.to, routed.route, routed.id, routed.kludges["@TZ"], routed.subject, routed.text),
            (0, "Odile Fern", "MARSH", "<6B249B1C.2@marsh.example>", "103c",
             "Routed netmail with a subject over 25 characters", "Netmail routed through the hub.\nSecond line.\n\n"))

    def test_votes_go_whole_to_links_that_take_them_and_to_no_others(self):
        hub, sent = self.at_testhub()
        self.assertEqual([(m.vote, vote_keys(m), m.route) for m in mail(hub, "ORCHARD") if m.vote],
                         [(m.vote, vote_keys(m), "MARSH") for m in sent if m.vote])
        self.assertEqual([m.status for m in mail(hub, "PEBBLE")], [" "] * 5)

    def test_as_marsh_it_passes_netmail_a_poll_and_its_closure_to_lantern(self):
        hub, sent = self.toss_sample("MARSH", "TESTHUB", "testhub-to-marsh.QWK", uplink("TESTHUB"),
                                     node("LANTERN", closures=True))
        got = mail(hub, "LANTERN")
        self.assertEqual((got[0].to, got[0].route, got[0].id), ("Lin Wick", "TESTHUB", sent[0].id))
        self.assertEqual([(m.vote, vote_keys(m)) for m in got if m.vote], [(m.vote, vote_keys(m)) for m in sent if m.vote])
        self.assertEqual(hub.waiting("TESTHUB"), [])

    def test_as_orchard_it_delivers_both_netmails(self):
        hub, _ = self.toss_sample("ORCHARD", "TESTHUB", "testhub-to-orchard.QWK", uplink("TESTHUB"),
                                  reader("odile", "Odile Fern", areas=[]))
        self.assertEqual([m.sender for m in mail(hub, "odile")], ["Moss Heron@TESTHUB/MARSH", "Hattie Quill@TESTHUB"])
