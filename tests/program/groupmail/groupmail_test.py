"""GroupMail's files, as a top star makes them and as a member takes them."""

import io
import os
import shutil
import subprocess
import tempfile
import time
import unittest
import zipfile
from pathlib import Path

import wire_fido
import wire_qwk
from crashmail import CrashMail, needs_crashmail
from fixture import fido_link, files_in, inspect, node
from group_hub import NOW, GroupTest, at_node, group_file, group_packet, group_post, held_files, place, stamp
from wire_soup import archive

DAY = 86400


def published(hub):
    """Each held file's packet, oldest first."""
    return [wire_fido.packets_in(path.read_bytes())[0] for path in sorted(files_in(hub / "group/holding"), key=stamp)]


class TopStar(GroupTest):
    def test_posts_and_group_netmail_are_packed_exactly_once(self):
        star = self.star()
        star.env["TZ"] = "XXX-5"
        star.post("Local", area="CHAT")
        star.upload("ALPHA", wire_qwk.rep("STAR", [wire_qwk.Message(subject="QWK"), wire_qwk.Message(subject="Secret", status="*")]))
        sent_up = wire_fido.netmail("21:1/3", "21:1/1", subject="Member", group=" SAMPLE ", attributes=wire_fido.KILL | wire_fido.LOCAL)
        for _ in range(2):
            star.write("fido/inbound/00000001.pkt", wire_fido.packet("21:1/2", "21:1/1", [sent_up]))
            star.toss()
        (path,), (packet,) = files_in(star / "group/holding"), published(star)
        self.assertCountEqual([(each.subject, each.lines[0], each.attributes) for each in packet.messages],
                              [(subject, b"\x01AREA:SAMPLE", 0) for subject in (b"Local", b"Member", b"QWK")])
        self.assertEqual(packet.kind, "2")
        clock = time.gmtime(stamp(path) + 5 * 3600)
        minute = (clock.tm_mday - 1) * 1440 + clock.tm_hour * 60 + clock.tm_min
        self.assertIn(int(path.name.removeprefix("SAMPLE."), 36) - minute, (0, 1))  # 1 past a reserved name
        self.assertEqual(zipfile.ZipFile(io.BytesIO(path.read_bytes())).namelist(), [time.strftime("%d%H%M%S.PKT", clock)])
        shown = inspect(path)
        self.assertEqual((shown["format"], [each["area"] for each in shown["messages"]]), ("groupmail", ["SAMPLE"] * 3))

    def test_a_second_run_leaves_the_first_file_alone(self):
        star = self.star()
        star.post("One", area="CHAT")
        star.toss()
        (first,) = files_in(star / "group/holding")
        before = first.read_bytes(), stamp(first)
        star.post("Two", area="CHAT")
        star.toss()
        self.assertEqual((first.read_bytes(), stamp(first)), before)
        self.assertEqual([[each.subject for each in packet.messages] for packet in published(star)], [[b"One"], [b"Two"]])
        self.assertGreaterEqual(max(held_files(star).values()), before[1] + 2)

    def test_the_stamp_rises_though_the_clock_went_back(self):
        star = self.star()
        place(star, "SAMPLE.!", "", NOW + 7200)
        star.post("One", area="CHAT")
        star.toss()
        self.assertEqual(list(held_files(star).values()), [NOW + 7202])

    def test_max_text_is_a_size_from_1000_up(self):
        self.star(max_text="1K").toss()
        self.assertIn("from 1000 up", self.star(max_text=999).toss(2).err)

    def test_a_long_post_is_split_and_its_own_hub_knows_the_parts(self):
        star, home = self.star(max_text=1000), self.member()
        lines = [f"Line {number} of the long text." for number in range(150)]
        home.post("Long", "\n".join(lines), area="CHAT")
        home.toss()
        self.assertEqual(at_node(home, "BETA"), ["Long"])
        for name, content in wire_fido.collect(home / "fido/outbound", 21, "21:1/1"):
            star.write("fido/inbound/00000001.pkt", content)
        star.toss()
        parts = published(star)[0].messages
        self.assertEqual([each.subject.decode() for each in parts], [f"Long ({i + 1}/{len(parts)})" for i in range(len(parts))])
        self.assertLessEqual(max(len(each.text) for each in parts), 999)
        self.assertEqual(len({each.kludge("MSGID") for each in parts}), len(parts))
        self.assertEqual([line.decode() for each in parts for line in each.lines if line.startswith(b"Line")], lines)

        other = self.group_hub("OTHER", "21:1/9", {"uplink": "star"}, [fido_link("star", "21:1/1"), node("BETA")])
        for hub, count in ((home, 0), (other, len(parts))):
            place(hub, "SAMPLE.001", files_in(star / "group/holding")[0].read_bytes(), NOW)
            hub.toss()
            self.assertEqual(len(at_node(hub, "BETA")), count)

    def test_a_file_from_elsewhere_is_not_tossed(self):
        star = self.star()
        place(star, "SAMPLE.001", group_file("Forged"), NOW, "fido/inbound")
        self.assertIn("top star of SAMPLE", star.toss(1).err)
        self.assertEqual((at_node(star), held_files(star)), ([], {}))


