"""The sysop of the life trial: edits the model at random, and makes each change on the hub as well."""

import itertools
import subprocess

from harness import require
from life_model import Area, Link
from stage import ENVIRONMENT

TAGS = ("GENERAL", "MODEMS", "PUZZLES", "BOATING")
BY_COMMAND = "RECIPES"  # links get this area by `link subscribe`, and the others by the YAML
NAMES = ("ALPHA", "BRAVO", "CHARLY", "DELTA", "ECHO", "FOXTROT")
USERS = ("Jane Doe", "Kim Park", "Lou Reed")


class Sysop:
    def __init__(self, program, hub, judge, chance, collect):
        """`collect` makes a link fetch its waiting packet."""
        self.program, self.hub, self.judge, self.model, self.chance, self.collect = program, hub, judge, judge.model, chance, collect
        self.numbers = itertools.count(10)
        self.stored_links = set()  # those that were declared when some command ran
        self.model.areas = {tag: Area(next(self.numbers), tag == TAGS[0]) for tag in (*TAGS, BY_COMMAND)}
        for type in ("qwk-node", "qwk-node", "qwk-reader", "fido", "qwk-hub"):
            self.add_link(type)
        self.save()

    def edit(self):
        self.chance.choice((self.subscribe, self.subscribe_by_command, self.restrict, self.renumber, self.make_typo, self.make_typo,
                            self.repair, self.pause, self.add_link, self.retype, self.change_user, self.move_routes,
                            self.leave_out, self.remove_link, self.replace_uplink))()
        self.save()
        self.judge.note_excuses()

    def save(self):
        self.hub.config.update(self.model.configuration())
        self.hub.save()

    def run(self, *arguments):
        self.stored_links |= {link["name"] for link in self.hub.config["links"]}
        done = subprocess.run([self.program, "-c", self.hub.file, *arguments], capture_output=True, text=True,
                              env=ENVIRONMENT, timeout=300)
        require(done.returncode == 0, f"{' '.join(arguments)} exited with {done.returncode}: {done.stderr.strip()}")
        return done.stdout

    def some_link(self, test=lambda link: True):
        links = [link for link in self.model.declared() if test(link)]
        return self.chance.choice(links) if links else None

    def add_link(self, type=None):
        type = type or self.chance.choice(("qwk-node", "qwk-reader", "fido"))
        free = [name for name in (("UPONE", "UPTWO") if type == "qwk-hub" else NAMES) if name not in self.model.links]
        if free:
            name = self.chance.choice(free)
            self.model.links[name] = Link(
                name, type, self.chance.choice(("classic", "synchronet", "mystic")), self.chance.choice(USERS),
                f"21:1/{10 + NAMES.index(name)}" if name in NAMES else "", set(self.chance.sample(TAGS, 3)),
                numbers={tag: 2000 + next(self.numbers) for tag in TAGS})

    def subscribe(self):
        link, tag = self.some_link(), self.chance.choice(TAGS)
        if link and link.areas != {tag}:
            link.areas ^= {tag}
            link.typo = link.typo if link.typo in link.areas else None

    def subscribe_by_command(self):
        if (link := self.some_link(lambda link: link.type != "qwk-hub")) and self.model.areas[BY_COMMAND].is_declared:
            self.run("link", "unsubscribe" if link.by_command else "subscribe", link.name, BY_COMMAND)
            link.by_command ^= {BY_COMMAND}
            if not link.by_command:
                self.judge.excuse_all(link.name, "the sysop unsubscribed", BY_COMMAND)

    def restrict(self):
        self.model.areas[self.chance.choice(TAGS)].restricted ^= True

    def renumber(self):
        tag, uplink = self.chance.choice(TAGS), self.some_link(lambda link: link.type == "qwk-hub")
        if uplink and self.chance.random() < 0.5:
            uplink.numbers[tag] = 2000 + next(self.numbers)
        else:
            self.model.areas[tag].number = next(self.numbers)

    def make_typo(self):
        if link := self.some_link():
            link.typo = self.chance.choice(sorted(link.areas))

    def leave_out(self):
        """A link or an area is missing from the YAML until the next repair."""
        if self.chance.random() < 0.5:
            self.model.areas[self.chance.choice(TAGS)].is_declared = False
        elif link := self.some_link():
            link.is_declared = False

    def repair(self, everything=False):
        for each in (*self.model.areas.values(), *self.model.links.values()):
            each.is_declared = True
        for link in self.model.links.values():
            link.typo = None
        self.save()
        for link in self.model.links.values():
            if everything and link.is_paused:
                self.pause(link)

    def pause(self, link=None):
        if link := link or self.some_link():
            self.run("link", "resume" if link.is_paused else "pause", link.name)
            link.is_paused ^= True

    def retype(self):
        if link := self.some_link(lambda link: link.type != "qwk-hub"):
            self.collect(link)
            self.judge.changed.add(link.name)
            link.type = self.chance.choice([each for each in ("qwk-node", "qwk-reader", "fido") if each != link.type])

    def change_user(self):
        if link := self.some_link(lambda link: link.type == "qwk-reader"):
            self.judge.changed.add(link.name)
            link.user = self.chance.choice(USERS)

    def move_routes(self):
        chosen = self.some_link(lambda link: link.type == "fido")
        for link in self.model.links.values():
            link.has_routes = link is chosen and not link.has_routes

    def remove_link(self, link=None):
        if link := link or self.some_link():
            self.collect(link)
            del self.model.links[link.name]
            self.save()
            if link.name in self.stored_links:
                self.run("link", "remove", link.name, "--yes")
            self.judge.changed.add(link.name)
            self.judge.excuse_all(link.name, "the sysop removed the link")

    def replace_uplink(self):
        old = next((link for link in self.model.links.values() if link.type == "qwk-hub"), None)
        self.add_link("qwk-hub")
        if old:
            self.remove_link(old)
