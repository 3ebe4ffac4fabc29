"""The winner of a race is the lane with the least work, however the threads are scheduled."""

import threading
import time

import pytest

from exactlp.core.limits import NO_LIMIT, Limit, LimitReached
from exactlp.solver.floating.race import race


def lane(result, work, pause=0.0):
    def run(meter):
        for _ in range(10):
            time.sleep(pause)
            meter.charge(work / 10)
        return result

    return run


def endless(meter):
    while True:
        meter.charge(1)
        time.sleep(0.001)


@pytest.mark.parametrize("pauses", [(0, 0.01), (0.01, 0)])
def test_work_decides_and_not_time(pauses):
    assert race([lane("much", 20, pauses[0]), lane("little", 10, pauses[1])], NO_LIMIT) == "little"
    assert race([lane("first", 10, pauses[0]), lane("second", 10, pauses[1])], NO_LIMIT) == "first"


def test_a_lane_that_rests_goes_on_when_the_other_fails():
    def rests(meter):
        for _ in range(5):
            time.sleep(0.02)
            meter.charge(100)
            meter.rest()
        return "rested"

    assert race([rests, lane(None, 1, 0.02)], NO_LIMIT) == "rested"
    assert race([rests, lane("slow", 1, 0.02)], NO_LIMIT) == "slow"


def test_a_failure_leaves_the_race_to_the_others():
    assert race([lane(None, 1), lane("slow", 50, 0.005)], NO_LIMIT) == "slow"
    assert race([lane(None, 1), lane(None, 2)], NO_LIMIT) is None


def test_losers_and_stopped_lanes_end():
    before = set(threading.enumerate())
    assert race([endless, lane("done", 30)], NO_LIMIT) == "done"
    with pytest.raises(LimitReached):
        race([endless, endless], Limit(0.05))
    for thread in set(threading.enumerate()) - before:
        thread.join(30)
        assert not thread.is_alive()


def test_an_error_reaches_the_caller_only_if_it_wins():
    def fails_late(meter):
        meter.charge(100)
        raise MemoryError

    assert race([lane("slow", 10, 0.005), fails_late], NO_LIMIT) == "slow"
    with pytest.raises(ZeroDivisionError):
        race([endless, lambda meter: 1 / 0], NO_LIMIT)
