"""In a process of its own, since the test runner has threads."""

import os
import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux" or len(os.sched_getaffinity(0)) < 2, reason="it never forks")

START = """
import os, threading, time
from bridgecheck._process import meanwhile, tune_process
own = os.getpid()
def here(): return os.getpid() == own
"""
TUNED = "tune_process(has_spare_cores=True)"


def printed(before, work, body="print(result())"):
    script = f"{START}{before}\nwith meanwhile(lambda: {work}) as result: {body}"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=60, check=False)
    return done.stdout.strip(), done.stderr


@pytest.mark.parametrize(
    ("before", "work", "is_here"),
    [
        (TUNED, "here()", False),
        ("", "here()", True),
        ("tune_process(has_spare_cores=False)", "here()", True),
        (f"{TUNED}; threading.Thread(target=time.sleep, args=(9,), daemon=True).start()", "here()", True),
        (TUNED, "here() or os._exit(9)", True),
        (TUNED, "here() or 1 / 0", True),
    ],
)
def test_only_the_command_forks_and_a_child_that_fails_costs_nothing(before, work, is_here):
    assert printed(before, work) == (str(is_here), "")


def test_an_error_is_raised_once_and_work_that_is_not_wanted_is_stopped():
    assert printed(TUNED, "1 / 0")[1].count("ZeroDivisionError") == 1
    assert printed(TUNED, "time.sleep(600)", "print('left')") == ("left", "")


def test_the_child_ends_with_a_parent_that_is_killed():
    """Or it would hold the pipes open until the time ran out."""
    assert printed(TUNED, "time.sleep(100)", "print('killed', flush=True); os.kill(own, 9)") == ("killed", "")
