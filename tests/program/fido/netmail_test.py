"""Fido netmail: routing, the netmail folder, PING and the way up to a top star."""

import unittest

import wire_fido as wire
from fido_hub import DOWN, FAR, HUB, UP, FidoTest, files_for, mail_for, netmail_folder, send
from fixture import fido_link, files_in

STRANGER = "21:9/9"


class NetmailTest(FidoTest):
    def routing_hub(self, **configuration):
        return self.fido_hub(fido_link("up", UP, routes=["21:*"]), fido_link("down", DOWN), **configuration)


class Routing(NetmailTest):
    def test_netmail_in_transit_gains_a_via_line_and_nothing_else(self):
        hub = self.routing_hub()
        sent = wire.netmail(DOWN + ".3", FAR + ".4", via=[DOWN], attributes=wire.PRIVATE | wire.CRASH | wire.LOCAL)
        send(hub, DOWN, sent)
        ((name, content),) = files_for(hub, UP)
        self.assertEqual(name, "00010001.out")
        (got,) = wire.parse_packet(content).messages
        self.assertRegex(got.text.removeprefix(sent.text), rb"^\x01Via 21:1/100 @\d{8}\.\d{6}\.UTC qwkhub [\d.]+\r$")
        self.assertEqual((str(got.origin), str(got.destination), got.attributes), (DOWN, FAR, wire.PRIVATE | wire.CRASH))

    def test_the_folder_the_name_and_the_header_follow_the_next_hop(self):
        hub = self.fido_hub(fido_link("gate", "1:10/11", routes=["2:*"], packet_password="GATE"), fido_link("down", DOWN),
                            addresses=[HUB, "1:10/12"])
        send(hub, DOWN, wire.netmail(DOWN, "2:5020/1"))
        packet = wire.parse_packet((hub / "fido/outbound.001/000a000b.out").read_bytes())
        self.assertEqual((str(packet.origin), str(packet.destination), packet.password), ("1:10/12", "1:10/11", "GATE"))
        self.assertEqual(packet.messages[0].kludge("INTL"), f"2:5020/1 {DOWN}")
        self.assertFalse((hub / "fido/outbound.002").exists())

    def test_a_waiting_packet_is_not_rewritten(self):
        hub = self.routing_hub()
        send(hub, UP, wire.netmail(UP, DOWN, "One."))
        first = (hub / "fido/outbound/000100c8.out").read_bytes()
        send(hub, UP, wire.netmail(UP, DOWN, "Two."))
        self.assertEqual((hub / "fido/outbound/000100c8.out").read_bytes(), first)
        self.assertEqual([got.body for got in mail_for(hub, DOWN)], [b"One.\r", b"Two.\r"])

    def test_netmail_with_no_route_is_bounced_and_a_bounce_is_not(self):
        hub = self.routing_hub()
        send(hub, DOWN, wire.netmail(DOWN, "3:1/1", "My words."))
        (bounce,) = mail_for(hub, DOWN)
        self.assertEqual((bounce.sender, bounce.to, bounce.kludge("INTL")), (b"MAILER-DAEMON", b"Ann Author", f"{DOWN} {HUB}"))
        self.assertIn(b"My words.", bounce.body)
        send(hub, DOWN, wire.netmail(DOWN, "3:1/1", sender="MAILER-DAEMON"), status=1)
        self.assertEqual(mail_for(hub, DOWN), [])

    def test_our_own_via_line_shows_a_loop(self):
        hub = self.routing_hub()
        send(hub, UP, wire.netmail(DOWN, FAR, via=[DOWN, HUB, UP]))
        (bounce,) = mail_for(hub, DOWN)
        self.assertIn(b"loop", bounce.body)
        self.assertEqual(mail_for(hub, UP), [])

    def test_a_stranger_may_write_to_the_hub_and_its_links_but_not_through_it(self):
        hub = self.routing_hub(soup={"sendmail": "/bin/false"})
        send(hub, STRANGER, wire.netmail(STRANGER, HUB), wire.netmail(STRANGER, DOWN), inbound="insecure")
        self.assertEqual((len(netmail_folder(hub)), len(mail_for(hub, DOWN))), (1, 1))
        for onward in (wire.netmail(STRANGER, FAR), wire.netmail(STRANGER, HUB, to="someone@example.org")):
            self.assertIn("relayed for links only", send(hub, STRANGER, onward, inbound="insecure", status=1).err)
        self.assertEqual(mail_for(hub, UP), [])

    def test_netmail_under_a_wrong_password_is_held(self):
        hub = self.fido_hub(fido_link("up", UP, packet_password="PW"))
        send(hub, UP, wire.netmail(UP, HUB), password="NO", status=1)
        self.assertEqual(netmail_folder(hub), [])


