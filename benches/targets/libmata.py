"""Workload L for libmata. For each problem given, prints the seconds that it takes to read both files and
decide the inclusion, and then the length of its witness, or `included`. An empty line means that it gave up."""

import os
import signal
import sys
import time

from libmata import alphabets, parser
from libmata.nfa import nfa

GIVE_UP_AFTER = 10


def read(problem):
    alphabet = alphabets.OnTheFlyAlphabet()
    return [parser.from_mata(f"{problem}-{side}.mata", alphabet) for side in ("lhs", "rhs")] + [alphabet]


def measure(problem):
    times = []
    while len(times) < 2 or (len(times) < 7 and sum(times) < 0.3):
        signal.alarm(GIVE_UP_AFTER)
        started = time.perf_counter()
        automata = read(problem)
        included = nfa.is_included(*automata)
        times.append(time.perf_counter() - started)
        del automata
    signal.alarm(0)
    answer = "included" if included else len(nfa.is_included_with_cex(*read(problem))[1].word)
    print(min(times), answer, end="", flush=True)


for problem in sys.argv[1:]:
    # Only a process of its own can be stopped in the middle of a call.
    if os.fork() == 0:
        measure(problem)
        os._exit(0)
    _, status = os.wait()
    assert status in (0, signal.SIGALRM), problem
    print(flush=True)
