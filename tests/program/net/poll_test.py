"""`poll` calls our own `serve`, Debian's pyftpdlib, and hosts that misbehave."""

import socket
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from calls import noise, reply, subjects
from fixture import files_in, node, wait_for
from ftp_host import FtpHostTest, handlers
from poll_hub import PollTest, uplink
from server import PASSWORD, PATIENCE, basic, has_ipv6, make_certificate, serve
from wire_qwk import Message, qwk


class AgainstServe(PollTest):
    def setUp(self):
        super().setUp()
        self.myhub = self.network({"name": "upside", "type": "soup-reader", "user": "Up Side", "areas": ["*"],
                                   "password": PASSWORD})
        self.server = serve(self, self.myhub, https="127.0.0.1:0", **make_certificate(self.myhub))
        self.trust = {"ca_file": str(self.myhub / "certificate.pem")}
        self.ftps = self.server.url("ftp").replace("ftp:", "ftps:")

    def test_mail_goes_both_ways_by_every_protocol(self):
        ways = [(self.server.url("ftp"), {}), (self.server.url("ftp") + "/", {"active": True}), (self.ftps, self.trust),
                (self.server.url("http"), {}), (self.server.url("https") + "/qwk.ssjs", self.trust)]
        for number, (url, keys) in enumerate(ways):
            alpha, up, down = self.alpha(uplink(url, **keys)), f"Up {number}", f"Down {number}"
            alpha.post(up, noise(100_000))
            self.myhub.post(down, noise(100_001))
            self.assertEqual(alpha.run("poll").err, "")
            self.assertEqual(files_in(alpha / "spool/MYHUB/in") + alpha.waiting("MYHUB"), [])
            self.assertEqual(self.myhub.waiting("ALPHA"), [], url)
            alpha.run("poll", "myhub")
            self.assertEqual(self.received(alpha), [up, down])
            self.assertEqual(subjects(self.server.download("BETA")), [down, up])
        self.assertIn("ALPHA by ftps 127.0.0.1: collected", self.myhub.log())
        self.assertEqual(alpha.log().count("no new mail"), len(ways))

    def test_a_poll_without_new_mail_packs_what_an_earlier_run_left_queued(self):
        alpha = self.alpha(uplink(self.server.url("ftp")))
        alpha.post("Left over")
        alpha.run("poll")
        self.assertEqual(subjects(alpha.download("LEAF")), ["Left over"])

    def test_a_soup_host_is_polled_too(self):
        alpha = self.alpha({"name": "MYHUB", "type": "soup-host", "areas": ["GENERAL"], "url": self.server.url("ftp"),
                            "login": "upside", "password": PASSWORD})
        alpha.post("Up")
        self.myhub.post("Down")
        alpha.run("poll")
        self.assertEqual(self.received(alpha), ["Up", "Down"])
        self.assertEqual(subjects(self.server.download("BETA")), ["Down", "Up"])

    def test_an_untrusted_certificate_or_a_wrong_password_keeps_the_packet_and_says_why(self):
        self.alpha(uplink(self.ftps)).post("Patient")
        for link, words in [(uplink(self.ftps), "ca_file"), (uplink(self.server.url("https")), "ca_file"),
                            (uplink(self.server.url("ftp"), password="mistyped", retries=2), "530.*login and password"),
                            (uplink(self.server.url("http"), password="mistyped", retries=2), "403.*login and password")]:
            alpha = self.alpha(link)
            self.assertRegex(alpha.run("poll", status=75).err, f"MYHUB: {link['url']}: cannot send MYHUB.REP.*{words}")
            self.assertEqual(len(alpha.waiting("MYHUB")), 1)
        self.assertEqual(self.myhub.log().count("login failed"), 2)
        self.assertNotRegex(alpha.log(), "mistyped|s3cret")
        self.assertIn("403", alpha.run("status", status=None).out)
        self.alpha(uplink(self.ftps, **self.trust)).run("poll")
        self.assertEqual(subjects(self.server.download("BETA")), ["Patient"])
        self.assertNotIn("403 ", alpha.run("status", status=None).out)

    def test_a_download_that_we_cannot_keep_stays_with_the_host(self):
        alpha = self.alpha(uplink(self.server.url("ftp")))
        alpha.config["limits"] = {"unpacked_bytes": 100}
        alpha.save()
        self.myhub.post("Too much")
        self.assertIn("limits.unpacked_bytes", alpha.run("poll", status=75).err)
        alpha = self.alpha(uplink(self.server.url("ftp")))
        alpha.run("poll")
        self.assertEqual(self.received(alpha), ["Too much"])

    def test_a_mistyped_hub_name_shows_in_both_logs(self):
        alpha = self.alpha(uplink(self.server.url("ftp"), "MYHBU"))
        self.assertIn("Upload your mail as MYHUB.REP", alpha.run("poll", status=75).err)
        for hub in (alpha, self.myhub):
            self.assertIn("your mail is MYHUB.QWK", hub.log())

    @unittest.skipUnless(has_ipv6(), "there is no IPv6")
    def test_a_host_whose_first_address_is_silent_is_called_on_its_second(self):
        self.myhub.config["serve"]["ftp"] = ["127.0.0.1:0", "[::1]:0"]
        self.server.reload()
        wait_for(lambda: "ftp://[::1]" in self.server.output(), "the IPv6 port")
        for good, silent, family in (("127.0.0.1", "::1", socket.AF_INET6), ("[::1]", "127.0.0.1", socket.AF_INET)):
            place = silent, self.server.port("ftp", good)
            # With its queue full, it answers no further call.
            with socket.create_server(place, family=family, backlog=0), socket.create_connection(place):
                alpha = self.alpha(uplink(f"ftp://localhost:{place[1]}"))
                alpha.post(f"Up {good}", noise(300_000))
                self.myhub.post(f"Down {good}")
                alpha.run("poll")
            self.assertEqual(self.received(alpha), [f"Up {good}", f"Down {good}"])
            self.assertEqual(self.myhub.waiting("ALPHA"), [])

    def test_a_silent_uplink_delays_no_other(self):
        self.myhub.post("Prompt")
        with socket.create_server(("127.0.0.1", 0)) as silent, ThreadPoolExecutor(1) as pool:
            silent.settimeout(PATIENCE)
            alpha = self.alpha(uplink(f"http://127.0.0.1:{silent.getsockname()[1]}", "ASLEEP"),
                               uplink(self.server.url("ftp")))
            poll = pool.submit(alpha.run, "poll", status=75)
            with silent.accept()[0]:
                wait_for((alpha / "spool/LEAF/out/ALPHA.QWK").exists, "the other uplink's mail")
                self.assertFalse(poll.done())
            self.assertRegex(poll.result().err, r"^qwkhub: ASLEEP: .*cannot send ASLEEP.REP.*\n$")
        self.assertEqual(self.received(alpha), ["Prompt"])


