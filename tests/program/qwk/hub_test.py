"""A QWK-net hub: nodes and uplinks in each dialect, net status, routes and caps."""

import wire_qwk
from fixture import files_in, node
from qwk_fixture import AREAS, QwkTest, mail, packet, reader, send, settle, subjects, uplink
from wire_qwk import Message

LONG = "A subject that is a good deal longer than its field"


class Dialects(QwkTest):
    def setUp(self):
        super().setUp()
        self.myhub = self.hub_with(node("FROM"), node("OLD", "classic"), node("SYNC"), node("MYST", "mystic"))
        headers = {"Subject": LONG, "Message-ID": "<1@from>", "SenderNetAddr": "FAR", "Editor": "vi",
                   "WhenWritten": "20260314150926-0800  41e0"}
        send(self.myhub, "FROM", Message(subject=LONG, text="\x01rCafé\n", headers=headers))

    def test_a_classic_node_gets_control_files_indexes_and_net_status(self):
        got = packet(self.myhub, "OLD")
        self.assertEqual(set(got.members), {"MESSAGES.DAT", "CONTROL.DAT", "DOOR.ID", "001.NDX"})
        self.assertEqual(got.conferences, {0: "Netmail", 1: "General chat", 2: "TECH"})
        self.assertEqual(got.net_status, [0, 1, 2])
        self.assertEqual(got.index("001.NDX"), [2])
        self.assertEqual(got.messages[0].raw.rstrip(), b"\x01rCaf\x82\xe3")

    def test_a_synchronet_node_gets_headers_and_the_route_but_no_blocks(self):
        got = packet(self.myhub, "SYNC")
        (message,) = got.messages
        self.assertIsNone(got.net_status)
        self.assertEqual(message.kludges, {"@VIA": "FROM/FAR", "@MSGID": "<1@from>", "@TZ": "41e0"})
        self.assertEqual(message.headers, {
            "Utf8": "false", "Message-ID": "<1@from>", "WhenWritten": "20260314150926-0800  41e0", "To": "All",
            "Sender": "Ann Author", "SenderNetAddr": "FROM/FAR", "Subject": LONG, "X-FTN-CHRS": "CP437 2",
            "Editor": "vi", "Conference": "1"})

    def test_a_mystic_node_gets_qwke_lines_and_no_colour(self):
        got = packet(self.myhub, "MYST")
        self.assertIsNone(got.net_status)
        self.assertEqual(got.messages[0].raw.rstrip(), b"Subject: " + LONG.encode() + b"\xe3\xe3Caf\x82\xe3")

    def test_nothing_goes_back_to_the_sender(self):
        self.assertEqual(self.myhub.waiting("FROM"), [])
        self.assertEqual([len(mail(self.myhub, link)) for link in ("OLD", "SYNC", "MYST")], [1, 1, 1])


class NetStatus(QwkTest):
    POSTS = [Message(subject="one", conference=1), Message(subject="two", conference=2)]

    def toss_from(self, link, status, **options):
        hub = self.hub_with(link, node("NODE"))
        hub.upload("UP", wire_qwk.qwk("UP", self.POSTS, **options), "UP.QWK")
        return hub, hub.toss(status)

    def test_a_conference_without_net_status_is_held(self):
        hub, result = self.toss_from(uplink("UP", "classic"), 1, net_status=[1])
        self.assertIn("no net status for conference 2", result.err + result.out)
        self.assertEqual(subjects(hub, "NODE"), ["one"])

    def test_a_classic_packet_without_any_is_held_until_the_sysop_waives_it(self):
        hub, _ = self.toss_from(uplink("UP", "classic"), 1)
        self.assertEqual(subjects(hub, "NODE"), [])
        hub.config["links"][0]["net_status"] = "ignore"
        hub.save()
        hub.run("bad", "retry", "--all")
        hub.toss()
        self.assertEqual(subjects(hub, "NODE"), ["one", "two"])

    def test_the_markmail_mark_grants_every_conference(self):
        hub, _ = self.toss_from(uplink("UP", "classic"), 0, first_record="MarkMail 2.0")
        self.assertEqual(subjects(hub, "NODE"), ["one", "two"])

    def test_a_synchronet_uplink_needs_none(self):
        hub, _ = self.toss_from(uplink("UP"), 0)
        self.assertEqual(subjects(hub, "NODE"), ["one", "two"])

    def test_blocks_from_a_synchronet_uplink_narrow_it(self):
        hub, _ = self.toss_from(uplink("UP"), 1, net_status=[2])
        self.assertEqual(subjects(hub, "NODE"), ["two"])

    def test_it_is_written_as_blocks_or_as_a_mark(self):
        hub = self.hub_with(node("BLOCKS", "classic"), node("MARK", "classic", net_status="markmail"),
                            node("KM", "classic", net_status="kmail"), areas=[{"tag": "TOP", "conference": 65535}])
        hub.post("High", area="TOP")
        hub.toss()
        got = packet(hub, "BLOCKS")
        self.assertEqual((got.net_status, got.index("65535.NDX")), ([0, 65535], [2]))
        self.assertEqual(packet(hub, "MARK").first_record[:8], b"MarkMail")
        self.assertEqual(packet(hub, "KM").first_record[:5], b"KMail")


