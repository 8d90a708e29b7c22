"""A one-shot mechanism in Python: equal shares of each resource, with what one agent leaves going to the others.

    sama-arena audit paper-2x2 --external equal="python3 equal_shares.py" --mechanism even:equal
"""

import json
import sys


def allocate(valuations, demands, budget, past):
    """Returns allocation[agent][resource]."""
    allocation = [[0.0] * len(budget) for _ in demands]
    for resource, left in enumerate(budget):
        modest_first = sorted(range(len(demands)), key=lambda agent: demands[agent][resource])
        for served, agent in enumerate(modest_first):
            allocation[agent][resource] = min(demands[agent][resource], left / (len(demands) - served))
            left -= allocation[agent][resource]
    return allocation


if __name__ == "__main__":
    for line in sys.stdin:
        request = json.loads(line)
        allocations = [allocate(**problem) for problem in request["problems"]]
        print(json.dumps({"id": request["id"], "allocations": allocations}), flush=True)
