"""GroupMail's update requests, made by `poll` and answered by `srif`, alone and through Debian's binkd."""

import wire_fido
import wire_qwk
from binkd import Binkd, introduce, needs_binkd
from fixture import PROGRAM, fido_link, files_in, node
from group_hub import NOW, GroupTest, at_node, group_file, held_files, place


class Poll(GroupTest):
    def request(self, hub):
        hub.run("poll")
        return (hub / "fido/outbound/00010001.req").read_text().splitlines()

    def test_the_request_goes_by_the_date_file_or_a_later_unprocessed_file(self):
        hub = self.member()
        hub.write("fido/outbound/00010001.req", "FILES\r\n")
        self.assertEqual(self.request(hub), ["FILES", "SAMPLE.* +0"])
        self.assertTrue((hub / "fido/outbound/00010001.flo").exists())
        place(hub, "SAMPLE.!", "", NOW - 100)
        self.assertEqual(self.request(hub), ["FILES", f"SAMPLE.* +{NOW - 100}"])
        place(hub, "SAMPLE.001", group_file("One"), NOW - 50, "fido/inbound")
        self.assertEqual(self.request(hub), ["FILES", f"SAMPLE.* +{NOW - 50}"])

    def test_a_busy_uplink_is_left_alone(self):
        hub = self.member()
        hub.write("fido/outbound/00010001.bsy", "1\n")
        self.assertIn("the mailer is busy", hub.run("poll", status=75).err)
        self.assertFalse((hub / "fido/outbound/00010001.req").exists())


class Srif(GroupTest):
    def holder(self, **keys):
        hub = self.member(**{"hold": True, **keys})
        for name, age in (("SAMPLE.YFZ", 30), ("SAMPLE.000", 20), ("SAMPLE.Z00", 10), ("OTHER.001", 5)):
            place(hub, name, "x", NOW - age, "group/holding")
        return hub

    def ask(self, hub, request, caller="21:1/3@testnet", status="PROTECTED"):
        response = hub / "a.rsp"
        hub.run("srif", hub.write("a.srf", f"Sysop Ann\nAKA {caller}\nRequestList {hub.write('a.req', request)}\n"
                                           f"ResponseList {response}\nRemoteStatus {status}\n"))
        return [line.removeprefix(f"+{hub / 'group/holding'}/") for line in response.read_text().splitlines()]

    def test_newer_files_are_given_oldest_first_and_once(self):
        hub = self.holder()
        self.assertEqual(self.ask(hub, "*.*\rsample.*\r", "9:9/9", "UNPROTECTED"), ["SAMPLE.YFZ", "SAMPLE.000", "SAMPLE.Z00"])
        self.assertEqual(self.ask(hub, f"SAMPLE.* +{NOW - 20}\n"), ["SAMPLE.Z00"])

    def test_nothing_comes_from_anywhere_else(self):
        hub = self.holder()
        (hub / "group/holding/SAMPLE.LNK").symlink_to(hub.file)
        self.assertEqual(self.ask(hub, f"../../hub.db\n{hub.file}\n../*\nqwkhub.yaml\nSAMPLE.LNK\n"), [])

    def test_a_restricted_conference_goes_only_to_its_links_with_their_password(self):
        hub = self.holder(area={"restricted": True})
        hub.config["links"][1]["areas"] = ["CHAT"]
        hub.save()
        self.assertEqual(len(self.ask(hub, "SAMPLE.*")), 3)
        for caller, status in (("21:1/3", "UNPROTECTED"), ("21:1/1", "PROTECTED"), ("21:1/77", "PROTECTED")):
            self.assertEqual(self.ask(hub, "SAMPLE.*", caller, status), [])

    def test_no_file_overtakes_one_that_is_still_to_come(self):
        hub = self.holder()
        place(hub, "SAMPLE.YFY", "damaged", NOW - 25, "fido/inbound")
        self.assertEqual(self.ask(hub, "SAMPLE.*"), ["SAMPLE.YFZ"])
        hub.toss(1)
        self.assertEqual(self.ask(hub, "SAMPLE.*"), ["SAMPLE.YFZ"])
        hub.run("bad", "drop", "1")
        self.assertEqual(len(self.ask(hub, "SAMPLE.*")), 3)


@needs_binkd
class ThreeHubs(GroupTest):
    def test_a_post_at_the_leaf_goes_up_by_netmail_and_comes_down_by_update_request(self):
        star, middle = self.star(), self.member(hold=True)
        leaf = self.group_hub("LEAF", "21:1/3", {"uplink": "middle"}, [fido_link("middle", "21:1/2", areas=[]), node("GAMMA"), node("DELTA")])
        at_star, at_middle, at_leaf = (Binkd(self, hub.folder, hub.config["hub"]["addresses"][0], f"{PROGRAM} -c {hub.file} srif")
                                       for hub in (star, middle, leaf))
        introduce(at_star, at_middle, "upper")
        introduce(at_middle, at_leaf, "lower")
        at_star.listen()
        at_middle.listen()
        seen = {"ALPHA": [], "BETA": [], "GAMMA": [], "DELTA": []}

        def toss(hub):
            hub.toss()
            for name in seen:
                seen[name] += at_node(hub, name)

        def poll(hub, mailer, uplink):
            """Returns the names of the files that came."""
            hub.run("poll")
            mailer.call(uplink, force=False)
            came = [path.name for path in files_in(hub / "fido/inbound")]
            toss(hub)
            return came

        leaf.upload("GAMMA", wire_qwk.rep("LEAF", [wire_qwk.Message(subject="From the leaf")]))
        toss(leaf)
        self.assertEqual(poll(leaf, at_leaf, at_middle), [])
        (going_up,) = wire_fido.messages_in([(path.name, path.read_bytes()) for path in files_in(middle / "fido/inbound")])
        self.assertEqual(going_up.lines[0], b"\x01AREA:SAMPLE")
        toss(middle)
        self.assertEqual(poll(middle, at_middle, at_star), [])
        toss(star)

        (name,) = held_files(star)
        self.assertEqual(poll(middle, at_middle, at_star), [name])
        self.assertEqual(held_files(middle), held_files(star))
        self.assertEqual(poll(leaf, at_leaf, at_middle), [name])

        self.assertEqual(poll(leaf, at_leaf, at_middle), [])
        toss(middle)
        self.assertEqual(poll(middle, at_middle, at_star), [])
        toss(star)
        self.assertEqual(list(held_files(star)), [name])
        self.assertEqual(seen, {"ALPHA": ["From the leaf"], "BETA": ["From the leaf"], "GAMMA": [], "DELTA": ["From the leaf"]})
        self.assertRegex(middle.run("status").out, "SAMPLE.*holding member")
