"""What the Fido tests share: a hub at 21:1/100, and the mailer's side of its folders."""

import itertools

import wire_fido as wire
from fixture import HubTest, fido_link, files_in

HUB, UP, DOWN, FAR = "21:1/100", "21:1/1", "21:1/200", "21:2/5"
_names = itertools.count(1)


def arrive(hub, content, name=None, inbound="inbound"):
    """Leaves a file as the mailer would, by default under the name of a packet or a bundle."""
    name = name or f"{next(_names):08x}." + ("mo0" if content.startswith(b"PK") else "pkt")
    return hub.write(f"fido/{inbound}/{name}", content)


def send(hub, origin, *messages, status=0, inbound="inbound", **header):
    """A packet arrives for the hub's first address, and is tossed."""
    arrive(hub, wire.packet(origin, hub.config["hub"]["addresses"][0], messages, **header), inbound=inbound)
    return hub.toss(status)


def files_for(hub, node):
    return wire.collect(hub / "fido/outbound", wire.address(hub.config["hub"]["addresses"][0]).zone, node)


def mail_for(hub, node):
    return wire.messages_in(files_for(hub, node))


def subjects_for(hub, node):
    return [message.subject.decode() for message in mail_for(hub, node)]


def netmail_folder(hub):
    return [wire.parse_stored(path.read_bytes()) for path in files_in(hub / "fido/netmail")]


class FidoTest(HubTest):
    def fido_hub(self, *links, id="MYHUB", addresses=(HUB,), **configuration):
        """With no links given it has two, "up" and "down"."""
        links = links or (fido_link("up", UP), fido_link("down", DOWN))
        return self.hub(id, hub={"addresses": list(addresses)}, links=links, **configuration)
