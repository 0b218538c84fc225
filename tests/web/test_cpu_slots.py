"""The limit on threads that compute at once."""

import threading
from concurrent.futures import ThreadPoolExecutor, wait

from anylipi.web.cpu_slots import CpuSlots


def test_a_thread_waits_until_another_releases_its_slot():
    slots, computing, asks, answered = CpuSlots(1), *(threading.Event() for _ in range(3))

    def search():
        computing.set()
        asks.wait(10)
        with slots.released():
            return answered.wait(10)

    with ThreadPoolExecutor(2) as pool:
        first = pool.submit(slots.run, search)
        computing.wait(10)
        second = pool.submit(slots.run, answered.set)
        with slots.released():
            assert not wait([second], 0.05).done
        asks.set()
        assert first.result()
