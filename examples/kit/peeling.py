"""Greedy peeling, which looks like a 2-approximation for k = 1 and is none."""
import json
import sys
from fractions import Fraction


def solve(weights: list[list[int]], penalties: list[int]) -> list[int]:
    pays = {i: sum(row) for i, row in enumerate(weights)}
    while over := [i for i in pays if pays[i] > penalties[i]]:
        worst = min(over, key=lambda i: Fraction(penalties[i], pays[i]))
        pays = {i: paid - weights[worst][i] for i, paid in pays.items() if i != worst}
    return [0 if i in pays else -1 for i in range(len(penalties))]


for line in sys.stdin:
    problem = json.loads(line)
    print(json.dumps({"labels": solve(problem["weights"], problem["penalties"])}), flush=True)
