"""A randomised 3-approximation for k = 1, in the mean.

For each pair that is still inside, pay for it or leave out one of its ends, with
chances in inverse proportion to the three prices.
"""
import json
import random
import sys

for line in sys.stdin:
    problem = json.loads(line)
    rng = random.Random(problem["seed"])
    penalties = problem["penalties"]
    labels = [0] * len(penalties)
    for i, row in enumerate(problem["weights"]):
        for j in range(i):
            if labels[i] == labels[j] == 0:
                prices = [penalties[i], penalties[j], row[j]]
                free = [price == 0 for price in prices]
                chances = free if any(free) else [1 / price for price in prices]
                (leaving,) = rng.choices([i, j, None], chances)
                if leaving is not None:
                    labels[leaving] = -1
    print(json.dumps({"labels": labels}), flush=True)