class Member(GroupTest):
    def test_files_are_tossed_oldest_first_and_deleted(self):
        hub = self.member()
        place(hub, "sample.001", group_file("New month"), NOW - 10)
        place(hub, "SAMPLE.YFZ", group_file("Old month"), NOW - 500, "fido/inbound")
        named_otherwise = wire_fido.packet("21:1/1", "21:1/1", [wire_fido.echomail("OTHER", subject="By name")], kind="2.2")
        place(hub, "SAMPLE.000", archive({"a.pkt": named_otherwise, "b.pkt": group_packet("Second packet")}), NOW - 100)
        hub.toss()
        self.assertEqual(at_node(hub, "BETA"), ["Old month", "By name", "Second packet", "New month"])
        self.assertEqual([(path.name, path.stat().st_size, stamp(path)) for path in files_in(hub / "group/inbound")],
                         [("SAMPLE.!", 0, NOW - 10)])
        self.assertEqual((held_files(hub), files_in(hub / "fido/inbound"), files_in(hub / "fido/outbound")), ({}, [], []))

    def test_the_date_never_goes_back(self):
        hub = self.member()
        date = place(hub, "SAMPLE.!", "", NOW - 10)
        place(hub, "SAMPLE.001", group_file("Late"), NOW - 500)
        hub.toss()
        self.assertEqual((at_node(hub, "BETA"), stamp(date)), (["Late"], NOW - 10))

    def test_a_strangers_file_is_not_tossed(self):
        hub = self.member()
        forged = place(hub, "SAMPLE.001", group_file("Forged"), NOW, "fido/insecure")
        place(hub, "SAMPLE.002", group_file("Genuine"), NOW - 10, "fido/inbound")
        hub.toss()
        self.assertEqual(at_node(hub, "BETA"), ["Genuine"])
        self.assertEqual((files_in(hub / "fido/insecure"), stamp(hub / "group/inbound/SAMPLE.!")), ([forged], NOW - 10))

    def fail_the_second_of_three(self):
        hub = self.member(hold=True)
        self.second = group_file("Two")
        for name, content, age in (("001", group_file("One"), 30), ("002", self.second[:-30][:60], 20), ("003", group_file("Three"), 10)):
            place(hub, "SAMPLE." + name, content, NOW - age)
        self.assertIn("SAMPLE.002", hub.toss(1).err)
        self.assertEqual((at_node(hub, "BETA"), list(held_files(hub))), (["One", "Three"], ["SAMPLE.001", "SAMPLE.003"]))
        hub.toss()
        self.assertEqual(stamp(hub / "group/inbound/SAMPLE.!"), NOW - 30)
        return hub

    def test_the_date_stays_before_a_failed_file_until_it_comes_whole(self):
        hub = self.fail_the_second_of_three()
        place(hub, "SAMPLE.002", self.second, NOW - 20, "fido/inbound")
        hub.toss()
        self.assertEqual((at_node(hub, "BETA"), stamp(hub / "group/inbound/SAMPLE.!")), (["Two"], NOW - 10))

    def test_a_file_that_fails_again_is_kept_once_and_dropping_it_frees_the_date(self):
        hub = self.fail_the_second_of_three()
        (kept,) = files_in(hub / "bad")
        place(hub, "SAMPLE.002", kept.read_bytes(), NOW - 20, "fido/inbound")
        hub.toss()
        self.assertEqual(files_in(hub / "bad"), [kept])
        hub.run("bad", "drop", "1")
        hub.toss()
        self.assertEqual(stamp(hub / "group/inbound/SAMPLE.!"), NOW - 10)

    def test_a_mended_file_is_held_under_its_first_stamp(self):
        hub = self.fail_the_second_of_three()
        files_in(hub / "bad")[0].write_bytes(self.second)
        hub.run("bad", "retry", "--all")
        self.assertEqual((held_files(hub)["SAMPLE.002"], stamp(hub / "group/inbound/SAMPLE.!")), (NOW - 20, NOW - 10))

    def test_a_held_file_keeps_its_stamp_across_file_systems(self):
        if not os.access("/dev/shm", os.W_OK) or os.stat("/dev/shm").st_dev == self.scratch.stat().st_dev:
            self.skipTest("there is no second file system")
        holding = Path(tempfile.mkdtemp(dir="/dev/shm"))
        self.addCleanup(shutil.rmtree, holding)
        hub = self.member(hold=True, paths={"group_holding": str(holding)})
        content = group_file("One")
        place(hub, "sample.npr", content, NOW - 501)
        hub.toss()
        self.assertEqual([(path.name, stamp(path), path.read_bytes()) for path in holding.iterdir()], [("SAMPLE.NPR", NOW - 501, content)])

    def test_other_files_and_a_passing_conference_are_held_but_not_tossed(self):
        for group, name in (({"hold": True}, "SAMPLE.YG0"), ({"pass_through": True}, "SAMPLE.001")):
            with self.subTest(name):
                hub = self.member(**group)
                place(hub, name, group_file("Unread"), NOW - 50, "fido/inbound")
                hub.toss()
                self.assertEqual((at_node(hub, "BETA"), held_files(hub)), ([], {name: NOW - 50}))
                self.assertEqual(stamp(hub / "group/inbound/SAMPLE.!"), NOW - 50)
                shutil.rmtree(hub.folder)

    def test_a_file_of_an_unknown_conference_is_kept(self):
        hub = self.member()
        place(hub, "BLATZ.001", group_file("One"), NOW)
        self.assertIn("no area has the GroupMail ID BLATZ", hub.toss(1).err)

    def test_held_files_expire(self):
        hub = self.member(hold=True, keep_days=5)
        for name, age in (("SAMPLE.001", 6), ("SAMPLE.002", 4), ("OTHER.001", 40)):
            place(hub, name, "x", NOW - age * DAY, "group/holding")
        hub.toss()
        self.assertEqual(list(held_files(hub)), ["OTHER.001", "SAMPLE.002"])
        self.assertIn("keep_days", self.member(keep_days=32).toss(2).err)

    def test_a_stamp_far_in_the_future_is_reported_and_does_not_become_the_date(self):
        hub = self.member()
        place(hub, "SAMPLE.001", group_file("Now"), NOW)
        place(hub, "SAMPLE.002", group_file("Later"), NOW + 400 * DAY)
        self.assertRegex(hub.toss(1).err, "SAMPLE.002.*far in the future")
        self.assertEqual((at_node(hub, "BETA"), stamp(hub / "group/inbound/SAMPLE.!")), (["Now", "Later"], NOW))


