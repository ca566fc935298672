"""The judge of the life trial: holds what links receive, and what the hub reports, against the model."""

import json
import re

from harness import require
from life_model import SYSOP, Model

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


class Judge:
    def __init__(self, counts):
        self.model, self.mail, self.counts = Model(), {}, counts
        self.changed = set()  # links whose holder has changed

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

    def require_deferrals_shown(self, run):
        faults = [(link.name, mail.area, words) for mail in self.mail.values() for link in self.waiting(mail)
                  if (words := self.model.fault(mail, link))]
        if not faults:
            return
        status = json.loads(run("status", "--json"))
        require(not status["ok"], f"status is green while mail waits: {faults}")
        for name, tag, words in faults:
            shown = [each["reason"] for each in status.get("deferred", []) if (each["link"], each["area"]) == (name, tag)]
            require(any(words in reason for reason in shown), f"status does not say \"{words}\" of {tag} for {name}: {shown}")
        self.counts["seen deferred"] += len(faults)

    def require_every_end(self, run):
        names = {}
        for each in json.loads(run("read", "--full", "--limit", "0", "--json")):
            if not each["from"].startswith("MAILER-DAEMON"):
                label = label_of(each["to"], each["body"])
                require(names.setdefault(label, each["name"]) == each["name"], f"{label} is stored twice")
        for mail in self.mail.values():
            require(mail.label in names, f"{mail} was not stored")
            missing = sorted(mail.due - set(mail.got)) if mail.area else [] if mail.got else ["its addressee"]
            if not missing:
                require(not mail.bounces or not mail.got, f"{mail} was delivered and bounced")
                continue
            legs = json.loads(run("trace", names[mail.label], "--json"))["messages"][0]["links"]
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
