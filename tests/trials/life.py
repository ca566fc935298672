"""A hub's life: a seeded sysop edits the configuration between tosses, while links post look-alikes, private mail and
netmail. Each packet is read as soon as it appears, and judged by life_model under the configuration of that toss."""

import itertools
import json
import random
import re
import shutil
import subprocess
from collections import Counter
from datetime import datetime

import wire_fido
import wire_qwk
from fixture import Hub
from harness import require, run_cases
from life_model import HUB_ADDRESS, SYSOP, Area, Link, Mail, Model
from neighbours import visible_files
from stage import ENVIRONMENT

LIVES, ROUNDS = 300, 14
TAGS = ("GENERAL", "MODEMS", "PUZZLES", "BOATING")
BY_COMMAND = "RECIPES"  # links get this area by `link subscribe`, and the others by the YAML
NAMES = ("ALPHA", "BRAVO", "CHARLY", "DELTA", "ECHO", "FOXTROT")
USERS = ("Jane Doe", "Kim Park", "Lou Reed")
# How two look-alikes differ: each is an addressee and the end of a text.
LOOK_ALIKES = ((("Bob", ""), ("Cy", "")), (("All", "=== Ann is on ===\n"), ("All", "=== Bob is on ===\n")),
               (("All", "--- Ann 100\n"), ("All", "--- Bob 250\n")), (("All", "1 23\n"), ("All", "12 3\n")))


def label_of(to, text):
    """A look-alike's label has a letter added, which only its differing part can tell."""
    match = re.search(r"This is (m\d+)(, a twin)?\.\n(.*)", text, re.S)
    require(match, f"a message that nobody wrote: {text!r}")
    if not match[2]:
        return match[1]
    is_second = to.upper() == "CY" or match[3].startswith(tuple(pair[1][1] for pair in LOOK_ALIKES[1:]))
    return match[1] + "ab"[is_second]


