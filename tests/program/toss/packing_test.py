"""The order of mail in a packet, and links that are packed together."""

import io
import zipfile
from datetime import datetime, timedelta

import wire_fido
from calls import noise
from fido_hub import UP, FidoTest, mail_for, send as send_fido, subjects_for
from fixture import fido_link, node
from qwk_fixture import AREAS, QwkTest, mail, reader, send, subjects, uplink
from wire_qwk import Message

MIXED = [Message(subject=subject, conference=conference)
         for subject, conference in (("T1", 2), ("G1", 1), ("T2", 2), ("G2", 1), ("G3", 1))]


class Order(QwkTest):
    def test_a_node_gets_its_mail_by_area_and_a_reader_as_it_came(self):
        hub = self.hub_with(node("ALPHA"), node("BETA"), reader("jane", "Jane Doe"))
        send(hub, "ALPHA", *MIXED)
        self.assertEqual(subjects(hub, "BETA"), ["G1", "G2", "G3", "T1", "T2"])
        self.assertEqual(subjects(hub, "jane"), ["T1", "G1", "T2", "G2", "G3"])

    def test_a_packet_with_a_cap_takes_the_oldest_mail(self):
        hub = self.hub_with(node("ALPHA"), node("BETA", max_messages=2), node("GAMMA"))
        send(hub, "ALPHA", *MIXED)
        packets = [subjects(hub, "BETA")] + [hub.toss() and subjects(hub, "BETA") for _ in range(3)]
        self.assertEqual(packets, [["T1", "G1"], ["T2", "G2"], ["G3"], []])

    def test_a_request_keeps_its_place_among_the_posts(self):
        hub = self.hub_with(uplink("VERT"))
        hub.post("Before", area="TECH")
        hub.run("link", "request", "VERT", "--drop", "TECH")
        hub.post("After")
        hub.toss()
        self.assertEqual(subjects(hub, "VERT"), ["Before", "DROP", "After"])

    def test_headers_are_counted_except_for_synchronet(self):
        hub = self.hub_with(node("ALPHA"), node("BETA"), node("GAMMA", "classic"))
        send(hub, "ALPHA", *MIXED)
        for link, expected in (("BETA", [b"  ", b"  "]), ("GAMMA", [b"\1\0", b"\2\0"])):
            data = zipfile.ZipFile(io.BytesIO(hub.download(link))).read("MESSAGES.DAT")
            second = 128 + 128 * int(data[128 + 116:128 + 122])
            self.assertEqual([data[at + 125:at + 127] for at in (128, second)], expected)


class Together(QwkTest):
    def test_links_that_share_some_areas_each_get_their_own_mail_whole(self):
        """More than one batch, with runs long enough to be shared and to fill several blocks."""
        areas = [*AREAS, {"tag": "RARE", "conference": 3}]
        takes = {"ALL": [1, 2, 3], "SAME": [1, 2, 3], "TWO": [2, 3], "ONE": [1]}
        hub = self.hub_with(node("ALPHA"), areas=areas,
                            *(node(name, areas=[areas[n - 1]["tag"] for n in numbers]) for name, numbers in takes.items()))
        posts = [Message(subject=f"S{n}", text=noise(200 + n % 500), conference=3 if n % 400 == 0 else 1 + n % 2,
                         date=datetime(2026, 1, 1) + timedelta(minutes=n)) for n in range(2300)]
        send(hub, "ALPHA", *posts)
        for name, numbers in takes.items():
            got = sorted(mail(hub, name), key=lambda message: message.conference)
            self.assertEqual([(each.conference, each.subject, each.text.split()) for each in got],
                             [(n, each.subject, each.text.split()) for n in numbers for each in posts if each.conference == n])

    def test_a_limit_that_is_met_late_in_a_long_packet_keeps_the_mail_before_it(self):
        hub = self.hub_with(node("ALPHA"), node("BETA"), limits={"control_lines": 10})
        posts = [Message(subject=f"S{n}") for n in range(300)]
        error = send(hub, "ALPHA", *posts, Message(headers={f"X-{n}": "x" for n in range(20)}), status=1).err
        self.assertIn("limits.control_lines", error)
        self.assertEqual(subjects(hub, "BETA"), [each.subject for each in posts])


class ManyFidoLinks(FidoTest):
    NODES = [f"21:1/{number}" for number in range(201, 241)]

    def crowd(self):
        return self.fido_hub(fido_link("up", UP), *(fido_link(f"n{n}", each) for n, each in enumerate(self.NODES)))

    def test_each_gets_a_bundle_that_is_addressed_to_it(self):
        hub = self.crowd()
        send_fido(hub, UP, wire_fido.echomail("GENERAL", subject="For all"))
        self.assertEqual(list((hub / "fido/outbound").glob("*.bsy")), [])
        for address in self.NODES:
            (message,) = mail_for(hub, address)
            self.assertEqual((message.subject, message.destination.net_node), (b"For all", wire_fido.address(address).net_node))

    def test_one_whose_list_cannot_be_written_delays_no_other(self):
        hub = self.crowd()
        obstacle = hub / "fido/outbound/.new-000100ce.flo"
        obstacle.mkdir(parents=True)
        error = send_fido(hub, UP, wire_fido.echomail("GENERAL", subject="For all"), status=75).err
        self.assertRegex(error, r"^qwkhub: n5: .*000100ce.flo.*\n$")
        self.assertEqual([each for each in self.NODES if subjects_for(hub, each) != ["For all"]], ["21:1/206"])
        obstacle.rmdir()
        hub.toss()
        self.assertEqual([each for each in self.NODES if subjects_for(hub, each)], ["21:1/206"])
