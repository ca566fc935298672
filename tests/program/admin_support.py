"""What the tests of administration share: reading a link's mail, and making a hub's records older."""

import contextlib
import sqlite3

import wire_qwk

TIMES = {"messages": ["arrived"], "prints": ["arrived"], "duplicates": ["arrived"], "packets": ["time"],
         "held": ["time"], "routes": ["seen"], "aliases": ["used"], "outcomes": ["time"],
         "links": ["added", "heard", "packed", "collected"]}


def subjects(hub, link):
    """Collects the link's QWK packet."""
    packet = hub.download(link)
    return [message.subject for message in wire_qwk.parse(packet).messages] if packet else []


def send(hub, link, *messages, status=0):
    hub.upload(link, wire_qwk.rep(hub.id, messages))
    return hub.toss(status)


def sql(file, *statements):
    """The rows of the last statement."""
    with contextlib.closing(sqlite3.connect(file, isolation_level=None, timeout=60)) as database:
        return [database.execute(statement).fetchall() for statement in statements][-1]


def rows(hub, table):
    return sql(hub / "hub.db", f"SELECT count(*) FROM {table}")[0][0]


def let_days_pass(hub, days):
    sql(hub / "hub.db", "BEGIN", *(f"UPDATE {table} SET {column} = {column} - {days * 86400}"
                                  for table, columns in TIMES.items() for column in columns), "COMMIT")


def link_status(hub, name):
    return next(link for link in hub.json("status")["links"] if link["name"] == name)


def yaml_files(hub):
    return {path: path.read_bytes() for path in hub.folder.rglob("*.yaml*")}