class Life:
    def __init__(self, program, folder, seed):
        self.program, self.chance, self.counts = program, random.Random(seed), Counter(lives=1)
        self.model, self.mail, self.serials = Model(), {}, itertools.count(1)
        self.numbers, self.sent = itertools.count(10), []
        self.stored_links = set()  # those that were declared when some command ran
        self.have_read, self.changed = set(), set()  # links whose waiting packet is counted; whose holder has changed
        self.model.areas = {tag: Area(next(self.numbers), tag == TAGS[0]) for tag in (*TAGS, BY_COMMAND)}
        self.hub = Hub(folder, "HUB", hub={"addresses": [HUB_ADDRESS]})
        for type in ("qwk-node", "qwk-node", "qwk-reader", "fido", "qwk-hub"):
            self.add_link(type)
        self.save()

    def play(self):
        edits = (self.subscribe, self.subscribe_by_command, self.restrict, self.renumber, self.make_typo, self.make_typo,
                 self.repair, self.pause, self.add_link, self.retype, self.change_user, self.move_routes,
                 self.leave_out, self.remove_link, self.replace_uplink)
        for _ in range(ROUNDS):
            for _ in range(self.chance.randint(0, 3)):
                self.chance.choice(edits)()
                self.save()
                self.note_excuses()
                self.counts["edits"] += 1
            for _ in range(self.chance.randint(1, 4)):
                self.write()
            self.toss(collecting=0.4)
            self.require_deferrals_shown()
        self.repair(everything=True)
        self.save()
        for _ in range(4):
            self.toss(collecting=1)
        self.require_every_end()

    # The sysop.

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
                self.excuse_all(link.name, "the sysop unsubscribed", BY_COMMAND)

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
            self.changed.add(link.name)
            link.type = self.chance.choice([each for each in ("qwk-node", "qwk-reader", "fido") if each != link.type])

    def change_user(self):
        if link := self.some_link(lambda link: link.type == "qwk-reader"):
            self.changed.add(link.name)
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
            self.changed.add(link.name)
            self.excuse_all(link.name, "the sysop removed the link")

    def replace_uplink(self):
        old = next((link for link in self.model.links.values() if link.type == "qwk-hub"), None)
        self.add_link("qwk-hub")
        if old:
            self.remove_link(old)

    # The links.

    def write(self):
        link = self.some_link()
        if not link:
            return
        if self.sent and self.chance.random() < 0.1:
            name, holder, path, content = self.chance.choice(self.sent)
            if name == link.name and holder == self.wire_settings(link):
                self.hub.write(path.format(next(self.serials)), content)
                self.counts["packets repeated"] += 1
            return
        label, kind = f"m{next(self.serials)}", self.chance.choice(("post", "post", "twins", "private", "netmail", "netmail"))
        tags = sorted(tag for tag in link.areas | link.by_command if tag != link.typo and self.model.areas[tag].is_declared)
        if kind == "netmail" or not tags:
            place = self.chance.choice((None, None, "FARAWAY", "21:7/7", *(each.address for each in self.model.links.values() if each.address),
                                        *self.model.links))
            if place in (link.name, link.address):
                return
            letters = [(Mail(label, link.name, None, self.chance.choice(USERS), place, True), f"This is {label}.\n")]
        elif kind == "twins":
            tag = self.chance.choice(tags)
            letters = [(Mail(label + mark, link.name, tag, to), f"This is {label}, a twin.\n{ending}")
                       for mark, (to, ending) in zip("ab", self.chance.choice(LOOK_ALIKES))]
        else:
            is_private = kind == "private" and link.type != "fido"
            letters = [(Mail(label, link.name, self.chance.choice(tags), self.chance.choice(USERS), None, is_private), f"This is {label}.\n")]
        for mail, _ in letters:
            mail.source_holder = link.holder
            if mail.area:
                mail.due = {each.name for each in self.model.links.values() if self.model.is_due(mail, each)}
            self.mail[mail.label] = mail
        self.counts["messages"] += len(letters)
        path, content = self.packet_from(link, letters)
        self.sent.append((link.name, self.wire_settings(link), path, content))
        self.hub.write(path.format(next(self.serials)), content)

    def wire_settings(self, link):
        """A packet means the same again only while these stay."""
        return link.holder, link.typo, dict(link.numbers), [(area.number, area.is_declared) for area in self.model.areas.values()]

    def number(self, link, tag):
        return link.numbers[tag] if link.type == "qwk-hub" else self.model.areas[tag].number

    def packet_from(self, link, letters):
        if link.type == "fido":
            def message(mail, text):
                if mail.area:
                    return wire_fido.echomail(mail.area, text, author=link.address, to=mail.to, msgid=None)
                is_fido = ":" in (mail.place or "")
                to = f"{mail.to}@{mail.place}" if mail.place and not is_fido else mail.to
                return wire_fido.netmail(link.address, mail.place if is_fido else HUB_ADDRESS, text, to=to)

            return "fido/inbound/{:08x}.pkt", wire_fido.packet(link.address, HUB_ADDRESS, [message(*each) for each in letters])
        messages = [wire_qwk.Message(to=f"{mail.to}@{mail.place}" if mail.place else mail.to, text=text, date=datetime(2026, 3, 14, 15, 9),
                                     conference=self.number(link, mail.area) if mail.area else 0, status="*" if mail.is_private else " ")
                    for mail, text in letters]
        content = wire_qwk.qwk(link.name, messages) if link.type == "qwk-hub" else wire_qwk.rep("HUB", messages)
        return f"spool/{link.name}/in/{{:08x}}", content

    def collect(self, link):
        for path in visible_files(self.hub / "spool" / link.name / "out"):
            path.unlink()
        self.have_read.discard(link.name)

    def toss(self, collecting):
        self.note_excuses()
        self.run("toss")
        for link in self.model.declared():
            if link.type == "fido":
                for each in wire_fido.messages_in(wire_fido.collect(self.hub / "fido/outbound", 21, link.address)):
                    self.receive(link, each.area, each.sender.decode(), each.to.decode(), each.body.decode("cp437").replace("\r", "\n"))
                continue
            for path in visible_files(self.hub / "spool" / link.name / "out"):
                if link.name not in self.have_read:
                    self.have_read.add(link.name)
                    tags = {self.number(link, tag): tag for tag in (link.numbers if link.type == "qwk-hub" else self.model.areas)}
                    for each in wire_qwk.parse(path.read_bytes()).messages:
                        self.receive(link, tags.get(each.conference, "?") if each.conference else None, each.sender, each.to, each.text)
            if self.chance.random() < collecting:
                self.collect(link)
        for path in visible_files(self.hub / "fido/netmail"):
            each = wire_fido.parse_stored(path.read_bytes())
            self.receive(None, None, each.sender.decode(), each.to.decode(), each.body.decode("cp437").replace("\r", "\n"))
            path.unlink()

    # The judge.

    def excuse_all(self, name, words, tag=None):
        for mail in self.mail.values():
            if tag in (None, mail.area):
                mail.excuses.setdefault(name, set()).add(words)

    def note_excuses(self):
        for mail in self.mail.values():
            if not mail.area:
                mail.had_no_way = mail.had_no_way or (not mail.got and self.model.way(mail) is None)
            for link in self.model.links.values() if mail.area else ():
                if words := self.model.excuse(mail, link):
                    mail.excuses.setdefault(link.name, set()).add(words)

    def receive(self, link, tag, sender, to, text):
        mail, name = self.mail[label_of(to, text)], link.name if link else SYSOP
        if sender.startswith("MAILER-DAEMON"):
            mail.bounces += 1
            # Its author may have left, and be looked for by the uplink.
            is_for_author = name in (mail.source, SYSOP) or link.type != "qwk-reader" or link.holder == mail.source_holder
            require(is_for_author and mail.bounces == 1, f"{name} got bounce {mail.bounces} of {mail}")
            return
        require(tag == mail.area, f"{name} got {mail.label} in {tag}, not in {mail.area}")
        require(not (link and link.is_paused), f"{name} got {mail.label} while it was paused")
        if mail.area:
            require(name in mail.due and not self.model.excuse(mail, link), f"{name} may not have {mail}")
            require(name not in mail.got, f"{name} got {mail.label} twice")
        else:
            require(name == self.model.way(mail), f"{name} got {mail}, whose way is {self.model.way(mail)}")
            require(not mail.got, f"{mail.label} went to {mail.got} and to {name}")
        mail.got.append(name)
        self.counts["delivered once"] += 1

    def waiting(self, mail):
        """The links that must still get a post."""
        return [self.model.links[name] for name in sorted(mail.due) if name not in mail.got and not mail.excuses.get(name)]

    def require_deferrals_shown(self):
        faults = [(link.name, mail.area, words) for mail in self.mail.values() for link in self.waiting(mail)
                  if (words := self.model.fault(mail, link))]
        if not faults:
            return
        status = json.loads(self.run("status", "--json"))
        require(not status["ok"], f"status is green while mail waits: {faults}")
        for name, tag, words in faults:
            shown = [each["reason"] for each in status.get("deferred", []) if (each["link"], each["area"]) == (name, tag)]
            require(any(words in reason for reason in shown), f"status does not say \"{words}\" of {tag} for {name}: {shown}")
        self.counts["seen deferred"] += len(faults)

    def require_every_end(self):
        names = {}
        for each in json.loads(self.run("read", "--full", "--limit", "0", "--json")):
            if not each["from"].startswith("MAILER-DAEMON"):
                label = label_of(each["to"], each["body"])
                require(names.setdefault(label, each["name"]) == each["name"], f"{label} is stored twice")
        for mail in self.mail.values():
            require(mail.label in names, f"{mail} was not stored")
            missing = sorted(mail.due - set(mail.got)) if mail.area else [] if mail.got else ["its addressee"]
            if not missing:
                require(not mail.bounces or not mail.got, f"{mail} was delivered and bounced")
                continue
            legs = json.loads(self.run("trace", names[mail.label], "--json"))["messages"][0]["links"]
            for name in missing if mail.area else ():
                self.require_excused(mail, name, [leg for leg in legs if leg["link"] == name])
            if not mail.area:
                require(mail.had_no_way and "bounced" in [leg["outcome"] for leg in legs], f"{mail} is lost: {legs}")
                has_stayed = mail.source in self.model.links and mail.source not in self.changed
                require(mail.bounces or not has_stayed, f"the author of {mail} was not told")
                self.counts["bounced"] += 1

    def require_excused(self, mail, name, legs):
        excuses, link = mail.excuses.get(name, set()), self.model.links.get(name)
        require(excuses and len(legs) == 1, f"{name} lacks {mail}: {legs}")
        outcome, reason = legs[0]["outcome"], legs[0]["reason"]
        if outcome == "deferred":
            require(link.type == "qwk-hub" and mail.area not in link.areas and "no number" in reason, f"{mail} waits for {name}: {reason}")
            self.counts["deferred to the end, for want of a number"] += 1
        else:
            require(outcome == "not-sent" and any(words in reason for words in excuses), f"{name} lacks {mail}: {outcome}, {reason}")
            self.counts["withheld with a true reason"] += 1


def _check(options, seed):
    folder = options.folder / f"life-{seed}"
    life = Life(options.program, folder, seed)
    life.play()
    shutil.rmtree(folder)
    return life.counts


def run(options):
    """Life N has the seed N, so `--seed N --sample 1` plays it alone."""
    return run_cases(options, _check, range(options.seed, options.seed + (options.sample or LIVES)))