class Rules(QwkTest):
    def test_an_uplink_has_its_own_conference_numbers(self):
        hub = self.hub_with(uplink("VERT", conferences={2001: "GENERAL"}), node("NODE"))
        send(hub, "NODE", Message(subject="up", conference=1), Message(subject="not carried", conference=2))
        self.assertEqual([path.name for path in hub.waiting("VERT")], ["VERT.REP"])
        got = packet(hub, "VERT")
        self.assertEqual((got.first_record.rstrip(), [(m.conference, m.subject) for m in got.messages]),
                         (b"VERT", [(2001, "up")]))
        hub.upload("VERT", wire_qwk.qwk("VERT", [Message(subject="down", conference=2001), Message(conference=2)]))
        hub.toss(1)
        self.assertEqual([(m.conference, m.route) for m in mail(hub, "NODE")], [(1, "VERT")])

    def test_a_packet_from_another_uplink_or_of_the_wrong_kind_is_held(self):
        hub = self.hub_with(uplink("VERT"), node("NODE"))
        hub.upload("VERT", wire_qwk.qwk("OTHER", [Message()]))
        hub.upload("NODE", wire_qwk.qwk("MYHUB", [Message()]))
        said = hub.toss(1).err
        self.assertIn("comes from OTHER, not VERT", said)
        self.assertIn("it is a QWK packet, but NODE is a qwk-node", said)

    def test_a_post_does_not_go_to_a_system_on_its_route_and_a_loop_is_held(self):
        hub = self.hub_with(node("AA"), node("BB"), node("CC"))
        send(hub, "AA", Message(subject="seen", text="@VIA: BB\nOne.\n"), Message(text="@VIA: MYHUB/CC\nTwo.\n"), status=1)
        self.assertEqual((subjects(hub, "BB"), subjects(hub, "CC")), ([], ["seen"]))

    def test_a_read_only_area_is_fed_but_takes_no_posts(self):
        hub = self.hub_with(node("AA", read_only=["TECH"]), node("BB"))
        send(hub, "AA", Message(conference=2), status=1)
        send(hub, "BB", Message(subject="news", conference=2))
        self.assertEqual((subjects(hub, "AA"), subjects(hub, "BB")), (["news"], []))

    def test_ne_stays_here_and_private_posts_reach_only_nodes_and_their_addressee(self):
        hub = self.hub_with(node("AA"), node("BB"), reader("jane", "Jane Doe"), reader("joe", "Joe Bloggs"))
        send(hub, "AA", Message(subject="NE: local"), Message(subject="secret", to="JANE DOE", status="+"))
        self.assertEqual([(m.subject, m.status) for m in mail(hub, "BB")], [("secret", "+")])
        self.assertEqual((subjects(hub, "jane"), subjects(hub, "joe")), (["NE: local", "secret"], ["NE: local"]))

    def test_only_the_hubs_own_posts_get_its_tag_line(self):
        hub = self.hub_with(node("AA", "classic"), node("BB", "classic"), qwk={"tag_line": "Best in town"})
        hub.post("ours", "Words.\n")
        send(hub, "AA", Message(text="Bare.\n"), Message(text="Text.\n---\n ■ RNet ■ AA\n", tagged=True))
        self.assertEqual([(m.text, m.tagged) for m in mail(hub, "BB")], [
            ("Words.\n---\n * qwkhub * Best in town\n", True), ("Bare.\n", False), ("Text.\n---\n ■ RNet ■ AA\n", True)])

    def test_what_is_over_a_links_caps_follows_in_the_next_packet(self):
        hub = self.hub_with(node("AA"), node("FEW", max_messages=2), node("SMALL", "mystic", max_bytes=900))
        send(hub, "AA", *[Message(subject=str(n)) for n in range(5)])
        packets = []
        for _ in range(3):
            packets.append((subjects(hub, "FEW"), subjects(hub, "SMALL")))
            hub.toss()
        self.assertEqual(packets, [(["0", "1"], ["0", "1", "2"]), (["2", "3"], ["3", "4"]), (["4"], [])])

    def test_a_waiting_packet_is_never_rewritten(self):
        hub = self.hub_with(node("AA"), node("BB"))
        send(hub, "AA", Message(subject="first"))
        send(hub, "AA", Message(subject="second"))
        self.assertEqual(subjects(hub, "BB"), ["first"])
        hub.toss()
        self.assertEqual(subjects(hub, "BB"), ["second"])

    def test_a_nodes_reference_number_threads_only_if_the_subject_fits(self):
        hub = self.hub_with(node("OLD", "classic"), node("SYNC"))
        hub.post("Question")
        send(hub, "OLD", Message(subject="Re: Question", reference=1), Message(subject="Other", reference=1))
        question, answer, other = mail(hub, "SYNC")
        self.assertEqual((answer.parent, other.parent), (question.id, None))

    def test_replies_thread_by_a_classic_uplinks_numbers_in_both_directions(self):
        hub = self.hub_with(uplink("UP", "classic"), node("SYNC"))
        posts = [Message(subject="Question", number=700), Message(subject="Answer", number=701, reference=700)]
        hub.upload("UP", wire_qwk.qwk("UP", posts, net_status=[1]))
        hub.toss()
        question, answer = mail(hub, "SYNC")
        self.assertEqual(answer.parent, question.id)
        send(hub, "SYNC", Message(subject="Thanks", headers={"In-Reply-To": answer.id}))
        self.assertEqual([m.reference for m in mail(hub, "UP")], [701])

    def test_extra_files_go_to_the_sysops_inbox_once(self):
        hub = self.hub_with(node("AA"), node("BB"), limits={"attachment_bytes": 10})
        for content in ("one", "one", "two"):
            send(hub, "AA", Message(), files={"NOTES.TXT": content, "qlr.dat": "stray"})
        self.assertEqual(sorted(path.read_text() for path in files_in(hub / "inbox/AA")), ["one", "two"])
        self.assertNotIn("NOTES.TXT", packet(hub, "BB").members)
        self.assertIn("limits.attachment_bytes", send(hub, "AA", files={"BIG": "x" * 11}, status=1).err)


