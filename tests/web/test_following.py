"""Noticing saves, and telling what they have changed."""

import os
import time
from threading import Event

from morphkit.grammar.tools.testing import Outcome
from morphkit.web.checks import changes, first_changes
from morphkit.web.following import Follower
from morphkit.web.pool import Abandoned
from morphkit.web.watching import Watch


def test_it_starts_on_a_broken_grammar_and_follows_every_file(serve, little):
    main = "morphkit: 1\ninclude: part.yaml\n"
    bench = serve({"little.yaml": main, "more.tsv": "buku\tbuku-buku\tPl\n"}, "more.tsv")
    assert "little.yaml:2:10: there is no file 'part.yaml'" in bench.text(q="buku")
    for view in "/paradigm", "/process", "/tests":
        assert "Mend it and save" in bench.text(view)

    bench.save("part.yaml", little)
    bench.shows("4 passed", q="buku")
    bench.save("part.yaml", little.replace("    stems:", "    file: stems.txt\n    stems:"))
    assert "buku+Sg" in bench.shows("part.yaml:11:11: there is no file 'stems.txt'", q="buku")
    bench.save("stems.txt", "lulu\n")
    bench.shows("lulu+Sg", q="lulu")
    bench.save("stems.txt", "lulu\nzaza\n")
    assert "lulu+Sg" in bench.shows("stems.txt:2", q="lulu")
    assert "stems.txt has a mistake" in bench.text()
    (bench.folder / "stems.txt").write_text("lala\n")
    bench.shows("lala+Sg", q="lala")

    bench.save("more.tsv", "buku\tbuku-buku\tPl\nlala\tlalala\tPl\n")
    bench.shows("new, fails lala+Pl", "/tests")
    (bench.folder / "little.yaml").unlink()
    assert "lala+Sg" in bench.shows("there is no file 'little.yaml'", q="lala")


def test_a_save_during_the_first_run_of_the_tests_still_shows_what_it_changed(write, little):
    interrupted = Event()

    class InterruptedPool:
        def run(self, job, *_):
            if job.func.__name__ == "tests_of" and not interrupted.is_set():
                interrupted.set()
                raise Abandoned
            return job()

    follower = Follower(str(write("little.yaml", little)), [], InterruptedPool())
    try:
        assert interrupted.wait(40)
        write("little.yaml", little.replace("suffix: ka", "suffix: ta"))
        end = time.monotonic() + 40
        while not follower.state.tested or follower.state.is_linting:
            assert time.monotonic() < end
            time.sleep(0.05)
        assert labels(follower.state.changes) == [("anak+Sg+Loc", "now fails")]
    finally:
        follower.stop()


def changed(watch):
    return watch.poll() | watch.poll()


def test_content_decides_whether_a_file_has_changed(write):
    path = write("stems.txt", "pa")
    assert changed(Watch({str(path): b"what was read a moment earlier"}))
    watch = Watch({str(path): b"pa"})
    assert not changed(watch)
    path.write_text("pa")
    assert not changed(watch)
    before = path.stat()
    path.write_text("ta")
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert changed(watch) and not changed(watch)


def test_a_file_that_is_still_being_written_is_waited_for(write):
    watch = Watch({str(write("stems.txt", "pa")): b"pa"})
    for text in "", "t", "ta":
        write("stems.txt", text)
        assert not watch.poll()
    assert watch.poll()


def outcome(name, expected, actual, line=1, problems=None):
    problems = problems or [f"{actual} is wrong"] * (expected != actual)
    return Outcome("group", name, "", [expected], [actual], problems, f"file:{line}", "")


def labels(found):
    return [(change.outcome.input, change.label) for change in found]


def test_changes_name_each_test_that_differs_with_failures_first():
    before = [outcome(*each) for each in ("axy", "bxx", "cxx", "dxy", "exx", "fxy", "gxx")]
    after = [outcome(*each, 7) for each in ("axx", "bxy", "cxx", "dxz", "fxy", "gyy", "hxx")]
    assert labels(changes(before, after)) == [
        ("b", "now fails"),
        ("d", "fails differently"),
        ("a", "now passes"),
        ("g", "edited"),
        ("h", "new, passes"),
        ("e", "removed"),
    ]


def test_generation_alone_does_not_pass_a_test_that_fails_in_analysis():
    before = [outcome(*"axx", problems=["not analysed"]), outcome(*"bxx"), outcome(*"cxx")]
    generated = [outcome(*"axx"), outcome(*"bxy")]
    assert labels(first_changes(before, generated)) == [("b", "now fails")]
