"""Commands that only read leave the store alone. Those that write take the lock, and then look at the YAML again."""

import copy
import sqlite3
import subprocess
import sys
import zlib
from contextlib import closing

import wire_qwk
from fixture import PROGRAM, ROOT, HubTest, free_port, node, wait_for

sys.path.insert(0, str(ROOT / "tests" / "trials"))
import version1

REPORTS = [["status"], ["area", "list"], ["link", "list"], ["bad", "list"], ["duplicates", "list"], ["read"]]


def store_files(hub):
    return {path.name: zlib.crc32(path.read_bytes()) for path in hub.folder.glob("hub.db*") if path.suffix != ".lock"}


def numbers(hub):
    return {area["tag"]: area["conference"] for area in hub.json("area", "list")}


class Reading(HubTest):
    def assert_reports_write_nothing(self, hub, *more):
        before = store_files(hub)
        for command in [*REPORTS, *more]:
            hub.run(*command)
        self.assertEqual(store_files(hub), before)

    def test_a_hub_that_was_never_tossed_gets_no_database(self):
        hub = self.hub(links=[node("ALPHA")])
        self.assert_reports_write_nothing(hub, ["check"])
        self.assertEqual((store_files(hub), numbers(hub)), ({}, {"GENERAL": 1}))

    def test_status_is_not_well_if_no_database_can_be_made(self):
        hub = self.hub(paths={"database": "data/hub.db"})
        hub.write("data", "A file, where the database's folder should be.")
        self.assertIn("data/hub.db: unable to open", hub.run("status", "--check", status=75).err)

    def test_new_areas_and_links_are_shown_as_the_next_toss_will_enter_them(self):
        hub = self.hub(links=[node("ALPHA")])
        hub.post("One")
        hub.config["areas"][:0] = [{"tag": "NEW"}, {"tag": "FIXED", "conference": 2}]
        hub.config["links"].insert(0, node("BETA"))
        hub.save()
        self.assert_reports_write_nothing(hub, ["check"], ["trace", "GENERAL:1"], ["backup", self.scratch / "copy.db"])
        self.assertEqual([(link["name"], link["queued"]) for link in hub.json("link", "list")], [("BETA", 0), ("ALPHA", 1)])
        self.assertEqual(numbers(hub), {"NEW": 3, "FIXED": 2, "GENERAL": 1})
        hub.toss()
        self.assertEqual(numbers(hub), {"NEW": 3, "FIXED": 2, "GENERAL": 1})

    def test_a_report_does_not_wait_for_another_process_that_is_writing(self):
        hub = self.hub()
        hub.toss()
        hub.config["areas"].append({"tag": "NEW"})
        hub.save()
        with closing(sqlite3.connect(hub / "hub.db", isolation_level=None)) as writer:
            writer.execute("BEGIN IMMEDIATE")
            self.assertEqual(numbers(hub), {"GENERAL": 1, "NEW": 2})

    def test_an_older_releases_store_is_read_without_being_converted(self):
        hub = self.hub("HUB", **copy.deepcopy(version1.CONFIGURATION))
        version1.unpack(hub.folder)
        self.assert_reports_write_nothing(hub)
        stored = hub.json("read")
        self.assertGreater(len(stored), 3)
        hub.run("check", status=None)
        self.assertEqual(hub.json("read"), stored)


class Writing(HubTest):
    def run_while_the_yaml_changes(self, hub, *command, input=b""):
        """Adds the link BETA once the command has read the YAML and waits for the lock."""
        (hub / "hub.db.turn").unlink()
        with hub.hold_lock():
            process = subprocess.Popen([PROGRAM, "-c", hub.file, *command], stdin=subprocess.PIPE)
            self.addCleanup(process.kill)
            process.stdin.write(input)
            process.stdin.close()
            wait_for((hub / "hub.db.turn").exists, "the command to wait for the lock")
            hub.config["links"].append(node("BETA"))
            hub.save()
        self.assertEqual(process.wait(), 0)

    def setUp(self):
        super().setUp()
        self.home = self.hub(links=[node("ALPHA")], hub={"lock_wait_seconds": 200})
        self.home.toss()

    def test_a_link_added_while_a_toss_waits_gets_its_mail(self):
        self.home.upload("ALPHA", wire_qwk.rep("MYHUB", [wire_qwk.Message(subject="One")]))
        self.run_while_the_yaml_changes(self.home, "toss")
        self.assertEqual([each.subject for each in wire_qwk.parse(self.home.download("BETA")).messages], ["One"])

    def test_a_link_added_while_a_post_waits_gets_it(self):
        self.run_while_the_yaml_changes(self.home, "post", "--area", "GENERAL", "--subject", "Two", input=b"Words.\n")
        self.assertEqual([(link["name"], link["queued"]) for link in self.home.json("link", "list")], [("ALPHA", 1), ("BETA", 1)])

    def test_an_edit_that_leaves_the_configuration_invalid_is_undone(self):
        self.home.config["paths"] = {"links": "conf.d", "areas": "conf.d"}
        self.home.save()
        self.assertIn('"tag" is missing', self.home.run("link", "add", "BETA", "--dialect", "classic", status=2).err)
        self.assertEqual(list((self.home / "conf.d").iterdir()), [])

    def test_serve_does_not_start_if_it_cannot_write_the_store(self):
        self.home.write("data", "A file, where the database's folder should be.")
        self.home.config.update(paths={"database": "data/hub.db"}, serve={"ftp": f"127.0.0.1:{free_port()}"})
        self.home.save()
        self.assertIn("Not a directory", self.home.run("serve", status=75).err)
