"""What the QWK tests add to the fixture: sending and collecting mail as a link would."""

import wire_qwk
from fixture import HubTest

AREAS = [{"tag": "GENERAL", "conference": 1, "title": "General chat"}, {"tag": "TECH", "conference": 2}]


def uplink(name, dialect="synchronet", **keys):
    return {"name": name, "type": "qwk-hub", "dialect": dialect, "areas": ["*"], **keys}


def reader(name, user, **keys):
    return {"name": name, "type": "qwk-reader", "user": user, "areas": ["*"], **keys}


def send(hub, link, *messages, status=0, **options):
    """Uploads a REP and tosses."""
    hub.upload(link, wire_qwk.rep(hub.id, messages, **options))
    return hub.toss(status)


def packet(hub, link, **options):
    data = hub.download(link)
    return wire_qwk.parse(data, **options) if data else None


def mail(hub, link, **options):
    collected = packet(hub, link, **options)
    return collected.messages if collected else []


def subjects(hub, link):
    return [message.subject for message in mail(hub, link)]


def settle(hubs, pairs):
    """Tosses and carries packets between each (uplink, node) until no more move."""
    for _ in range(20):
        for hub in hubs:
            hub.toss()
        moved = [a.carry(b.id, b, a.id) for pair in pairs for a, b in (pair, pair[::-1])]
        if not any(moved):
            return
    raise AssertionError("mail is still moving after 20 rounds")


class QwkTest(HubTest):
    def hub_with(self, *links, id="MYHUB", areas=AREAS, **configuration):
        return self.hub(id, areas=[dict(area) for area in areas], links=links, **configuration)
