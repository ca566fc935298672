"""qwkhub read, trace, duplicates and rescan."""

import wire_fido
import wire_qwk
from admin_support import let_days_pass, send, subjects
from fixture import HubTest, fido_link, node
from wire_qwk import Message, parse


def legs(hub, name):
    (trace,) = hub.json("trace", name)["messages"]
    return [(leg["link"], leg["outcome"], leg["packet"]["name"] if leg["packet"] else leg["reason"]) for leg in trace["links"]]


class Reading(HubTest):
    def names(self, hub, *arguments):
        return [message["name"] for message in hub.json("read", *arguments)]

    def test_mail_is_searched_in_any_case_and_character_set(self):
        hub = self.hub(areas=["GENERAL", "OTHER"], links=[node("ALPHA")])
        send(hub, "ALPHA", Message("Émile Roux", subject="Modems", text="A \x01rfast\x01n one.\n"))
        hub.post("Radios", "No MODEM here.\n", area="OTHER")
        self.assertEqual(self.names(hub), ["OTHER:1", "GENERAL:1"])
        self.assertEqual(self.names(hub, "general"), ["GENERAL:1"])
        self.assertEqual(self.names(hub, "--author", "éMILE"), ["GENERAL:1"])
        self.assertEqual(self.names(hub, "--subject", "modem"), ["GENERAL:1"])
        self.assertEqual(self.names(hub, "--text", "modem"), ["OTHER:1"])
        self.assertEqual(self.names(hub, "--text", "a fast one"), ["GENERAL:1"])
        self.assertEqual(self.names(hub, "--search", "modem"), ["OTHER:1", "GENERAL:1"])
        self.assertEqual(self.names(hub, "--author", "sam", "--subject", "modem"), [])
        self.assertIn("did you mean GENERAL", hub.run("read", "GENRAL", status=2).err)

    def test_a_listing_goes_on_where_it_stopped(self):
        hub = self.hub(links=[node("ALPHA")])
        send(hub, "ALPHA", *(Message(subject=f"Number {number}") for number in range(4)))
        self.assertIn("--before GENERAL:3", hub.run("read", "GENERAL", "--limit", "2").out)
        self.assertEqual(self.names(hub, "GENERAL", "--before", "GENERAL:3"), ["GENERAL:2", "GENERAL:1"])
        self.assertNotIn("--before", hub.run("read", "--limit", "2", "--before", "GENERAL:3").out)

    def test_escape_codes_never_reach_the_terminal(self):
        hub = self.hub(links=[node("ALPHA")])
        message = Message("Ann\x1b[2J", subject="\x1b]0;title\x07", text="In \x1b[1;32mgreen\x1b[0m.\x07\n")
        send(hub, "ALPHA", message, message)
        self.assertIn("In green.", hub.run("read", "GENERAL:1").out)
        for command in ("read", "read --full", "read GENERAL:1 --json", "trace GENERAL:1", "duplicates list"):
            self.assertNotRegex(hub.run(*command.split()).out, "[\x07\x1b]")


