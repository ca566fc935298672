"""What Synchronet needs from us and sends to us, beyond public mail."""

import base64

import peer_packets
import wire_fido
import wire_qwk
import wire_soup
from fido_hub import FAR, HUB, UP, mail_for, netmail_folder, send
from fixture import fido_link, needs_samples, node
from peer_packets import RealPackets, StandIns
from poll_hub import PollTest
from poll_hub import uplink as called_uplink
from qwk_fixture import QwkTest, mail, packet, reader, uplink

AREAS = [{"tag": "GENERAL", "conference": 2001}, {"tag": "TECH", "conference": 2002}]


class SynchronetTest(QwkTest):
    def with_alpha(self, *links, **configuration):
        gate = fido_link("up", UP, areas=["GENERAL"], routes=["21:*"])
        return self.hub_with(node("ALPHA"), gate, *links, areas=AREAS, hub={"addresses": [HUB]}, **configuration)

    def from_alpha(self, hub, content, status=0):
        hub.upload("ALPHA", content if isinstance(content, bytes) else peer_packets.rep(content))
        return hub.toss(status)

    def write_from_fido(self, hub, author=FAR, sender="Fred Far", to="Una User@ALPHA", subject="q"):
        send(hub, UP, wire_fido.netmail(author, HUB, sender=sender, to=to, subject=subject))
        return mail(hub, "ALPHA")

    def fido_addressees(self, hub):
        return [(got.to.decode(), got.kludge("INTL").split()[0]) for got in mail_for(hub, UP)]


class Habits(StandIns, SynchronetTest):
    def test_private_mail_has_the_status_that_it_takes_for_unread(self):
        hub = self.with_alpha(node("BETA"), node("DOS", "classic"))
        self.from_alpha(hub, self.peer_packet("netmail-unread-status.rep"))
        self.assertEqual([(got.subject, got.status) for got in mail(hub, "BETA")], [("Unread", "+")])
        hub.upload("ALPHA", wire_qwk.rep("MYHUB", [wire_qwk.Message(to="Bo Bee", conference=2001, status="*")]))
        hub.toss()
        self.assertEqual([mail(hub, link)[0].status for link in ("BETA", "DOS")], ["+", "*"])

    def test_netmail_that_it_must_forward_names_the_way_back_and_no_zone(self):
        hub = self.with_alpha(uplink("VHUB"))
        self.from_alpha(hub, self.peer_packet("netmail-via-synchronet-hub.rep"))
        (got,) = mail(hub, "VHUB")
        self.assertEqual(got.raw.split(b"\xe3")[:3], [b"Bo Bee@OTHER", b"", b"@VIA: ALPHA    "])
        self.assertNotIn(b"@TZ", got.raw)

    def test_an_answer_to_a_bare_name_finds_the_fido_author_who_wrote_to_that_user(self):
        hub = self.with_alpha()
        (question,) = self.write_from_fido(hub)
        self.assertEqual((question.sender, question.to), ("Fred Far", "Una User"))
        self.from_alpha(hub, self.peer_packet("reply-to-fido-sender.rep"))
        self.assertEqual((self.fido_addressees(hub), netmail_folder(hub)), ([("Fred Far", FAR)], []))

    def test_a_post_that_we_gate_carries_the_msgid_that_we_give_it(self):
        hub = self.with_alpha(node("BETA"))
        self.from_alpha(hub, self.peer_packet("post-for-two-gates.rep"))
        (gated,), (relayed,) = mail_for(hub, UP), mail(hub, "BETA")
        self.assertEqual(relayed.headers["X-FTN-MSGID"], gated.kludge("MSGID"))
        # The other gate's copy comes round by Fido.
        send(hub, UP, wire_fido.echomail("GENERAL", "Gated twice.", sender="Una User", subject="Gate me", msgid=gated.kludge("MSGID"),
                                         date=gated.date, author="21:4/4"))
        self.assertEqual((mail(hub, "ALPHA"), mail(hub, "BETA")), ([], []))
        hub.post("Not gated", area="TECH")
        hub.toss()
        self.assertNotIn("X-FTN-MSGID", mail(hub, "BETA")[0].headers)

    def test_a_closure_goes_only_to_a_link_that_has_asked_for_closures(self):
        hub = self.with_alpha(node("BETA"), node("OURS", closures=True))
        self.from_alpha(hub, self.peer_packet("poll-and-closure.rep"))
        kinds = [[got.vote.split(":")[0] for got in mail(hub, link)] for link in ("BETA", "OURS")]
        self.assertEqual(kinds, [["poll"], ["poll", "close"]])
        self.assertIn("takes no closures", hub.run("trace", "GENERAL:2").out)

    def test_its_square_and_its_letters_reach_a_cp437_link(self):
        hub = self.with_alpha(node("DOS", "classic"))
        self.from_alpha(hub, self.peer_packet("utf8-tag-line.rep"))
        text = mail(hub, "DOS")[0].text
        self.assertEqual((text.splitlines()[0], text.count("■"), text.count("?")), ("Grüße", 2, 0))

    def test_a_new_accounts_packet_without_headers_is_imported(self):
        hub = self.with_alpha(uplink("VHUB"))
        hub.upload("VHUB", self.peer_packet("new-account-no-headers.qwk"), "VHUB.QWK")
        hub.toss()
        self.assertEqual([got.sender for got in mail(hub, "ALPHA")], ["Bartholomew Featherstoneh"])


