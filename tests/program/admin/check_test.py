"""What qwkhub check asks of GroupMail's archivers and of the outbounds of further Fido networks."""

from fido_hub import FidoTest
from group_hub import GroupTest


def errors(hub, status):
    found = hub.json("check", status=status)["findings"]
    return [(each["kind"], each["text"]) for each in found if each["severity"] == "error"]


def leave_only(hub, program):
    """Makes a stand-in for `program` the one thing on the hub's PATH."""
    path = hub.write(f"only-{program}/{program}", "#!/bin/sh\n")
    path.chmod(0o755)
    hub.env["PATH"] = str(path.parent)


class Archivers(GroupTest):
    def test_a_top_star_needs_the_archiver_that_it_packs_with(self):
        for archiver, other in (("arc", "arj"), ("arj", "arc")):
            with self.subTest(archiver):
                star = self.star(archiver=archiver)
                line = star.file.read_text().splitlines().index(' "areas": [') + 2
                leave_only(star, other)
                self.assertEqual(errors(star, 2), [
                    ("helper", f"{star.file}:{line}: CHAT needs the program {archiver} for its packets; "
                               f"install the package {archiver}")])
                leave_only(star, archiver)
                self.assertEqual(errors(star, 0), [])

    def test_a_member_is_only_warned_of_a_missing_archiver(self):
        member = self.member(archiver="arc")
        leave_only(member, "unzip")
        self.assertEqual([(each["severity"], each["text"]) for each in member.json("check")["findings"]], [
            ("warning", "arc is missing, so a packet in ARC form would be held; install the package arc"),
            ("warning", "arj is missing, so a packet in ARJ form would be held; install the package arj"),
            ("warning", "unar is missing, so a packet in early RAR or LHA form would be held; install the package unar")])
        leave_only(member, "unar")
        self.assertEqual([each["text"] for each in member.json("check")["findings"]],
                         ["unzip is missing, so a packet in PKZIP 1 form would be held; install the package unzip"])


class Domains(FidoTest):
    def test_a_file_where_a_domains_outbound_should_be_is_an_error(self):
        hub = self.fido_hub(fido={"domains": {"fidonet": {"outbound": "fido/fidonet", "zone": 2},
                                              "micronet": {"outbound": "fido/micronet", "zone": 618}}})
        obstacles = [hub.write(name, "") for name in ("fido/fidonet", "fido/micronet")]
        self.assertEqual(errors(hub, 2), [
            ("folder", f"{path} is a file where a folder should be; move it away") for path in obstacles])
        for path in obstacles:
            path.unlink()
        self.assertEqual(errors(hub, 0), [])
