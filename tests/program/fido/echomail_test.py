"""Echomail between Fido links."""

import os
import subprocess
import time
import unittest
import zipfile

import wire_fido as wire
from fido_hub import DOWN, FAR, HUB, UP, FidoTest, arrive, files_for, mail_for, send, subjects_for
from fixture import fido_link, files_in, inspect


def post(subject="A subject", body=None, area="GENERAL", **fields):
    return wire.echomail(area, body or f"About {subject}.", subject=subject, **fields)


class Relaying(FidoTest):
    def test_a_message_goes_on_unchanged_with_the_hub_and_its_links_in_the_trail(self):
        hub = self.fido_hub(fido_link("up", UP), fido_link("down", DOWN, packet_password="DOWNPW"), fido_link("far", FAR))
        sent = post(kludges=["PID: Editor 1.0", "X-UNKNOWN: kept"], seen_by="3/3 1/1", path="3/3 1/1")
        send(hub, UP, sent)
        ((name, content),) = files_for(hub, DOWN)
        self.assertRegex(name, r"^[0-9a-f]{8}\.(su|mo|tu|we|th|fr|sa)0$")
        (packet,) = wire.packets_in(content)
        self.assertEqual((packet.kind, str(packet.origin), str(packet.destination), packet.password), ("2+", HUB, DOWN, "DOWNPW"))
        (got,) = packet.messages
        trail = b"SEEN-BY: 1/1 100 200 2/5 3/3\r\x01PATH: 3/3 1/1 100\r"
        self.assertEqual(got.text, sent.text[: sent.text.index(b"SEEN-BY")] + trail)
        self.assertEqual((str(got.origin), str(got.destination), got.date), (HUB, DOWN, sent.date))
        self.assertEqual(mail_for(hub, UP), [])
        self.assertEqual(files_in(hub / "fido/inbound"), [])

    def test_a_link_in_seen_by_does_not_get_it(self):
        hub = self.fido_hub()
        send(hub, UP, post("seen", seen_by="1/1 200"), post("unseen"))
        self.assertEqual(subjects_for(hub, DOWN), ["unseen"])

    def test_a_message_without_msgid_is_not_given_one(self):
        hub = self.fido_hub()
        send(hub, UP, post(msgid=None))
        self.assertEqual(mail_for(hub, DOWN)[0].kludges, [])

    def test_rescanned_mail_is_not_forwarded(self):
        hub = self.fido_hub()
        send(hub, UP, post("old", kludges=[f"RESCANNED {UP}"]), post("new"))
        self.assertEqual(subjects_for(hub, DOWN), ["new"])

    def test_a_path_that_holds_the_hub_is_a_loop(self):
        hub = self.fido_hub()
        self.assertIn("loop", send(hub, UP, post(path="1/100 1"), status=1).err)
        self.assertEqual(mail_for(hub, DOWN), [])

    def test_echomail_may_open_with_a_kludge_for_its_area(self):
        hub = self.fido_hub()
        message = post()
        message.text = b"\x01" + message.text
        send(hub, UP, message)
        (got,) = mail_for(hub, DOWN)
        self.assertEqual((got.area, got.kludge("AREA")), ("GENERAL", None))

    def test_points_are_fed_but_never_listed(self):
        hub = self.fido_hub(fido_link("up", UP), fido_link("one", HUB + ".1"), fido_link("two", HUB + ".2"))
        send(hub, HUB + ".1", post(author=HUB + ".1"))
        self.assertTrue((hub / "fido/outbound/00010064.pnt/00000002.flo").exists())
        self.assertEqual(mail_for(hub, HUB + ".1"), [])
        for node in (UP, HUB + ".2"):
            (got,) = mail_for(hub, node)
            self.assertEqual((got.seen_by, got.path), (["1/1", "1/100"], ["1/100"]))

    def test_the_hub_may_be_a_point(self):
        hub = self.fido_hub(fido_link("boss", UP), addresses=[UP + ".7"])
        hub.post("from the point")
        send(hub, UP, post())
        (packet,) = wire.packets_in(files_for(hub, UP)[0][1])
        self.assertEqual(str(packet.origin), UP + ".7")
        self.assertEqual([(got.seen_by, got.path) for got in packet.messages], [(["1/1"], [])])

    def test_the_trail_starts_afresh_at_a_zone_border_unless_the_hub_is_zone_blind(self):
        for blind, seen_by, path in ((False, ["5/6", "5/7"], ["5/6"]), (True, ["1/1", "1/100", "5/6", "5/7"], ["1/1", "5/6"])):
            hub = self.fido_hub(fido_link("up", UP), fido_link("abroad", "2:5/7"), id=f"H{blind}",
                                addresses=[HUB, "2:5/6"], fido={"zone_blind": blind})
            send(hub, UP, post())
            (got,) = mail_for(hub, "2:5/7")
            self.assertEqual((str(got.origin), got.seen_by, got.path), ("2:5/6", seen_by, path))


