"""The manual, the man page and the completion say what the program does."""

import os
import re
import shutil
import subprocess
from pathlib import Path

from admin_support import send
from fixture import PROGRAM, ROOT, HubTest, node, run
from wire_qwk import Message


def commands(path=()):
    """Each command that --help lists, in full, with its long options."""
    text = run(*path, "--help").out
    names = re.findall(r"(?m)^  ([a-z][a-z-]*) ", text.partition("Subcommands:")[2].partition("\n\n")[0])
    if not names:
        return {" ".join(path): set(re.findall(r"--[a-z-]+", " ".join(re.findall(r"(?m)^  (-\S+)", text)))) - {"--help"}}
    return {name: options for each in names for name, options in commands((*path, each)).items()}


def keys_in(value):
    if isinstance(value, dict):
        return set(value) | keys_in(list(value.values()))
    return set().union(*map(keys_in, value)) if isinstance(value, list) else set()


def shell_blocks(page, after):
    return re.findall(r"(?s)```sh\n(.*?)```", (ROOT / "docs" / page).read_text().partition(after)[2])


class Reference(HubTest):
    @classmethod
    def setUpClass(cls):
        cls.commands = commands()
        assert "--dialect" in cls.commands["link add"]

    def complete(self, *words):
        script = 'source "$1"; shift; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _qwkhub; printf "%s\\n" "${COMPREPLY[@]}"'
        arguments = ["bash", "-c", script, "-", ROOT / "etc/qwkhub.bash", PROGRAM, *words]
        return set(subprocess.run(arguments, capture_output=True, text=True, check=True, timeout=300).stdout.split())

    def test_the_commands_page_has_every_command_with_its_flags(self):
        sections = dict(re.findall(r"(?ms)^### (.*?)\n(.*?)(?=^#|\Z)", (ROOT / "docs/commands.md").read_text()))
        self.assertEqual(set(sections), set(self.commands))
        for name, options in self.commands.items():
            self.assertEqual(options - set(re.findall(r"--[a-z-]+", sections[name])), set(), name)

    def test_the_commands_page_has_every_json_field(self):
        hub = self.hub(links=[node("ALPHA"), node("BETA", areas=["NOSUCH", "GENERAL"])])
        send(hub, "ALPHA", Message(), Message(), Message(conference=9), status=1)
        documented = set(re.findall(r"`(\w+)`", (ROOT / "docs/commands.md").read_text()))
        for command in ("status", "check", "read --full", "trace GENERAL:1", "bad list", "duplicates list", "link show BETA",
                        "link add GAMMA --dialect mystic", "area show GENERAL", "maintain"):
            self.assertEqual(keys_in(hub.json(*command.split())) - documented, set(), command)
        self.assertEqual(keys_in(hub.json("area", "import", hub.write("a.na", "ONE First"))) - documented, set())

    def test_the_man_page_has_every_command(self):
        page = (ROOT / "etc/qwkhub.1").read_text().replace("\\-", "-")
        headings = "\n".join(re.findall(r"(?m)^\.TP\n(.*)", page))
        self.assertEqual([name for name in self.commands if not re.search(rf'[ "]{name}\b', headings)], [])

    def test_completion_offers_every_command(self):
        offered = set()
        for first in self.complete(""):
            offered |= {first} if first in self.commands else {f"{first} {second}" for second in self.complete(first, "")}
        self.assertEqual(offered, set(self.commands))

    def test_completion_offers_options_links_and_areas(self):
        hub = self.hub(areas=["GENERAL", "$(X)"], links=[node("ALPHA")])
        self.assertEqual(self.complete("area", "import", "--d"), {"--dry-run", "--dialect"})
        self.assertEqual(self.complete("link", "add", "X", "--dialect", "s"), {"synchronet"})
        self.assertEqual(self.complete("-c", hub.file, "link", "show", "al"), {"ALPHA"})
        self.assertEqual(self.complete("-c", hub.file, "rescan", "--last", "5", "ALPHA", ""), {"GENERAL", r"\$\(X\)"})


class WordForWord(HubTest):
    def follow(self, *blocks):
        """Runs them in a new home, as an ordinary user with only the program on the PATH."""
        (self.scratch / "bin").mkdir()
        shutil.copy(PROGRAM, self.scratch / "bin/qwkhub")
        user = 65534 if os.getuid() == 0 else None
        if user:
            os.chown(self.scratch, user, user)
        result = subprocess.run(["bash", "-e", "-o", "pipefail", "-c", "\n".join(blocks)], cwd=self.scratch, user=user, text=True,
                                env={"HOME": str(self.scratch), "PATH": f"{self.scratch}/bin:/usr/bin:/bin"},
                                capture_output=True, timeout=300)
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)
        return result.stdout

    def test_getting_started(self):
        page = (ROOT / "docs/getting-started.md").read_text()
        cron = re.findall(r"(?m)^(?:[\d*/]+ +){5}(.*)", page)
        said = self.follow(*shell_blocks("getting-started.md", "## Make a hub"), "cd", *cron, "qwkhub -c alpha read GENERAL:2")
        self.assertRegex(said, r"GENERAL:2 .* Ann Lee@ALPHA +All +Hello from ALPHA\nGENERAL:1 .* Welcome")
        self.assertRegex(said, r"Arrived: .* from ALPHA in MYHUB.REP")
        self.assertRegex(said, r"ALPHA +qwk-node +2 +0 +- +\d{4}.* ok")
        self.assertRegex(said, r"From: +Sam Keeper@MYHUB(?s:.*)Hello, world")
        self.assertTrue((self.scratch / "myhub-backup.db").is_file())

    def test_backup_and_restore(self):
        backup, restore = shell_blocks("administration.md", "## Backup")
        said = self.follow("qwkhub init hub --id MYHUB; cd hub; echo Text | qwkhub post --area GENERAL --subject Kept",
                           backup, "echo broken > hub.db", restore, "qwkhub read")
        self.assertRegex(said, "GENERAL:1 .* Kept")


class Installing(HubTest):
    def test_install_puts_each_file_where_it_is_looked_for(self):
        build = Path(PROGRAM).parent
        if not (build / "cmake_install.cmake").exists():
            self.skipTest("the program is not in its build folder")
        subprocess.run(["cmake", "--install", build, "--prefix", self.scratch], check=True, capture_output=True, timeout=300)
        for name in ("bin/qwkhub", "share/man/man1/qwkhub.1", "share/bash-completion/completions/qwkhub",
                     "share/doc/qwkhub/README.md", "share/doc/qwkhub/docs/getting-started.md"):
            self.assertTrue((self.scratch / name).is_file(), name)
        self.assertEqual({path.name for path in (self.scratch / "share/doc/qwkhub/examples").iterdir()},
                         {path.name for path in (ROOT / "etc").iterdir()} - {"package.cmake", "qwkhub.1", "qwkhub.bash"})
