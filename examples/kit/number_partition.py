"""Splits numbers into two heaps with the least sum of squares: a source, and its reduction."""
import itertools
import json
import random
import sys


def value(numbers: list[int], heaps: list[int]) -> int:
    second = sum(x for x, heap in zip(numbers, heaps, strict=True) if heap)
    return second**2 + (sum(numbers) - second) ** 2


for line in sys.stdin:
    request = json.loads(line)
    numbers = request.get("input")
    if request["op"] == "generate":
        numbers = random.Random(request["seed"]).choices(range(1, 30), k=request["n"])
        optimum = min(value(numbers, list(heaps)) for heaps in itertools.product([0, 1], repeat=len(numbers)))
        answer = {"input": numbers, "optimum": optimum}
    elif request["op"] == "value":
        answer = {"value": value(numbers, request["witness"])}
    elif request["op"] == "forward":
        weights = [[x * y * (i != j) for j, y in enumerate(numbers)] for i, x in enumerate(numbers)]
        instance = {"k": 2, "weights": weights, "penalty": sum(numbers) ** 2}
        answer = {"instance": instance, "scale": 2, "offset": sum(x * x for x in numbers)}
    else:
        answer = {"witness": request["labels"]}
    print(json.dumps(answer), flush=True)