class Duplicates(FidoTest):
    def test_one_message_without_msgid_by_two_routes_is_delivered_once(self):
        hub = self.fido_hub(fido_link("up", UP), fido_link("down", DOWN), fido_link("far", FAR))
        send(hub, UP, post(msgid=None, author="21:9/9", path="9/9 1/1"))
        send(hub, FAR, post(msgid=None, author="21:9/9", path="9/9 2/5"))
        self.assertEqual(len(mail_for(hub, DOWN)), 1)

    def test_two_parts_with_one_header_and_no_msgid_are_both_delivered(self):
        hub = self.fido_hub()
        send(hub, UP, post(body="Part one.", msgid=None), post(body="Part two.", msgid=None))
        self.assertEqual(len(mail_for(hub, DOWN)), 2)

    def test_our_own_export_sent_back_is_a_duplicate(self):
        hub = self.fido_hub()
        hub.post("ours")
        send(hub, UP, post("theirs"))
        files = files_for(hub, DOWN)
        files_for(hub, UP)
        arrive(hub, files[0][1])
        send(hub, DOWN, *wire.messages_in(files))
        self.assertEqual(hub.log().count("0 new, 2 duplicate, 0 held"), 2)
        self.assertEqual(mail_for(hub, UP) + mail_for(hub, DOWN), [])