@needs_samples
class HabitsOfTheRealProgram(RealPackets, Habits):
    pass


class Answers(SynchronetTest):
    def answer(self, hub, to="Fred Far", subject="Re: q", **fields):
        self.from_alpha(hub, peer_packets.netmail(subject, "An answer.\n", to, **fields))

    def test_two_authors_of_one_name_are_told_apart_by_subject_or_not_at_all(self):
        hub = self.with_alpha()
        self.write_from_fido(hub, FAR, subject="Apples")
        self.write_from_fido(hub, "21:9/9", subject="Pears")
        for subject in ("Re: Pears", "RE: Apples", "Something new"):
            self.answer(hub, subject=subject)
        self.assertEqual(self.fido_addressees(hub), [("Fred Far", "21:9/9"), ("Fred Far", FAR)])
        self.assertEqual([got.subject for got in netmail_folder(hub)], [b"Something new"])

    def test_a_stranger_cannot_take_our_sysops_mail_by_using_the_name(self):
        hub = self.with_alpha()
        self.write_from_fido(hub, sender="Sam Keeper")
        self.answer(hub, "Sam Keeper", "For the hub's sysop")
        self.assertEqual((self.fido_addressees(hub), len(netmail_folder(hub))), ([], 1))
        self.answer(hub, "Sam Keeper", "Re: q")
        self.assertEqual(self.fido_addressees(hub), [("Sam Keeper", FAR)])

    def test_an_answer_for_a_user_here_does_not_go_to_a_namesake(self):
        hub = self.with_alpha()
        self.write_from_fido(hub, sender="Sam Keeper", subject="Welcome")
        hub.post("Welcome", area=None, to="Una User@ALPHA")
        hub.toss()
        self.answer(hub, "Sam Keeper", "Re: Welcome")
        self.write_from_fido(hub, sender="Sam Keeper", to="Sysop@ALPHA", subject="Hello")
        self.answer(hub, "Sam Keeper", "Re: Hello", sender="Another Caller")
        self.assertEqual((self.fido_addressees(hub), len(netmail_folder(hub))), ([], 2))

    def test_only_the_user_who_was_written_to_has_the_way_back(self):
        hub = self.with_alpha()
        self.write_from_fido(hub)
        self.answer(hub, sender="Another Caller")
        self.assertEqual((self.fido_addressees(hub), len(netmail_folder(hub))), ([], 1))

    def test_the_sysop_answers_under_a_real_name(self):
        hub = self.with_alpha()
        self.write_from_fido(hub, to="Sysop@ALPHA")
        self.answer(hub, sender="Al Operator")
        self.assertEqual(self.fido_addressees(hub), [("Fred Far", FAR)])

    def test_a_user_writes_to_fido_first_by_putting_the_address_on_the_first_line(self):
        hub = self.with_alpha()
        self.from_alpha(hub, peer_packets.netmail("Hello", f"Di Distant@{FAR}\nThe text.\n", "NETMAIL"))
        (got,) = mail_for(hub, UP)
        self.assertEqual((got.to, got.kludge("INTL").split()[0], got.body.strip()), (b"Di Distant", FAR, b"The text."))


