"""Archives of every age come in; what a helper packs is checked before it goes out."""

import binascii
import bz2
import gzip
import io
import lzma
import random
import shutil
import subprocess
import zipfile

import wire_archives as old
import wire_qwk
from fixture import SAMPLES, inspect, needs_samples, node
from qwk_fixture import QwkTest, packet, reader, subjects
from wire_qwk import Message

PROGRAM_STUB = b"MZ\x90\0\3\0".ljust(600, b"\0")


def reply(subject):
    return {"MYHUB.MSG": wire_qwk.message_file("MYHUB", [Message(subject=subject, text=f"About {subject}.\n")], True)[0]}


def compress(data):
    return subprocess.run(["compress", "-f"], input=data, capture_output=True, check=True).stdout


def uuencoded(seed):
    chance = random.Random(seed)
    return "".join(binascii.b2a_uu(chance.randbytes(45)).decode() for _ in range(200))


class ArchiveTest(QwkTest):
    def setUp(self):
        super().setUp()
        self.myhub = self.hub_with(node("ALPHA", "classic"), node("BETA"))

    def arrive(self, content, status=0):
        self.myhub.upload("ALPHA", content)
        self.said = self.myhub.toss(status).err
        return subjects(self.myhub, "BETA")

    def leave_only(self, *programs):
        folder = self.scratch / "-".join(["only", *programs])
        folder.mkdir()
        for program in programs:
            (folder / program).symlink_to(shutil.which(program))
        self.myhub.env["PATH"] = str(folder)

    def packed_by(self, program, members, *options):
        folder = self.scratch / f"packed-{len(list(self.scratch.iterdir()))}"
        folder.mkdir()
        for name, data in members.items():
            (folder / name).write_bytes(data)
        subprocess.run([program, "a", *options, f"out.{program}", *members], cwd=folder, capture_output=True, check=True)
        return (folder / f"out.{program}").read_bytes()