class OddPackets(FidoTest):
    def test_every_spelling_of_the_date_is_delivered(self):
        dates = [b"01 Jan 86  02:34:56\0", b"Mon  1 Jan 86 02:34\0", b"01 Jan 100 02:34:56\0", b"01 Jan 100  02:34:56\0",
                 b"01 Jan 2001 02:34:56", b"1 Jan 01 02:34:56\0", bytes(20)]
        hub = self.fido_hub()
        send(hub, UP, *(post(str(i), date=date) for i, date in enumerate(dates)), post("last"))
        self.assertEqual([got.date[:-1].decode() for got in mail_for(hub, DOWN)],
                         ["01 Jan 86  02:34:56", "01 Jan 86  02:34:00", *["01 Jan 00  02:34:56"] * 2,
                          *["01 Jan 01  02:34:56"] * 2, "01 Jan 80  00:00:00", wire.DATE])

    def test_an_over_long_subject_or_name_is_cut(self):
        hub = self.fido_hub()
        send(hub, UP, post("one"), post("s" * 100, sender="n" * 50), post("three"))
        self.assertEqual([(len(got.subject), len(got.sender)) for got in mail_for(hub, DOWN)], [(3, 10), (71, 35), (5, 10)])

    def test_a_packet_without_its_closing_nuls_is_delivered(self):
        hub = self.fido_hub()
        arrive(hub, wire.packet(UP, HUB, [post("one"), post("two")])[:-2])
        hub.toss()
        self.assertEqual(subjects_for(hub, DOWN), ["one", "two"])

    def test_a_packet_cut_inside_a_text_is_kept_and_the_fragment_is_not_sent(self):
        hub = self.fido_hub()
        content = wire.packet(UP, HUB, [post("whole"), post("cut")])[:-40]
        arrive(hub, content, "12345678.pkt")
        self.assertRegex(hub.toss(1).err, r"12345678.pkt is cut off inside the message at offset \d+")
        self.assertEqual(subjects_for(hub, DOWN), ["whole"])
        self.assertEqual([path.read_bytes() for path in files_in(hub / "bad")], [content])

    def test_a_member_that_is_no_packet_does_not_stop_the_bundle(self):
        hub = self.fido_hub()
        arrive(hub, wire.bundle(b"x" * 100, wire.bundle(b"inner"), wire.packet(UP, HUB, [post("sound")])))
        self.assertIn("is not a Fido packet", hub.toss(1).err)
        self.assertEqual(subjects_for(hub, DOWN), ["sound"])

    def test_node_0_points_and_every_packet_type_are_known(self):
        senders = [("21:1/0", {}), ("21:3/4.5", {"aux_net": True}), ("21:3/4.6", {}), ("21:3/4.7", {"kind": "2.2"}),
                   ("21:3/9", {"kind": "2"})]
        hub = self.fido_hub(fido_link("down", DOWN), *(fido_link(f"l{i}", each[0]) for i, each in enumerate(senders)))
        for sender, header in senders:
            send(hub, sender, post(sender, author=sender), **header)
        self.assertEqual(subjects_for(hub, DOWN), [sender for sender, _ in senders])
        self.assertEqual(subjects_for(hub, "21:3/4.5"), ["21:1/0", "21:3/4.6", "21:3/4.7", "21:3/9"])

    def test_a_header_without_zones_takes_its_links(self):
        hub = self.fido_hub()
        arrive(hub, wire.packet("0:1/1", "0:1/100", [post()], kind="2"))
        hub.toss()
        self.assertEqual(len(mail_for(hub, DOWN)), 1)

    def test_0x8d_stays_a_letter(self):
        hub = self.fido_hub()
        send(hub, UP, post("a", "Нет", kludges=["CHRS: CP866 2"], encoding="cp866"),
             post("b", "č", kludges=["CHRS: UTF-8 4"], encoding="utf-8"))
        self.assertEqual([got.body.split(b"\r")[0] for got in mail_for(hub, DOWN)], [b"\x8d\xa5\xe2", b"\xc4\x8d"])

    def test_mail_is_known_by_content_and_other_files_are_left_alone(self):
        hub = self.fido_hub()
        arrive(hub, wire.packet(UP, HUB, [post("bare")]), "mail.dat")
        arrive(hub, wire.bundle(wire.packet(UP, HUB, [post("bundled")])), "MAIL.ZIP")
        others = [arrive(hub, b"Area FILES\r\n", "00000001.tic"), arrive(hub, wire.packet(UP, HUB, [post()]), "0000abcd.dt"),
                  hub / "fido/inbound/nodelist.z53"]
        with zipfile.ZipFile(others[-1], "w") as archive:
            archive.writestr("NODELIST.353", ";A nodelist")
        hub.toss()
        self.assertCountEqual(subjects_for(hub, DOWN), ["bare", "bundled"])
        self.assertCountEqual(files_in(hub / "fido/inbound"), others)