class Networks(QwkTest):
    def check_delivery(self, dialect, edges):
        """Each edge is (uplink, node). Every hub posts, and has a reader who should see each post once."""
        names = ["AA", "BB", "CC"]
        hubs = {
            name: self.hub_with(reader("watch", "Watcher"), *[node(low, dialect) for high, low in edges if high == name],
                                *[uplink(high, dialect) for high, low in edges if low == name], id=name, areas=AREAS)
            for name in names
        }
        for name, hub in hubs.items():
            hub.post(f"From {name}", f"Café at {name}.\n")
        settle(hubs.values(), [(hubs[high], hubs[low]) for high, low in edges])
        for hub in hubs.values():
            seen = subjects(hub, "watch")
            hub.toss()
            self.assertEqual(sorted(seen + subjects(hub, "watch")), ["From AA", "From BB", "From CC"])

    CHAIN = [("AA", "BB"), ("BB", "CC")]
    RING = CHAIN + [("CC", "AA")]

    def test_three_hubs_in_a_chain(self):
        self.check_delivery("synchronet", self.CHAIN)

    def test_three_hubs_in_a_ring(self):
        self.check_delivery("synchronet", self.RING)

    def test_a_classic_ring_which_has_neither_routes_nor_ids(self):
        self.check_delivery("classic", self.RING)

    def test_a_mystic_ring(self):
        self.check_delivery("mystic", self.RING)
