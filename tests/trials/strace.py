"""Runs a program under strace, with a fault at one system call, and reads back the calls that it made."""

import ctypes
import re
import subprocess
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from fixture import wait_for

WRITES = ("write", "pwrite64", "writev", "pwritev", "ftruncate", "fallocate", "utimensat", "copy_file_range", "sendfile")
SYNCS = ("fsync", "fdatasync")
RENAMES = ("rename", "renameat", "renameat2")
REMOVALS = ("unlink", "unlinkat", "rmdir")
CREATIONS = ("openat", "mkdir", "mkdirat", "link", "linkat", "symlink", "symlinkat")
CHANGES = WRITES + SYNCS + RENAMES + REMOVALS + CREATIONS + ("fchmod", "fchown")
READS = ("read", "pread64", "getdents64", "newfstatat")


@dataclass(frozen=True)
class Fault:
    """`number` counts the calls of that name in one thread, from 1."""

    call: str
    number: int
    kind: str  # KILL, or an errno name

    def __str__(self):
        action = "signal=KILL" if self.kind == "KILL" else f"error={self.kind}"
        # A full disk stays full.
        onward = "+" if self.kind == "ENOSPC" and self.call in WRITES else ""
        return f"inject={self.call}:{action}:when={self.number}{onward}"


@dataclass
class Call:
    thread: int
    name: str
    number: int
    arguments: str
    result: str

    @property
    def succeeded(self):
        return self.result[0].isdigit()

    @property
    def changes_files(self):
        if self.name == "openat":
            return re.search("O_CREAT|O_TRUNC|O_TMPFILE", self.arguments) is not None
        return self.name in CHANGES and not self.arguments.startswith(("1<", "2<"))

    @property
    def open_file(self):
        """The path behind its first argument, if that is a descriptor."""
        match = re.match(r"\d+<([^>]*)>", self.arguments)
        return match[1] if match else None

    @property
    def paths(self):
        """The paths that it names. Not for calls that carry data."""
        return [name if name.startswith("/") else f"{folder}/{name}"
                for folder, name in re.findall(r'(?:<([^>]*)>, )?"([^"]*)"', self.arguments)]


@dataclass
class Run:
    status: int  # negative after a signal
    errors: str
    trace: str = ""

    @property
    def was_struck(self):
        return self.status == -9 or "(INJECTED)" in self.trace

    def calls(self):
        """In the order in which they ended."""
        begun, counts, calls = {}, Counter(), []
        for line in self.trace.splitlines():
            thread, text = line.split(None, 1)
            if text.endswith(" <unfinished ...>"):
                begun[thread] = text.removesuffix(" <unfinished ...>")
                continue
            if text.startswith("<... "):
                text = begun.pop(thread) + text.partition("resumed>")[2]
            if text.startswith(("+++", "---")) or text.endswith("<detached ...>"):
                continue
            text, _, result = text.rpartition(" = ")
            name, _, arguments = text.partition("(")
            counts[thread, name] += 1
            calls.append(Call(int(thread), name, counts[thread, name], arguments.rstrip().removesuffix(")"), result))
        return calls


def _options(trace_file, calls, fault, data_bytes=0):
    names = {*calls, *([fault.call] if fault else [])}
    options = ["-f", "-y", "-qq", "-s", str(data_bytes), "-o", str(trace_file)]
    options += ["-e", "trace=" + ",".join("?" + name for name in names)]
    if fault:
        options += ["-e", str(fault)]
    return options


def attach(process, trace_file, calls=(), fault=None):
    """Traces a running process from now on. Returns strace's own process, which ends with it."""
    tracer = subprocess.Popen(["strace", *_options(trace_file, calls, fault), "-p", str(process.pid)], stderr=subprocess.DEVNULL)

    def is_attached():
        try:
            return not any("TracerPid:\t0\n" in path.read_text() for path in Path(f"/proc/{process.pid}/task").glob("*/status"))
        except OSError:
            return False

    wait_for(lambda: is_attached() or tracer.poll() is not None, "strace to attach")
    if tracer.poll() is not None and process.poll() is None:
        raise RuntimeError("strace cannot attach to a process here")
    return tracer


def allow_attaching():
    """For a child, before it runs its program: where Yama is on, only a parent may trace unless the child agrees."""
    set_ptracer, anyone = 0x59616D61, ctypes.c_ulong(-1)
    ctypes.CDLL(None).prctl(set_ptracer, anyone, 0, 0, 0)


def run(command, trace_file, environment, calls=(), fault=None, data_bytes=0, spares_helpers=False):
    """Traces `calls` and the fault's own, with so many bytes of what each writes."""
    options = _options(trace_file, calls, fault, data_bytes)
    if spares_helpers:
        options += ["-b", "execve"]
    # The filter makes a run faster, but strace 6.1 then delivers no injected signal.
    elif not fault or fault.kind != "KILL":
        options.append("--seccomp-bpf")
    done = subprocess.run(["strace", *options, *command], stdin=subprocess.DEVNULL, capture_output=True,
                          env=environment, timeout=300)
    errors = done.stderr.decode(errors="replace")
    trace = trace_file.read_text(errors="replace")
    if not trace and errors.startswith("strace:"):
        raise RuntimeError(errors)
    return Run(done.returncode, errors, trace)
