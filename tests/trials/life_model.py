"""What each link of a hub may and must get, worked out from what its sysop means. It shares nothing with the program."""

from dataclasses import dataclass, field

HUB_ADDRESS, SYSOP = "21:1/100", "(sysop)"
QWK_SYSTEMS = ("qwk-node", "qwk-hub")


@dataclass
class Area:
    number: int
    restricted: bool = False
    is_declared: bool = True


@dataclass
class Link:
    name: str
    type: str
    dialect: str
    user: str
    address: str
    areas: set
    has_routes: bool = False  # a Fido link that takes netmail for 21:*
    numbers: dict = field(default_factory=dict)  # an uplink's, by tag
    by_command: set = field(default_factory=set)
    typo: str | None = None  # the tag that is misspelt in its list
    is_declared: bool = True
    is_paused: bool = False

    @property
    def holder(self):
        return self.type, self.user if self.type == "qwk-reader" else ""


@dataclass
class Mail:
    label: str
    source: str
    area: str | None  # None: netmail
    to: str = "All"
    place: str | None = None  # of netmail: a QWK ID or a Fido address; None for this hub
    is_private: bool = False
    source_holder: tuple = ()
    due: set = field(default_factory=set)
    got: list = field(default_factory=list)
    excuses: dict = field(default_factory=dict)  # by link: the reasons not to send it that have been true
    had_no_way: bool = False
    bounces: int = 0


class Model:
    def __init__(self):
        self.areas, self.links = {}, {}

    def declared(self):
        return [link for link in self.links.values() if link.is_declared]

    def excuse(self, post, link):
        """Words of the reason for which the link must not get the post now, or None."""
        if post.area not in link.areas | link.by_command:
            return "not open" if self.areas[post.area].restricted else "not subscribed"
        is_addressee = link.type == "qwk-reader" and link.user == post.to
        if post.is_private and link.type not in QWK_SYSTEMS and not is_addressee:
            return "it is private"
        return None

    def is_due(self, post, link):
        return link.is_declared and link.name != post.source and not self.excuse(post, link)

    def may_have(self, mail, link):
        return not self.excuse(mail, link) if mail.area else self.way(mail) == link.name

    def fault(self, post, link):
        """Words of the reason for which the post has to wait, or None."""
        if not link.is_declared:
            return "link is no longer configured"
        if not self.areas[post.area].is_declared:
            return "area is no longer configured"
        return "did you mean" if link.typo == post.area else None

    def way(self, netmail):
        """The name of the link that netmail leaves by now, SYSOP, or None."""
        links = self.declared()

        def first(test):
            return next((link.name for link in links if test(link)), None)

        if netmail.place is None:
            return first(lambda link: link.type == "qwk-reader" and link.user == netmail.to) or SYSOP
        source = self.links.get(netmail.source)
        is_same = source and (source.holder == netmail.source_holder or {source.type, netmail.source_holder[0]} <= set(QWK_SYSTEMS))
        sender = netmail.source if is_same and source.type != "qwk-reader" else None
        uplink = first(lambda link: link.type == "qwk-hub" and link.name != sender)
        if ":" not in netmail.place:
            return first(lambda link: link.type in QWK_SYSTEMS and link.name == netmail.place) or uplink
        direct = first(lambda link: link.type == "fido" and link.address == netmail.place)
        routed = first(lambda link: link.type == "fido" and link.has_routes)
        return direct or (None if routed == sender else routed) or (None if routed else uplink)

    def configuration(self):
        """The areas and links as the sysop has typed them."""
        areas = [{"tag": tag, "conference": area.number, "restricted": area.restricted}
                 for tag, area in self.areas.items() if area.is_declared]
        return {"areas": areas, "links": [self._typed(link) for link in self.declared()]}

    @staticmethod
    def _typed(link):
        def spelt(tag):
            return tag[0] + tag[2] + tag[1] + tag[3:] if tag == link.typo else tag

        keys = {"name": link.name, "type": link.type, "areas": sorted(map(spelt, link.areas))}
        if link.type == "qwk-hub":
            numbers = {link.numbers[tag]: spelt(tag) for tag in sorted(link.areas)}
            return {**keys, "areas": [], "dialect": link.dialect, "net_status": "ignore", "conferences": numbers}
        if link.type == "fido":
            return {**keys, "address": link.address, "routes": ["21:*"] if link.has_routes else []}
        return {**keys, "user": link.user} if link.type == "qwk-reader" else {**keys, "dialect": link.dialect}
