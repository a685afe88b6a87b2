"""What the server promises about itself: whom it answers, what it touches, and how it ends."""

import os
import select
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest

from morphkit import MorphkitError
from morphkit.web import pool as pools

_SLOTS = "".join(f'    - {{"": [], +T{n}: {{suffix: a}}}}\n' for n in range(14))


def start_slow_request(bench, little):
    """Glossing 65,536 cells takes minutes. Gives the connection and the id of its worker."""
    bench.save("little.yaml", little.replace("tests:", _SLOTS + "tests:"))
    bench.shows("+T13", "/paradigm", stem="buku", only=1)
    bench.until(lambda: "…" not in bench.text("/tests") and not any(bench.workers().values()))
    slow = bench.ask("/paradigm", stem="buku", all=1, gloss=1)
    bench.until(lambda: any(bench.workers().values()))
    workers = bench.workers()
    return slow, max(workers, key=workers.get)


def test_a_slow_request_blocks_no_other_and_ends_when_its_client_leaves(bench, little):
    slow, worker = start_slow_request(bench, little)
    assert "anak+Pl" in bench.text(q="anak-anak")
    bench.save("little.yaml", little.replace("anak]", "anak, lulu]"))
    bench.shows("lulu+Sg", q="lulu")
    assert not select.select([slow.sock], [], [], 0)[0] and bench.is_alive(worker)
    slow.close()
    bench.until(lambda: not bench.is_alive(worker))


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
def test_no_worker_outlives_the_server(serve, little, ending):
    bench = serve({"little.yaml": little})
    slow, _ = start_slow_request(bench, little)
    workers = bench.workers()
    bench.process.send_signal(ending)
    said = bench.process.communicate(timeout=60)[1]
    bench.until(lambda: not any(map(bench.is_alive, workers)))
    slow.close()
    assert "Traceback" not in said
    if ending == signal.SIGINT:
        assert said.endswith("The workbench has stopped.\n") and bench.process.returncode == 0


def test_a_job_that_hangs_dies_or_is_crowded_out_gets_a_message(monkeypatch):
    monkeypatch.setattr(pools, "_MOST_BUSY", 1)
    pool, hang = pools.Pool(spares=1), partial(time.sleep, 600)
    try:
        with pytest.raises(MorphkitError, match=r"no answer in 0\.1 seconds"):
            pool.run(hang, seconds=0.1)
        with pytest.raises(MorphkitError, match="ended unexpectedly"):
            pool.run(partial(os._exit, 1))
        with ThreadPoolExecutor(1) as threads:
            older = threads.submit(pool.run, hang, seconds=60)
            while not pool._busy:
                time.sleep(0.01)
            assert pool.run(partial(abs, -2)) == 2
            assert "to make room" in str(older.exception())
    finally:
        pool.close()


def test_it_answers_only_this_computer(bench):
    assert bench.response(headers={"Host": f"localhost:{bench.port}"}).status == 200
    for host in "example.org", f"localhost.example.org:{bench.port}", "127.0.0.1.example.org", "":
        for path in "/", "/status", "/workbench.js":
            refused = bench.response(path, {"Host": host})
            assert refused.status == 403 and "Little" not in refused.text
    unseen = {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "image"}
    assert bench.response(headers=unseen).status == 403
    assert "default-src 'none'" in bench.response().getheader("Content-Security-Policy")


def test_it_serves_no_file_but_its_own(bench):
    for path in "/little.yaml", "/static/../little.yaml", "/%2e%2e/little.yaml", "/words.html":
        assert bench.response(path).status == 404
    assert bench.response(method="POST").status == 405


def test_it_writes_no_file(bench, graphviz):
    assert "buku+Pl → buku-buku" in bench.text(q="buku-buku")
    assert "No diagram" not in bench.text("/process", name="noun +Loc", word="ta", machine=1)
    bench.text("/paradigm", stem="anak")
    assert os.listdir(bench.folder) == ["little.yaml"]
    # A file that has come and gone would have moved the time of its folder.
    assert not os.listdir(bench.scratch) and bench.scratch.stat().st_mtime_ns == bench.scratch_time


def test_limits_and_encoding_reach_the_workers_and_graphviz_may_be_missing(serve, little):
    options = "--max-word-length", "12", "--max-results", "3", "--encoding", "cp1252"
    bench = serve({"little.yaml": little}, *options, env={"PATH": ""})
    assert "limit of 12 characters" in bench.text(q="buku" * 4)
    assert "limit of 3 results" in bench.text("/paradigm", stem="buku")
    for text in bench.text(q="buku"), bench.text("/process", machine=1):
        assert "Graphviz is not installed. Install Graphviz" in text
    (bench.folder / "little.yaml").write_bytes(little.replace("book", "café").encode("cp1252"))
    bench.shows("café", q="buku")


def test_a_busy_port_and_a_missing_file(bench, cli):
    said = cli("serve", "indonesian", "--port", bench.port, status=2).stderr
    assert f"port {bench.port} is already in use" in said and "--port" in said
    assert "no file 'absent.tsv'" in cli("serve", "indonesian", "absent.tsv", status=2).stderr


def test_other_commands_do_not_import_flask():
    code = "import sys, morphkit.cli.commands.serve; sys.exit('flask' in sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)