class Tracing(HubTest):
    def fido_hub(self, *links):
        hub = self.hub(hub={"addresses": ["21:1/100"]}, links=[fido_link("up", "21:1/1"), *links])
        self.message = wire_fido.echomail("GENERAL", msgid="21:1/1 0badcafe", seen_by="1/1 2")
        hub.write("fido/inbound/00000001.pkt", wire_fido.packet("21:1/1", "21:1/100", [self.message]))
        hub.toss()
        return hub

    def test_every_link_is_accounted_for(self):
        hub = self.fido_hub(fido_link("seen", "21:1/2"), node("ALPHA"), node("CALLS", delivery="pickup", password="x"), node("OUT", areas=[]))
        hub.run("link", "add", "LATE", "--dialect", "classic", "--no-password")
        self.assertEqual(legs(hub, "GENERAL:1"), [
            ("ALPHA", "sent", "MYHUB.QWK"),
            ("CALLS", "queued", "it is packed when the link calls"),
            ("up", "not-sent", "it came from this link"),
            ("seen", "not-sent", "this link is in its SEEN-BY"),
            ("OUT", "not-sent", "this link is not subscribed to the area"),
            ("LATE", "not-sent", "this link did not take the area when it arrived, or dropped it before it was packed"),
        ])
        self.assertRegex(hub.run("trace", "GENERAL:1").out, r"Arrived: .* from up in 00000001.pkt")

    def test_it_is_found_by_any_spelling_of_its_id(self):
        hub = self.fido_hub(node("ALPHA"))
        disguised = wire_qwk.parse(hub.download("ALPHA")).messages[0].id
        for words in (["21:1/1 0badcafe"], ["21:1/1", "0badcafe"], ["<21:1/1 0badcafe>"], [disguised], [disguised[1:-1]], ["general:1"]):
            self.assertEqual([each["name"] for each in hub.json("trace", *words)["messages"]], ["GENERAL:1"])
        send(hub, "ALPHA", Message(headers={"Message-ID": "<7@alpha>"}))
        (gated,) = wire_fido.messages_in(wire_fido.collect(hub / "fido/outbound", 21, "21:1/1"))
        for name in ("<7@alpha>", "7@alpha", gated.kludge("MSGID")):
            self.assertEqual([each["name"] for each in hub.json("trace", name)["messages"]], ["GENERAL:2"])
        for name in ("GENERAL:3", "<8@alpha>", "<", ""):
            self.assertIn("knows no message", hub.run("trace", name, status=2).err)

    def test_a_reply_names_its_parent_as_trace_does(self):
        hub = self.hub("THREAD", links=[node("ALPHA")])
        hub.post("Question")
        parent = hub.json("read")[0]["id"]
        for name in ("GENERAL:1", parent.strip("<>")):
            hub.post(f"Answer to {name}", more=["--reply-to", name])
        hub.toss()
        self.assertEqual([each.parent for each in parse(hub.download("ALPHA")).messages], [None, parent, parent])

    def test_a_duplicate_is_shown_with_its_packet(self):
        hub = self.fido_hub(fido_link("other", "21:1/3"))
        hub.write("fido/inbound/00000002.pkt", wire_fido.packet("21:1/3", "21:1/100", [self.message]))
        hub.toss()
        (copy,) = hub.json("trace", "GENERAL:1")["messages"][0]["duplicates"]
        self.assertEqual((copy["source"], copy["packet"]["name"]), ("other", "00000002.pkt"))

    def test_a_held_message_is_found_too(self):
        hub = self.hub(links=[node("ALPHA", read_only=["GENERAL"])])
        send(hub, "ALPHA", Message(headers={"Message-ID": "<7@alpha>"}), status=1)
        self.assertRegex(hub.run("trace", "7@alpha").out, "Held: .* from ALPHA .*read-only.*bad show 1")

    def test_netmail_has_one_leg(self):
        hub = self.hub(links=[node("ALPHA"), node("BETA")])
        hub.post("Psst", area=None, to="Ann@ALPHA")
        hub.toss()
        self.assertEqual(legs(hub, hub.json("read", "netmail")[0]["name"]), [("ALPHA", "sent", "MYHUB.QWK")])

    def test_an_expired_message_is_still_known_by_its_id(self):
        hub = self.fido_hub(node("ALPHA"))
        hub.config["keep"] = {"days": 1}
        hub.save()
        let_days_pass(hub, 2)
        hub.run("maintain")
        self.assertEqual(legs(hub, "21:1/1 0badcafe"), [("ALPHA", "sent", "MYHUB.QWK")])
        self.assertIn("expired", hub.run("read", "21:1/1 0badcafe", status=2).err)


class SendingAgain(HubTest):
    def test_a_released_duplicate_is_delivered_once_and_not_to_its_sender(self):
        hub = self.hub(links=[node("ALPHA"), node("BETA")])
        send(hub, "ALPHA", Message(subject="Twice"), Message(subject="Twice"))
        self.assertEqual(subjects(hub, "BETA"), ["Twice"])
        (copy,) = hub.json("duplicates", "list")
        self.assertEqual((copy["original"], copy["source"], copy["subject"]), ("GENERAL:1", "ALPHA", "Twice"))
        hub.run("duplicates", "release", copy["number"], 99, status=2)
        hub.run("duplicates", "release", copy["number"])
        hub.run("duplicates", "release", copy["number"], status=2)
        hub.toss()
        self.assertEqual((subjects(hub, "BETA"), subjects(hub, "ALPHA")), (["Twice"], []))

    def test_a_rescan_sends_old_mail_by_count_or_age(self):
        hub = self.hub(areas=["GENERAL", "OTHER"])
        hub.post("Old")
        let_days_pass(hub, 10)
        hub.post("Newer")
        hub.post("Newest")
        hub.run("link", "add", "ALPHA", "--dialect", "synchronet", "--areas", "GENERAL", "--no-password")
        for arguments, expected in (("--last 1", ["Newest"]), ("GENERAL --days 5", ["Newer", "Newest"]), ("", ["Old", "Newer", "Newest"])):
            hub.run("rescan", "ALPHA", *arguments.split())
            hub.toss()
            self.assertEqual(subjects(hub, "ALPHA"), expected)
        self.assertEqual([leg["rescan"] for leg in hub.json("trace", "GENERAL:2")["messages"][0]["links"]], [True, True])
        self.assertIn("link subscribe ALPHA OTHER", hub.run("rescan", "ALPHA", "OTHER", status=2).err)
