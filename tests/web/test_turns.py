"""Turns at the interpreter."""

import threading
from concurrent.futures import ThreadPoolExecutor, wait

from anylipi.web.turns import Turns


def test_a_thread_has_to_wait_until_another_gives_its_turn_up():
    turns, computing, asks, answered = Turns(1), *(threading.Event() for _ in range(3))

    def search():
        computing.set()
        asks.wait(10)
        with turns.given_up():
            return answered.wait(10)

    with ThreadPoolExecutor(2) as pool:
        first = pool.submit(turns.take, search)
        computing.wait(10)
        second = pool.submit(turns.take, answered.set)
        with turns.given_up():
            assert not wait([second], 0.05).done
        asks.set()
        assert first.result()