class Ping(NetmailTest):
    def test_it_is_answered_once_with_its_via_lines(self):
        hub = self.routing_hub()
        ping = wire.netmail(FAR, HUB, to="ping", subject="Test", via=[FAR, UP])
        for _ in range(2):
            send(hub, UP, ping)
        (pong,) = mail_for(hub, UP)
        self.assertEqual((pong.sender, pong.subject, pong.kludge("INTL")), (b"PONG", b"Pong: Test", f"{FAR} {HUB}"))
        self.assertEqual(pong.body.count(b"\r@Via 21:"), 2)
        self.assertEqual(pong.kludge("REPLY"), ping.kludge("MSGID"))

    def test_in_transit_it_is_both_answered_and_forwarded(self):
        hub = self.routing_hub()
        send(hub, UP, wire.netmail(UP, DOWN, to="PING"))
        self.assertEqual([got.sender for got in mail_for(hub, UP)], [b"PONG"])
        self.assertEqual([got.to for got in mail_for(hub, DOWN)], [b"PING"])

    def test_a_robot_gets_no_answer(self):
        hub = self.routing_hub()
        send(hub, UP, wire.netmail(UP, HUB, sender="PING", to="PING"))
        self.assertEqual((mail_for(hub, UP), len(netmail_folder(hub))), ([], 1))


class Folder(NetmailTest):
    def test_mail_for_the_hub_is_filed_after_the_highest_number_and_stays(self):
        hub = self.routing_hub(addresses=[HUB, "21:1/0"])
        hub.write("fido/netmail/7.MSG", wire.stored(wire.netmail(UP, HUB), wire.RECEIVED))
        sent = wire.netmail(FAR + ".2", "21:1/0", via=[UP])
        send(hub, UP, sent)
        hub.toss()
        got = wire.parse_stored((hub / "fido/netmail/8.msg").read_bytes())
        self.assertEqual((got.text, got.origin, got.destination), (sent.text, sent.origin, sent.destination))
        self.assertEqual((got.attributes & wire.LOCAL, len(netmail_folder(hub))), (0, 2))

    def test_a_new_message_is_sent_once_and_then_marked_or_killed(self):
        hub = self.routing_hub()
        kept = hub.write("fido/netmail/1.msg", wire.stored(wire.netmail(HUB, DOWN, "Keep.")))
        hub.write("fido/netmail/2.MSG", wire.stored(wire.netmail(HUB, DOWN, "Kill."), wire.LOCAL | wire.KILL))
        hub.toss()
        hub.toss()
        self.assertEqual([got.body for got in mail_for(hub, DOWN)], [b"Keep.\r", b"Kill.\r"])
        self.assertEqual(files_in(hub / "fido/netmail"), [kept])
        self.assertEqual(netmail_folder(hub)[0].attributes, wire.PRIVATE | wire.LOCAL | wire.SENT)

    def test_the_sysops_crash_bit_sets_the_flavour(self):
        hub = self.routing_hub()
        hub.write("fido/netmail/1.msg", wire.stored(wire.netmail(HUB, DOWN), wire.LOCAL | wire.CRASH))
        hub.toss()
        self.assertEqual([name for name, _ in files_for(hub, DOWN)], ["000100c8.cut"])

    def test_a_file_attach_or_a_cut_off_file_is_held_with_the_reason(self):
        hub = self.routing_hub()
        hub.write("fido/netmail/1.msg", wire.stored(wire.netmail(HUB, DOWN), wire.LOCAL | wire.FILE_ATTACHED))
        hub.write("fido/netmail/2.msg", wire.stored(wire.netmail(HUB, DOWN))[:100])
        said = hub.toss(1).err
        self.assertIn("no attached files", said)
        self.assertIn("2.msg ends at offset 100", said)

    def test_with_a_mailer_that_reads_the_folder_outgoing_netmail_stays_there(self):
        hub = self.routing_hub(fido={"mailer": "msg"})
        hub.write("fido/netmail/1.msg", wire.stored(wire.netmail(HUB, UP, subject="by the editor")))
        hub.post("by post", area=None, to=f"Bob@{FAR}")
        send(hub, UP, wire.netmail(UP, DOWN, subject="in transit"))
        hub.toss()
        self.assertEqual([(got.subject, str(got.destination), got.attributes & ~wire.PRIVATE) for got in netmail_folder(hub)],
                         [(b"by the editor", UP, wire.LOCAL), (b"by post", FAR, wire.LOCAL | wire.KILL),
                          (b"in transit", DOWN, wire.IN_TRANSIT | wire.KILL)])
        self.assertEqual(files_in(hub / "fido/outbound"), [])

    def test_a_request_that_such_a_mailer_unpacked_is_answered_there(self):
        hub = self.routing_hub(fido={"mailer": "msg"})
        hub.write("fido/netmail/1.msg", wire.stored(wire.netmail(UP, HUB, to="PING"), 0))
        hub.write("fido/netmail/2.msg", wire.stored(wire.netmail(UP, HUB), 0))
        hub.toss()
        self.assertEqual([got.sender for got in netmail_folder(hub)], [b"Ann Author", b"PONG"])


