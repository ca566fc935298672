"""qwkhub area: adding, removing and importing areas."""

import zipfile

import wire_fido
import wire_qwk
from admin_support import subjects, yaml_files
from fixture import SAMPLES, HubTest, fido_link, needs_samples, node


def titles(hub):
    return {area["tag"]: area["title"] for area in hub.json("area", "list")}


def control_dat(id, conferences):
    lines = ["Up BBS", "Nowhere", "555-0100", "Pat, Sysop", f"0,{id}", "03-14-2026,15:09:00", "MYHUB", "", 0, 0, len(conferences) - 1]
    lines += [field for pair in conferences.items() for field in pair] + ["HELLO", "NEWS", "GOODBYE"]
    return "".join(f"{line}\r\n" for line in lines)


class AddingAndRemoving(HubTest):
    def test_a_new_area_carries_mail_under_its_number(self):
        hub = self.hub(links=[node("ALPHA")])
        hub.run("area", "add", "1e3", "--title", 'Say "no": é', "--conference", "010", "--keep-messages", "9")
        hub.post("Hello", area="1E3")
        hub.toss()
        self.assertEqual(wire_qwk.parse(hub.download("ALPHA")).messages[0].conference, 10)
        shown = hub.json("area", "show", "1E3")
        self.assertEqual([shown[key] for key in ("title", "messages", "links", "keep_messages")], ['Say "no": é', 1, ["ALPHA"], 9])

    def test_a_tag_number_or_newsgroup_in_use_is_refused(self):
        hub = self.hub()
        before = yaml_files(hub)
        for arguments, cause in [("general", "already, at"), ("NEW --conference 1", "number of GENERAL"),
                                 ("NEW --conference 65536", "65535"), ("NEW --newsgroup general", "already used"), ("A*", "no space")]:
            with self.subTest(arguments):
                self.assertIn(cause, hub.run("area", "add", *arguments.split(), status=2).err)
                self.assertEqual(yaml_files(hub), before)

    def test_removing_an_area_asks_first_and_takes_only_its_own_mail_and_line(self):
        hub = self.hub(links=[node("ALPHA")])
        hub.run("area", "import", hub.write("net.na", "ONE First\nTWO Second\nTHREE Third\n"))
        for area in ("ONE", "TWO"):
            hub.post(area, area=area)
        self.assertIn("--yes", hub.run("area", "remove", "TWO", status=2).err)
        hub.run("area", "remove", "TWO", "--yes")
        self.assertEqual(list(titles(hub)), ["GENERAL", "ONE", "THREE"])
        self.assertEqual(hub.json("status")["queued"], 1)
        hub.toss()
        self.assertEqual(subjects(hub, "ALPHA"), ["ONE"])
        for area in ("ONE", "THREE"):
            hub.run("area", "remove", area)
        self.assertEqual(list(yaml_files(hub)), [hub.file])
        self.assertRegex(hub.run("area", "remove", "GENERAL", status=2).err, r"qwkhub.yaml:\d+")

    def test_an_area_is_removed_from_a_list_under_a_key(self):
        hub = self.hub("KEYED")
        hub.run("area", "import", hub.write("two.na", "ONE First\nTWO Second\n"))
        (file,) = (hub / "areas.d").iterdir()
        file.write_text(file.read_text().replace("\n- ", "\nareas:\n- ", 1))
        hub.run("area", "remove", "TWO")
        self.assertEqual([area["tag"] for area in hub.json("area", "list")], ["GENERAL", "ONE"])

    def test_an_area_that_was_created_on_arrival_can_be_removed(self):
        hub = self.hub(hub={"addresses": ["21:1/100"]}, links=[fido_link("up", "21:1/1", create_areas=True)])
        hub.write("fido/inbound/00000001.pkt", wire_fido.packet("21:1/1", "21:1/100", [wire_fido.echomail("FRESH")]))
        hub.toss()
        self.assertIsNone(hub.json("area", "show", "FRESH")["declared"])
        hub.run("area", "remove", "FRESH")
        self.assertEqual(list(titles(hub)), ["GENERAL"])


