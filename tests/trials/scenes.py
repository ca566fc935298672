"""The scenes that faults are tried on: a hub, a command, and who must get what."""

import os
import shutil
import sqlite3
import time
from contextlib import closing

import letters
import strace
import version1
import wire_fido
import wire_qwk
import wire_soup
from fixture import fido_link, node
from harness import require
from letters import ANSWER
from stage import ENVIRONMENT, require_sound

HUB, UP, DOWN = "21:1/100", "21:1/1", "21:1/2"
GENERAL, EXTRA, STAR, LEAF = 1, 2, 3, 4
AREAS = [{"tag": "GENERAL", "conference": GENERAL}, {"tag": "EXTRA", "conference": EXTRA}]
TOP_STAR = {"tag": "STAR", "conference": STAR, "groupmail": {"id": "STAR", "top_star": True}}
MEMBER = {"tag": "LEAF", "conference": LEAF, "groupmail": {"id": "LEAF", "uplink": "up", "hold": True}}
DAY = 86400


def post(stage, label, area="GENERAL"):
    stage.run("post", "--area", area, "--subject", letters.subject(label), input=letters.text(label))


def leave_group_file(hub, name, messages, folder):
    content = wire_fido.bundle(wire_fido.packet(UP, HUB, messages, kind="2"))
    os.utime(hub.write(f"{folder}/{name}", content), (time.time() - 3600,) * 2)


class Scene:
    """`delivers` is what the command sends; `delivers_later` what a toss sends after `sequel`."""

    delivers, delivers_later = {}, {}
    held = ()  # the contents of bad/ in the end
    done_statuses = (0,)
    first_format = 1  # a release with an older store format cannot play the scene
    late_callers = ()  # links that do not call until the command has succeeded

    on_the_line = ()  # links whose mail the command itself carries, so that nobody takes it from the spool
    may_end_unfinished = False  # the command succeeds even if a fault has left work for its next run

    def command(self, hub):
        return ["toss"]

    def reset(self, stage):
        """Puts back whatever the scene keeps outside the hub's folder."""

    def trace(self, stage, **options):
        return strace.run(stage.line(stage.command), stage.trace_file, ENVIRONMENT, **options)

    def run_again(self, stage):
        """Runs the command again, and once more if a packet that had been waiting held mail back."""
        stage.run(*stage.command, statuses=(0, *self.done_statuses))
        stage.neighbours.collect()
        if stage.command[0] in ("toss", "bad") and not stage.neighbours.has_all(self.delivers):
            stage.run("toss")

    def take_carried(self):
        """What has arrived on the line since the last call: (receiver, format, content) for each file."""
        return []

    def require_safe(self, stage):
        """Holds at every instant."""

    def require_done(self, stage):
        """Holds once the command has succeeded."""

    def sequel(self, stage):
        pass


