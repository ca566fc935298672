"""The COMMANDS that a SOUP reader may send."""

import wire_qwk
from fixture import files_in
from soup_hub import SoupTest
from wire_soup import text


class Commands(SoupTest):
    def test_subscribe_unsubscribe_and_list(self):
        hub = self.open_hub()
        packet = self.send(commands="unsubscribe rec.tea\nfrobnicate\nSubscribe rec.tea\nunsubscribe general\n"
                                    "subscribe sysops\nlist\n")
        self.assertEqual(packet.lines("LIST"), ["general\tunnn\tGENERAL", "rec.tea\tunny\tAll about tea"])
        self.assertEqual([line.split(";")[0] for line in packet.lines("ERRORS")], ["subscribe sysops: there is no such area"])
        hub.post("Chat")
        hub.post("Tea", area="TEA")
        packet = self.packet()
        self.assertEqual((packet.subjects, packet.lines("LIST"), packet.errors), (["Tea"], [], ""))

    def test_list_always_and_never(self):
        hub = self.open_hub()
        self.send(commands="list always\n")
        hub.post("One")
        self.assertIn("LIST", self.packet().members)
        hub.post("Two")
        self.assertNotIn("LIST", self.send(commands="list never\n").members)

    def test_catchup_in_one_area_and_in_all(self):
        hub = self.open_hub(areas=["*"], max_messages=1)
        for subject, area in (("Chat", "GENERAL"), ("Green", "TEA"), ("Black", "TEA")):
            hub.post(subject, area=area)
        self.assertEqual(self.send(commands="catchup general\n").subjects, ["Green"])
        self.assertIsNone(self.send(commands="catchup\n"))

    def test_index_types_last(self):
        hub = self.open_hub()
        self.send(commands="newsindex C\nmailindex c\nmailindex i\n")
        hub.post("News")
        hub.post("Mail", area=None, to="Joe Bloggs")
        packet = self.packet()
        self.assertEqual([area.letters for area in packet.areas], ["uC", "bi"])
        self.assertEqual(packet.areas[0].index[0]["author"], "Sam Keeper")

    def test_mail_n_keeps_mail_back_while_news_flows(self):
        hub = self.open_hub()
        self.send(commands="mail n\n")
        hub.post("Mail", area=None, to="Joe Bloggs")
        hub.post("News")
        self.assertEqual([self.packet().subjects, self.packet()], [["News"], None])
        self.assertEqual([self.send(commands="mail y\n").subjects, self.packet()], [["Mail"], None])

    def test_deletemail_n_sends_mail_along_with_later_packets(self):
        hub = self.open_hub()
        self.send(commands="deletemail n\n")
        hub.post("Mail", area=None, to="Joe Bloggs")
        self.assertEqual([self.packet().subjects, self.packet()], [["Mail"], None])
        hub.post("One")
        self.assertEqual(self.packet().subjects, ["One", "Mail"])
        self.send(commands="deletemail y\n")
        hub.post("Two")
        self.assertEqual(self.packet().subjects, ["Two"])

    def test_summaries_and_sendme(self):
        hub = self.open_hub(summaries=["GEN*"])
        hub.post("One")
        hub.post("Two", "The whole text.\n")
        (area,) = self.packet().areas
        self.assertEqual((area.letters, [(each["subject"], each["bytes"]) for each in area.index]), ("icn", [("One", 0), ("Two", 0)]))
        hub.post("Three")
        packet = self.send(commands=f"sendme\tgeneral\t{area.index[1]['selector']}\t99\nsendme\tsysops\t1\n")
        self.assertEqual([text(each) for each in packet.news], ["The whole text.\n"])
        self.assertEqual(packet.news[0]["Message-ID"], area.index[1]["id"])
        self.assertEqual({each["subject"]: "selector" in each for each in packet.areas[0].index}, {"Two": False, "Three": True})
        self.assertEqual([line.split(":")[0] for line in packet.lines("ERRORS")], ["sendme general 99", "sendme sysops"])

    def test_only_long_articles_come_as_summaries(self):
        hub = self.open_hub(summary_over=2000)
        hub.post("Short")
        hub.post("Long", "Words.\n" * 500)
        packet = self.packet()
        self.assertEqual((packet.subjects, packet.areas[0].index[1]["bytes"]), (["Short"], 0))

    def test_sendme_does_not_give_away_a_private_post(self):
        hub = self.open_hub()
        hub.upload("ALPHA", wire_qwk.rep("MYHUB", [wire_qwk.Message(to="Jane Doe", status="*")]))
        hub.toss()
        packet = self.send(commands="sendme\tgeneral\t1\n")
        self.assertEqual(packet.messages, [])
        self.assertIn("no such message", packet.errors)

    def test_get_and_put_within_files(self):
        hub = self.open_hub(may_put=True)
        hub.write("files/docs/rules.txt", "Be kind.\n")
        packet = self.send(commands="get docs/rules.txt\nput 1.FIL up/new.txt\n", files={"1.FIL": "Mine.\n"})
        self.assertIn("put 001.FIL rules.txt", packet.lines("COMMANDS"))
        self.assertEqual((packet.members["001.FIL"], (hub / "files/up/new.txt").read_text()), (b"Be kind.\n", "Mine.\n"))

    def test_get_and_put_outside_files_are_refused(self):
        hub = self.open_hub(may_put=True)
        hub.write("files/plain", "")
        (hub / "files/up").symlink_to(hub.folder)
        commands = ["get ../hub.db", f"get {hub.file}", "get up/hub.db", "get missing", "put 1.FIL ../x",
                    f"put 1.FIL {hub / 'x'}", "put 1.FIL up/x", "put 1.FIL plain/x", "put 2.FIL y"]
        packet = self.send(commands="\n".join(commands), files={"1.FIL": "Mine.\n"})
        self.assertEqual(packet.errors.count("refused"), len(commands))
        self.assertFalse((hub / "x").exists() or "001.FIL" in packet.members)

    def test_put_needs_the_links_permission(self):
        hub = self.open_hub()
        self.assertIn("may not put", self.send(commands="put 1.FIL x\n", files={"1.FIL": "Mine.\n"}).errors)
        self.assertEqual(files_in(hub / "files"), [])
