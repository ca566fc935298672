"""What the tests of `poll` share: a node that calls, and a host that answers from a script."""

import http.server
import threading

from calls import CallTest, subjects
from fixture import node
from server import PASSWORD


def uplink(url, name="MYHUB", **keys):
    return {"name": name, "type": "qwk-hub", "dialect": "synchronet", "conferences": {"1": "GENERAL"}, "url": url,
            "password": PASSWORD, "delivery": "pickup", "retries": 0, **keys}


class PollTest(CallTest):
    def alpha(self, *uplinks):
        """The node ALPHA. What it gets shows in the packets for its own node, LEAF."""
        return self.hub("ALPHA", links=[*uplinks, node("LEAF")])

    def received(self, alpha):
        found = []
        while alpha.toss() and (packet := alpha.download("LEAF")):
            found += subjects(packet)
        return found

    def scripted_host(self, *answers, meanwhile=lambda: None):
        """Gives these (status, body) answers in turn; a status of None hangs up. Returns its URL and the requests."""
        answers, requests = list(answers), []

        class Handler(http.server.BaseHTTPRequestHandler):
            def answer(self):
                body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
                requests.append((self.command, self.path, self.headers["Authorization"], subjects(body)))
                status, content = answers.pop(0)
                meanwhile()
                if status:
                    self.send_response_only(status)
                    self.end_headers()
                    self.wfile.write(content)

            do_GET = do_POST = answer

        host = http.server.HTTPServer(("127.0.0.1", 0), Handler)
        threading.Thread(target=host.serve_forever, args=(0.05,)).start()
        self.addCleanup(host.server_close)
        self.addCleanup(host.shutdown)
        return f"http://127.0.0.1:{host.server_port}", requests