class Toss(Scene):
    """QWK node and uplink, Fido echomail and netmail, both robots, both GroupMail roles, SOUP, and a file to hold."""

    done_statuses = (0, 1)
    delivers = {
        "ALPHA": ["uplink", "echo", "news", "going-up-too", "in-group", "old", ANSWER],
        "VERT": ["node", "echo", "news"],
        "up": ["node", "uplink", "news", "going-up", "routed"],
        "down": ["node", "uplink", "echo", "news", "gated", "old", ANSWER],
        "joe": ["node", "uplink", "echo"],
        "STAR": ["going-up-too"],
        "LEAF": ["in-group"],
    }
    delivers_later = {"ALPHA": ["new", "reply"], "down": ["new"], "joe": ["new"]}

    def configuration(self):
        return {"hub": {"addresses": [HUB]}, "areas": [*AREAS, TOP_STAR, MEMBER], "links": [
            node("ALPHA", areas=["GENERAL", "STAR", "LEAF"]),
            {"name": "VERT", "type": "qwk-hub", "dialect": "classic", "conferences": {7: "GENERAL"}},
            fido_link("up", UP, areas=["GENERAL"], routes=["21:*"]),
            fido_link("down", DOWN, areas=["GENERAL"], areafix_password="FIX"),
            {"name": "joe", "type": "soup-reader", "user": "Joe Bloggs", "areas": ["GENERAL"]}]}

    def prepare(self, stage):
        hub = stage.hub
        post(stage, "old", "EXTRA")
        stage.run("toss")
        self.rep = wire_qwk.rep("HUB", [
            letters.qwk("node", GENERAL), letters.qwk("going-up", LEAF), letters.qwk("gated", 0, to=f"Di@{DOWN}"),
            letters.door_command("ADD -10", EXTRA)])
        hub.upload("ALPHA", self.rep)
        hub.upload("VERT", wire_qwk.qwk("VERT", [letters.qwk("uplink", 7)], net_status=[7]), "VERT.QWK")
        hub.upload("joe", wire_soup.reply_packet([letters.article("news", newsgroups="general")],
                                                 commands="subscribe extra\n"))
        self.held = [wire_fido.packet(UP, HUB, [letters.echomail("unknown", "NOWHERE", UP),
                                                letters.echomail("echo", "GENERAL", UP)])]
        hub.write("fido/inbound/00000001.pkt", self.held[0])
        self.bundle = wire_fido.bundle(wire_fido.packet(DOWN, HUB, [
            letters.netmail("routed", DOWN, "21:2/9"), letters.netmail("going-up-too", DOWN, HUB, group="STAR"),
            wire_fido.netmail(DOWN, HUB, "+EXTRA\n%RESCAN EXTRA", to="AreaFix", subject="FIX")]))
        hub.write("fido/inbound/00000062.mo0", self.bundle)
        leave_group_file(hub, "LEAF.001", [letters.echomail("in-group", None, UP)], "fido/inbound")

    def require_done(self, stage):
        left = sorted(os.listdir(stage.hub / "fido/inbound") + os.listdir(stage.hub / "group/inbound"))
        require(left == ["LEAF.!", "STAR.!"], f"the inbounds hold {left}, where only the date files should be")
        date, file = (stage.hub / name for name in ("group/inbound/LEAF.!", "group/holding/LEAF.001"))
        require(int(date.stat().st_mtime) == int(file.stat().st_mtime), "the date file is not at the group file's stamp")

    def sequel(self, stage):
        """Two packets come again; the new subscriptions and the way back to a gated author are used."""
        stage.hub.upload("ALPHA", self.rep)
        stage.hub.write("fido/inbound/00000062.mo1", self.bundle)
        stage.hub.write("fido/inbound/00000002.pkt",
                        wire_fido.packet(DOWN, HUB, [letters.netmail("reply", DOWN, HUB, to="Ann Author@ALPHA")]))
        stage.hub.upload("VERT", wire_qwk.qwk("VERT", [letters.qwk("uplink", 7)], net_status=[7]), "VERT.QWK")
        post(stage, "new", "EXTRA")


class First(Scene):
    """A hub's very first toss, which makes the database and the folders: a QWK reader, a SOUP provider and *.MSG."""

    delivers = {"jane": ["provider"], "news": ["reader"], "up": ["editor", "reader", "provider"], "sysop": ["for-sysop"]}

    def configuration(self):
        return {"hub": {"addresses": [HUB]}, "areas": AREAS, "links": [
            {"name": "jane", "type": "qwk-reader", "user": "Jane Doe", "areas": ["GENERAL"]},
            {"name": "news", "type": "soup-host", "areas": ["GENERAL"]},
            fido_link("up", UP)]}

    def prepare(self, stage):
        hub = stage.hub
        hub.upload("jane", wire_qwk.rep("HUB", [letters.qwk("reader", GENERAL), letters.qwk("for-sysop", 0, to="Sysop")]))
        article = letters.article("provider", from_="Pat <pat@example.org>", message_id="<1@example.org>",
                                  newsgroups="general")
        hub.upload("news", wire_soup.message_packet({"general": [article]}))
        hub.write("fido/netmail/1.msg", wire_fido.stored(letters.netmail("editor", HUB, UP)))