class GroupNetmail(FidoTest):
    def member(self, **configuration):
        return self.fido_hub(fido_link("up", UP, areas=[]), fido_link("down", DOWN, areas=[]), fido_link("echo", FAR),
                             areas=[{"tag": "CHAT", "groupmail": {"id": "BLATZ", "uplink": "up", **configuration.pop("group", {})}}],
                             **configuration)

    def test_a_new_post_goes_up_as_netmail(self):
        hub = self.member()
        hub.post("ours", area="CHAT")
        send(hub, FAR, wire.echomail("CHAT", subject="echoed", author=FAR))
        ours, echoed = mail_for(hub, UP)
        for got in (ours, echoed):
            self.assertEqual(got.lines[:2], [b"\x01AREA:BLATZ", f"\x01INTL {UP} {HUB}".encode()])
            self.assertEqual((got.seen_by, got.attributes), ([], 0))
        self.assertEqual(ours.kludge("MSGID"), mail_for(hub, FAR)[0].kludge("MSGID"))

    def test_for_a_mailer_that_reads_the_folder_it_has_the_kill_flag(self):
        hub = self.member(fido={"mailer": "msg"})
        hub.post("ours", area="CHAT")
        hub.toss()
        hub.toss()
        (got,) = netmail_folder(hub)
        self.assertEqual((got.lines[0], str(got.destination), got.attributes), (b"\x01AREA:BLATZ", UP, wire.LOCAL | wire.KILL))

    def test_others_posts_are_readdressed_with_their_from_fields_untouched(self):
        for passing in (False, True):
            hub = self.member(id=f"H{passing}", group={"pass_through": passing})
            sent = wire.netmail("21:8/8.1", HUB, group="BLATZ", to="All", attributes=0)
            send(hub, DOWN, sent)
            send(hub, DOWN, sent)
            (got,) = mail_for(hub, UP)
            self.assertEqual(got.lines[:3], [b"\x01AREA:BLATZ", f"\x01INTL {UP} 21:8/8".encode(), b"\x01FMPT 1"])
            self.assertEqual((got.sender, str(got.origin), str(got.destination), got.body), (sent.sender, "21:8/8", UP, sent.body))
            self.assertEqual(mail_for(hub, FAR), [])

    def test_a_post_from_the_uplink_or_a_stranger_or_for_an_unknown_conference_is_held(self):
        hub = self.member()
        self.assertIn("loop", send(hub, UP, wire.netmail(UP, HUB, group="BLATZ"), status=1).err)
        self.assertIn("not a link", send(hub, STRANGER, wire.netmail(STRANGER, HUB, group="BLATZ"), status=1).err)
        self.assertIn("GroupMail ID OTHER", send(hub, DOWN, wire.netmail(DOWN, HUB, group="OTHER"), status=1).err)
        self.assertEqual(mail_for(hub, UP), [])

    def test_the_top_star_posts_it_from_a_packet_or_the_folder(self):
        hub = self.fido_hub(fido_link("down", DOWN, areas=[]), fido_link("echo", FAR),
                            areas=[{"tag": "CHAT", "groupmail": {"id": "BLATZ", "top_star": True}}])
        hub.write("fido/netmail/1.msg", wire.stored(wire.netmail(DOWN, HUB, "Filed.", group="BLATZ"), 0))
        send(hub, DOWN, wire.netmail(DOWN, HUB, "Packed.", group=" blatz ", via=[DOWN]))
        got = mail_for(hub, FAR)
        self.assertCountEqual([(each.area, each.body, len(each.kludges), each.attributes) for each in got],
                              [("CHAT", b"Filed.\r", 1, 0), ("CHAT", b"Packed.\r", 1, 0)])
        self.assertEqual(netmail_folder(hub), [])


if __name__ == "__main__":
    unittest.main()
