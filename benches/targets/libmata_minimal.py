"""Workload Y for libmata. For each file given, prints the seconds that it takes to read it and make its minimal
automaton, in the quickest way, and then the states of that automaton."""

import sys
import time

from libmata import alphabets, parser
from libmata.nfa import nfa

WAYS = [
    lambda automaton: nfa.minimize(nfa.determinize(automaton).trim(), {"algorithm": "hopcroft"}),
    lambda automaton: nfa.minimize(automaton, {"algorithm": "brzozowski"}),
]


def measure(path, way):
    started = time.perf_counter()
    minimal = way(parser.from_mata(path, alphabets.OnTheFlyAlphabet()))
    return time.perf_counter() - started, minimal.num_of_states()


for path in sys.argv[1:]:
    print(*min(measure(path, way) for way in WAYS for _ in range(3)))