class Bulk(Scene):
    """An export large enough to be compressed, and published, on two threads."""

    LABELS = [f"bulk{number}" for number in range(700)]
    delivers = dict.fromkeys(["up", "two", "three", "four", "five", "six", "seven", "eight", "ALPHA"], LABELS)

    def configuration(self):
        fido = [fido_link(name, f"21:1/{number}") for number, name in enumerate(list(self.delivers)[:-1], 11)]
        return {"hub": {"addresses": [HUB]}, "areas": AREAS, "links": [node("SOURCE"), *fido, node("ALPHA", "classic")]}

    def prepare(self, stage):
        stage.hub.upload("SOURCE", wire_qwk.rep("HUB", [letters.qwk(label, GENERAL) for label in self.LABELS]))
        for name in self.delivers:
            stage.run("link", "pause", name)
        stage.run("toss")
        for name in self.delivers:
            stage.run("link", "resume", name)


class Retry(Scene):
    """A packet that was half delivered, a group file, and a file that is still no good."""

    done_statuses = (1,)
    delivers = {"ALPHA": ["sound", "was-held", "in-group"], "LEAF": ["in-group"]}
    held = [b"This is no packet.\n"]

    def configuration(self):
        return {"hub": {"addresses": [HUB]}, "areas": [AREAS[0], MEMBER], "limits": {"control_lines": 1},
                "links": [node("ALPHA"), fido_link("up", UP)]}

    def command(self, hub):
        return ["bad", "retry", "--all"]

    def prepare(self, stage):
        hub = stage.hub
        stage.run("toss")
        hub.write("fido/inbound/00000001.pkt", wire_fido.packet(UP, HUB, [
            letters.echomail("sound", "GENERAL", UP), letters.echomail("was-held", "EXTRA", UP)]))
        chatty = wire_fido.echomail(None, letters.text("in-group"), subject=letters.subject("in-group"),
                                    kludges=["PID: Test", "TID: Test"])
        leave_group_file(hub, "LEAF.001", [chatty], "group/inbound")
        hub.upload("ALPHA", self.held[0])
        hub.config["links"][0]["delivery"] = "pickup"
        hub.save()
        stage.run("toss", statuses=(1,))
        require(len(list((hub / "bad").iterdir())) == 3, "the scene's three files were not held")
        del hub.config["limits"], hub.config["links"][0]["delivery"]
        hub.config["areas"].append(AREAS[1])
        hub.save()


class Maintain(Scene):
    """Expiry of mail and of a held file, around mail that is still queued and history that is still needed."""

    delivers = {"ALPHA": ["one", "two"]}
    delivers_later = {"ALPHA": ["three", "four", "five"]}

    def configuration(self):
        return {"hub": {"addresses": [HUB]}, "areas": AREAS, "keep": {"messages": 1},
                "links": [node("ALPHA"), fido_link("up", UP)]}

    def command(self, hub):
        return ["maintain"]

    def prepare(self, stage):
        stage.hub.upload("ALPHA", b"This is no packet.\n")
        for labels in (self.delivers["ALPHA"], self.delivers_later["ALPHA"]):
            self._send(stage, labels)
            stage.run("toss", statuses=(0, 1))
        with closing(sqlite3.connect(stage.hub / "hub.db")) as database, database:
            database.execute("UPDATE held SET time = time - ?", [100 * DAY])

    def require_done(self, stage):
        left = os.listdir(stage.hub / "bad")
        require(not left, f"not expired: {left}")
        stored = stage.run("read", "GENERAL")
        require("#one" not in stored and "#five" in stored, f"the wrong messages are stored: {stored}")

    def sequel(self, stage):
        self._send(stage, ["one", "five"])

    @staticmethod
    def _send(stage, labels):
        messages = [letters.echomail(label, "GENERAL", UP) for label in labels]
        stage.hub.write("fido/inbound/00000001.pkt", wire_fido.packet(UP, HUB, messages))