class Importing(HubTest):
    def import_twice(self, hub, file, *more):
        """The result of the first import, having seen that a dry run and a second import change nothing."""
        state = lambda: (yaml_files(hub), hub.json("area", "list"))
        before = state()
        planned = hub.json("area", "import", file, "--dry-run", *more)
        self.assertEqual(state(), before)
        done = hub.json("area", "import", file, *more)
        self.assertEqual(done, {**planned, "dry_run": False})
        after = state()
        self.assertIn("Nothing to add", hub.run("area", "import", file, *more).out)
        self.assertEqual(state(), after)
        return done

    def test_a_list_gives_the_same_areas_however_it_was_saved(self):
        text = "; Our net\nNO Café society\n007 Spies\n1E3 Numbers\nNULL Nothing\n"
        for number, content in enumerate([
            text.encode(), text.encode("utf-8-sig"), text.encode("utf-16"), text.encode("utf-16-be"), text.encode("cp437"),
            text.replace("\n", "\r\n").encode() + b"\x1a", text.replace(" ", "\xa0").encode("cp437"),
            text.replace("NO", "no").replace("1E3", "1e3").encode(),
        ]):
            with self.subTest(content):
                hub = self.hub(f"HUB{number}", areas=[])
                hub.run("area", "import", hub.write("NET.NA", content))
                self.assertEqual(titles(hub), {"NO": "Café society", "007": "Spies", "1E3": "Numbers", "NULL": "Nothing"})

    def test_the_character_set_of_an_old_list_is_named_or_assumed_aloud(self):
        hub = self.hub(areas=[])
        file = hub.write("ru.na", "RU.CHAT Болтовня\n".encode("cp866"))
        self.assertIn("read as CP437", hub.run("area", "import", file, "--dry-run").err)
        hub.run("area", "import", file, "--charset", "cp866")
        self.assertEqual(titles(hub), {"RU.CHAT": "Болтовня"})

    def test_a_list_can_be_linked_to_its_uplink(self):
        hub = self.hub(hub={"addresses": ["21:1/100"]}, links=[fido_link("up", "21:1/1", areas=[])])
        self.import_twice(hub, hub.write("net.na", "GENERAL Theirs\nONE First\n"), "--link", "up")
        self.assertEqual(titles(hub), {"GENERAL": "GENERAL", "ONE": "First"})
        self.assertEqual(hub.json("link", "show", "up")["areas"], ["GENERAL", "ONE"])

    def test_an_uplink_is_not_linked_to_what_it_has_no_number_for(self):
        hub = self.hub("LISTED", links=[{"name": "VERT", "type": "qwk-hub", "dialect": "classic", "conferences": {"7": "GENERAL"}}])
        plan = hub.json("area", "import", hub.write("one.na", "RETRO Old\n"), "--link", "VERT")
        self.assertEqual(plan["areas"][0]["new_links"], [])
        self.assertIn("VERT has no number for RETRO", plan["notes"][0])

    def test_areas_bbs_brings_its_links_and_they_get_mail(self):
        hub = self.hub(hub={"addresses": ["21:1/100"]}, links=[fido_link("up", "21:1/1", areas=[])])
        done = self.import_twice(hub, hub.write("AREAS.BBS", "My board ! Sam\n$/m/one ONE 21:1/1 7 100\nP TWO 21:1/7\n"))
        self.assertEqual(done["new_links"], ["21-1-7"])
        for area in ("ONE", "TWO"):
            hub.post(area, area=area)
        hub.toss()
        for address, areas in (("21:1/1", ["ONE"]), ("21:1/7", ["ONE", "TWO"])):
            got = wire_fido.messages_in(wire_fido.collect(hub / "fido/outbound", 21, address))
            self.assertEqual([message.area for message in got], areas)

    def test_without_a_fido_address_the_links_are_left_out_aloud(self):
        hub = self.hub(areas=[])
        self.assertIn("hub.addresses", hub.run("area", "import", hub.write("AREAS.BBS", "P ONE 21:1/1\n")).err)
        self.assertEqual((list(titles(hub)), hub.json("link", "list")), (["ONE"], []))

    def test_an_uplinks_packet_brings_its_conference_numbers(self):
        hub = self.hub(links=[node("ALPHA")])
        control = control_dat("VERT", {0: "E-mail", 1: "Ham radio (UK)", 2001: "Chat", 3001: "Chat"})
        packet = wire_qwk.qwk("VERT", [wire_qwk.Message(conference=1)], files={"CONTROL.DAT": control})
        self.import_twice(hub, hub.write("VERT.QWK", packet), "--dialect", "synchronet")
        numbers = {area["tag"]: area["conference"] for area in hub.json("area", "list")}
        self.assertEqual(numbers, {"GENERAL": 1, "HAM_RADIO_UK": 2, "CHAT": 2001, "CHAT_3001": 3001})
        hub.upload("VERT", packet)
        hub.toss()
        self.assertEqual([message.conference for message in wire_qwk.parse(hub.download("ALPHA")).messages], [2])

        self.import_twice(hub, hub.write("newer.txt", control_dat("VERT", {1: "Renamed", 4001: "Games"})), "--prefix", "V_")
        self.assertEqual(set(hub.json("link", "show", "VERT")["areas"]), {"HAM_RADIO_UK", "CHAT", "CHAT_3001", "V_GAMES"})

    def test_the_sysop_is_told_the_numbers_for_a_link_in_the_yaml(self):
        hub = self.hub(links=[node("VERT", type="qwk-hub", areas=["GENERAL"])])
        before = hub.file.read_bytes()
        said = hub.run("area", "import", hub.write("CONTROL.DAT", control_dat("VERT", {2001: "Chat"}))).err
        self.assertRegex(said, r'qwkhub.yaml:\d+.*conferences: \{"1": "GENERAL", "2001": "CHAT"\}')
        self.assertEqual(hub.file.read_bytes(), before)

    def test_a_restricted_area_is_not_joined_by_a_conference_of_its_name(self):
        hub = self.hub(areas=[{"tag": "SYSOPS", "restricted": True}])
        self.import_twice(hub, hub.write("CONTROL.DAT", control_dat("VERT", {7: "Sysops"})))
        self.assertEqual(hub.json("link", "show", "VERT")["areas"], ["SYSOPS_7"])

    def test_what_is_no_list_of_message_areas_is_refused_whole(self):
        hub = self.hub()
        before = yaml_files(hub)
        for name, content, cause in [
            ("backbone.na", "Area NODEDIFF 0 ! Weekly diffs\n", "list of file echoes"),
            ("net.na", "ONE First\nTW*O Second\n", "net.na:2:"),
            ("empty.na", "", "lists no areas"),
            ("MYHUB.REP", wire_qwk.rep("MYHUB", []), "no CONTROL.DAT"),
            ("CONTROL.DAT", control_dat("MYHUB", {1: "Ours"}), "this hub made"),
        ]:
            with self.subTest(name):
                self.assertIn(cause, hub.run("area", "import", hub.write(name, content), status=2).err)
        self.assertIn("missing.na", hub.run("area", "import", hub / "missing.na", status=2).err)
        self.assertEqual(yaml_files(hub), before)

    @needs_samples
    def test_the_sample_lists(self):
        hub = self.hub(areas=[])
        file = SAMPLES / "lists/fidonet.na"
        self.import_twice(hub, file)
        self.assertEqual(titles(hub), {line.split()[0].upper(): " ".join(line.split()[1:]) for line in file.read_text().splitlines()})

        hub = self.hub("HUSKY", areas=[], hub={"addresses": ["2:5020/9696"]})
        file = SAMPLES / "lists/husky-areas.bbs"
        self.import_twice(hub, file)
        lines = [line.split() for line in file.read_text().splitlines() if not line.startswith(";")]
        address = {link["name"]: link["address"] for link in hub.json("link", "list")}
        self.assertEqual({area["tag"]: {address[name] for name in area["links"]} for area in hub.json("area", "list")},
                         {words[1].upper(): set(words[2:]) for words in lines})

    @needs_samples
    def test_a_packet_from_synchronet(self):
        hub = self.hub("MARSH", areas=[])
        packet = SAMPLES / "qwk/synchronet/testhub-to-marsh.QWK"
        self.assertIn("dialect synchronet", " ".join(self.import_twice(hub, packet)["notes"]))
        lines = zipfile.ZipFile(packet).read("CONTROL.DAT").decode().splitlines()
        listed = {int(lines[11 + 2 * i]): lines[12 + 2 * i] for i in range(1, int(lines[10]) + 1)}
        self.assertEqual({area["conference"]: area["title"] for area in hub.json("area", "list")}, listed)
        hub.upload("TESTHUB", packet.read_bytes())
        hub.toss()
        self.assertGreater(sum(area["messages"] for area in hub.json("area", "list")), 0)
