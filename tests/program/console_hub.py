"""What the console's tests share: a hub with three nodes, and the sysop's requests to it."""

import re
import sqlite3
import time
from contextlib import closing
from urllib.parse import urlencode

from fixture import HubTest, node
from server import serve
from wire_qwk import Message, rep

PASSWORD = "open-sesame"
DAY = 24 * 3600


class ConsoleCase(HubTest):
    """ALPHA and BETA take every area, and GAMMA none."""

    def setUp(self):
        super().setUp()
        self.home = self.hub(
            areas=[{"tag": "GENERAL", "conference": 1, "title": "General chat"}],
            links=[node("ALPHA"), node("BETA"), node("GAMMA", areas=[])],
        )

    def start(self):
        self.server = serve(self, self.home, admin_password=PASSWORD)

    def arrive(self, *messages, link="ALPHA", status=0):
        self.home.upload(link, rep("MYHUB", messages))
        self.home.toss(status=status)

    def hold(self, **fields):
        """A message for conference 9, which no area has."""
        self.arrive(Message(conference=9, **fields), status=1)

    def add_area_9(self):
        self.home.config["areas"].append({"tag": "LATE", "conference": 9})
        self.home.save()

    def change_store(self, sql, *values):
        with closing(sqlite3.connect(self.home / "hub.db")) as store, store:
            store.execute(sql, values)

    def fall_silent(self, link, days):
        self.change_store("UPDATE links SET added = ?1, heard = ?1 WHERE name = ?2",
                          int(time.time()) - days * DAY, link)

    def request(self, method, target, body=b"", status=200):
        answer = self.server.http(method, target, body=body, user="admin", password=PASSWORD)
        self.assertEqual(answer.status, status, answer.body.decode())
        return answer

    def get(self, target, status=200):
        return self.request("GET", target, status=status).body.decode()

    def post(self, status=200, **form):
        return self.request("POST", "/held", urlencode(form).encode(), status).body.decode()

    def token(self):
        return re.search(r'name="token" value="(\w+)"', self.get("/held"))[1]
