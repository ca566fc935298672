"""Packets laid out as Synchronet 3.22 writes them, to stand in for the real ones under ../shared/samples.

What marks its packets: HEADERS.DAT with LF line ends and "Utf8 = ", the same facts again as @ lines, a closing block
with Ctrl-A codes, a tag flag on every header, and a VOTING.DAT even when it is empty.
"""

import dataclasses
import itertools

import wire_qwk
from fixture import SAMPLES

_numbers = itertools.count(1)
WHEN = "20260314150900-0800  41e0"


def _section(offset, title, keys, codec):
    lines = [f"[{offset:x}]", *title, *(f"{key}{' = ' if key.startswith(('Utf8', 'Poll')) else ': '}{value}" for key, value in keys.items())]
    return ("\n".join(lines) + "\n\n").encode(codec)


def _packet(first_record, messages, is_reply):
    data, headers, votes = wire_qwk.pad(first_record.encode()), b"", b""
    for message in messages:
        codec = "utf-8" if message.utf8 else "cp437"
        keys = {"Utf8": str(message.utf8).lower(), **message.headers, "WhenWritten": WHEN, "Sender": message.sender,
                "Subject": message.subject, "To": message.to, "Conference": message.conference}
        if message.vote:
            votes += _section(len(data), [f"[{message.vote}]"], keys, codec)
        else:
            headers += _section(len(data), [], keys, codec)
        data += wire_qwk.records(dataclasses.replace(message, tagged=True), is_reply)
    return data, {"HEADERS.DAT": headers, "VOTING.DAT": votes}


def rep(*messages, hub="MYHUB"):
    data, side = _packet(hub, messages, True)
    return wire_qwk.archive({**side, f"{hub}.MSG": data})


def post(subject, text, conference=2001, to="All", utf8=False, **headers):
    id, square = f"<5A000000.{next(_numbers)}.gen@alpha.invalid>", "\uffed" if utf8 else "■"
    closing = f"\n\x01n---\n {square} \x01gSynchronet\x01n {square} ALPHA board" + ("" if utf8 else "\n")
    return wire_qwk.Message("Una User", to, subject, f"@MSGID: {id}\n@TZ: 41e0\n{text}{closing}", conference, utf8=utf8,
                            headers={"Format": "flowed", "Message-ID": id, "Organization": "ALPHA BBS", **headers})


def netmail(subject, text, to, route="", sender="Una User"):
    """`route` lists the systems after MYHUB. With one, To is NETMAIL and the first line is the address."""
    keys = {"Message-ID": f"<5A000000.{next(_numbers)}@alpha.invalid>", "ToNetAddr": "/".join(filter(None, ["MYHUB", route]))}
    address = f"{to}@{route}\n" if route else ""
    return wire_qwk.Message(sender, "NETMAIL" if route else to, subject, f"{address}@TZ: 41e0\n{text}\n", 0, headers=keys)


def _poll_and_closure():
    poll = "<5A000001.1.gen@alpha.invalid>"
    return rep(
        wire_qwk.Message("Una User", "", "Tea or coffee?", conference=2001, vote=f"poll:{poll}",
                         headers={"PollAnswer0": "Tea", "PollAnswer1": "Coffee"}),
        wire_qwk.Message("Una User", "", "", conference=2001, vote="close:<5A000001.2.gen@alpha.invalid>",
                         headers={"In-Reply-To": poll}))


def _new_account():
    """What a hub sends before the account has sent it a HEADERS.DAT: nothing but the message file."""
    message = post("A subject that is longer than its field", "Hello.\n")
    data, _ = _packet("Produced by a Synchronet hub", [dataclasses.replace(message, sender="Bartholomew Featherstonehaugh")], False)
    return wire_qwk.archive({"MESSAGES.DAT": data})


STAND_INS = {
    "netmail-unread-status.rep": lambda: rep(netmail("Unread", "Still to be read.\n", "Bo Bee", "BETA")),
    "netmail-via-synchronet-hub.rep": lambda: rep(netmail("Please answer", "A question.\n", "Bo Bee", "VHUB/OTHER")),
    "reply-to-fido-sender.rep": lambda: rep(netmail("Re: q", "My answer.\n", "Fred Far")),
    "post-for-two-gates.rep": lambda: rep(post("Gate me", "\x01rColoured\x01n words.\n")),
    "utf8-tag-line.rep": lambda: rep(post("Greetings", "Grüße\n", utf8=True)),
    "poll-and-closure.rep": _poll_and_closure,
    "new-account-no-headers.qwk": _new_account,
}


class StandIns:
    """Gives a test its packets. A subclass with RealPackets first runs the same tests on the samples."""

    def peer_packet(self, name):
        return STAND_INS[name]()


class RealPackets:
    def peer_packet(self, name):
        return (SAMPLES / "qwk" / "synchronet-replies" / name).read_bytes()
