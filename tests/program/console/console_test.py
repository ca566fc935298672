"""The web console and /metrics: over plain HTTP, and as a sysop sees them in headless Chromium."""

import fcntl
import os
import re
import shutil
import sqlite3
import time
import unittest
from contextlib import closing
from urllib.parse import quote

import wire_fido
from console_hub import DAY, PASSWORD, ConsoleCase
from fixture import fido_link, files_in, wait_for
from server import serve
from wire_qwk import Message, parse, rep

try:
    from selenium import webdriver
    from selenium.webdriver.chrome.service import Service
    from selenium.webdriver.common.by import By
except ImportError:
    webdriver = None

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
CHROMEDRIVER = shutil.which("chromedriver")

NAME = "<i class=evil>Eve</i>"
SUBJECT = "\"'></title><script class=evil>document.title='owned'</script>"
BODY = "</pre><img class=evil src=/x onerror=alert(1)> &amp; {{token}}"
ART = b"\x1b[1;33;44m\xc9" + b"\xcd" * 78 + b"\xbb\x1b[0m\xe3\x1b[5C\x01h\x01rred\x01n \xb0\xb1\xb2\xdb\xe3"


class OverHttp(ConsoleCase):
    def test_the_console_is_off_until_an_admin_password_is_set(self):
        self.server = serve(self, self.home)
        for target in ("/", "/metrics"):
            self.get(target, status=404)

    def test_pages_and_metrics_need_the_password(self):
        self.start()
        for target in ("/", "/metrics"):
            self.assertEqual(self.server.http("GET", target).status, 401)
        self.assertEqual(self.server.http("GET", "/metrics", user="admin", password="guess").status, 401)

    def test_a_new_hub_has_every_page_under_a_strict_policy(self):
        self.start()
        for target in ("/", "/links", "/links/alpha", "/areas", "/messages", "/trace", "/held"):
            answer = self.request("GET", target)
            self.assertIn("default-src 'none'", answer.headers["Content-Security-Policy"])
            self.assertNotIn("unsafe", answer.headers["Content-Security-Policy"])
            self.assertNotRegex(answer.body.decode(), r'<script|style=|(href|src|action)="(?!/\w|/")')
        self.assertIn("All is well", self.get("/"))

    def test_deferred_mail_outcomes_and_waiting_packets_are_shown(self):
        self.home.config["links"][2]["areas"] = ["GENRAL"]
        self.home.save()
        self.arrive(Message(), Message(to="Bo@NOWHERE", conference=0))
        self.start()
        for target in ("/", "/links/GAMMA"):
            self.assertRegex(self.get(target), "1 message deferred in GENERAL: GAMMA lists GENRAL")
        self.assertRegex(self.get("/"), "Not sent in the last 7 days(?s:.*)bounced(?s:.*)1 message: MYHUB knows no route to NOWHERE")
        self.assertIn('queued">waiting', self.get("/links/BETA"))
        self.assertRegex(self.get("/trace?id=GENERAL:1"), 'waiting to be collected(?s:.*)badge deferred')
        for sample in ('link_deferred_messages{link="GAMMA"} 1', 'link_uncollected_messages{link="BETA"} 1', 'unsent_messages{outcome="bounced"} 1'):
            self.assertIn(f"qwkhub_{sample}\n", self.get("/metrics"))
        self.home.download("BETA")
        self.assertIn("collected by", self.get("/trace?id=GENERAL:1"))

    def test_an_address_that_names_nothing_says_so(self):
        self.start()
        for target, cause in {
            "/nowhere": "no such page",
            "/links/NOBODY": "no link named NOBODY",
            "/messages/7": "no message 7",
            "/messages/7/trace": "no record of message 7",
            "/messages/seven%": "&quot;seven%&quot; is not a number",
            "/messages?area=%3Cb%3E%FF%1B": "no area named &lt;b&gt;??",
            "/held/7": "nothing is held under the number 7",
        }.items():
            self.assertIn(cause, self.get(target, status=404))

    def test_a_change_needs_post_and_the_token(self):
        self.hold()
        self.start()
        token = self.token()
        self.post(action="drop", file=1, status=403)
        self.post(action="drop", file=1, token=token[:-1], status=403)
        self.post(action="drop", file=1, token="x" * len(token), status=403)
        self.post(action="drop", file="all", token=token, status=404)
        self.get(f"/held?action=drop&file=1&token={token}")
        self.get("/held/1/drop")
        self.assertEqual(self.request("POST", "/links", status=405).headers["Allow"], "GET, HEAD")
        self.assertEqual(len(self.home.held()), 1)
        self.assertIn("Dropped MYHUB.REP from ALPHA", self.post(action="drop", file=1, token=token))
        self.assertEqual(self.home.held(), [])
        self.post(action="drop", file=1, token=token, status=404)

    def test_a_retry_that_mends_nothing_says_why(self):
        self.hold(subject="One")
        self.hold(subject="Two")
        self.start()
        page = self.post(action="retry", file="all", token=self.token())
        self.assertIn("Retried 2 files: 0 messages admitted.", page)
        self.assertEqual(len(re.findall(r"Still held: [^<]*conference 9", page)), 2)

    def test_pages_answer_while_another_process_tosses(self):
        self.arrive(Message(subject="Before the toss"))
        self.start()
        with open(self.home / "hub.db.lock") as lock, closing(sqlite3.connect(self.home / "hub.db", timeout=60)) as store:
            fcntl.flock(lock, fcntl.LOCK_EX)
            store.execute("BEGIN IMMEDIATE")
            self.assertIn("Before the toss", self.get("/"))
            self.assertIn("qwkhub_stored_messages 1\n", self.get("/metrics"))

    def test_messages_come_a_page_at_a_time_and_the_search_stays(self):
        self.arrive(*(Message(subject=f"{'a&b' if n % 2 else 'other'} {n}", text=f"{n}\n") for n in range(120)))
        self.start()
        found, target = [], "/messages?area=general&q=A%26B"
        while target:
            page = self.get(target)
            found.append([int(n) for n in re.findall(r"<bdi>(?:a&amp;b|other) (\d+)", page)])
            older = re.search(r'rel="next" href="([^"]+)"', page)
            target = older and older[1].replace("&amp;", "&")
        self.assertEqual(found, [list(range(119, 19, -2)), list(range(19, 0, -2))])

    def test_a_huge_message_is_cut_on_its_page_and_whole_as_plain_text(self):
        text = "A line of a long story.\n" * 20_000 + "The end.\n"
        self.home.post("Long", text)
        self.start()
        page = self.get("/messages/1")
        self.assertIn("only the beginning", page)
        self.assertNotIn("The end.", page)
        answer = self.request("GET", "/messages/1/text")
        self.assertEqual(answer.body.decode(), text)
        self.assertEqual(answer.headers["Content-Type"], "text/plain; charset=utf-8")
        self.assertEqual(answer.headers["X-Content-Type-Options"], "nosniff")

    def test_a_trace_finds_a_held_copy_and_admits_to_an_unknown_id(self):
        self.hold(headers={"Message-ID": "<lost@alpha>"})
        self.start()
        self.assertRegex(self.get("/trace?id=lost@alpha"), r'A copy is held in <a href="/held/1">.*conference 9')
        self.assertIn("knows no message by that ID", self.get("/trace?id=never@alpha"))

    def test_a_reply_leads_to_its_parent_until_that_expires_and_the_trace_outlives_it(self):
        self.arrive(Message(subject="Question", headers={"Message-ID": "<q@alpha>"}),
                    Message(subject="Answer", headers={"In-Reply-To": "<q@alpha>"}))
        self.start()
        self.assertIn('href="/messages/1">In reply to', self.get("/messages/2"))
        self.change_store("DELETE FROM messages WHERE key = 1")
        self.assertNotIn("In reply to", self.get("/messages/2"))
        self.assertRegex(self.get("/trace?id=q@alpha"), r"(?s)No longer stored.*>sent<.*BETA")

    def test_netmail_has_a_list_of_its_own(self):
        self.home.post("For all")
        self.home.post("For one", area=None, to="Bob@BETA")
        self.start()
        page = self.get("/messages?area=(netmail)")
        self.assertEqual(re.findall(r"<bdi>(For \w+)", page), ["For one"])
        self.assertRegex(self.get("/messages/2/trace"), r"(?s)netmail:1.*written here.*BETA")

    def test_a_link_that_left_the_configuration_with_mail_queued_is_shown(self):
        for subject in ("Packed", "Queued"):
            self.arrive(Message(subject=subject))
        self.start()
        del self.home.config["links"][1]
        self.server.reload()
        wait_for(lambda: "No longer configured" in self.get("/"), "the new configuration")
        for target in ("/links", "/links/BETA"):
            self.assertIn("No longer configured, with 1 message queued", self.get(target))

    def test_metrics_are_in_the_prometheus_format(self):
        self.home.config["areas"].append({"tag": 'ODD"\\TAG'})
        self.home.save()
        self.arrive(Message(subject="One"), Message(subject="Two"))
        self.arrive(Message(subject="Two"), Message(subject="Three"), Message(conference=9), status=1)
        self.fall_silent("GAMMA", 30)
        self.change_store("UPDATE packets SET time = ?", int(time.time()))
        self.start()
        samples, described = {}, set()
        for line in self.get("/metrics").splitlines():
            if comment := re.fullmatch(r"# (?:HELP \w+ .+|TYPE (\w+) gauge)", line):
                described.add(comment[1])
                continue
            sample = re.fullmatch(r'((\w+)(?:\{\w+="(?:[^"\\]|\\["\\n])*"\})?) (\d+)', line)
            self.assertTrue(sample and sample[2] in described and sample[1] not in samples, line)
            samples[sample[1].removeprefix("qwkhub_")] = int(sample[3])
        expected = {
            "stored_messages": 3,
            "held_files": 1,
            "held_messages": 1,
            "concerns": 2,
            'today_messages{direction="in"}': 3,
            'today_messages{direction="out"}': 2,
            "today_duplicates": 1,
            'link_queued_messages{link="BETA"}': 1,
            'link_packet_waiting{link="BETA"}': 1,
            'link_stale{link="BETA"}': 0,
            'link_stale{link="GAMMA"}': 1,
            'link_last_heard_timestamp_seconds{link="BETA"}': 0,
            'area_messages{area="GENERAL"}': 3,
            r'area_messages{area="ODD\"\\TAG"}': 0,
        }
        self.assertEqual({name: samples.get(name) for name in expected}, expected)


