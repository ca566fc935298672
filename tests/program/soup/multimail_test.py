"""Debian's MultiMail, driven in tmux, reads our SOUP packet and answers it."""

import wire_fido
from fixture import wait_for
from multimail import MultiMail, needs_multimail
from soup_hub import SoupTest


@needs_multimail
class InMultiMail(SoupTest):
    def test_its_reply_reaches_a_qwk_node_and_a_fido_link_threaded(self):
        hub = self.open_hub()
        self.from_upstream(wire_fido.echomail("GENERAL", "Words for Joe. Déjà vu.", msgid="21:1/1 0000abcd", subject="Café au lait"))
        hub.toss()
        (question,) = self.at_alpha()

        program = MultiMail(self, hub.download("joe"), "MYHUB.SOUP", "Written in MultiMail. Un café.".encode("latin-1"))
        program.expect("Email", "general")
        program.press("Enter", expect=["Ann Author", "Caf", "au lait"])
        program.press("Enter", expect=["Words for Joe.", "Subj: Caf", "Ann_Author@f1.n1.z21.fido.myhub.invalid"])
        program.press("r", expect=["Reply goes to area"])
        program.press("Enter", expect=["Subj: Re: Caf"])
        program.press("Enter")
        wait_for(lambda: list((program.home / "up").iterdir()), "the reply packet")
        program.press("Enter", expect=["All Areas"])
        (packet,) = (program.home / "up").iterdir()
        hub.upload("joe", packet.read_bytes(), packet.name)
        hub.toss()

        (qwk,), (fido,) = self.at_alpha(), self.at_upstream()
        self.assertEqual((qwk.sender, qwk.to, qwk.subject, qwk.parent), ("Joe Bloggs", "Ann Author", "Re: Café au lait", question.id))
        self.assertEqual((fido.area, fido.sender, fido.kludge("REPLY")), ("GENERAL", b"Joe Bloggs", "21:1/1 0000abcd"))
        self.assertIn("Written in MultiMail. Un café.", qwk.text)
        self.assertIn("> Words for Joe. Déjà vu.", qwk.text)
        self.assertIn(b"Written in MultiMail.", fido.body)
