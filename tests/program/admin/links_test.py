"""qwkhub link: adding, changing and removing links."""

import ftplib
import os
import pty
import re
import subprocess

import wire_fido
import wire_qwk
from admin_support import link_status, rows, send, subjects, yaml_files
from fixture import PROGRAM, HubTest, fido_link, node, run
from server import Server


class Adding(HubTest):
    def test_a_new_node_gets_mail_and_only_a_hash_of_its_password_is_kept(self):
        hub = self.hub()
        said = hub.run("link", "add", "ALPHA", "--dialect", "synchronet").out
        password = re.search(r"Password: +(\w{16})\n", said)[1]
        self.assertIn("download MYHUB.QWK, upload MYHUB.REP", said)
        file = hub / "links.d/ALPHA.yaml"
        self.assertEqual(file.stat().st_mode & 0o777, 0o600)
        self.assertIn('password_hash: "$argon2id$', file.read_text())
        self.assertEqual([path for path in hub.folder.rglob("*") if path.is_file() and password.encode() in path.read_bytes()], [])
        hub.post("Welcome")
        hub.toss()
        self.assertEqual(subjects(hub, "ALPHA"), ["Welcome"])

    def test_a_fido_link_uses_the_password_that_was_printed(self):
        hub = self.hub(hub={"addresses": ["21:1/100"]})
        made = hub.json("link", "add", "up", "--type", "fido", "--address", "21:1/1", "--areas", "GENERAL")
        hub.post("Welcome")
        hub.toss()
        ((_, bundle),) = wire_fido.collect(hub / "fido/outbound", 21, "21:1/1")
        self.assertEqual(wire_fido.packets_in(bundle)[0].password, made["packet_password"])
        self.assertNotEqual(made["packet_password"], made["areafix_password"])

    def test_a_password_that_is_set_by_its_key_stands(self):
        hub = self.hub(hub={"addresses": ["21:1/100"]})
        added = hub.json("link", "add", "up", "--type", "fido", "--address", "21:1/1", "--set", "packet_password=SECRET")
        self.assertRegex((hub / "links.d/up.yaml").read_text(), "packet_password: .?SECRET")
        self.assertEqual(added["packet_password"], "SECRET")
        for name, more, is_kept in (("CALLER", [], False), ("CALLED", ["--url", "ftp://127.0.0.1:1"], True)):
            added = hub.json("link", "add", name, "--dialect", "classic", "--set", "password=Chosen", *more)
            self.assertEqual((added["password"], "Chosen" in (hub / f"links.d/{name}.yaml").read_text()), ("Chosen", is_kept))

    def test_names_and_passwords_that_look_like_yaml_stay_text(self):
        hub = self.hub(areas=["NO", "007", "1E3"], hub={"addresses": ["21:1/100"]})
        user = 'Zoë "null": [a] \\ #1'
        hub.run("link", "add", "null", "--type", "qwk-reader", "--user", user, "--areas", "NO,007", "--areas", "1e3")
        shown = hub.json("link", "show", "null")
        self.assertEqual((shown["user"], shown["areas"]), (user, ["NO", "007", "1E3"]))
        said = hub.run("link", "add", "007", "--type", "fido", "--address", "21:1/1", "--areas", "NO",
                       "--password-stdin", input="00123\r\n")
        self.assertNotIn("00123", said.out)
        hub.post("Hello", area="NO")
        hub.toss()
        ((_, bundle),) = wire_fido.collect(hub / "fido/outbound", 21, "21:1/1")
        self.assertEqual(wire_fido.packets_in(bundle)[0].password, "00123")

    def test_a_link_that_would_break_the_configuration_leaves_no_file(self):
        hub = self.hub(hub={"addresses": ["21:1/100"]}, links=[node("ALPHA"), fido_link("up", "21:1/1")])
        before = yaml_files(hub)
        for arguments, cause in [
            ("alpha --dialect classic", "already, at .*qwkhub.yaml:"),
            ("BETA", "needs --dialect"),
            ("BETA --dialect sinchronet", 'did you mean "synchronet"'),
            ("BETA --dialect classic --areas GENRAL", "did you mean GENERAL"),
            ("BETA --dialect classic --set max_mesages=5", 'did you mean "max_messages"'),
            ("MYHUB --dialect classic", "the hub's own ID"),
            ("MUCHTOOLONG --dialect classic", "a QWK ID has 2 to 8"),
            ("../x --dialect classic", "a link name has"),
            ("two --type fido --address 21:1/1", "21:1/1 is already used"),
        ]:
            with self.subTest(arguments):
                self.assertRegex(hub.run("link", "add", *arguments.split(), status=2).err, cause)
                self.assertEqual(yaml_files(hub), before)

    def test_a_file_of_the_sysop_with_the_same_name_is_left_alone(self):
        hub = self.hub()
        theirs = hub.write("links.d/ALPHA.yaml", "{name: OTHER, type: qwk-node, dialect: classic}")
        hub.run("link", "add", "ALPHA", "--dialect", "classic")
        self.assertEqual(theirs.read_text(), "{name: OTHER, type: qwk-node, dialect: classic}")
        self.assertEqual({link["name"] for link in hub.json("link", "list")}, {"ALPHA", "OTHER"})


