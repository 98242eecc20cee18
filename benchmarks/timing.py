"""Times that can be compared, on a machine whose speed drifts."""

import statistics
import time
from dataclasses import dataclass

TURNS, SECONDS_A_TURN = 5, 0.05
# A run of more seconds than this is not repeated.
LONG = 3


@dataclass(frozen=True)
class Job:
    """One run of `work` does `count` of them."""

    work: object
    count: int = 1

    def seconds(self):
        start = time.perf_counter()
        self.work()
        return time.perf_counter() - start


def milliseconds(*jobs):
    """Each job's median time for one of its count. After a run to warm up, they take turns."""
    times = [[] for _ in jobs]
    for job, own in zip(jobs, times, strict=True):
        if (first := job.seconds()) > LONG:
            own.append(first)
    repeated = [(job, own) for job, own in zip(jobs, times, strict=True) if not own]
    for job, own in repeated * TURNS:
        until = time.perf_counter() + SECONDS_A_TURN
        while time.perf_counter() < until:
            own.append(job.seconds())
    return [1000 * statistics.median(own) / job.count for job, own in zip(jobs, times, strict=True)]
