"""How sliced tasks share their work."""

from math import inf

from mfinder.search.slices import Slice, advance, helped_by, in_turns, scaled


def task(name, steps, log, result=None):
    for _ in range(steps):
        log.append(name)
        yield Slice(1)
    return result


def test_the_first_task_gets_its_head_start_and_then_its_ratio():
    log = []
    assert advance(in_turns(task("a", 9, log, "A"), task("b", 9, log, "B"), 3, 2), inf) == "A"
    assert "".join(log) == "aaabaabaabaab"


def test_a_task_goes_on_alone_when_its_helper_gives_up():
    log = []
    assert advance(helped_by(task("a", 4, log, "A"), task("b", 1, log), 1), inf) == "A"
    assert "".join(log) == "abaaa"


def test_a_task_whose_work_counts_half_gets_twice_the_turns():
    log = []
    halved = scaled(0.5, task("a", 5, log, "A"))
    assert advance(in_turns(halved, task("b", 9, log, "B"), 1), inf) == "A"
    assert "".join(log) == "aabaaba"
