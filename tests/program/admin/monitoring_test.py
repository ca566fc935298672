"""qwkhub status and check."""

import os
import shutil
import subprocess

import wire_fido
from admin_support import let_days_pass, link_status, send, sql
from fixture import PROGRAM, HubTest, fido_link, node
from wire_qwk import Message


def findings(hub, status=0):
    """Each as "severity kind: text". Which archivers the machine has is not the hub's doing."""
    found = hub.json("check", status=status)["findings"]
    return [f"{each['severity']} {each['kind']}: {each['text']}" for each in found if each["kind"] != "helper"]


class Status(HubTest):
    def test_it_shows_each_links_queue_and_calls(self):
        hub = self.hub(links=[node("ALPHA"), node("BETA")])
        send(hub, "ALPHA", Message(subject="One"))
        send(hub, "ALPHA", Message(subject="Two"))
        alpha, beta = hub.json("status")["links"]
        self.assertRegex(alpha["last_heard"], r"^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ$")
        self.assertEqual([beta[key] for key in ("queued", "packet_waiting", "last_heard", "last_collected")], [1, True, None, None])
        self.assertRegex(hub.run("status").out, r"BETA +qwk-node +1 +1 +waiting +never +never +ok")
        hub.download("BETA")
        hub.toss()
        self.assertIsNotNone(link_status(hub, "BETA")["last_collected"])
        self.assertEqual(hub.run("status", "--check").out, "OK: 2 links, 0 queued\n")

    def test_a_node_that_stopped_calling_is_stale(self):
        hub = self.hub(links=[node("SENDS"), node("TAKES"), node("GONE"), node("AWAY"), node("RARE", stale_days=0)])
        hub.run("link", "pause", "AWAY")
        hub.post("Hello")
        hub.toss()
        let_days_pass(hub, 8)
        send(hub, "SENDS", Message())
        hub.download("TAKES")
        self.assertEqual(hub.run("status", "--check", status=1).out, "GONE is stale: it has never called\n")
        self.assertEqual([link["name"] for link in hub.json("status")["links"] if link["stale"]], ["GONE"])

    def test_moving_the_hub_is_not_taken_for_a_call(self):
        hub = self.hub(links=[node("ALPHA")])
        hub.post("Waiting")
        hub.toss()
        let_days_pass(hub, 8)
        hub.folder = hub.folder.rename(self.scratch / "moved")
        hub.file = hub / "qwkhub.yaml"
        hub.toss()
        self.assertEqual(link_status(hub, "ALPHA")["state"], "stale")

    def test_it_shows_the_backlog_of_a_stranger(self):
        hub = self.hub(hub={"addresses": ["21:1/100"]})
        for name in ("00000001.pkt", "00000002.pkt"):
            hub.write(f"fido/inbound/{name}", wire_fido.packet("21:9/9", "21:1/100", [wire_fido.echomail("GENERAL")] * 2))
        hub.toss(1)
        (held,) = hub.json("status", "--check", status=1)["held"]
        self.assertEqual((held["sender"], held["files"], held["messages"]), ("21:9/9", 2, 4))

    def test_trouble_shows_until_the_link_is_served(self):
        hub = self.hub(links=[node("ALPHA")])
        obstacle = hub.write("spool/ALPHA/out", "a file")
        hub.post("Hello")
        hub.toss(75)
        self.assertRegex(hub.run("status", "--check", status=1).out, "ALPHA: .*spool/ALPHA/out")
        obstacle.unlink()
        hub.toss()
        hub.run("status", "--check")


