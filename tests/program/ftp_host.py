"""A test with Debian's pyftpdlib as its uplink's FTP server. One packet waits there, in `self.folder`."""

import logging
import threading
import unittest

from poll_hub import PollTest
from server import PASSWORD
from wire_qwk import Message, qwk

try:
    from pyftpdlib import authorizers, handlers, ioloop, servers
except ImportError:
    handlers = servers = None


@unittest.skipUnless(servers, "python3-pyftpdlib is not installed")
class FtpHostTest(PollTest):
    def setUp(self):
        super().setUp()
        self.folder = self.scratch / "host" / "mail"
        self.folder.mkdir(parents=True)
        logging.getLogger("pyftpdlib").addHandler(logging.NullHandler())

        class Handler(handlers.FTPHandler):
            authorizer = authorizers.DummyAuthorizer()

        self.handler = Handler
        Handler.authorizer.add_user("ALPHA", PASSWORD, str(self.folder.parent), perm="elrdfw")
        host = servers.FTPServer(("127.0.0.1", 0), Handler, ioloop=ioloop.IOLoop())
        self.url, stop = f"ftp://127.0.0.1:{host.address[1]}/mail", threading.Event()

        def work():
            while not stop.is_set():
                host.serve_forever(timeout=0.05, blocking=False)
            host.close_all()

        thread = threading.Thread(target=work)
        thread.start()
        self.addCleanup(thread.join)
        self.addCleanup(stop.set)
        (self.folder / "MYHUB.QWK").write_bytes(qwk("MYHUB", [Message(subject="Down")]))
