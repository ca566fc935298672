"""Internet mail goes by Debian's msmtp to an SMTP server on loopback."""

import shutil
import socketserver
import sqlite3
import threading
import unittest
from contextlib import closing

from soup_hub import SoupTest
from wire_soup import article, parse, text


class Smtp(socketserver.StreamRequestHandler):
    """Answers as `server.answers` has it for the recipient: to RCPT, and to the message."""

    def say(self, reply):
        self.wfile.write(reply.encode() + b"\r\n")

    def handle(self):
        self.say("220 Ready.")
        for line in self.rfile:
            if line.startswith(b"RCPT"):
                recipient = line.decode().partition("<")[2].partition(">")[0]
                to_rcpt, to_message = self.server.answers.get(recipient, ("250 OK.", "250 OK."))
                self.say(to_rcpt)
            elif line.startswith(b"DATA"):
                self.say("354 Go on.")
                lines = [each.removeprefix(b".") for each in iter(self.rfile.readline, b".\r\n")]
                if to_message.startswith("250"):
                    self.server.received.append((recipient, parse(b"".join(lines).replace(b"\r\n", b"\n"))))
                self.say(to_message)
            else:
                self.say("221 Bye." if line.startswith(b"QUIT") else "250 OK.")


@unittest.skipUnless(shutil.which("msmtp"), "msmtp is not installed")
class ByMsmtp(SoupTest):
    def setUp(self):
        super().setUp()
        self.smtp = socketserver.TCPServer(("127.0.0.1", 0), Smtp)
        self.smtp.answers, self.smtp.received = {}, []
        threading.Thread(target=self.smtp.serve_forever, args=(0.05,)).start()
        self.addCleanup(self.smtp.server_close)
        self.addCleanup(self.smtp.shutdown)
        self.open_hub(soup={"sendmail": ["msmtp", "--host=127.0.0.1", f"--port={self.smtp.server_address[1]}"]})

    def recipients(self):
        return [recipient for recipient, _ in self.smtp.received]

    def test_mail_arrives_whole(self):
        self.send(mail=[article("Un café.\n.\nAfter the dot.\n", to="Ann <ann@example.net>")])
        ((recipient, message),) = self.smtp.received
        self.assertEqual((recipient, message["From"], text(message)),
                         ("ann@example.net", "Joe Bloggs <joe@example.org>", "Un café.\n.\nAfter the dot.\n"))

    def test_one_mail_that_always_fails_holds_up_no_other_shows_in_status_and_bounces_after_five_days(self):
        self.smtp.answers["stuck@example.net"] = ("250 OK.", "554 Not this one.")
        self.send(75, mail=[article(to=f"{name}@example.net") for name in ("ann", "stuck", "bob")])
        self.send(75, mail=[article("Later.\n", to="cy@example.net")])
        self.assertEqual(self.recipients(), ["ann@example.net", "bob@example.net", "cy@example.net"])
        self.assertRegex(self.myhub.run("status", "--check", status=None).out, "status 69.*stuck@example.net")

        for days, status in ((4, 75), (1, 0)):
            with closing(sqlite3.connect(self.myhub / "hub.db")) as database, database:
                database.execute("UPDATE packets SET time = time - ?", [days * 86400])
            self.myhub.toss(status)
        (bounce,) = self.packet().mail
        self.assertRegex(text(bounce), "could not be sent for 5 days.*Not this one")
        self.myhub.run("status", "--check")
        self.assertEqual(len(self.recipients()), 3)

    def test_mails_that_hang_the_program_do_not_use_up_every_run(self):
        script = self.myhub.write("hang.sh", f'case "$*" in *stuck*) exec sleep 60;; esac; cat > {self.myhub / "sent"}\n')
        self.myhub.config["soup"]["sendmail"] = ["/bin/sh", str(script)]
        self.myhub.config["limits"] = {"helper_seconds": 1}
        self.myhub.save()
        self.send(75, mail=[article(to=f"{name}@example.net") for name in ("stuck1", "stuck2", "ann")])
        for _ in range(30):
            if not (self.myhub / "sent").exists():
                self.myhub.toss(75)
        self.assertIn("ann@example.net", (self.myhub / "sent").read_text())

    def test_a_refusal_bounces_at_once_but_greylisting_does_not(self):
        self.smtp.answers = {"nobody@example.net": ("550 No such user.", "554 No."), "grey@example.net": ("450 Try later.", "554 No.")}
        self.send(75, mail=[article(to="nobody@example.net"), article(to="grey@example.net")])
        self.smtp.answers = {}
        (bounce,) = self.packet().mail
        self.assertIn("No such user", text(bounce))
        self.assertEqual(self.recipients(), ["grey@example.net"])