@unittest.skipUnless(shutil.which("arc"), "arc is not installed")
class Arc(GroupTest):
    def arc(self, *arguments):
        return subprocess.run(["arc", *map(str, arguments)], cwd=self.scratch, capture_output=True, check=True,
                              stdin=subprocess.DEVNULL).stdout.decode()

    def test_a_file_packed_by_arc_is_tossed(self):
        (self.scratch / "22081500.PKT").write_bytes(group_packet("One", "Two"))
        self.arc("a", "made.arc", "22081500.PKT")
        hub = self.member()
        place(hub, "SAMPLE.NPR", (self.scratch / "made.arc").read_bytes(), NOW)
        hub.toss()
        self.assertEqual(at_node(hub, "BETA"), ["One", "Two"])

    @needs_crashmail
    def test_our_arc_file_passes_its_test_and_crashmail_reads_the_packet(self):
        star = self.star(archiver="arc")
        star.post("By ARC", "Some words for CrashMail.\n", area="CHAT")
        star.toss()
        (path,) = files_in(star / "group/holding")
        self.assertIn("No errors", self.arc("t", path))
        self.arc("x", path)
        (packet,) = self.scratch.glob("*.PKT")
        peer = CrashMail(self.scratch / "crash", "21:1/1", {"21:1/2": ""})
        peer.toss([(packet.name, packet.read_bytes())])
        # CrashMail knows no GroupMail, so it files the message by its header, as netmail.
        (message,) = peer.stored("NETMAIL")
        self.assertEqual((message.subject, message.kludge("AREA"), peer.troubles()), (b"By ARC", "SAMPLE", []))
        self.assertIn(b"Some words for CrashMail.\r", message.text)