class Changing(HubTest):
    def test_a_new_password_keeps_what_the_sysop_added_to_the_file(self):
        hub = self.hub()
        hub.run("link", "add", "ALPHA", "--dialect", "classic")
        file = hub / "links.d/ALPHA.yaml"
        file.write_text(file.read_text() + "# slow line\nmax_messages: 5")
        before = file.read_text().splitlines()
        hub.run("link", "password", "alpha")
        changed = [new for old, new in zip(before, file.read_text().splitlines(), strict=True) if old != new]
        self.assertEqual([line.split(":")[0] for line in changed], ["password_hash"])

    def test_the_printed_password_logs_in_until_it_is_changed(self):
        hub = self.hub()
        first = hub.json("link", "add", "ALPHA", "--dialect", "classic")["password"]
        server = Server(hub).start()
        self.addCleanup(server.stop)
        server.ftp("ALPHA", first).close()
        second = hub.json("link", "password", "ALPHA")["password"]
        server.reload()
        server.ftp("ALPHA", second).close()
        with self.assertRaisesRegex(ftplib.error_perm, "530"):
            server.ftp("ALPHA", first)

    def test_what_the_sysop_declared_is_not_rewritten(self):
        hub = self.hub(links=[node("ALPHA")])
        hub.write("links.d/BETA.yaml", "# Mine\nname: BETA\ntype: qwk-node\ndialect: classic\n")
        before = yaml_files(hub)
        for command in ("password", "remove"):
            self.assertRegex(hub.run("link", command, "ALPHA", status=2).err, r"qwkhub.yaml:\d+")
            self.assertIn("links.d/BETA.yaml:2", hub.run("link", command, "BETA", status=2).err)
        self.assertEqual(yaml_files(hub), before)

    def test_hash_password_prints_what_the_configuration_takes(self):
        digest = run("hash-password", input="s3cret\n").out.strip()
        self.hub(links=[node("ALPHA", password_hash=digest)]).run("check")
        self.assertIn("no password", run("hash-password", input="\n", status=2).err)

    def test_a_paused_link_keeps_its_mail_until_it_is_resumed(self):
        hub = self.hub(links=[node("ALPHA")])
        hub.run("link", "pause", "ALPHA")
        hub.post("Meanwhile")
        hub.toss()
        self.assertEqual((hub.waiting("ALPHA"), link_status(hub, "ALPHA")["state"]), ([], "paused"))
        hub.run("link", "resume", "ALPHA")
        hub.toss()
        self.assertEqual(subjects(hub, "ALPHA"), ["Meanwhile"])

    def test_a_restricted_area_that_the_yaml_gives_is_said_to_stay_open(self):
        hub = self.hub("STRICT", areas=[{"tag": "SYS", "restricted": True}], links=[node("ALPHA", areas=["SYS"])])
        self.assertIn("ALPHA may still post in SYS", hub.run("link", "unsubscribe", "ALPHA", "SYS").out)

    def test_a_pattern_skips_a_restricted_area_and_its_tag_gives_it(self):
        hub = self.hub(areas=["ONE", "TWO", {"tag": "SYSOPS", "restricted": True}], links=[node("ALPHA", areas=[])])
        hub.run("link", "subscribe", "ALPHA", "*")
        self.assertEqual(hub.json("link", "show", "ALPHA")["areas"], ["ONE", "TWO"])
        hub.run("link", "subscribe", "ALPHA", "sysops")
        for area in ("ONE", "TWO", "SYSOPS"):
            hub.post(area, area=area)
        self.assertIn("1 message left its queue", hub.run("link", "unsubscribe", "ALPHA", "TWO").out)
        hub.run("link", "unsubscribe", "ALPHA", "ONE", "NOSUCH", status=2)
        hub.toss()
        self.assertEqual(subjects(hub, "ALPHA"), ["ONE", "SYSOPS"])


