"""Fido mail to and from other software: live fsxNet packets, CrashMail and binkd."""

import unittest
from collections import Counter

import wire_fido as wire
import wire_qwk
from binkd import Binkd, introduce, needs_binkd
from crashmail import CrashMail, needs_crashmail
from fido_hub import DOWN, FAR, HUB, UP, FidoTest, arrive, files_for, mail_for, netmail_folder, send, subjects_for
from fixture import SAMPLES, fido_link, needs_samples, node


@needs_samples
class FsxNet(FidoTest):
    COUNTS = {"FSX_DAT": 10, "FSX_GEN": 6, "FSX_ADS": 5, "FSX_BBS": 2, "FSX_BOT": 1}
    LEAF = "21:7/7"

    def setUp(self):
        super().setUp()
        self.ours = self.fido_hub(fido_link("boss", "21:1/100"), fido_link("leaf", self.LEAF), node("ALPHA", "classic"),
                                  addresses=["21:1/141"], areas=list(self.COUNTS))
        packets = sorted((SAMPLES / "fido/fsxnet").glob("*.pkt"))
        self.assertEqual(len(packets), 19)
        for path in packets:
            arrive(self.ours, path.read_bytes(), path.name)
        self.ours.toss()
        self.sent = [message for path in packets for message in wire.parse_packet(path.read_bytes()).messages if message.area]

    def test_the_counts_are_right_and_a_downlink_gets_every_byte(self):
        got = mail_for(self.ours, self.LEAF)
        self.assertEqual(Counter(message.area for message in got), self.COUNTS)
        self.assertEqual(len(netmail_folder(self.ours)), 2)

        def up_to_seen_by(message):
            return message.date, message.sender, message.to, message.subject, message.text.split(b"\rSEEN-BY:")[0]

        self.assertCountEqual(map(up_to_seen_by, got), map(up_to_seen_by, self.sent))

    def test_a_qwk_node_gets_them_readable_with_ansi_art_intact(self):
        texts = [message.text for message in wire_qwk.parse(self.ours.download("ALPHA")).messages]
        self.assertEqual(len(texts), len(self.sent))
        self.assertTrue(any(b"\x1b[" in message.body for message in self.sent))
        for message in self.sent:
            body = message.body.replace(b"\n", b"").replace(b"\r", b"\n").decode("cp437")
            self.assertTrue(any(body in text for text in texts), message.subject)
        self.assertFalse([text for text in texts if "SEEN-BY" in text or "\x01" in text])


@needs_crashmail
class WithCrashMail(FidoTest):
    def setUp(self):
        super().setUp()
        self.ours = self.fido_hub(fido_link("up", UP), fido_link("crash", DOWN, packet_password="PW", areafix_password="PW"))
        self.peer = CrashMail(self.scratch / "crash", DOWN, {HUB: "PW", FAR: ""})

    def test_it_tosses_our_bundles_and_netmail_with_nothing_bad(self):
        self.ours.post("gated", "Grüße\nSEEN-BY: 2/5\n")
        self.ours.post("private", area=None, to=f"Cass Crash@{DOWN}")
        send(self.ours, UP, wire.echomail("GENERAL", subject="relayed"), wire.echomail("GENERAL", subject="undated", date=bytes(20)))
        self.peer.toss(files_for(self.ours, DOWN))
        self.assertEqual(self.peer.troubles(), [])
        self.assertEqual([message.subject for message in self.peer.stored("GENERAL")], [b"gated", b"relayed", b"undated"])
        self.assertEqual([message.subject for message in self.peer.stored("NETMAIL")], [b"private"])
        onward = wire.messages_in(self.peer.files_for(FAR))
        self.assertEqual([message.path for message in onward], [["1/100", "1/200"], *[["1/1", "1/100", "1/200"]] * 2])
        self.assertEqual(self.peer.files_for(HUB), [])

    def test_we_toss_its_bundles_and_netmail(self):
        self.peer.write("from crash", "Its words.\n", area="GENERAL")
        self.peer.write("routed", "For the uplink.\n", to_address=UP, to="Una Uplink")
        files = self.peer.files_for(HUB)
        self.assertTrue(any(content.startswith(b"PK") for _, content in files))
        for name, content in files:
            arrive(self.ours, content, None if name.endswith("ut") else name)
        self.ours.toss()
        netmail, echomail = mail_for(self.ours, UP)
        self.assertEqual((netmail.subject, netmail.kludge("INTL")), (b"routed", f"{UP} {DOWN}"))
        self.assertEqual((echomail.subject, echomail.path), (b"from crash", ["1/200", "1/100"]))
        self.assertTrue(echomail.body.startswith(b"Its words.\r"))


@needs_binkd
class WithBinkd(FidoTest):
    def test_two_mailers_carry_echomail_and_netmail_both_ways(self):
        hubs, mailers = [], []
        for id, own, other, leaf in (("NORTH", HUB, DOWN, UP), ("SOUTH", DOWN, HUB, FAR)):
            hub = self.fido_hub(fido_link("peer", other), fido_link("leaf", leaf, flavour="hold"), id=id, addresses=[own])
            hub.post(f"echo from {id}")
            for number in (1, 2):
                hub.post(f"netmail {number} from {id}", f"Number {number}.\n", area=None, to=f"Sam Keeper@{other}")
                hub.toss()
            files_for(hub, leaf)
            hubs.append(hub)
            mailers.append(Binkd(self, hub.folder, own))
        introduce(*mailers, "session")
        mailers[1].listen()
        mailers[0].call(mailers[1], force=False)

        for hub, leaf, peer, other in ((hubs[0], UP, DOWN, "SOUTH"), (hubs[1], FAR, HUB, "NORTH")):
            hub.toss()
            self.assertEqual(subjects_for(hub, leaf), [f"echo from {other}"])
            self.assertCountEqual([message.subject.decode() for message in netmail_folder(hub)],
                                  [f"netmail {number} from {other}" for number in (1, 2)])
            self.assertEqual(files_for(hub, peer), [])


if __name__ == "__main__":
    unittest.main()
