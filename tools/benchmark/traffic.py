"""Seeded mail that is like a real echo's: varied prose, replies that quote, distinct IDs."""

import io
import itertools
import random
import re
import textwrap
import zipfile
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import Iterable, Iterator

import wire_fido
import wire_qwk

HUB = "21:1/100"
UPLINK = "21:1/1"
AREAS = 50
INTERVAL = timedelta(seconds=20)

COMMON = """the of and to a in that it is was I for on you he be with as by at have are this not but had his they from
she which or we an there her were one do been all their has would will what if can when so no said who more about up
them some could him into its then two out time like only my did other me your now over just may these new also any know
very see first well after should than where back how get most way down our made got much think work between go years
board modem node packet mail door file system sysop echo software version setup running tried problem message""".split()


def tag(area: int) -> str:
    return f"AREA{area:04}"


@dataclass
class Post:
    serial: int
    area: int
    author: str
    to: str
    subject: str
    date: datetime
    text: str
    parent: int


def posts(count: int, seed: int, first_serial: int = 1, areas: int = AREAS, words: int = 215) -> Iterator[Post]:
    rng = random.Random(seed)
    syllables = [a + b + c for a in "bcdfghlmnprstvw" for b in "aeiou" for c in ("", "", "n", "r", "s", "t")]
    rare = ["".join(rng.choices(syllables, k=rng.randint(1, 3))) + rng.choice(("", "", "ing", "ed", "ly"))
            for _ in range(20000)]
    vocabulary = COMMON + rare
    weights = list(itertools.accumulate(1 / (rank + 2) for rank in range(len(vocabulary))))
    people = [f"{rng.choice(rare).title()} {rng.choice(rare).title()}"[:25] for _ in range(400)]

    def sentence(size: int) -> str:
        return " ".join(rng.choices(vocabulary, cum_weights=weights, k=size)).capitalize()

    latest: dict[int, Post] = {}
    for serial in range(first_serial, first_serial + count):
        area, left, paragraphs = rng.randrange(areas), int(rng.lognormvariate(0, 0.7) * words * 0.78) + 5, []
        while left > 0:
            sizes = [rng.randint(4, 20) for _ in range(rng.randint(1, 4))]
            paragraphs.append("\n".join(textwrap.wrap(". ".join(map(sentence, sizes)) + ".", 76)))
            left -= sum(sizes)
        post = Post(serial, area, rng.choice(people), "All", sentence(rng.randint(2, 7))[:60],
                    datetime(2026, 1, 1) + INTERVAL * serial, "\n\n".join(paragraphs) + "\n", 0)
        if area in latest and rng.random() < 0.6:
            parent = latest[area]
            initials = "".join(name[0] for name in parent.author.split())
            quoted = "".join(f" {initials}> {line}\n" for line in parent.text.splitlines()[-rng.randint(2, 10):])
            post.to, post.subject, post.parent = parent.author, "Re: " + parent.subject.removeprefix("Re: "), parent.serial
            post.text = quoted + "\n" + post.text
        latest[area] = post
        yield post


def again(mail: list[Post], rounds: int) -> list[Post]:
    """The same words as the mail of a later round, under new IDs and dates. Much faster than writing new ones."""
    step = rounds * len(mail)
    return [replace(post, serial=post.serial + step, parent=post.parent and post.parent + step, date=post.date + INTERVAL * step)
            for post in mail]


def fido_bundle(mail: Iterable[Post], compress: bool = True) -> bytes:
    """One ZIP bundle from the uplink, in packets of 2,000 messages."""
    messages = (
        wire_fido.echomail(tag(post.area), post.text, author=UPLINK, sender=post.author, to=post.to, subject=post.subject,
                           date=post.date.strftime("%d %b %y  %H:%M:%S"), msgid=f"{UPLINK} {post.serial:08x}",
                           kludges=[f"REPLY: {UPLINK} {post.parent:08x}"] * (post.parent > 0) + ["TZUTC: 0100", "CHRS: CP437 2"],
                           seen_by="1/1 100")
        for post in mail
    )
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED if compress else zipfile.ZIP_STORED) as bundle:
        for number in itertools.count(1):
            if not (batch := list(itertools.islice(messages, 2000))):
                break
            bundle.writestr(f"{number:08x}.pkt", wire_fido.packet(UPLINK, HUB, batch))
    return buffer.getvalue()


def qwk_reply(mail: Iterable[Post]) -> bytes:
    """A REP with HEADERS.DAT, as a Synchronet node writes it."""
    messages = []
    for post in mail:
        headers = {"Message-ID": f"<{post.serial:08x}@bench.example>", "WhenWritten": f"{post.date:%Y%m%d%H%M%S}+0100  103c",
                   "Sender": post.author, "To": post.to, "Subject": post.subject, "Conference": post.area + 1}
        if post.parent:
            headers["In-Reply-To"] = f"<{post.parent:08x}@bench.example>"
        messages.append(wire_qwk.Message(post.author, post.to, post.subject, post.text, post.area + 1, post.date, headers=headers))
    return bytes(wire_qwk.rep("BENCH", messages))


SERIALS = {".PKT": re.compile(rb"\x01MSGID: (?:21:1/1 |<)([0-9a-f]{8})"),
           "HEADERS.DAT": re.compile(rb"\nMessage-ID: <(?:21=3A1/1_)?([0-9a-f]{8})")}


def serials_in(archive: bytes) -> list[int]:
    """Of the messages in a bundle or a QWK packet."""
    with zipfile.ZipFile(io.BytesIO(archive)) as members:
        return [int(serial, 16) for name in members.namelist() for ending, pattern in SERIALS.items()
                if name.upper().endswith(ending) for serial in pattern.findall(members.read(name))]