class Permission(FidoTest):
    def test_an_unknown_sender_or_a_wrong_password_is_held_until_the_configuration_is_mended(self):
        hub = self.fido_hub(fido_link("up", UP, packet_password="RIGHT"), fido_link("down", DOWN))
        arrive(hub, wire.bundle(wire.packet(FAR, HUB, [post("one", author=FAR), post("two", author=FAR)])))
        arrive(hub, wire.bundle(wire.packet(UP, HUB, [post("three")], password="hush")))
        said = hub.toss(1).err
        self.assertIn(f"{FAR} is not a link", said)
        self.assertIn("has the wrong password", said)
        self.assertNotIn("hush", said + hub.log())
        self.assertEqual(mail_for(hub, DOWN), [])
        backlog = {each["sender"]: each["messages"] for each in hub.json("status", status=None)["held"]}
        self.assertEqual(backlog, {FAR: 2, "up": 1})

        hub.config["links"][0]["packet_password"] = "HUSH"
        hub.config["links"].append(fido_link("far", FAR))
        hub.save()
        hub.run("bad", "retry", "--all")
        hub.toss()
        self.assertCountEqual(subjects_for(hub, DOWN), ["one", "two", "three"])

    def test_the_insecure_inbound_needs_the_packet_password(self):
        hub = self.fido_hub(fido_link("up", UP, packet_password="PW"), fido_link("down", DOWN), fido_link("far", FAR))
        send(hub, UP, post("with"), password="PW", inbound="insecure")
        send(hub, UP, post("without"), inbound="insecure", status=1)
        self.assertIn("insecure inbound", send(hub, FAR, post("none set"), inbound="insecure", status=1).err)
        self.assertEqual(subjects_for(hub, DOWN), ["with"])

    def test_a_packet_for_another_system_is_held(self):
        hub = self.fido_hub()
        arrive(hub, wire.packet(UP, FAR, [post()]))
        self.assertIn(f"the packet is for {FAR}", hub.toss(1).err)

    def test_an_unknown_area_is_held_for_a_retry(self):
        hub = self.fido_hub()
        self.assertIn("there is no area NEW", send(hub, UP, post("held", area="new"), post("sound"), status=1).err)
        self.assertEqual(subjects_for(hub, DOWN), ["sound"])
        hub.config["areas"].append({"tag": "NEW"})
        hub.save()
        hub.run("bad", "retry", "--all")
        hub.toss()
        self.assertEqual(subjects_for(hub, DOWN), ["held"])

    def test_a_link_that_may_creates_the_area_and_is_linked_to_it(self):
        hub = self.fido_hub(fido_link("up", UP, create_areas=True, areas=[]), fido_link("down", DOWN))
        send(hub, UP, post("first", area="NEW"))
        send(hub, DOWN, post("answer", area="NEW", author=DOWN))
        self.assertEqual((subjects_for(hub, DOWN), subjects_for(hub, UP)), (["first"], ["answer"]))


class Outbound(FidoTest):
    def test_a_busy_link_waits_and_the_others_do_not(self):
        hub = self.fido_hub(fido_link("up", UP), fido_link("down", DOWN), fido_link("far", FAR))
        flag = hub.write("fido/outbound/000100c8.bsy", "4242\n")
        send(hub, UP, post())
        self.assertEqual(len(mail_for(hub, FAR)), 1)
        self.assertEqual(files_in(hub / "fido/outbound"), [flag])
        flag.unlink()
        hub.toss()
        self.assertEqual(len(mail_for(hub, DOWN)), 1)

    def test_a_flag_left_by_a_dead_run_or_half_a_day_old_is_cleared(self):
        hub = self.fido_hub()
        hub.write("fido/outbound/00010001.bsy", "4242 qwkhub\n")
        os.utime(hub.write("fido/outbound/000100c8.bsy", "4242\n"), (0, time.time() - 13 * 3600))
        send(hub, UP, post())
        self.assertEqual(list((hub / "fido/outbound").glob("*.bsy")), [])
        self.assertEqual(len(mail_for(hub, DOWN)), 1)

    def test_each_link_has_its_flavour_packet_type_archiver_and_character_set(self):
        hub = self.fido_hub(fido_link("up", UP), fido_link("far", FAR, flavour="hold", packet_type="2.2", archiver="none"),
                            fido_link("down", DOWN, flavour="crash", packet_type="2", charset="UTF-8"))
        send(hub, UP, post("a", "café"))
        self.assertEqual([path.name for path in sorted((hub / "fido/outbound").glob("*lo"))], ["000100c8.clo", "00020005.hlo"])
        ((name, content),) = files_for(hub, FAR)
        self.assertTrue(name.endswith(".pkt"))
        self.assertEqual(wire.parse_packet(content).kind, "2.2")
        self.assertIn(b"caf\x82\r", content)
        (packet,) = wire.packets_in(files_for(hub, DOWN)[0][1])
        self.assertEqual((packet.kind, packet.messages[0].kludge("CHRS")), ("2", "UTF-8 4"))
        self.assertIn("café".encode(), packet.messages[0].body)

    def test_an_arc_bundle_passes_arc_and_is_tossed(self):
        hub = self.fido_hub(fido_link("down", DOWN, archiver="arc"))
        other = self.fido_hub(fido_link("hub", HUB), fido_link("far", FAR), id="OTHER", addresses=[DOWN])
        hub.post("packed by arc")
        hub.toss()
        ((name, content),) = files_for(hub, DOWN)
        subprocess.run(["arc", "t", arrive(other, content, name)], check=True, capture_output=True)
        other.toss()
        self.assertEqual(subjects_for(other, FAR), ["packed by arc"])

    def test_caps_begin_the_next_packet_and_the_next_bundle(self):
        hub = self.fido_hub(fido_link("up", UP), fido_link("down", DOWN, max_bytes=5000, max_packet_bytes=2000),
                            fido_link("far", FAR, max_messages=4))
        send(hub, UP, *(post(f"{i}", f"{i}" * 700) for i in range(10)))
        files = files_for(hub, DOWN)
        self.assertEqual([[len(packet.messages) for packet in wire.packets_in(data)] for _, data in files], [[2, 2, 1]] * 2)
        self.assertEqual([int(got.subject) for got in wire.messages_in(files)], list(range(10)))
        self.assertEqual([len(wire.messages_in([file])) for file in files_for(hub, FAR)], [4, 4, 2])

    def test_mail_stays_queued_while_too_many_files_wait(self):
        hub = self.fido_hub(fido_link("up", UP), fido_link("down", DOWN, max_waiting=2))
        for subject in "abc":
            send(hub, UP, post(subject))
        self.assertEqual(subjects_for(hub, DOWN), ["a", "b"])
        hub.toss()
        self.assertEqual(subjects_for(hub, DOWN), ["c"])

    def test_each_domain_has_its_own_outbound(self):
        hub = self.fido_hub(fido_link("a", "2:5/7"), fido_link("b", "9:1/2@other"), addresses=[HUB + "@fsxnet", "2:5/6@fidonet"],
                            fido={"domains": {"fidonet": {"outbound": "fido/fidonet", "zone": 2}}})
        hub.post("everywhere")
        hub.toss()
        self.assertEqual(sorted(str(path.relative_to(hub / "fido")) for path in hub.folder.rglob("*.flo")),
                         ["fidonet/00050007.flo", "other.009/00010002.flo"])

    def test_check_reports_a_bundle_that_no_list_names(self):
        hub = self.fido_hub()
        send(hub, UP, post())
        self.assertNotIn("no list", hub.run("check").err)
        (hub / "fido/outbound/000100c8.flo").unlink()
        self.assertIn("no list in the outbound names it", hub.run("check").err)

    def test_a_packet_password_that_cannot_fit_is_a_configuration_error(self):
        hub = self.fido_hub(fido_link("up", UP, packet_password="NINELONGS"))
        self.assertRegex(hub.toss(2).err, "packet_password.*at most 8")


