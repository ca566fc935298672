"""Random networks of hubs with mixed links, whose packets are delayed, reordered and repeated.

QWK and Fido links form a mesh with rings. SOUP and GroupMail links lead to leaves: a SOUP provider puts its reader's
name on each post, and a GroupMail conference is a tree. Each hub has a watcher, a link that must get each message once.
"""

import itertools
import os
import random
import subprocess
from collections import Counter
from dataclasses import dataclass

import letters
import wire_fido
import wire_qwk
from fixture import Hub, fido_link, node
from harness import require, run_seeds
from neighbours import Member, format_of, take
from stage import ENVIRONMENT

NETWORKS = 100
POSTING_ROUNDS, MOST_ROUNDS = 4, 100
DIALECTS = ("classic", "synchronet", "mystic")


class Site:
    def __init__(self, folder, number, chance):
        self.id, self.address, self.watcher_address = f"H{number}", f"21:1/{number}", f"21:2/{number}"
        name = f"WATCH{number}"
        self.watcher = chance.choice([
            node(name, chance.choice(DIALECTS)), fido_link(name, self.watcher_address),
            {"name": name, "type": "soup-reader", "user": "Wat Cher", "areas": ["*"]}])
        self.hub = Hub(folder / self.id, self.id, areas=[{"tag": "GENERAL", "conference": 1}], links=[self.watcher],
                       hub={"addresses": [self.address]})
        self.got, self.has_work = Counter(), True

    def add(self, link):
        self.hub.config["links"].append(link)
        return link


@dataclass
class Parcel:
    due: int
    site: Site
    name: str
    content: bytes
    stamp: int | None


