"""Drives Debian's MultiMail in tmux."""

import shutil
import subprocess
import unittest

from fixture import wait_for

needs_multimail = unittest.skipUnless(all(map(shutil.which, ["mm", "tmux", "zip", "unzip"])), "needs multimail, tmux, zip and unzip")


class MultiMail:
    """One session, in a home folder and a tmux server of its own."""

    def __init__(self, test, packet, name="myhub.qwk", typed=b"Written in MultiMail."):
        self.home = test.scratch / "home"
        self.home.mkdir()
        editor = self.home / "editor"
        editor.write_bytes(b'#!/bin/sh\necho "%s" >>"$1"\ntouch -d "1 hour" "$1"\n' % typed)
        editor.chmod(0o755)
        (self.home / ".mmailrc").write_text(f"Version: 9.99\neditor: {editor}\nUseTaglines: No\nAreaMode: All\nMouse: No\n")
        (self.home / name).write_bytes(packet)
        self.tmux("new-session", "-d", "-x", "110", "-y", "35",
                  "env", f"HOME={self.home}", f"MMAIL={self.home}", "mm", self.home / name)
        test.addCleanup(self.tmux, "kill-server")

    def tmux(self, *arguments):
        command = ["tmux", "-S", self.home / "socket", "-f", "/dev/null", *arguments]
        return subprocess.run(command, capture_output=True, text=True, errors="replace", timeout=90).stdout

    def expect(self, *texts):
        """Waits until the screen shows them all."""
        try:
            wait_for(lambda: all(text in self.tmux("capture-pane", "-p") for text in texts), f"{texts}")
        except AssertionError as error:
            raise AssertionError(f"{error} on this screen:\n{self.tmux('capture-pane', '-p')}") from None

    def press(self, *keys, expect=()):
        self.tmux("send-keys", *keys)
        self.expect(*expect)
