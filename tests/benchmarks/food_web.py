"""The time to balance a web and find each group's control with its range, and to press it."""

import time

from tests.food_web.random_webs import random_groups
from trophic_core import food_web
from trophic_core.companion._display._markdown import table

TARGET_SECONDS = {100: 2.0}


def timed(function, *arguments):
    started = time.process_time()
    return function(*arguments), time.process_time() - started


def measure(sizes=(100, 300, 1000)):
    """CPU seconds for seeded random webs, in which a consumer eats a tenth of the groups."""
    for size in sizes:
        web, balancing = timed(food_web.mass_balance, random_groups(0, size))
        found, ranging = timed(food_web.control, web)
        _, simulating = timed(food_web.simulate, web, food_web.Press(effort={"nets": 0.1}))
        yield size, found, balancing + ranging, simulating


def report():
    rows = [
        [
            str(size),
            f"{found.cases} ({found.stable_cases} stable)",
            f"{seconds:.2g} s",
            f"{TARGET_SECONDS[size]:g} s" if size in TARGET_SECONDS else "",
            f"{simulating:.2g} s",
        ]
        for size, found, seconds, simulating in measure()
    ]
    return table(["Groups", "Cases", "Balance and ranges", "Target", "One simulated press"], rows)


if __name__ == "__main__":
    print(report())
