"""Reduces maximum cut to clustering: the cut is the edges less the optimum."""
import json
import sys

for line in sys.stdin:
    request = json.loads(line)
    n, edges = request["graph"]["n"], request["graph"]["edges"]
    if request["op"] == "forward":
        weights = [[0] * n for _ in range(n)]
        for u, v in edges:
            weights[u][v] = weights[v][u] = 1
        instance = {"k": 2, "weights": weights, "penalties": [len(edges) + 1] * n}
        answer = {"instance": instance, "scale": -1, "offset": len(edges)}
    else:
        answer = {"witness": [v for v in range(n) if request["labels"][v] == 0]}
    print(json.dumps(answer), flush=True)
