"""Points, editors and file echoes that do things their own way."""

import struct

import wire_fido as wire
from fido_hub import DOWN, FAR, HUB, UP, FidoTest, arrive, files_for, mail_for, send, subjects_for
from fixture import fido_link, files_in
from group_hub import GroupTest, at_node
from wire_soup import archive

POINT = HUB + ".7"


def without_capability_word(packet):
    return packet[:40] + bytes(2) + packet[42:44] + bytes(2) + packet[46:]


class Points(FidoTest):
    def with_point(self, **keys):
        return self.fido_hub(fido_link("up", UP), fido_link("point", POINT, areafix_password="FIX", **keys))

    def test_a_request_with_fmpt_no_intl_and_node_0_is_from_the_packets_boss(self):
        hub = self.with_point(areas=[])
        for number, net in enumerate((0, 1)):
            request = wire.Message(b"Pat Point", b"AreaFix", b"FIX", b"\x01FMPT 7\r%s\r" % (b"+GENERAL", b"%QUERY")[number],
                                   origin=wire.Address(21, net, 0))
            send(hub, POINT, request)
            self.assertIn(b"GENERAL", mail_for(hub, POINT)[0].body)
        self.assertEqual(hub.json("link", "show", "point")["areas"], ["GENERAL"])

    def test_a_packet_with_point_fields_and_no_capability_word_is_taken_if_its_password_fits(self):
        hub = self.with_point(packet_password="DOT")
        for aux_net in (False, True):
            post = wire.echomail("GENERAL", author=POINT, subject=f"{aux_net}", seen_by="", path="")
            arrive(hub, without_capability_word(wire.packet(POINT, HUB, [post], password="DOT", aux_net=aux_net)))
        hub.toss()
        self.assertEqual(subjects_for(hub, UP), ["False", "True"])

    def test_without_a_password_that_fits_the_reason_names_the_point(self):
        hub = self.with_point()
        arrive(hub, without_capability_word(wire.packet(POINT, HUB, [wire.echomail("GENERAL", author=POINT)])))
        self.assertIn(f"from the point {POINT}", hub.toss(1).err)

    def test_junk_in_a_type_2_header_makes_no_point_of_a_link(self):
        hub = self.fido_hub()
        packet = wire.packet(DOWN, HUB, [wire.echomail("GENERAL", author=DOWN)], kind="2")
        arrive(hub, packet[:50] + struct.pack("<H", 99) + packet[52:])
        hub.toss()
        self.assertEqual(len(mail_for(hub, UP)), 1)


class Robots(FidoTest):
    def test_ping_and_areafix_answer_from_the_address_that_was_asked(self):
        second = "21:3/300"
        hub = self.fido_hub(fido_link("down", DOWN, areafix_password="FIX"), addresses=(HUB, second))
        send(hub, DOWN, wire.netmail(DOWN, second, to="PING"), wire.netmail(DOWN, second, "%HELP", to="AreaFix", subject="FIX"))
        self.assertEqual([(got.kludge("INTL"), got.kludge("MSGID").split()[0], got.origin.net_node) for got in mail_for(hub, DOWN)],
                         [(f"{DOWN} {second}", second, "3/300")] * 2)


class Flags(FidoTest):
    def written(self, to, attributes=0, **fields):
        hub = self.fido_hub(fido_link("up", UP, routes=["*"]))
        hub.write("fido/netmail/1.msg", wire.stored(wire.netmail(HUB, to, **fields), wire.LOCAL | wire.KILL | attributes))
        hub.toss()
        return hub

    def require_only(self, hub, node, extension, to):
        ((name, packet),) = files_for(hub, node)
        self.assertEqual((name[-4:], str(wire.parse_packet(packet).destination)), (extension, node))
        self.assertEqual(wire.parse_packet(packet).messages[0].kludge("INTL"), f"{to} {HUB}")
        self.assertEqual([path for path in (hub / "fido").rglob("*") if path.is_file()], [])

    def test_hold_for_a_link_waits_for_its_call(self):
        self.require_only(self.written(UP, wire.HOLD), UP, ".hut", UP)

    def test_flagged_netmail_for_a_node_that_is_no_link_is_not_routed(self):
        for attributes, kludges, extension in ((wire.CRASH, [], ".cut"), (wire.HOLD, [], ".hut"), (0, ["FLAGS DIR"], ".dut")):
            self.require_only(self.written(FAR, attributes, kludges=kludges), FAR, extension, FAR)
        self.require_only(self.written("2:5/9.3", wire.CRASH), "2:5/9", ".cut", "2:5/9")
        self.require_only(self.written(FAR), UP, ".out", FAR)

    def test_it_waits_while_the_mailer_is_busy_with_that_node(self):
        flag = self.fido_hub().write("fido/outbound/00020005.bsy", "1\n")
        hub = self.written(FAR, wire.CRASH)
        self.assertEqual(list(flag.parent.glob("*ut")), [])
        flag.unlink()
        hub.toss()
        self.require_only(hub, FAR, ".cut", FAR)

    def test_a_crash_flag_in_transit_calls_nobody(self):
        hub = self.fido_hub(fido_link("up", UP, routes=["*"]), fido_link("down", DOWN))
        send(hub, DOWN, wire.netmail(DOWN, FAR, attributes=wire.CRASH, kludges=["FLAGS IMM"]))
        self.assertEqual([path.name for path in files_in(hub / "fido/outbound")], ["00010001.out"])


class FileEchoes(FidoTest):
    def test_a_file_that_is_no_mail_is_left_for_the_file_processor(self):
        hub = self.fido_hub()
        sample = wire.packet(UP, HUB, [wire.echomail("GENERAL")])
        files = {"tune.mo3": b"MO3 a song", "docs.zip": archive({"about.pkt.txt": "How packets look."}),
                 "SAMPLE.PKT": sample, "00000001.tic": b"Area FILES\r\nFile sample.pkt\r\n",
                 "examples.zip": archive({"1.pkt": sample}), "00000002.TIC": b"Area FILES\rLfile examples.zip\r"}
        for name, content in files.items():
            arrive(hub, content, name)
        arrive(hub, wire.bundle(wire.packet(UP, HUB, [wire.echomail("GENERAL", subject="Mail")])), "odd.mo3")
        hub.toss()
        self.assertEqual({path.name: path.read_bytes() for path in files_in(hub / "fido/inbound")}, files)
        self.assertEqual(subjects_for(hub, DOWN), ["Mail"])


class GroupPosts(GroupTest):
    def test_the_area_kludge_may_stand_below_the_msgid(self):
        star = self.star()
        post = wire.netmail("21:1/2", "21:1/1", subject="Posted", kludges=["AREA:SAMPLE"], to="All")
        star.write("fido/inbound/00000001.pkt", wire.packet("21:1/2", "21:1/1", [post]))
        star.toss()
        self.assertEqual((at_node(star), files_in(star / "fido/netmail")), (["Posted"], []))

    def test_netmail_for_another_node_with_such_a_kludge_stays_netmail(self):
        star = self.star()
        letter = wire.netmail("21:1/2", "21:1/3", subject="Private", kludges=["AREA:SAMPLE"], to="Bob Bee")
        other = wire.netmail("21:1/2", "21:1/1", subject="For the sysop", kludges=["AREA:OTHER"])
        star.write("fido/inbound/00000001.pkt", wire.packet("21:1/2", "21:1/1", [letter, other]))
        star.toss(None)
        self.assertEqual((at_node(star), star.held(), len(files_in(star / "fido/netmail"))), ([], [], 1))
