"""A small hub as release 0d0150e (store format 1) left it, kept in tests/fixtures/version1.tar.xz.

To make it again: PYTHONPATH=tests/program python3 -B tests/trials/version1.py PROGRAM, with that release's program.
"""

import sys
import tarfile
import tempfile
from pathlib import Path

import letters
import strace
import wire_fido
import wire_qwk
import wire_soup
from fixture import ROOT, fido_link, node
from stage import Stage

ARCHIVE = ROOT / "tests" / "fixtures" / "version1.tar.xz"
HUB, UP = "21:1/100", "21:1/1"
LONG_NAME = "Bartholomew Oxenbridge-Smith III"  # with @ALPHA it is too long for Fido, so only its alias leads back
CONFIGURATION = {
    "hub": {"addresses": [HUB]},
    "areas": [{"tag": "GENERAL", "conference": 1}, {"tag": "EXTRA", "conference": 2},
              {"tag": "SYSOPS", "conference": 3, "restricted": True}],
    "links": [node("ALPHA", areas=["GENERAL"]), node("BETA", "classic", areas=["GENERAL"]),
              fido_link("up", UP, areas=["GENERAL"]),
              {"name": "jane", "type": "qwk-reader", "user": "Jane Doe", "areas": ["GENERAL"]},
              {"name": "kim", "type": "qwk-reader", "user": "Kim Park", "areas": []},
              {"name": "joe", "type": "soup-reader", "user": "Joe Bloggs", "areas": ["GENERAL"], "summaries": ["EXTRA"]},
              {"name": "isp", "type": "soup-host", "areas": []}]}
OLD_PACKET = wire_fido.packet(UP, HUB, [letters.echomail("old", "GENERAL", UP)])
OLD_REPLY = wire_qwk.rep("HUB", [letters.qwk("old-reply", 1)])
# What its next toss sends.
DUE = {"ALPHA": ["queued", "for-alpha"], "BETA": ["queued", "from-alpha"], "up": ["queued", "from-alpha", "gated"],
       "jane": ["for-jane", letters.ANSWER, letters.ANSWER], "kim": [letters.ANSWER], "joe": ["queued", "from-alpha", "summarised"]}


def unpack(folder):
    with tarfile.open(ARCHIVE) as archive:
        archive.extractall(folder)


class _Maker:
    def configuration(self):
        return CONFIGURATION

    def command(self, hub):
        return ["toss"]

    def prepare(self, stage):
        pass

    def live(self, stage):
        hub = stage.hub

        def post(label, area):
            stage.run("post", "--area", area, "--subject", letters.subject(label), input=letters.text(label))

        def toss_and_collect():
            stage.run("toss", statuses=(0, 1))
            for path in [*hub.folder.glob("spool/*/out/*"), *hub.folder.glob("fido/outbound/*")]:
                path.unlink()

        hub.config["areas"] = [*CONFIGURATION["areas"], {"tag": "GONE", "restricted": True}]
        hub.save()
        post("secret", "GONE")
        post("summarised", "EXTRA")
        hub.config["areas"] = CONFIGURATION["areas"]
        hub.save()
        stage.run("area", "remove", "GONE")
        stage.run("link", "subscribe", "ALPHA", "SYSOPS", "EXTRA")
        hub.write("files/RULES.TXT", "Be kind.\n")
        hub.write("fido/inbound/00000001.pkt", OLD_PACKET)
        hub.write("fido/inbound/00000002.pkt", OLD_PACKET)
        hub.write("fido/inbound/00000003.pkt", wire_fido.packet(UP, HUB, [
            letters.echomail("half", "GENERAL", UP), letters.echomail("was-held", "GONE", UP)]))
        hub.upload("ALPHA", OLD_REPLY)
        hub.upload("jane", wire_qwk.rep("HUB", [letters.door_command("YOURS", 1)]))
        toss_and_collect()

        self.queue_mail(stage, post)

    def queue_mail(self, stage, post):
        hub, paused = stage.hub, ("ALPHA", "up", "jane", "joe", "isp")
        for name in paused:
            stage.run("link", "pause", name)
        post("queued", "GENERAL")
        stage.run("link", "request", "isp", "--add", "one.group")
        stage.run("link", "request", "isp", "--add", "two.group")
        # Kim's packet is staged too, and Jane is owed a receipt for the netmail in it.
        hub.upload("jane", wire_qwk.rep("HUB", [letters.door_command("DL:RULES.TXT", 1),
                                                wire_qwk.Message(to="Kim Park", subject="RRR Hello", conference=0)]))
        hub.upload("joe", wire_soup.reply_packet(commands="sendme extra 1\nget RULES.TXT\n"))
        hub.upload("ALPHA", wire_qwk.rep("HUB", [
            letters.qwk("from-alpha", 1), letters.qwk("for-jane", 0, to="Jane Doe"),
            letters.qwk("gated", 0, to=f"Di@{UP}", headers={"Sender": LONG_NAME})]))
        hub.write("fido/inbound/00000004.pkt", wire_fido.packet(UP, HUB, [letters.netmail("for-alpha", UP, HUB, to="Ann@ALPHA")]))
        # Killed as it puts BETA's packet in place, which is the first rename that may not replace a file.
        stage.traced(calls=strace.RENAMES, fault=strace.Fault("renameat2", 1, "KILL"))
        assert list(hub.folder.glob("spool/BETA/out/.part-*")), "no packet is staged"
        for name in paused:
            stage.run("link", "resume", name)


def _without_owner(member):
    member.uid = member.gid = 0
    member.uname = member.gname = ""
    return member


def make(program):
    with tempfile.TemporaryDirectory() as folder:
        maker = _Maker()
        stage = Stage(Path(folder), maker, program)
        maker.live(stage)
        with tarfile.open(ARCHIVE, "w:xz") as archive:
            for name in ("hub.db", "bad", "files", "spool"):
                archive.add(stage.hub / name, name, filter=_without_owner)


if __name__ == "__main__":
    make(sys.argv[1])
