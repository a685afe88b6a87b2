"""The benchmark's measure, on made-up data."""

import subprocess
import sys
from pathlib import Path

SCRIPT = Path(__file__).parents[2] / "benchmarks" / "accuracy.py"


def score(folder, tagalog_rows):
    files = {
        "tagalog/unimorph-tgl.tsv": tagalog_rows,
        "indonesian/ud-gsd-hyphenated.tsv": "Gajah-gajah\tgajah\tNOUN\t_\nab-ba\tab\tNOUN\t_\n",
        "indonesian/unimorph-ind.tsv": "tiru\tmeniru\tV;ACT\ntiru\tditiru\tV;PASS\n",
    }
    for name, text in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    command = [sys.executable, SCRIPT, "--data", folder]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=False)


def test_only_the_rows_of_each_task_count(tmp_path, tagalog, indonesian):
    done = score(
        tmp_path, "tula\ttula\tV;NFIN\r\ntula\ttumutula\tV;IPFV;AGFOC\r\na\tb c\tV;PFV\r\n"
    )
    assert done.returncode == 0, done.stdout + done.stderr
    assert done.stdout.count("right             1/1") == 3


def test_wrong_tags_and_wrong_accents_are_misses(tmp_path, tagalog, indonesian):
    done = score(tmp_path, "tula\ttumutula\tV;PFV;PFOC\ntulá\ttumula\tV;PFV;AGFOC\n")
    assert done.returncode == 1
    assert "0/2" in done.stdout
    assert "with other tags: tumutula" in done.stdout
    assert "only in accents or the glottal stop: tumula" in done.stdout