def start_browser():
    options = webdriver.ChromeOptions()
    options.binary_location = CHROMIUM
    for flag in ("headless", "disable-gpu", "disable-quic", "no-first-run", "disable-background-networking",
                 "disable-component-update", "disable-sync", "disable-dev-shm-usage", "no-proxy-server",
                 "host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"):
        options.add_argument("--" + flag)
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
    return webdriver.Chrome(service=Service(CHROMEDRIVER), options=options)


def emulate(browser, width, scheme):
    device = {"width": width, "height": 800, "deviceScaleFactor": 1, "mobile": False}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", device)
    browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"features": [{"name": "prefers-color-scheme", "value": scheme}]})


@unittest.skipUnless(webdriver and CHROMIUM and CHROMEDRIVER, "needs chromium, chromium-driver and python3-selenium")
class InChromium(ConsoleCase):
    @classmethod
    def setUpClass(cls):
        cls.browser = start_browser()
        cls.addClassCleanup(cls.browser.quit)

    def start(self):
        super().start()
        self.site = self.server.url("http")
        emulate(self.browser, 1200, "light")
        self.browser.get(self.site.replace("//", f"//admin:{PASSWORD}@"))
        self.browser.get_log("browser")

    def visit(self, target):
        self.browser.get(self.site + target)

    def ask(self, selector, question):
        """The JavaScript expression `question` for each element `e` that matches."""
        script = f"return [...document.querySelectorAll(arguments[0])].map(e => {question})"
        return self.browser.execute_script(script, selector)

    def texts(self, selector):
        return [" ".join(text.split()) for text in self.ask(selector, "e.textContent")]

    def press(self, label):
        """Clicks the link or button in the page's main part, and waits for the next page."""
        self.browser.execute_script("window.isOld = true")
        self.browser.find_element(By.XPATH, f"//main//*[self::a or self::button][normalize-space()='{label}']").click()
        is_new = "return !window.isOld && document.readyState == 'complete'"
        wait_for(lambda: self.browser.execute_script(is_new), f"the page after {label}")

    def fill_with_markup(self):
        """Returns every page, each with the markup that it should show as text."""
        evil = dict(sender=NAME, to=NAME, subject=SUBJECT, text=BODY + "\n", utf8=True)
        self.arrive(Message(**evil, headers={"Message-ID": "<b.class=evil@alpha>"}))
        self.home.upload("ALPHA", rep("MYHUB", [Message(**evil, conference=9)]), "<b class=evil>.REP")
        self.home.toss(status=1)
        self.arrive(Message(subject="W" * 150, text="W" * 500 + "\n", utf8=True), Message(subject="Art", text=ART))
        return {
            "/": [NAME, SUBJECT],
            "/links": [],
            "/links/ALPHA": ["<b class=evil>.REP"],
            "/areas": [],
            "/messages": [NAME, SUBJECT],
            "/messages?area=GENERAL&q=" + quote(SUBJECT): [NAME, SUBJECT],
            "/messages/1": [NAME, SUBJECT, BODY, "<b.class=evil@alpha>"],
            "/messages/2": [],
            "/messages/3": [],
            "/messages/1/trace": [NAME, SUBJECT],
            "/trace?id=" + quote(SUBJECT): [],
            "/held": ["<b class=evil>.REP"],
            "/held/1": [NAME, SUBJECT],
            "/held/1/drop": ["<b class=evil>.REP"],
        }

    def test_markup_in_a_subject_a_name_and_a_body_is_shown_as_text(self):
        pages = self.fill_with_markup()
        self.start()
        for target, expected in {**pages, "/messages/1/text": [BODY]}.items():
            with self.subTest(target):
                self.visit(target)
                self.assertEqual(self.texts(".evil, script, img"), [])
                (shown,) = self.texts("body")
                for text in expected:
                    self.assertIn(text, shown)
                # Anything that the policy blocked, or that failed to load, would be here.
                if target in pages:
                    self.assertEqual(self.browser.get_log("browser"), [])
        self.visit("/messages/1")
        self.assertEqual(self.browser.title, SUBJECT + " · MYHUB")
        self.visit("/messages?q=" + quote(SUBJECT))
        self.assertEqual(self.ask("input[name=q]", "e.value"), [SUBJECT])

    def test_every_page_fits_a_phone_and_follows_dark_mode(self):
        pages = self.fill_with_markup()
        self.start()
        brightness = r"Math.max(...getComputedStyle(e).backgroundColor.match(/\d+/g))"
        self.assertGreater(self.ask("body", brightness)[0], 200)
        emulate(self.browser, 360, "dark")
        for target in pages:
            with self.subTest(target):
                self.visit(target)
                too_wide = self.ask("html, .card, .mail", "e.scrollWidth > e.clientWidth && e.tagName + e.className")
                self.assertEqual([each for each in too_wide if each], [])
                self.assertLess(self.ask("body", brightness)[0], 50)

    def test_cp437_art_and_colour_are_drawn_and_keep_their_80_columns_on_a_phone(self):
        self.arrive(Message(text=ART))
        self.start()
        self.visit("/messages/1")
        self.assertEqual(self.ask("pre", "e.textContent"), ["╔" + "═" * 78 + "╗\n     red ░▒▓█\n"])
        self.assertEqual(
            self.ask("pre span", "[getComputedStyle(e).color, getComputedStyle(e).backgroundColor]"),
            [["rgb(255, 255, 85)", "rgb(0, 0, 170)"], ["rgb(255, 85, 85)", "rgba(0, 0, 0, 0)"]],
        )
        for width in (1200, 360):
            emulate(self.browser, width, "light")
            self.assertEqual(self.ask("pre span", "e.getClientRects().length"), [1, 1])

    def test_the_overview_charts_each_day_and_points_at_a_stale_link(self):
        self.arrive(*(Message(subject=f"Old {n}") for n in range(4)))
        self.change_store("UPDATE packets SET time = time - ?", 3 * DAY)
        self.arrive(Message(subject="New 1"), Message(subject="New 2"), Message(subject="Old 1"))
        self.fall_silent("GAMMA", 30)
        self.start()
        self.visit("/")
        tips = [tip.split(": ")[1] for tip in self.texts(".chart.in title")]
        self.assertEqual(len(tips), 30)
        self.assertEqual([tip for tip in tips if tip != "0 messages"], ["4 messages", "2 messages, 1 duplicate"])
        old, new = filter(None, self.ask(".chart.in .bar", "e.getBoundingClientRect().height"))
        self.assertAlmostEqual(old / new, 2, places=2)
        self.assertEqual(self.texts("#stored, #queued"), ["2", "6"])
        self.assertEqual(self.texts("#concerns li"), ["stale GAMMA Last called 30 days ago"])
        self.visit("/links")
        self.assertEqual(self.texts("td .badge"), ["ok", "ok", "stale"])

    def test_from_an_area_to_a_message_to_its_trace(self):
        self.home.config["hub"]["addresses"] = ["21:1/100"]
        self.home.config["links"].append(fido_link("up#1", "21:1/1"))
        self.home.save()
        echo = wire_fido.echomail("GENERAL", subject="Where did it go", msgid="21:1/1 0000abcd")
        for name in ("00000001.pkt", "00000002.pkt"):
            self.home.write(f"fido/inbound/{name}", wire_fido.packet("21:1/1", "21:1/100", [echo]))
            self.home.toss()
        self.start()
        self.visit("/areas")
        for label in ("GENERAL", "Where did it go", "Trace"):
            self.press(label)
        steps = [re.sub(r" at \d.*", "", step) for step in self.texts(".trace li")]
        self.assertEqual(steps[:2], ["received up#1 in 00000001.pkt", "duplicate up#1 in 00000002.pkt"])
        self.assertCountEqual(steps[2:4], ["sent ALPHA in MYHUB.QWK", "sent BETA in MYHUB.QWK"])
        self.assertRegex(steps[4], "not-sent GAMMA .*not subscribed|not-sent GAMMA .*not open")
        journey = self.texts(".trace")
        self.browser.find_element(By.NAME, "id").send_keys("21:1/1 0000abcd")
        self.press("Trace")
        self.assertEqual(self.texts(".trace"), journey)
        self.press("up#1")
        self.assertEqual(self.texts("h1"), ["up#1 ok"])

    def test_retry_delivers_held_mail_once_the_cause_is_mended(self):
        self.hold(subject="Early")
        self.add_area_9()
        self.start()
        self.visit("/held")
        self.press("Retry")
        self.assertEqual(self.texts(".notice, .empty"), ["Retried 1 file: 1 message admitted.", "Nothing is held."])
        self.assertEqual([message.subject for message in parse(self.home.download("BETA")).messages], ["Early"])

    def test_drop_asks_first(self):
        self.hold()
        self.start()
        self.visit("/held")
        for label in ("Drop…", "Keep it", "Drop…"):
            self.press(label)
        self.assertEqual(len(files_in(self.home / "bad")), 1)
        self.press("Drop it")
        self.assertEqual(self.texts(".notice"), ["Dropped MYHUB.REP from ALPHA."])
        self.assertEqual((self.home.held(), files_in(self.home / "bad")), ([], []))