class Failing(PollTest):
    def test_an_upload_whose_answer_is_lost_is_sent_again(self):
        packet = qwk("MYHUB", [Message(subject="Down")])
        url, requests = self.scripted_host((None, b""), (200, b""), (200, packet), (204, b""))
        alpha, login = self.alpha(uplink(url, retries=1)), basic("ALPHA", PASSWORD)
        alpha.post("Up")
        alpha.run("poll")
        self.assertEqual(requests, [("POST", "/qwk.ssjs", login, ["Up"])] * 2 + [
            ("GET", "/qwk.ssjs", login, []), ("POST", f"/qwk.ssjs?received={len(packet)}", login, [])])
        self.assertEqual((self.received(alpha), alpha.waiting("MYHUB")), (["Up", "Down"], []))

    def test_a_link_that_is_added_during_the_call_gets_its_mail(self):
        def add_link():
            alpha.config["links"][2:] = [node("NEW")]
            alpha.save()

        url, _ = self.scripted_host((200, qwk("MYHUB", [Message(subject="Down")])), (204, b""), meanwhile=add_link)
        alpha = self.alpha(uplink(url, headers=False))
        alpha.run("poll")
        self.assertEqual(subjects(alpha.download("NEW")), ["Down"])

    def test_retries_are_bounded_and_a_refused_upload_does_not_stop_the_download(self):
        url, requests = self.scripted_host((409, b""), (409, b""), (204, b""))
        alpha = self.alpha(uplink(url, retries=1))
        alpha.post("Up")
        self.assertIn("409", alpha.run("poll", status=75).err)
        self.assertEqual([request[0] for request in requests], ["POST", "POST", "GET"])
        self.assertEqual(len(alpha.waiting("MYHUB")), 1)

    def test_an_http_download_that_is_cut_gets_no_receipt(self):
        packet = qwk("MYHUB", [Message(subject="Down")])
        url, requests = self.scripted_host((200, packet[:-40]), (200, packet), (204, b""))
        alpha = self.alpha(uplink(url, retries=1, headers=False))
        alpha.run("poll")
        self.assertEqual([request[0] for request in requests], ["GET", "GET", "POST"])
        self.assertEqual((self.received(alpha), alpha.held()), (["Down"], []))

    def test_a_whole_download_that_a_killed_poll_left_is_tossed_by_the_next(self):
        url, _ = self.scripted_host((204, b""))
        alpha, packet = self.alpha(uplink(url, headers=False)), qwk("MYHUB", [Message(subject="Down")])
        alpha.upload("MYHUB", packet, ".incoming-1")
        alpha.upload("MYHUB", packet[:-40], ".incoming-2")
        alpha.run("poll")
        self.assertEqual((self.received(alpha), alpha.held(), files_in(alpha / "spool/MYHUB/in")), (["Down"], [], []))

    def test_a_host_that_never_answers_times_out(self):
        with socket.create_server(("127.0.0.1", 0)) as silent:
            for protocol in ("ftp", "http"):
                alpha = self.alpha(uplink(f"{protocol}://127.0.0.1:{silent.getsockname()[1]}", timeout_seconds=1))
                self.assertRegex(alpha.run("poll", status=75).err, "(?i)timeout|timed out|too slow")

    def test_wrong_usage(self):
        self.assertIn("LEAF cannot be polled: add a url", self.alpha().run("poll", "LEAF", status=2).err)
        self.assertIn("must begin with ftp://", self.alpha(uplink("127.0.0.1")).run("poll", status=2).err)
        self.assertIn("passive mode", self.alpha(uplink("ftps://127.0.0.1:1", active=True)).run("poll", status=2).err)
        error = self.alpha(uplink("ftp://me:hidden@127.0.0.1:1")).run("poll", status=2).err
        self.assertIn('"login" and "password"', error)
        self.assertNotIn("hidden", error)


