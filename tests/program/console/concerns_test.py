"""The rows under "Needs attention" on the console's overview."""

import html
import re

from console_hub import ConsoleCase
from fixture import fido_link, node
from group_hub import NOW, place
from wire_qwk import Message

ROW = r'<li><span class="badge (\w+)">\1</span> <div><a href="(.*?)">(.*?)</a> <small>(.*?)</small></div></li>'


class Concerns(ConsoleCase):
    def overview(self):
        """The rows, each as (state, target, name, note), and the text of the paragraphs below them."""
        section = re.search(r'(?s)id="concerns">(.*?)</section>', self.get("/"))[1]
        rows = [tuple(map(html.unescape, row)) for row in re.findall(ROW, section)]
        return rows, [re.sub("<.*?>", "", text) for text in re.findall(r"<p .*?</p>", section)]

    def assert_rows(self, *rows):
        self.home.save()
        self.start()
        self.assertEqual(self.overview(), (list(rows), []))

    def add_fido_link(self, name, address, **keys):
        self.home.config["hub"]["addresses"] = ["21:1/100"]
        self.home.config["links"].append(fido_link(name, address, **keys))
        self.home.save()

    def test_a_removed_link_is_listed_only_if_it_has_mail_queued(self):
        for subject in ("Packed", "Queued"):
            self.arrive(Message(subject=subject))
        del self.home.config["links"][1:]
        self.assert_rows(("removed", "/links/BETA", "BETA", "No longer configured, with 1 message queued"))

    def test_a_link_in_trouble_is_listed_with_the_cause(self):
        obstacle = self.home.write("spool/BETA/out", "a file")
        self.arrive(Message(), status=75)
        self.assert_rows(("trouble", "/links/BETA", "BETA", f"cannot create the folder {obstacle}: Not a directory"))

    def test_a_packet_that_waits_under_a_former_address_is_listed_with_its_path(self):
        self.add_fido_link("down", "21:1/20")
        self.arrive(Message())
        (bundle,) = (self.home / "fido/outbound").glob("*.??[0-9]")
        self.home.config["links"][-1]["address"] = "21:1/200"
        self.assert_rows(("trouble", "/links/down", "down",
                          f'{bundle} was packed when this link was "fido 21:1/20", and still waits there; '
                          "hand it over yourself, or delete it and rescan"))

    def test_an_area_that_is_gone_is_listed_once_and_not_as_each_links_deferred_mail(self):
        self.home.post("Queued for ALPHA and BETA")
        self.home.config["areas"] = []
        self.assert_rows(("removed", "/areas", "GENERAL", "No longer configured, with mail queued"))

    def test_a_groupmail_date_is_listed_with_the_files_that_it_cannot_pass(self):
        self.home.config["areas"] += [{"tag": tag, "groupmail": {"id": tag, "uplink": "star"}}
                                      for tag in ("STUCK", "SOUND")]
        self.add_fido_link("star", "21:1/1", areas=[])
        for name, age in (("STUCK.001", 20), ("STUCK.002", 10)):
            place(self.home, name, f"{name} is no archive.", NOW - age)
        self.home.toss(status=1)
        self.assert_rows(("held", "/held", "STUCK", "Its GroupMail date cannot pass STUCK.001, STUCK.002"),
                         ("held", "/held", "(group)", "2 files: the file is too short to be a packet"))

    def test_deferred_mail_comes_before_held_files_and_stale_links_come_last(self):
        self.home.config["links"][2]["areas"] = ["GENRAL"]
        self.home.save()
        self.arrive(Message(subject="One"), Message(subject="Two"))
        self.arrive(Message(conference=9), link="BETA", status=1)
        self.fall_silent("ALPHA", 30)
        line = self.home.file.read_text().splitlines().index('   "name": "GAMMA",')
        self.assert_rows(
            ("deferred", "/links/GAMMA", "GAMMA", "2 messages deferred in GENERAL: GAMMA lists GENRAL at "
             f"{self.home.file}:{line}, and there is no such area; did you mean GENERAL?"),
            ("held", "/held", "BETA", "1 file: conference 9 of BETA is an unknown area; give an area that number, or "
             "list it in the link's conferences"),
            ("stale", "/links/ALPHA", "ALPHA", "Last called 30 days ago"))

    def test_concerns_past_the_eighth_are_only_counted(self):
        names = [f"NODE{number}" for number in range(10)]
        self.home.config["links"] = [node(name) for name in names]
        self.home.save()
        self.home.toss()
        self.start()
        rows = [("stale", f"/links/{name}", name, "Last called 30 days ago") for name in names[:8]]
        for name in names[:8]:
            self.fall_silent(name, 30)
        self.assertEqual(self.overview(), (rows, []))
        for count, name in enumerate(names[8:], 1):
            self.fall_silent(name, 30)
            self.assertEqual(self.overview(), (rows, [f"And {count} more under Links and Held."]))