class Backup(Scene):
    """A backup over an older one. The sequel restores it, and the mail that it has queued goes out."""

    delivers_later = {"ALPHA": ["one", "two"]}

    def configuration(self):
        return {"areas": AREAS, "links": [node("ALPHA")]}

    def command(self, hub):
        return ["backup", hub / "backups/copy.db"]

    def prepare(self, stage):
        (stage.hub / "backups").mkdir()
        post(stage, "one")
        stage.run(*self.command(stage.hub))
        self.older = (stage.hub / "backups/copy.db").read_bytes()
        post(stage, "two")

    def require_safe(self, stage):
        copy = stage.hub / "backups/copy.db"
        require(list(copy.parent.glob("[!.]*")) == [copy], f"backups/ has {os.listdir(copy.parent)}")
        if copy.read_bytes() != self.older:
            self.require_done(stage)

    def require_done(self, stage):
        copy = shutil.copy(stage.hub / "backups/copy.db", stage.saved.with_name("copy.db"))
        require_sound(copy)
        with closing(sqlite3.connect(copy)) as database:
            require(database.execute("SELECT count(*) FROM messages").fetchone() == (2,), "the backup lacks a message")

    def sequel(self, stage):
        for name in ("hub.db", "hub.db-wal", "hub.db-shm"):
            (stage.hub / name).unlink(missing_ok=True)
        shutil.copy(stage.hub / "backups/copy.db", stage.hub / "hub.db")


class Recall(Scene):
    """A reader's link is given to a new user while a packet with private mail waits, and an uplink is replaced."""

    delivers = {"guest": ["public"], "jane": ["personal"], "NEW": ["far"]}
    delivers_later = {"guest": ["new"]}
    first_format, late_callers = 2, ("guest",)

    def configuration(self):
        return {"areas": AREAS, "links": [
            node("ALPHA"), {"name": "guest", "type": "qwk-reader", "user": "Jane Doe", "areas": ["GENERAL"]},
            {"name": "OLD", "type": "qwk-hub", "dialect": "synchronet"}]}

    def prepare(self, stage):
        stage.run("link", "pause", "OLD")
        stage.hub.upload("ALPHA", wire_qwk.rep("HUB", [
            letters.qwk("public", GENERAL), letters.qwk("personal", 0, to="Jane Doe"), letters.qwk("far", 0, to="Di@FAR")]))
        stage.run("toss")
        _, guest, uplink = links = stage.hub.config["links"]
        links.append({**guest, "name": "jane", "areas": ["EXTRA"]})
        guest["user"], uplink["name"] = "Kim Park", "NEW"
        stage.hub.save()

    def sequel(self, stage):
        stage.hub.upload("ALPHA", wire_qwk.rep("HUB", [letters.qwk("new", GENERAL)]))


class Upgrade(Scene):
    """The first toss of a hub in store format 1, which migrates it."""

    delivers = version1.DUE
    delivers_later = {"ALPHA": ["new"]}

    def configuration(self):
        return version1.CONFIGURATION

    def prepare(self, stage):
        version1.unpack(stage.hub.folder)
        self.held = [path.read_bytes() for path in (stage.hub / "bad").iterdir()]

    def require_safe(self, stage):
        """Read from a copy, since opening the database would recover its log."""
        for path in stage.saved.parent.glob("copy.db*"):
            path.unlink()
        for ending in ("", "-wal"):
            if (stage.hub / f"hub.db{ending}").exists():
                shutil.copy(stage.hub / f"hub.db{ending}", stage.saved.with_name(f"copy.db{ending}"))
        with closing(sqlite3.connect(stage.saved.with_name("copy.db"))) as database:
            (version,) = database.execute("PRAGMA user_version").fetchone()
            (new,) = database.execute("SELECT count(*) FROM sqlite_master WHERE name IN ('outcomes', 'syncs')").fetchone()
        require((version, new) in ((1, 0), (2, 2)), f"the store is half migrated: version {version}, {new} new tables")

    def sequel(self, stage):
        """Old packets come again, and an old subscription is used."""
        stage.hub.write("fido/inbound/00000001.pkt", version1.OLD_PACKET)
        stage.hub.upload("ALPHA", version1.OLD_REPLY)
        post(stage, "new", "SYSOPS")


SCENES = {scene.__name__.lower(): scene for scene in (Toss, First, Bulk, Retry, Maintain, Backup, Recall, Upgrade)}


def chosen_scenes(options, scenes=SCENES):
    return [name for name in scenes if options.scene in (None, name)]