class Network:
    def __init__(self, program, folder, seed):
        self.program, self.folder, self.chance = program, folder, random.Random(seed)
        self.counts, self.serials = Counter(networks=1), itertools.count(1)
        self.sites, self.lines, self.members, self.in_flight = [], [], [], []
        self.expected = {}
        self._lay_out()

    def play(self):
        for round in range(MOST_ROUNDS):
            if round < POSTING_ROUNDS:
                for _ in range(self.chance.randint(1, 3)):
                    self._post(self.chance.choice(self.sites))
            self._deliver(round)
            for site in self.sites:
                if site.has_work:
                    self._run(site, "toss")
                    site.has_work = False
            self._pick_up(round)
            if round >= POSTING_ROUNDS and not self.in_flight and not any(site.has_work for site in self.sites):
                break
        else:
            require(False, f"traffic has not died out after {MOST_ROUNDS} rounds")
        for site in self.sites:
            expected = Counter(label for label, writer in self.expected.items() if writer is not site)
            require(site.got == expected, f"{site.id}'s watcher lacks {list(expected - site.got)} and has too many of "
                                          f"{list(site.got - expected)}")
            self.counts["deliveries"] += expected.total()

    def _lay_out(self):
        mesh = [self._new_site() for _ in range(self.chance.randint(3, 6))]
        pairs = {(self.chance.randrange(index), index) for index in range(1, len(mesh))}
        pairs |= {tuple(sorted(self.chance.sample(range(len(mesh)), 2))) for _ in range(self.chance.randint(1, 4))}
        self.counts["rings"] += len(pairs) - len(mesh) + 1
        for pair in sorted(pairs):
            a, b = (mesh[index] for index in self.chance.sample(pair, 2))
            if self.chance.random() < 0.4:
                self._join("Fido", a, fido_link(b.id, b.address), b, fido_link(a.id, a.address))
            else:
                dialect = self.chance.choice(DIALECTS)
                self._join("QWK", a, node(b.id, dialect), b,
                           {"name": a.id, "type": "qwk-hub", "dialect": dialect, "conferences": {1: "GENERAL"}})
        if self.chance.random() < 0.5:
            host, leaf = self.chance.choice(mesh), self._new_site()
            self._join("SOUP", host, {"name": leaf.id, "type": "soup-reader", "user": "Leaf", "areas": ["*"]},
                       leaf, {"name": host.id, "type": "soup-host", "areas": ["*"]})
        if self.chance.random() < 0.5:
            star, leaf = self.chance.choice(mesh), self._new_site()
            star.hub.config["areas"][0]["groupmail"] = {"id": "GENERAL", "top_star": True}
            leaf.hub.config["areas"][0]["groupmail"] = {"id": "GENERAL", "uplink": star.id}
            self._join("GroupMail", star, fido_link(leaf.id, leaf.address, areas=[]),
                       leaf, fido_link(star.id, star.address, areas=[]))
            self.members.append((Member(star.hub / "group/holding", "GENERAL"), leaf))
        for site in self.sites:
            site.hub.save()

    def _new_site(self):
        self.sites.append(Site(self.folder, len(self.sites) + 1, self.chance))
        self.counts["hubs"] += 1
        return self.sites[-1]

    def _join(self, kind, a, link_of_a, b, link_of_b):
        self.lines += [(a, a.add(link_of_a), b), (b, b.add(link_of_b), a)]
        self.counts[f"{kind} links"] += 1

    def _post(self, site):
        """From the watcher where it can, which then gets no copy; otherwise from the sysop."""
        label, format = f"post{next(self.serials)}", format_of(site.watcher)
        is_from_watcher = format != "soup" and self.chance.random() < 0.6
        self.expected[label] = site if is_from_watcher else None
        if not is_from_watcher:
            self._run(site, "post", "--area", "GENERAL", "--subject", letters.subject(label), input=letters.text(label))
        elif format == "qwk":
            site.hub.upload(site.watcher["name"], wire_qwk.rep(site.id, [letters.qwk(label, 1)]), label)
        else:
            site.hub.write(f"fido/inbound/{next(self.serials):08x}.pkt", wire_fido.packet(
                site.watcher_address, site.address, [letters.echomail(label, "GENERAL", site.watcher_address)]))
        site.has_work = True

    def _pick_up(self, round):
        for site, link, other in self.lines:
            for name, content in take(site.hub, link):
                site.has_work = True
                if link["type"] != "fido":
                    self._send(round, other, f"spool/{site.id}/in/{{:08x}}", content)
                else:
                    self._send(round, other, "fido/inbound/{:08x}" + (".mo0" if content[:2] == b"PK" else ".pkt"), content)
        for member, leaf in self.members:
            for name, content, stamp in member.fetch():
                self._send(round, leaf, f"group/inbound/{name}", content, stamp)
        for site in self.sites:
            for name, content in take(site.hub, site.watcher):
                site.got.update(letters.labels_in(format_of(site.watcher), name, content))

    def _send(self, round, site, name, content, stamp=None):
        copies = 2 if self.chance.random() < 0.2 else 1
        self.counts.update({"packets": 1, "packets repeated": copies - 1})
        for _ in range(copies):
            delay = self.chance.choice((1, 1, 1, 2, 3, 6))
            self.in_flight.append(Parcel(round + delay, site, name.format(self.chance.getrandbits(32)), content, stamp))

    def _deliver(self, round):
        for parcel in self.in_flight:
            if parcel.due == round:
                path = parcel.site.hub.write(parcel.name, parcel.content)
                if parcel.stamp:
                    os.utime(path, (parcel.stamp, parcel.stamp))
                parcel.site.has_work = True
        self.in_flight = [parcel for parcel in self.in_flight if parcel.due > round]

    def _run(self, site, *arguments, input=""):
        done = subprocess.run([self.program, "-c", site.hub.file, *arguments], input=input, capture_output=True,
                              text=True, env=ENVIRONMENT, timeout=300)
        require(done.returncode == 0, f"{arguments[0]} at {site.id} exited with {done.returncode}: {done.stderr.strip()}")


def run(options):
    return run_seeds(options, Network, NETWORKS)