class Inspecting(FidoTest):
    def shown(self, name, content):
        (self.scratch / name).write_bytes(content)
        return inspect(self.scratch / name)

    def test_packets_bundles_group_files_and_stored_messages_are_shown(self):
        packet = wire.packet(UP, HUB, [post("café", msgid="21:1/1 00000001")], password="SECRET")
        group = wire.bundle(wire.packet(UP, HUB, [post("café", area=None, msgid="21:1/1 00000001")], kind="2"))
        stored = wire.stored(wire.netmail(UP, HUB, "About café.", subject="café", msgid="21:1/1 00000001"))
        for name, content, kind, area in (("x", packet, "fido-packet", "GENERAL"), ("1.msg", stored, "fido-msg", None),
                                          ("0000ffff.mo0", wire.bundle(packet), "fido-bundle", "GENERAL"),
                                          ("sample.npr", group, "groupmail", "SAMPLE")):
            shown = self.shown(name, content)
            (message,) = shown["messages"]
            self.assertEqual((shown["format"], message["area"], message["subject"], message["id"]),
                             (kind, area, "café", "21:1/1 00000001"))
            self.assertTrue(message["body"].startswith("About café.\n"))
            self.assertNotIn("SECRET", str(shown))

    def test_the_author_of_relayed_echomail_is_not_the_last_hop(self):
        relayed = [post(author="2:5/6.7", msgid=None), post(author="3:8/9", closing=False)]
        shown = self.shown("a.pkt", wire.packet(UP, HUB, relayed))
        self.assertEqual([message["from_address"] for message in shown["messages"]], ["2:5/6.7", "3:8/9"])


if __name__ == "__main__":
    unittest.main()