class Mime(SynchronetTest):
    ENCODED = base64.b64encode("Un café, s'il vous plaît.\n".encode()).decode()
    PARTS = f"--b\nContent-Type: text/plain; charset=utf-8\nContent-Transfer-Encoding: base64\n\n{ENCODED}\n--b--\n"

    def test_links_without_headers_get_the_text_and_synchronet_gets_the_parts(self):
        joe = {"name": "joe", "type": "soup-reader", "user": "Joe Bloggs", "areas": ["*"]}
        forms = [(self.PARTS, {"Content-Type": 'multipart/mixed; boundary="b"'}),
                 (self.ENCODED + "\n", {"Content-Type": "text/plain; charset=utf-8", "Content-Transfer-Encoding": "base64"})]
        hub = self.with_alpha(node("BETA"), node("DOS", "classic"), reader("jane", "Jane Doe"), joe)
        for number, (text, headers) in enumerate(forms):
            self.from_alpha(hub, peer_packets.post(f"MIME {number}", text, **headers))
            texts = [mail(hub, "DOS")[0].text, mail(hub, "jane")[0].text, mail_for(hub, UP)[0].body.decode(),
                     wire_soup.text(wire_soup.Packet(hub.download("joe")).news[0])]
            for got in texts:
                self.assertTrue(got.startswith("Un café, s'il vous plaît."), got)
                self.assertNotIn(self.ENCODED, got)
            self.assertIn("ALPHA board", texts[0])
            (whole,) = mail(hub, "BETA")
            self.assertTrue(whole.text.startswith(text), whole.text)
            self.assertLessEqual(headers.items(), whole.headers.items())

    def test_a_text_that_its_labels_no_longer_fit_is_left_alone(self):
        hub = self.with_alpha(node("BETA"), node("DOS", "classic"))
        parts = "--b\nContent-Type: text/plain; charset=utf-8\n\nGrüße\n--b--\n"
        for text, kind in ((parts, 'multipart/mixed; boundary="b"'), ("Mail <ann@example.org> if a<b.\nBye.\n", "text/html")):
            self.from_alpha(hub, wire_qwk.rep("MYHUB", [wire_qwk.Message(text=text, conference=2001, headers={"Content-Type": kind})]))
            for link in ("BETA", "DOS"):
                self.assertEqual(mail(hub, link)[0].text[:len(text)], text)


class Calls(PollTest):
    def test_the_first_call_sends_an_empty_rep_that_turns_the_extensions_on(self):
        url, requests = self.scripted_host((500, b""), (204, b""), (200, b""), (204, b""), (204, b""))
        alpha = self.alpha(called_uplink(url))
        alpha.toss()
        self.assertEqual(alpha.waiting("MYHUB"), [])
        alpha.run("poll", status=75)
        first = wire_qwk.parse(alpha.waiting("MYHUB")[0])
        self.assertEqual(first.members, {"MYHUB.MSG": b"MYHUB".ljust(128), "HEADERS.DAT": b"", "VOTING.DAT": b""})
        alpha.run("poll")
        alpha.run("poll")
        self.assertEqual([request[0] for request in requests], ["POST", "GET", "POST", "GET", "GET"])

    def test_a_packet_for_an_http_uplink_fits_the_4_mib_that_synchronet_takes(self):
        for url, most in (("http://127.0.0.1:9", 2), ("ftp://127.0.0.1:9", 5)):
            alpha = self.hub(f"A{most}", links=[called_uplink(url, delivery="spool")])
            for number in range(5):
                alpha.post(f"Large {number}", f"Line of message {number}.\n" * 60_000)
            alpha.toss()
            self.assertEqual(len(packet(alpha, "MYHUB").messages), most)

    def test_a_request_for_areas_warns_that_it_will_not_be_saved(self):
        alpha = self.alpha(called_uplink("ftp://127.0.0.1:9", delivery="spool"))
        said = alpha.run("link", "request", "MYHUB", "--rescan", "GENERAL", "--last", "20").out
        self.assertIn("does not save such a change", said)
        alpha.toss()
        self.assertEqual([(got.to, got.subject, got.conference) for got in mail(alpha, "MYHUB")], [("SBBS", "RESET -20", 1)])
        self.assertIn("area import", alpha.run("link", "request", "MYHUB", "--list", status=2).err)
