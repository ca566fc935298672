"""tests/check-layout finds each kind of breach."""

import shutil
import subprocess
import sys

from fixture import ROOT, HubTest


class Layout(HubTest):
    def faults(self, files):
        """Checks a tree of the real link descriptions and these files."""
        shutil.copytree(ROOT / "hub/config/links", self.scratch / "hub/config/links")
        for name, text in files.items():
            (self.scratch / name).parent.mkdir(parents=True, exist_ok=True)
            (self.scratch / name).write_text(text)
        done = subprocess.run([sys.executable, ROOT / "tests/check-layout", self.scratch], capture_output=True, text=True)
        self.assertEqual((done.returncode, done.stderr), (1, ""))
        return [line.split(": ")[0] for line in done.stdout.splitlines()]

    def test_an_include_may_not_run_upward_or_past_an_adapter(self):
        self.assertEqual(self.faults({
            "hub/config/a.cpp": '#include "core/error.hpp"\n#include "qwk/dialect.hpp"\n#include "hub/store/store.hpp"',
            "admin/a.cpp": '#include "toss/links/adapter.hpp"\n#include "toss/links/qwk/door.hpp"',
            "net/a.cpp": '#include "console/console.hpp"',
        }), ["hub/config/a.cpp:2", "hub/config/a.cpp:3", "admin/a.cpp:2", "net/a.cpp:1"])

    def test_only_adapters_and_descriptions_name_a_type_of_link(self):
        tests = ('link.kind == &hub::fido_kind\nlink->kind->name == "qwk-hub"\nlink.soup().may_put\n'
                 'holds_alternative<hub::QwkLinkSettings>(x)\nprint_line(link.kind->name)\n')
        self.assertEqual(self.faults({"toss/rules/a.cpp": tests, "toss/links/qwk/a.cpp": tests}),
                         [f"toss/rules/a.cpp:{line}" for line in (1, 2, 3, 4)])

    def test_sql_stays_in_the_store_and_a_folder_stays_small(self):
        query = 'query("SELECT 1");'
        self.assertEqual(self.faults({"hub/roster.cpp": query, "hub/store/a.cpp": query,
                                      **{f"net/{number}.hpp": "" for number in range(17)}}), ["hub/roster.cpp:1", "net"])
