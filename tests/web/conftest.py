import html
import http.client
import os
import re
import subprocess
import sys
import time
from pathlib import Path
from urllib.parse import urlencode

import pytest

GRAMMAR = """\
morphkit: 1
name: Little
alphabet:
  C: p t k b m n l s
  V: a i u
  Mark: "-"
processes:
  double: {copy: all, join: "-", examples: {ta: ta-ta}}
lexicon:
  noun:
    stems: [{stem: buku, gloss: book}, anak]
words:
  noun:
    - {+Sg: [], +Pl: double}
    - {"": [], +Loc: {suffix: ka}}
tests:
  Nouns:
    buku+Pl: buku-buku
    anak+Sg+Loc: anakka
"""


class Workbench:
    """`morphkit serve` as a process, with a folder, a cache and temporary files of its own."""

    def __init__(self, root, files, arguments, env):
        self.folder, self.scratch = root / "grammar", root / "scratch"
        self.folder.mkdir()
        self.scratch.mkdir()
        self.scratch_time = self.scratch.stat().st_mtime_ns
        for name, text in files.items():
            self.save(name, text)
        own = {"TMPDIR": str(self.scratch), "MORPHKIT_CACHE": str(self.scratch / "cache")}
        self.process = subprocess.Popen(
            [sys.executable, "-m", "morphkit", "serve", "little.yaml", "--port", "0", *arguments],
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            cwd=self.folder,
            env={**os.environ, **own, **env},
        )
        self.address = self.process.stdout.readline().strip()
        self.port = int(re.fullmatch(r"http://127\.0\.0\.1:(\d+)/", self.address)[1])

    def save(self, name, text):
        """By renaming, as many editors do."""
        (self.folder / "unsaved").write_text(text, encoding="utf-8")
        (self.folder / "unsaved").replace(self.folder / name)

    def ask(self, path="/", headers=None, method="GET", **fields):
        """Sends a request, and does not wait for its answer."""
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)
        path += f"?{urlencode(fields)}" * bool(fields)
        connection.request(method, path, None, headers or {})
        return connection

    def response(self, *arguments, **fields):
        connection = self.ask(*arguments, **fields)
        response = connection.getresponse()
        response.text = response.read().decode()
        connection.close()
        return response

    def text(self, path="/", **fields):
        """What a reader sees."""
        response = self.response(path, **fields)
        assert response.status == 200
        assert "fault of its own" not in response.text
        bare = re.sub("<[^>]*>", " ", re.sub("</?(span|b)( [^>]*)?>", "", response.text))
        return " ".join(html.unescape(bare).split())

    def shows(self, wanted, path="/", **fields):
        """The text, once it has what is wanted."""
        self.until(lambda: wanted in self.text(path, **fields), lambda: self.text(path, **fields))
        return self.text(path, **fields)

    @staticmethod
    def until(holds, why=lambda: "it never happened"):
        end = time.monotonic() + 40
        while not holds():
            assert time.monotonic() < end, why()
            time.sleep(0.15)

    def workers(self):
        """For the id of each, whether it is at work."""
        if not Path("/proc/self/stat").exists():
            pytest.skip("needs /proc")
        found = {int(path.parent.name): _status(path) for path in Path("/proc").glob("[0-9]*/stat")}
        own = str(self.process.pid)
        return {each: state == "R" for each, (state, parent) in found.items() if parent == own}

    @staticmethod
    def is_alive(process_id):
        return _status(Path(f"/proc/{process_id}/stat"))[0] not in ("", "Z")

    def stop(self):
        self.process.terminate()
        said = self.process.communicate(timeout=60)[1]
        assert "Traceback" not in said, said


def _status(path):
    """The state of a process and the id of its parent."""
    try:
        return path.read_text().rpartition(") ")[2].split()[:2]
    except OSError:
        return "", ""


@pytest.fixture(scope="session")
def little():
    return GRAMMAR


@pytest.fixture
def serve(tmp_path):
    started = []

    def start(files, *arguments, env=None):
        started.append(Workbench(tmp_path, files, arguments, env or {}))
        return started[-1]

    yield start
    for each in started:
        if each.process.returncode is None:
            each.stop()


@pytest.fixture(scope="session")
def _running(tmp_path_factory):
    running = Workbench(tmp_path_factory.mktemp("workbench"), {"little.yaml": GRAMMAR}, (), {})
    yield running
    running.stop()


@pytest.fixture
def bench(_running):
    """One server for many tests. Each finds it with the little grammar, tested."""

    def is_ready():
        text = _running.text("/tests")
        return "Little little.yaml, read" in text and "3 tests passed" in text and "…" not in text

    _running.save("little.yaml", GRAMMAR)
    _running.until(is_ready)
    yield _running
    _running.save("little.yaml", GRAMMAR.replace("Little", "Between"))
    _running.shows("Between", "/tests")
