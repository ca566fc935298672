"""A link that is added or changed gets what it is promised."""

import ftplib

import wire_qwk as qwk
from fixture import HubTest, node
from server import PASSWORD, serve

AREAS = [{"tag": "GENERAL", "conference": 1}, {"tag": "RETRO", "conference": 2}]


class WhileServing(HubTest):
    def setUp(self):
        super().setUp()
        self.myhub = self.hub(areas=AREAS, links=[node("ALPHA", password=PASSWORD)])
        self.server = serve(self, self.myhub)

    def test_a_new_link_gets_the_next_upload_and_can_log_in_without_a_signal(self):
        with self.server.ftp("ALPHA") as client, open(self.myhub.write("up", qwk.rep("MYHUB", [qwk.Message()])), "rb") as packet:
            self.myhub.run("link", "add", "BETA", "--dialect", "synchronet", "--password-stdin", input=PASSWORD)
            client.storbinary("STOR MYHUB.REP", packet)
        self.server.await_tossed("ALPHA")
        self.assertEqual([each.subject for each in qwk.parse(self.server.download("BETA")).messages], ["Hello"])

    def test_the_first_call_after_a_change_meets_the_new_rules(self):
        self.myhub.config["links"][0]["require_tls"] = True
        self.myhub.save()
        self.assertEqual(self.server.http("GET", "/qwk.ssjs", user="ALPHA").status, 403)
        self.myhub.config["links"].append(node("BETA", password=PASSWORD, require_tls=True))
        self.myhub.save()
        self.assertRaisesRegex(ftplib.error_perm, "^530 Send AUTH TLS", self.server.ftp, "BETA")

    def test_the_console_shows_a_change_at_once(self):
        self.myhub.config["serve"]["admin_password"] = PASSWORD
        self.myhub.save()
        self.assertEqual(self.server.http("GET", "/links", user="admin").status, 200)
        self.myhub.run("link", "add", "BETA", "--dialect", "synchronet")
        self.assertIn(b"BETA", self.server.http("GET", "/links", user="admin").body)

    def test_a_removed_link_can_no_longer_log_in(self):
        self.myhub.config["links"] = []
        self.myhub.save()
        self.assertRaisesRegex(ftplib.error_perm, "^530", self.server.ftp, "ALPHA")

    def test_a_broken_configuration_is_logged_once_and_the_old_one_serves_on(self):
        self.myhub.write("links.d/wrong.yaml", "name: BETA\n")
        self.assertEqual([self.server.download("ALPHA") for _ in range(2)], [None, None])
        self.assertEqual(self.myhub.log().count("the changed configuration cannot be used"), 1)


class Subscribing(HubTest):
    def test_an_area_that_the_uplink_has_no_number_for_is_refused(self):
        hub = self.hub(areas=AREAS, links=[{"name": "VERT", "type": "qwk-hub", "dialect": "synchronet", "conferences": {"2001": "GENERAL"}}])
        self.assertIn("VERT has no number for RETRO", hub.run("link", "subscribe", "VERT", "RETRO", status=2).err)