class Reading(ArchiveTest):
    KINDS = {
        "LHA -lh4-": lambda members: old.lha(members, "-lh4-"),
        "LHA -lh5-": old.lha,
        "padded RAR": lambda members: old.rar(members) + b"\x1a" * 77,
        "squeezed ARC": lambda members: old.arc(members, squeezed=True),
        "7z": lambda members: old.seven_zip(*members.popitem()),
        "tar": old.tar,
        "tar.gz": lambda members: gzip.compress(old.tar(members)) + b"\x1a" * 9,
        "tar.Z": lambda members: compress(old.tar(members)),
        "tar.bz2": lambda members: bz2.compress(old.tar(members)),
        "tar.xz": lambda members: lzma.compress(old.tar(members)),
        "one file in gzip": lambda members: gzip.compress(members["MYHUB.MSG"]),
        "PK00": lambda members: b"PK00" + wire_qwk.archive(members),
        "PK78": lambda members: b"PK\7\x08" + wire_qwk.archive(members),
        "self-extracting": lambda members: PROGRAM_STUB + wire_qwk.archive(members),
    }

    def test_each_kind_is_read(self):
        for name, pack in self.KINDS.items():
            with self.subTest(name):
                self.assertEqual(self.arrive(pack(reply(name))), [name])

    def test_half_of_one_or_a_wrong_byte_in_it_delivers_no_spoiled_message(self):
        for name, pack in self.KINDS.items():
            members = reply(name)
            members["MYHUB.MSG"] += wire_qwk.records(Message(subject="Long", text=uuencoded(1)), True)
            whole = pack(members)
            middle = len(whole) * 2 // 5
            spoiled = [whole[:middle]] + [whole[:middle] + bytes([whole[middle] ^ 1]) + whole[middle + 1:]] * (name not in ("tar", "tar.Z"))
            for content in spoiled:
                with self.subTest(name):
                    self.assertEqual(self.arrive(content, 1), [])

    @needs_samples
    def test_the_samples_of_rar_and_lha_are_read(self):
        for sample in sorted((SAMPLES / "archives/old").iterdir()):
            with self.subTest(sample.name):
                self.assertEqual([message["conference"] for message in inspect(sample)["messages"]][:1], [1])

    def test_a_format_that_cannot_be_read_is_named(self):
        zoo = b"ZOO 2.10 Archive.\x1a\0\0\xdc\xa7\xc4\xfd".ljust(200, b"\1")
        for content, words in ((zoo, "a ZOO archive"), (PROGRAM_STUB + old.lha(reply("x")), "self-extracting")):
            self.arrive(content, 1)
            self.assertIn(words, self.said)

    def test_a_bare_reply_for_a_hub_whose_id_begins_like_a_program_is_mail(self):
        hub = self.hub_with(node("ALPHA"), node("BETA"), id="MZBBS")
        hub.upload("ALPHA", wire_qwk.message_file("MZBBS", [Message()], True)[0])
        hub.toss()
        self.assertEqual(subjects(hub, "BETA"), ["Hello"])

    def test_what_follows_or_precedes_an_archive_is_reported(self):
        for pack in (wire_qwk.archive, old.lha, old.arc):
            name = pack.__name__
            self.assertEqual(len(self.arrive(pack(reply(f"{name} 1")) + pack(reply(f"{name} 2")), 1)), 1)
            self.assertIn("are not part of the", self.said)

    def test_an_advert_or_recovery_data_after_an_archive_is_no_damage(self):
        self.assertEqual(self.arrive(wire_qwk.archive(reply("Advert")) + b"Call our board!\r\n" * 20), ["Advert"])
        self.assertEqual(self.arrive(self.packed_by("arj", reply("Protected"), "-hk")), ["Protected"])

    def test_a_member_of_an_lha_may_have_a_dos_name(self):
        self.assertEqual(self.arrive(old.lha({"CAFÉ.TXT": b"Menu", **reply("Named")})), ["Named"])

    def test_a_sparse_member_of_a_tar_is_not_taken_without_its_holes(self):
        with open(self.scratch / "SPARSE.BIN", "wb") as file:
            file.seek(1 << 20)
            file.write(b"End")
        (self.scratch / "MYHUB.MSG").write_bytes(reply("Sparse")["MYHUB.MSG"])
        self.arrive(subprocess.check_output(["tar", "cSf", "-", "MYHUB.MSG", "SPARSE.BIN"], cwd=self.scratch), 1)
        self.assertIn("sparse file", self.said)

    def test_a_rar_with_encrypted_headers_is_not_called_cut_off(self):
        self.arrive(old.encrypted_rar(), 1)
        self.assertRegex(self.said, "(?i)encrypt")

    def test_arc_and_arj_are_read_by_unar_alone_or_by_their_own_programs_alone(self):
        for programs in (["unar"], ["arc", "arj"]):
            self.leave_only(*programs)
            for packer in ("arc", "arj"):
                subject = f"{packer} by {programs[0]}"
                self.assertEqual(self.arrive(self.packed_by(packer, reply(subject))), [subject])
            for seed in range(4):
                members = {**reply(f"{programs[0]} {seed}"), "UU.TXT": uuencoded(seed).encode()}
                squeezed = self.packed_by("arc", members)
                self.assertIn(b"\x1a\x04UU.TXT", squeezed)
                self.assertEqual(len(self.arrive(squeezed)), 1)
                self.assertIn(members["UU.TXT"], [path.read_bytes() for path in (self.myhub / "inbox/ALPHA").iterdir()])

    def test_without_unar_the_packet_waits_for_it(self):
        self.leave_only("arc", "arj")
        self.arrive(old.lha(reply("Later"), "-lh4-"), 1)
        self.assertIn("install the package unar", self.said)
        del self.myhub.env["PATH"]
        self.myhub.run("bad", "retry", "--all")
        self.assertEqual(subjects(self.myhub, "BETA"), ["Later"])

    def test_the_limits_hold_for_unar_and_for_compressed_files(self):
        self.myhub.config["limits"] = {"unpacked_bytes": 30_000}
        self.myhub.save()
        for content in (old.lha({"MYHUB.MSG": bytes(40_000)}, "-lh4-"), gzip.compress(bytes(40_000))):
            self.arrive(content, 1)
            self.assertIn("limits.unpacked_bytes", self.said)

    def test_a_stored_member_with_an_accent_in_its_name_is_found(self):
        hub = self.hub_with(reader("jane", "Jane Doe"), reader("kim", "Kim Park"), id="FILES")
        hub.env["LC_ALL"], content = "C", io.BytesIO()
        with zipfile.ZipFile(content, "w") as stored:
            stored.writestr("FILES.MSG", wire_qwk.message_file("FILES", [Message()], True)[0])
            stored.writestr("ATTXREF.DAT", "café.jpg\r\n")
            stored.writestr("café.jpg", "a picture")
        hub.upload("jane", content.getvalue())
        hub.toss()
        self.assertIn(b"a picture", packet(hub, "kim").members.values())


class Writing(ArchiveTest):
    def use_arc(self):
        self.myhub.config["links"][0]["archiver"] = "arc"
        self.myhub.save()

    def test_an_archive_that_its_helper_cut_short_is_not_sent(self):
        self.use_arc()
        helper = self.myhub.write("short/arc", f'#!/bin/sh\n{shutil.which("arc")} "$@"\n{shutil.which("truncate")} -s -40 "$2"\n')
        helper.chmod(0o755)
        self.myhub.env["PATH"] = str(helper.parent)
        self.myhub.post("Patient")
        self.assertIn("arc made an archive that is not whole", self.myhub.toss(75).err)
        self.assertEqual(self.myhub.waiting("ALPHA"), [])
        del self.myhub.env["PATH"]
        self.myhub.toss()
        self.assertEqual([message["subject"] for message in inspect(self.myhub.waiting("ALPHA")[0])["messages"]], ["Patient"])

    def test_text_that_arc_would_squeeze_goes_out_in_a_form_that_other_programs_read(self):
        self.use_arc()
        self.myhub.post("Encoded", uuencoded(1) + uuencoded(2))
        self.myhub.toss()
        file = self.myhub.write("sent.arc", self.myhub.download("ALPHA"))
        for command in (["arc", "t", file], ["lsar", "-t", file]):
            self.assertEqual(subprocess.run(command, capture_output=True).returncode, 0)