class Requesting(HubTest):
    def test_a_qwk_uplink_is_sent_add_and_drop_in_its_own_conferences(self):
        uplink = node("VERT", type="qwk-hub", areas=[], conferences={"2001": "ONE", "2002": "TWO"})
        hub = self.hub(areas=["ONE", "TWO"], links=[uplink, node("ALPHA")])
        hub.run("link", "request", "VERT", "--add", "ONE", "--drop", "2002")
        hub.toss()
        sent = wire_qwk.parse(hub.download("VERT")).messages
        self.assertEqual([(each.to, each.subject, each.conference) for each in sent], [("SBBS", "ADD", 2001), ("SBBS", "DROP", 2002)])
        self.assertIn("link subscribe", hub.run("link", "request", "ALPHA", "--add", "ONE", status=2).err)

    def test_an_area_that_is_asked_for_by_number_or_newsgroup_is_subscribed(self):
        links = [{"name": "VERT", "type": "qwk-hub", "dialect": "synchronet"}, {"name": "news", "type": "soup-host"}]
        hub = self.hub("ASKER", areas=[{"tag": "RETRO", "conference": 77, "newsgroup": "alt.retro"}], links=links)
        for link, known, unknown in (("VERT", "77", "78"), ("news", "alt.retro", "alt.other")):
            said = hub.run("link", "request", link, "--add", f"{known},{unknown}").out
            self.assertIn(f"There is no area {unknown} here", said)
            self.assertEqual(hub.json("link", "show", link)["areas"], ["RETRO"])

    def test_an_uplinks_number_does_not_open_a_restricted_area(self):
        hub = self.hub("WARY", areas=[{"tag": "SYS", "conference": 2, "restricted": True}],
                       links=[{"name": "VERT", "type": "qwk-hub", "dialect": "synchronet"}])
        self.assertIn("restricted area SYS", hub.run("link", "request", "VERT", "--add", "2").out)
        self.assertEqual(hub.json("link", "show", "VERT")["areas"], [])

    def test_a_fido_uplink_is_sent_an_areafix_request_and_may_then_post(self):
        hub = self.hub(hub={"addresses": ["21:1/100"]}, links=[fido_link("up", "21:1/1", areas=[], areafix_password="FIX")])
        said = hub.run("link", "request", "up", "--add", "GENERAL,FSX_BBS", "--drop", "FSX_ADS").out
        self.assertIn("no area FSX_BBS here", said)
        hub.toss()
        (request,) = wire_fido.messages_in(wire_fido.collect(hub / "fido/outbound", 21, "21:1/1"))
        self.assertEqual((request.to, request.subject), (b"AreaFix", b"FIX"))
        self.assertIn(b"+GENERAL\r+FSX_BBS\r-FSX_ADS\r", request.body)
        self.assertEqual(hub.json("link", "show", "up")["areas"], ["GENERAL"])


class Removing(HubTest):
    def hub_with_mail_queued(self):
        hub = self.hub(areas=["GENERAL", "OTHER"])
        hub.run("link", "add", "ALPHA", "--dialect", "synchronet", "--no-password")
        hub.post("Queued")
        return hub

    def test_a_link_with_mail_queued_goes_only_with_yes_and_its_name_starts_afresh(self):
        hub = self.hub_with_mail_queued()
        hub.run("link", "unsubscribe", "ALPHA", "OTHER")
        hub.run("link", "pause", "ALPHA")
        self.assertRegex(hub.run("link", "remove", "ALPHA", status=2).err, "1 message queued.*--yes")
        hub.run("link", "remove", "ALPHA", "--yes")
        self.assertEqual(hub.json("status")["links"], [])
        hub.run("link", "add", "ALPHA", "--dialect", "synchronet")
        shown = hub.json("link", "show", "ALPHA")
        self.assertEqual((shown["queued"], shown["state"], shown["areas"]), (0, "ok", ["GENERAL", "OTHER"]))

    def test_a_terminal_is_asked(self):
        hub = self.hub_with_mail_queued()
        for answer, remains in ((b"\n", True), (b"y\n", False)):
            ours, theirs = pty.openpty()
            os.write(ours, answer)
            result = subprocess.run([PROGRAM, "-c", hub.file, "link", "remove", "ALPHA"], stdin=theirs, capture_output=True, timeout=300)
            os.close(ours)
            os.close(theirs)
            self.assertIn(b"[y/N]", result.stderr)
            self.assertEqual((hub / "links.d/ALPHA.yaml").exists(), remains)

    def test_an_unpublished_packet_and_the_options_that_it_asked_for_go_too(self):
        hub = self.hub(hub={"addresses": ["21:1/100"]})
        hub.run("link", "add", "ALPHA", "--dialect", "synchronet", "--no-password")
        hub.toss()
        notes = rows(hub, "notes WHERE link != 0")
        send(hub, "ALPHA", wire_qwk.Message(to="QWKHUB", subject="MAXNUMBER 5"))
        self.assertGreater(rows(hub, "notes WHERE link != 0"), notes)
        hub.download("ALPHA")
        hub.post("Staged")
        subprocess.run(["strace", "-f", "-o", os.devnull, "-e", "inject=renameat2:signal=KILL", PROGRAM, "-c", hub.file, "toss"], timeout=300)
        self.assertEqual((rows(hub, "staged"), len(hub.waiting("ALPHA"))), (1, 1))
        hub.run("link", "remove", "ALPHA", status=2)
        hub.run("link", "remove", "ALPHA", "--yes")
        self.assertEqual((rows(hub, "staged"), hub.waiting("ALPHA"), rows(hub, "notes WHERE link != 0")), (0, [], 0))

    def test_the_queue_of_a_link_that_left_the_yaml_is_shown_until_it_is_removed(self):
        hub = self.hub(links=[node("ALPHA")])
        hub.post("Queued")
        hub.config["links"] = []
        hub.save()
        self.assertIn("link remove ALPHA", hub.run("status", "--check", status=1).out)
        self.assertEqual([each["kind"] for each in hub.json("check")["findings"] if each["kind"] != "helper"], ["queue"])
        hub.run("link", "remove", "ALPHA", "--yes")
        hub.run("status", "--check")
