"""A whole mechanism in Python, with state and a setting: Karma.

    sama-arena audit karma-figure-4 --external "mine(alpha=0.5)=python3 karma.py" --mechanism "mine(alpha=0)"
"""

import json
import sys


def fill(total, weights, floors, mosts):
    """Raises one level L, giving each agent clip(L * weight - floor, 0, most), until the total is handed out."""

    def amounts(level):
        return [min(max(level * weight - floor, 0), most) for weight, floor, most in zip(weights, floors, mosts)]

    if total <= 0 or sum(mosts) <= total:
        return [most if total > 0 else 0 for most in mosts]
    corners = sorted((floor + end) / weight for weight, floor, most in zip(weights, floors, mosts) for end in (0, most))
    for low, high in zip(corners, corners[1:]):
        below, above = sum(amounts(low)), sum(amounts(high))
        if below < total <= above:
            return amounts(low + (high - low) * (total - below) / (above - below))
    return mosts


def karma(weights, alpha, capacity, demands, credits):
    """One round of one resource. Returns the allocation and the new credits."""
    shares = [capacity * weight / sum(weights) for weight in weights]
    credits = [credit + (1 - alpha) * share for credit, share in zip(credits, shares)]
    own = [min(demand, alpha * share) for demand, share in zip(demands, shares)]
    wanted = [demand - mine for demand, mine in zip(demands, own)]
    spare = [alpha * share - mine for share, mine in zip(shares, own)]
    borrowed = fill(capacity - sum(own), weights, [-credit for credit in credits], wanted)
    lent = fill(sum(borrowed), weights, credits, spare)
    return [a + b for a, b in zip(own, borrowed)], [c + l - b for c, l, b in zip(credits, lent, borrowed)]


def play(market, settings, turn):
    """Returns allocation[agent][resource], and the memory: every agent's credit, resource by resource."""
    agents = market["agents"]
    columns, memory = [], []
    for resource, capacity in enumerate(turn["capacity"]):
        credits = turn["memory"][resource * agents : (resource + 1) * agents] or [0] * agents
        demands = [row[resource] for row in turn["demands"]]
        column, credits = karma(market["weights"], settings["alpha"], capacity, demands, credits)
        columns.append(column)
        memory += credits
    return list(zip(*columns)), memory


if __name__ == "__main__":
    for line in sys.stdin:
        request = json.loads(line)
        allocations, memories = zip(*(play(request["market"], request["settings"], turn) for turn in request["rounds"]))
        print(json.dumps({"id": request["id"], "allocations": allocations, "memories": memories}), flush=True)
