"""The systems around a hub. They take what it offers as their transports would, and count what they get."""

from collections import Counter

import letters
import wire_fido
from harness import require


def visible_files(folder):
    """A name that begins with a dot is the hub's own."""
    return sorted(path for path in folder.glob("*") if path.is_file() and not path.name.startswith("."))


def format_of(link):
    return link["type"].partition("-")[0]


def take(hub, link):
    """Removes what waits for a link, and returns it as a list of (name, content)."""
    if link["type"] == "fido":
        return wire_fido.collect(hub / "fido/outbound", 21, link["address"])
    files = []
    for path in visible_files(hub / "spool" / link["name"] / "out"):
        files.append((path.name, path.read_bytes()))
        path.unlink()
    return files


def _deliveries(tables):
    """Each table maps a receiver to its labels."""
    return Counter((receiver, label) for table in tables for receiver in table for label in table[receiver])


class Member:
    """Fetches a GroupMail conference's files by update request: those with a later stamp than it has seen."""

    def __init__(self, holding, conference):
        self.holding, self.conference, self.date, self.seen = holding, conference, 0, {}

    def fetch(self):
        """A list of (name, content, stamp)."""
        files = [(path.name, path.read_bytes(), int(path.stat().st_mtime))
                 for path in self.holding.glob(self.conference + ".*")]
        for name, content, _ in files:
            require(self.seen.setdefault(name, content) == content, f"{name} was changed after it was published")
        new = [file for file in files if file[2] > self.date]
        self.date = max([self.date, *(stamp for _, _, stamp in new)])
        return new


class Neighbours:
    """`got` counts (receiver, label). The receivers are links, GroupMail conferences and the sysop."""

    def __init__(self, hub, scene):
        self.hub, self.scene, self.got = hub, scene, Counter()
        self.members = [Member(hub / "group/holding", area["groupmail"]["id"])
                        for area in hub.config["areas"] if "groupmail" in area]

    def collect(self, is_calling=lambda name: True):
        for link in self.hub.config["links"]:
            if link["name"] not in self.scene.on_the_line and is_calling(link["name"]):
                for name, content in take(self.hub, link):
                    self._count(link["name"], format_of(link), name, content)
        for receiver, format, content in self.scene.take_carried():
            self._count(receiver, format, f"what {receiver} was sent", content)
        for member in self.members:
            for name, content, _ in member.fetch():
                self._count(member.conference, "fido", name, content)
        for path in visible_files(self.hub / "fido/netmail"):
            content = path.read_bytes()
            letters.labels_in("msg", path.name, content)
            if not wire_fido.parse_stored(content).attributes & wire_fido.LOCAL and is_calling("sysop"):
                self._count("sysop", "msg", path.name, content)
                path.unlink()

    def look(self):
        """Reads every packet that could be taken now, and leaves it."""
        for link in self.hub.config["links"]:
            for path in visible_files(self.hub / "spool" / link["name"] / "out"):
                letters.labels_in(format_of(link), path.name, path.read_bytes())
        for path in visible_files(self.hub / "fido/outbound"):
            if path.suffix not in (".bsy", ".req") and not path.suffix.endswith("lo"):
                letters.labels_in("fido", path.name, path.read_bytes())

    def has_all(self, table):
        return self.got >= _deliveries([table])

    def require_exactly(self, *tables):
        expected = _deliveries(tables)
        lost, extra = sorted(expected - self.got), sorted(self.got - expected)
        require(not lost, f"{len(lost)} not delivered: {lost[:6]}")
        require(not extra, f"{len(extra)} repeated or misdirected: {extra[:6]}")

    def _count(self, receiver, format, name, content):
        self.got.update((receiver, label) for label in letters.labels_in(format, name, content))
