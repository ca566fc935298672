"""The trials' messages. Each has a label, from which its whole text follows, so that it is known in any format."""

import re
from datetime import datetime

import wire_fido
import wire_qwk
import wire_soup
from harness import Broken, require

ANSWER = "(a robot's answer)"


def subject(label):
    return f"#{label} and a subject too long for a QWK header"


def text(label):
    return f"This is {label}, from the café.\nIt ends with {label}.\n"


def qwk(label, conference, **fields):
    return wire_qwk.Message(subject=subject(label), text=text(label), conference=conference, **fields)


def door_command(command, conference):
    return wire_qwk.Message(sender="Sysop", to="QMAIL", subject=command, conference=conference, date=datetime(2026, 3, 14, 16, 0))


def echomail(label, area, author):
    return wire_fido.echomail(area, text(label), author=author, subject=subject(label), msgid=_msgid(label, author))


def netmail(label, origin, destination, **fields):
    return wire_fido.netmail(origin, destination, text(label), subject=subject(label), msgid=_msgid(label, origin),
                             **fields)


def article(label, **headers):
    return wire_soup.article(text(label), subject(label), mime_version="1.0", content_transfer_encoding="8bit",
                             content_type="text/plain; charset=utf-8", **headers)


def _msgid(label, author):
    return f"{author} {int.from_bytes(label.encode(), 'big') % 0xFFFFFFFB:08x}"


def _label(heading, body):
    match = re.match(r"#(\S+)", heading)
    if not match:
        return ANSWER
    require(text(match[1]) in body, f"the text of {match[1]} is not intact: {body!r}")
    return match[1]


def _fido_label(message):
    charset = "utf-8" if "UTF-8" in (message.kludge("CHRS") or "") else "cp437"
    return _label(message.subject.decode(charset), message.body.decode(charset).replace("\r", "\n"))


_READERS = {
    "qwk": lambda data: [_label(each.subject, each.text) for each in wire_qwk.parse(data).messages],
    "soup": lambda data: [_label(str(each["Subject"]), wire_soup.text(each)) for each in wire_soup.Packet(data).messages],
    "fido": lambda data: [_fido_label(each) for each in wire_fido.messages_in([("", data)])],
    "mail": lambda data: [_label(str(each["Subject"]), wire_soup.text(each)) for each in [wire_soup.parse(data)]],
    "msg": lambda data: [_fido_label(wire_fido.parse_stored(data))],
}


def labels_in(format, name, data):
    """The label of each message in a file. Raises Broken unless the file and every text in it are whole."""
    try:
        return _READERS[format](data)
    except Broken:
        raise
    except Exception as error:
        raise Broken(f"{name} is visible but not whole: {error!r}") from error
