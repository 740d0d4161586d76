"""The paper's 2-approximation for k = 1, with the dual that proves its ratio."""
import json
import sys


def solve(problem):
    weights, slack, z = problem["weights"], list(problem["penalties"]), []
    for i, row in enumerate(weights):
        for j in range(i + 1, len(row)):
            paid = min(row[j], slack[i], slack[j])
            if paid:
                slack[i] -= paid
                slack[j] -= paid
                z.append([i, j, paid])
    labels = [0 if left else -1 for left in slack]
    return {"labels": labels, "z": z, "lower_bound": sum(paid for _, _, paid in z)}


for line in sys.stdin:  # this loop serves with --persistent too
    print(json.dumps(solve(json.loads(line))), flush=True)
