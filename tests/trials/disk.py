"""What a power cut would leave of a hub, worked out from its system calls, and the rules that it must keep.

A file's content counts as on the disk after its fsync, a name after the fsync of its folder, and a commit after the
fsync of the write-ahead log. A commit relies on a file if the pages that it writes hold the file's token.
"""

import re
from collections import Counter
from os.path import basename, dirname

import strace
from harness import require

# The database looks after its own files; the rest may be lost without harm.
EXPENDABLE = re.compile(r"/(hub\.db[^/]*|log(/.*)?|scratch(/.*)?|[^/]*\.bsy|\.[^/]*\.flag|[^/]*-journal)$")
TOKEN = re.compile(r"/\.(?:part-\d+|toss-[a-z]+)-([0-9a-f]{16})[^/]*$|/bad/([0-9a-f]{8}-[^/]*)$")


def token_of(path):
    match = TOKEN.search(path)
    return match and (match[1] or match[2])


def is_visible(path):
    return not basename(path).startswith(".")


class Disk:
    def __init__(self, folder):
        self.folder, self.log = str(folder), f"{folder}/hub.db-wal"
        self.checks = Counter()
        self.unsynced_content, self.unsynced_names = set(), set()
        self.tokens = {token: str(path) for path in folder.rglob("*") if (token := token_of(str(path)))}
        self.older_tokens = set(self.tokens)
        # A scene may begin with packets that its database has staged.
        database = (folder / "hub.db").read_bytes() if (folder / "hub.db").exists() else b""
        staged = {token for token, path in self.tokens.items() if "/.part-" in path and token.encode() in database}
        self.written_tokens, self.committed_tokens = set(staged), set(staged)
        self.taken_back = set()  # the tokens of packets that were published, and have been hidden again
        self.published = set()  # visible names that no commit has followed yet
        self.overdue = set()  # those that were unsynced at the latest commit
        self.excused = set()  # those whose sync was prevented, so that a later run has to do it

    def follow(self, run):
        """Takes in one run, which may follow one that died."""
        for call in run.calls():
            if not (call.open_file or "".join(call.paths[:1])).startswith(self.folder):
                continue
            if call.succeeded:
                self._apply(call)
            elif call.name in strace.SYNCS:
                self.excused |= {path for path in self.published if dirname(path) == call.open_file}
        self.excused |= self.published

    def require_settled(self):
        """The last run has said that it is done."""
        require(not self.overdue, f"the last commit came before {sorted(self.overdue)} was synced")
        for path in self.published | set(filter(is_visible, self.unsynced_content)):
            self._require_durable(path, "at the end")

    def _apply(self, call):
        if call.name in strace.SYNCS:
            self._sync(call.open_file)
        elif call.name in strace.WRITES and call.open_file == self.log:
            self._write_log(call.arguments)
        elif call.name in strace.WRITES:
            path = call.open_file or call.paths[0]
            if not EXPENDABLE.search(path):
                self.unsynced_content.add(path)
        elif not call.changes_files or not call.paths or EXPENDABLE.search(call.paths[-1]):
            return
        elif call.name in strace.RENAMES:
            self._rename(*call.paths)
        elif call.name in strace.REMOVALS:
            self._remove(call.paths[0])
        elif call.name in strace.CREATIONS and "O_TMPFILE" not in call.arguments:
            self._name(call.paths[-1])

    def _name(self, path):
        self.unsynced_names.add(path)
        if token := token_of(path):
            self.tokens[token] = path

    def _sync(self, path):
        if path == self.log:
            self.committed_tokens |= self.written_tokens
        self.unsynced_content.discard(path)
        self.unsynced_names = {name for name in self.unsynced_names if dirname(name) != path}

    def _write_log(self, data):
        for token, path in self.tokens.items():
            if token not in self.written_tokens and token in data:
                self._require_durable(path, "when a commit relied on it")
                self.checks["files synced before their commit"] += 1
                self.written_tokens.add(token)
        # A packet that is to be taken back has its token before it has that name.
        self.written_tokens.update(re.findall(r"/\.part-\d+-([0-9a-f]{16})", data))
        self.overdue = {path for path in self.published if self._weak_spot(path)}
        for path in self.published - (self.overdue & self.excused):
            self._require_durable(path, "when its publication was recorded")
            self.checks["names synced before the next commit"] += 1
        self.published = set(self.overdue)

    def _rename(self, source, target):
        is_claim = basename(source).startswith(".toss-")
        if is_visible(target) and not is_claim:
            require(source not in self.unsynced_content, f"{target} got its name before its content was synced")
            self.checks["files synced before their name"] += 1
            self.published.add(target)
            if token_of(source):
                self._require_committed(source, "published")
                self.checks["commits synced before a packet is published"] += 1
        if is_visible(source) and basename(target).startswith(".part-"):
            self._require_committed(target, "taken back")
            self.checks["commits synced before a packet is taken back"] += 1
            self.taken_back.add(token_of(target))
        if source in self.unsynced_content:
            self.unsynced_content.add(target)
        self._forget(source)
        self._name(target)

    def _remove(self, path):
        if token_of(path) in self.taken_back:
            self._require_durable(path, "when its mail went back on the queue")
        is_held = is_visible(path) and token_of(path) in self.older_tokens
        if is_held or basename(path).startswith(".toss-"):
            self._require_committed(path, "deleted")
            for copy in self.published - self.excused:
                self._require_durable(copy, f"when {basename(path)} was deleted")
            self.checks["commits synced before a source is deleted"] += 1
        self._forget(path)

    def _forget(self, path):
        for paths in (self.unsynced_content, self.unsynced_names, self.published):
            paths.discard(path)
        self.tokens.pop(token_of(path), None)

    def _weak_spot(self, path):
        if path in self.unsynced_content:
            return "its content"
        while path != self.folder:
            if path in self.unsynced_names:
                return f"the name {path.removeprefix(self.folder + '/')}"
            path = dirname(path)
        return None

    def _require_durable(self, path, when):
        spot = self._weak_spot(path)
        require(not spot, f"{path.removeprefix(self.folder + '/')}: {spot} was not synced {when}")

    def _require_committed(self, path, fate):
        require(token_of(path) in self.committed_tokens,
                f"{path.removeprefix(self.folder + '/')} was {fate} before a synced commit knew of it")
