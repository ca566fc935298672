"""A hub with a SOUP reader, a QWK node and a Fido link, for the SOUP tests."""

import wire_fido
import wire_qwk
from fixture import HubTest, fido_link, node
from wire_soup import Packet, reply_packet

GENERAL = {"tag": "GENERAL", "conference": 1}
JOE = {"name": "joe", "type": "soup-reader", "user": "Joe Bloggs", "email": "joe@example.org", "areas": ["GENERAL"]}


class SoupTest(HubTest):
    def open_hub(self, soup=None, **keys):
        self.myhub = self.hub(areas=[GENERAL, {"tag": "TEA", "newsgroup": "rec.tea", "title": "All about tea"},
                                     {"tag": "SYSOPS", "restricted": True}],
                              links=[{**JOE, **keys}, node("ALPHA"), fido_link("upstream", "21:1/1", routes=["21:*"])],
                              hub={"addresses": ["21:1/100"]}, soup=soup or {})
        return self.myhub

    def packet(self):
        """Joe's next packet, or None."""
        self.myhub.toss()
        data = self.myhub.download("joe")
        return data and Packet(data)

    def send(self, status=0, **contents):
        self.myhub.upload("joe", reply_packet(**contents))
        self.myhub.toss(status)
        data = self.myhub.download("joe")
        return data and Packet(data)

    def at_alpha(self):
        data = self.myhub.download("ALPHA")
        return wire_qwk.parse(data).messages if data else []

    def at_upstream(self):
        return wire_fido.messages_in(wire_fido.collect(self.myhub / "fido/outbound", 21, "21:1/1"))

    def from_upstream(self, *messages):
        self.myhub.write("fido/inbound/00000001.pkt", wire_fido.packet("21:1/1", "21:1/100", messages))
