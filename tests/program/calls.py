"""The small network that the tests of `serve` and `poll` share."""

import base64
import random

from fixture import HubTest, node
from server import PASSWORD
from wire_qwk import Message, parse, rep


def reply(*titles, hub="MYHUB"):
    return rep(hub, [Message(subject=title, text=f"About {title}.\n") for title in titles])


def subjects(packet):
    return [message.subject for message in parse(packet).messages] if packet else []


def noise(size):
    """Text that hardly compresses."""
    return base64.encodebytes(random.Random(size).randbytes(size)).decode()


class CallTest(HubTest):
    def network(self, *more_links, **configuration):
        """MYHUB with the nodes ALPHA and BETA, which can log in."""
        links = [node("ALPHA", password=PASSWORD), node("BETA", "mystic", password=PASSWORD, delivery="pickup")]
        return self.hub(areas=[{"tag": "GENERAL", "conference": 1}], links=[*links, *more_links], **configuration)