class Check(HubTest):
    def test_a_sound_hub_has_no_findings(self):
        hub = self.hub(hub={"addresses": ["21:1/100"]}, links=[node("ALPHA", password="x"), fido_link("up", "21:1/1")])
        hub.post("Hello")
        hub.toss()
        self.assertEqual([link["packet_waiting"] for link in hub.json("status")["links"]], [True, True])
        self.assertEqual(findings(hub), [])

    def test_a_wrong_key_is_an_error_with_its_line(self):
        hub = self.hub(links=[node("ALPHA", aeras=[])])
        (found,) = findings(hub, 2)
        self.assertRegex(found, r'error configuration: .*qwkhub.yaml:\d+: .*did you mean "areas"')

    def test_warnings_fail_only_with_strict(self):
        hub = self.hub(links=[node("ALPHA", areas=["GENRAL"])])
        self.assertRegex(hub.run("check").err, r"warning: .*qwkhub.yaml:\d+: ALPHA lists GENRAL.*did you mean GENERAL")
        self.assertFalse(hub.json("check", "--strict", status=1)["ok"])

    def test_settings_that_load_and_cannot_be_meant(self):
        def reader(name):
            return {"name": name, "type": "qwk-reader", "user": "Jane Doe"}

        def fido(name, address):
            return {"name": name, "type": "fido", "address": address}

        uplink = {"name": "VERT", "type": "qwk-hub", "dialect": "classic", "areas": ["TECH"], "conferences": {"7": "GENERAL"}}
        for number, (keys, words) in enumerate([
            ({"links": [fido("one", "21:1/1"), fido("two", "21:1/1@fsxnet")]}, "one and two are both 21:1/1"),
            ({"links": [reader("jane"), reader("doe")]}, "goes to jane alone"),
            ({"links": [node("ALPHA", delivery="pickup")]}, "neither a password nor a url"),
            ({"links": [uplink]}, "VERT has no number for TECH"),
            ({"paths": {"bad": "fido/inbound"}}, "paths.bad and paths.fido_inbound are one folder"),
            ({"limits": {"unpacked_bytes": 0}}, "limits.unpacked_bytes is 0"),
        ]):
            hub = self.hub(f"HUB{number}", areas=["GENERAL", "TECH"], hub={"addresses": ["21:1/100"]}, **keys)
            (finding,) = hub.json("check", "--strict", status=1)["findings"]
            self.assertIn(words, finding["text"])

    def test_a_packet_that_waits_under_the_hubs_old_id(self):
        hub = self.hub(links=[node("ALPHA")])
        hub.post("Old")
        hub.toss()
        hub.config["hub"]["id"] = "NEWHUB"
        hub.save()
        self.assertIn("MYHUB.QWK is not offered to ALPHA", hub.run("check").err)

    def test_every_folder_that_toss_makes_is_checked(self):
        hub = self.hub()
        hub.write("files", "")
        hub.toss(75)
        self.assertIn("files is a file where a folder should be", hub.run("check", status=2).err)

    def test_a_password_that_anyone_can_read(self):
        hub = self.hub(links=[node("ALPHA")])
        hub.file.chmod(0o644)
        self.assertEqual(findings(hub), [])
        hub.write("links.d/b.yaml", "{name: BETA, type: qwk-node, dialect: classic, Password: 1234}").chmod(0o644)
        (found,) = findings(hub)
        self.assertRegex(found, "warning secret: .*b.yaml")
        self.assertNotIn("1234", found.replace(str(hub.folder), ""))

    def test_a_missing_helper_names_its_package(self):
        hub = self.hub(links=[node("ALPHA", archiver="arj")])
        hub.env["PATH"] = str(self.scratch)
        said = hub.run("check", status=2).err
        self.assertRegex(said, "error: .*ALPHA needs the program arj.*install the package arj")
        self.assertRegex(said, "warning: unzip is missing")

    def test_a_file_where_a_folder_should_be(self):
        hub = self.hub(links=[node("ALPHA")])
        hub.write("spool/ALPHA", "")
        self.assertEqual(findings(hub, 2), [f"error folder: {hub / 'spool/ALPHA'} is a file where a folder should be; move it away"])

    def test_a_folder_that_the_user_cannot_write(self):
        hub = self.hub(links=[node("ALPHA")])
        hub.toss()
        program, user = shutil.copy(PROGRAM, self.scratch), None
        if os.getuid() == 0:
            user = 65534
            for path in [self.scratch, *self.scratch.rglob("*")]:
                os.chown(path, user, user)
        (hub / "spool/ALPHA/out").chmod(0o555)
        result = subprocess.run([program, "-c", hub.file, "check"], user=user, capture_output=True, text=True, timeout=300)
        self.assertEqual(result.returncode, 2)
        self.assertIn(f"cannot write to {hub / 'spool/ALPHA/out'}", result.stderr)

    def test_files_that_nothing_will_carry(self):
        hub = self.hub(hub={"addresses": ["21:1/100"]}, links=[fido_link("up", "21:1/1"), node("ALPHA")])
        hub.write("fido/outbound.015/00010001.out", wire_fido.packet("21:1/100", "21:1/1", []))
        hub.upload("alpha", b"mail")
        outbound, spool = findings(hub)
        self.assertRegex(outbound, "warning stray: .*outbound.015")
        self.assertRegex(spool, "warning stray: .*spool/alpha/in")

    def test_a_damaged_database(self):
        hub = self.hub(links=[node("ALPHA")])
        hub.post("Hello")
        sound = (hub / "hub.db").read_bytes()
        ((page,),) = sql(hub / "hub.db", "SELECT rootpage FROM sqlite_schema WHERE name = 'seen'")
        hub.write("hub.db", sound[:(page - 1) * 8192] + bytes(8192) + sound[page * 8192:])
        self.assertRegex(findings(hub, 2)[0], "error database: .*is damaged.*backup")
        for statement, fault in (("DELETE FROM messages", "queued for ALPHA, is missing"), ("UPDATE messages SET record = 'x'", "cannot be read")):
            sql(hub.write("hub.db", sound), statement)
            self.assertIn(fault, findings(hub, 2)[0])
