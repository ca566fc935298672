"""Debian's MultiMail, driven in tmux, reads our packets and answers them."""

from fixture import node, wait_for
from multimail import MultiMail, needs_multimail
from qwk_fixture import QwkTest, mail, reader, send, subjects
from wire_qwk import Message

LONG = "A subject that is a good deal longer than its field"


def reply_and_drop_tech(program):
    """From an open letter: answers it, unsubscribes from TECH, and returns the REP."""
    replies = program.home / "up" / "myhub.rep"
    program.press("r", expect=["Reply goes to area"])
    program.press("Enter", expect=["To: Ann Author"])
    program.press("Enter", expect=["Make letter private?"])
    program.press("Enter")
    wait_for(replies.exists, "the reply to be saved")
    program.expect("Words for Jane.")
    program.press("q", "q", expect=["All Areas"])
    program.press("Down", "u", "F2", expect=["overwrite the existing reply packet"])
    program.press("Enter", "C-x", "Enter")
    wait_for(lambda: not program.tmux("list-sessions"), "MultiMail to end")
    return replies.read_bytes()


@needs_multimail
class InMultiMail(QwkTest):
    def open_packet(self, link):
        hub = self.hub_with(node("AA"), link)
        send(hub, "AA", Message(subject=LONG, text="Words for Jane.\n", headers={"Subject": LONG, "Message-ID": "<q@aa>"}))
        program = MultiMail(self, hub.download(link["name"]))
        program.expect("Netmail", "General chat", "TECH", "Door: qwkhub")
        program.press("Enter", expect=["Ann Author"])
        program.press("Enter", expect=["Words for Jane."])
        return hub, program

    def check_reply_and_drop(self, hub, program, subject):
        hub.upload("jane", reply_and_drop_tech(program))
        hub.toss()
        (reply,) = mail(hub, "AA")
        self.assertEqual((reply.sender, reply.to, reply.subject, reply.parent), ("Jane Doe", "Ann Author", subject, "<q@aa>"))
        self.assertIn("Written in MultiMail.\n", reply.text)
        self.assertEqual([m.text for m in mail(hub, "jane")], ["DROP 2: TECH dropped\n"])
        send(hub, "AA", Message(subject="tech", conference=2), Message(subject="general", conference=1))
        self.assertEqual(subjects(hub, "jane"), ["general"])

    def test_it_shows_a_long_subject_writes_a_threaded_reply_and_drops_a_conference(self):
        hub, program = self.open_packet(reader("jane", "Jane Doe"))
        program.expect(LONG)
        self.check_reply_and_drop(hub, program, f"Re: {LONG}")

    def test_without_qwke_it_drops_by_control_message(self):
        hub, program = self.open_packet(reader("jane", "Jane Doe", qwke=False))
        self.check_reply_and_drop(hub, program, LONG[:25].rstrip())

    def test_it_opens_a_classic_nodes_packet_with_net_status_blocks(self):
        _, program = self.open_packet(node("OLD", "classic"))
        program.expect("From: Ann Author", "Words for Jane.")