class AgainstPyftpdlib(FtpHostTest):
    def test_mail_goes_both_ways_and_a_packet_that_stays_there_is_not_repeated(self):
        alpha = self.alpha(uplink(self.url))
        alpha.post("Up")
        alpha.run("poll")
        alpha.run("poll")
        self.assertEqual(subjects((self.folder / "MYHUB.REP").read_bytes()), ["Up"])
        self.assertEqual((self.received(alpha), alpha.waiting("MYHUB")), (["Up", "Down"], []))

    def test_in_a_drop_box_nothing_is_overwritten_and_what_was_fetched_is_deleted(self):
        alpha, theirs = self.alpha(uplink(self.url, drop_box=True, active=True)), self.folder / "MYHUB.REP"
        theirs.write_bytes(reply("Earlier"))
        alpha.post("Up")
        self.assertIn("has not been taken", alpha.run("poll", status=75).err)
        self.assertEqual((files_in(self.folder), subjects(theirs.read_bytes())), ([theirs], ["Earlier"]))
        theirs.unlink()
        self.assertEqual(alpha.run("poll").out, "")
        self.assertEqual((files_in(self.folder), subjects(theirs.read_bytes())), ([theirs], ["Up"]))
        self.assertEqual(self.received(alpha), ["Up", "Down"])

    def test_a_dele_whose_answer_is_lost_is_not_sent_again(self):
        def delete_and_hang_up(call, path):
            Path(path).write_bytes(qwk("MYHUB", [Message(subject="Next")]))
            self.handler.ftp_DELE = handlers.FTPHandler.ftp_DELE
            call.close()

        self.handler.ftp_DELE = delete_and_hang_up
        alpha = self.alpha(uplink(self.url, drop_box=True, retries=1))
        self.assertIn("cannot delete", alpha.run("poll", status=75).err)
        alpha.run("poll")
        self.assertEqual(self.received(alpha), ["Down", "Next"])

    def test_a_download_that_ends_in_an_error_is_kept_unless_the_host_still_has_it(self):
        def respond(call, reply, *more, **keys):
            handlers.FTPHandler.respond(call, "451 Trouble." if reply.startswith("226") else reply, *more, **keys)

        self.handler.respond = respond
        for drop_box, kept in ((True, []), (False, ["Down"])):
            alpha = self.alpha(uplink(self.url, drop_box=drop_box))
            self.assertIn("451", alpha.run("poll", status=75).err)
            self.assertEqual(self.received(alpha), kept)

    def test_ftps_never_falls_back_to_plain_ftp(self):
        alpha = self.alpha(uplink(self.url.replace("ftp:", "ftps:")))
        self.assertIn("does not offer TLS", alpha.run("poll", status=75).err)
        self.assertEqual(self.received(alpha), [])
