"""A hub's life: a seeded sysop edits the configuration between tosses, while links post look-alikes, private mail and
netmail. Each packet is read as soon as it appears, and judged by life_model under the configuration of that toss."""

import itertools
import random
from collections import Counter, namedtuple
from datetime import datetime

import wire_fido
import wire_qwk
from fixture import Hub
from harness import require, run_seeds
from life_judge import LOOK_ALIKES, Judge, label_of
from life_model import HUB_ADDRESS, Mail
from life_sysop import USERS, Sysop
from neighbours import visible_files

LIVES, ROUNDS = 300, 14
Packet = namedtuple("Packet", "content holder mail")  # its mail: each with whether this is a bounce of it


class Life:
    def __init__(self, program, folder, seed):
        self.chance, self.counts, self.serials, self.sent = random.Random(seed), Counter(lives=1), itertools.count(1), []
        self.counted = {}  # each link's waiting packet, once it has been read
        self.hub, self.judge = Hub(folder, "HUB", hub={"addresses": [HUB_ADDRESS]}), Judge(self.counts)
        self.model, self.sysop = self.judge.model, Sysop(program, self.hub, self.judge, self.chance, self.collect)

    def play(self):
        for _ in range(ROUNDS):
            for _ in range(self.chance.randint(0, 3)):
                self.sysop.edit()
                self.counts["edits"] += 1
            for _ in range(self.chance.randint(1, 4)):
                self.write()
            self.toss(collecting=0.4)
            self.judge.require_deferrals_shown(self.sysop.run)
        self.sysop.repair(everything=True)
        for _ in range(4):
            self.toss(collecting=1)
        self.judge.require_every_end(self.sysop.run)

    def write(self):
        link = self.sysop.some_link()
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
            self.judge.mail[mail.label] = mail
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
        self.counted.pop(link.name, None)

    def check_waiting_packet(self, link):
        """A reader's packet is taken back if a new user may not have it, and its mail then counts as not sent."""
        packet, name = self.counted[link.name], link.name
        contents = [path.read_bytes() for path in visible_files(self.hub / "spool" / name / "out")]
        if contents == [packet.content]:
            for mail, is_bounce in packet.mail if packet.holder != link.holder else ():
                is_theirs = link.holder == mail.source_holder if is_bounce else self.model.may_have(mail, link)
                require(is_theirs, f"{mail} waits for the new user of {name}")
            return
        require(packet.holder != link.holder, f"the packet that waited for {name} has gone")
        for mail, is_bounce in self.counted.pop(name).mail:
            if is_bounce:
                mail.bounces -= 1
            else:
                mail.got.remove(name)
                self.counts["delivered once"] -= 1
        self.judge.note_excuses()
        self.counts["packets taken back"] += 1

    def toss(self, collecting):
        self.judge.note_excuses()
        self.sysop.run("toss")
        for link in self.model.declared():
            if link.name in self.counted:
                self.check_waiting_packet(link)
        for link in self.model.declared():
            if link.type == "fido":
                for each in wire_fido.messages_in(wire_fido.collect(self.hub / "fido/outbound", 21, link.address)):
                    self.judge.receive(link, each.area, each.sender.decode(), each.to.decode(), each.body.decode("cp437").replace("\r", "\n"))
                continue
            for path in visible_files(self.hub / "spool" / link.name / "out"):
                if link.name not in self.counted:
                    packet = self.counted[link.name] = Packet(path.read_bytes(), link.holder, [])
                    tags = {self.number(link, tag): tag for tag in (link.numbers if link.type == "qwk-hub" else self.model.areas)}
                    for each in wire_qwk.parse(packet.content).messages:
                        packet.mail.append((self.judge.mail[label_of(each.to, each.text)], each.sender.startswith("MAILER-DAEMON")))
                        self.judge.receive(link, tags.get(each.conference, "?") if each.conference else None, each.sender, each.to, each.text)
            if self.chance.random() < collecting:
                self.collect(link)
        for path in visible_files(self.hub / "fido/netmail"):
            each = wire_fido.parse_stored(path.read_bytes())
            self.judge.receive(None, None, each.sender.decode(), each.to.decode(), each.body.decode("cp437").replace("\r", "\n"))
            path.unlink()


def run(options):
    return run_seeds(options, Life, LIVES)
