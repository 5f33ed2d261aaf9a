"""Bin packing by branch-and-price, with a cut and a heuristic. A column is one bin's items."""

import math

from irops import branch_and_price as bap

BINS = 0  # The one resource, of which every column uses one.


class BinPacking(bap.Model):
    def __init__(self, sizes: list[int], capacity: int) -> None:
        self.sizes, self.capacity = sizes, capacity

    def master(self) -> bap.Master:
        return bap.Master(tasks=len(self.sizes), resources=1, whole_costs=True)

    def price(self, pricing: bap.Pricing) -> list[bap.Column]:
        """A knapsack, by enumeration with a bound. Branching has joined some items into groups."""
        groups = [(sum(pricing.duals[i] for i in group), self.size(group), group) for group in pricing.groups()]
        groups = sorted((each for each in groups if each[0] > 0 or pricing.resource_duals[BINS] >= 1), key=density)
        found: list[bap.Column] = []
        to_beat = -1e-6

        def fill(first: int, items: list[int], room: int, reduced_cost: float) -> None:
            nonlocal to_beat
            if items and reduced_cost < to_beat:
                found.append(as_column(items))
                to_beat = reduced_cost - 1e-6
            for position, (dual, size, group) in enumerate(groups[first:], first):
                if reduced_cost - room * max(0, dual / size) >= to_beat:
                    break
                if size <= room and pricing.allows(as_column(items + group)):
                    fill(position + 1, items + group, room - size, reduced_cost - dual)

        fill(0, [], self.capacity, pricing.reduced_cost(as_column([])))
        return found

    def separate(self, relaxed: list[tuple[bap.Column, float]]) -> list[bap.Constraint]:
        """Bins are whole, so the total size needs at least so many."""
        least = math.ceil(sum(self.sizes) / self.capacity)
        return [bap.Constraint({BINS: 1}, least)] if sum(value for _, value in relaxed) < least - 1e-6 else []

    def heuristic(self, relaxed: list[tuple[bap.Column, float]]) -> list[bap.Column]:
        """Keeps the bins that the relaxation mostly takes, and adds the other items by first fit."""
        bins = [list(column.tasks) for column, value in relaxed if value > 0.6]
        left = set(range(len(self.sizes))).difference(*bins)
        for item in sorted(left, key=lambda item: -self.sizes[item]):
            if fits := [items for items in bins if self.size([*items, item]) <= self.capacity]:
                fits[0].append(item)
            else:
                bins.append([item])
        return [as_column(items) for items in bins]

    def size(self, items: list[int]) -> int:
        return sum(self.sizes[item] for item in items)


def density(group: tuple[float, int, list[int]]) -> float:
    return -group[0] / group[1]


def as_column(items: list[int]) -> bap.Column:
    return bap.Column(1, items, {BINS: 1})


result = bap.search(BinPacking([41, 33, 26, 38, 35, 27, 45, 29, 26, 37, 32, 31, 49, 26, 25, 40, 30, 30, 20], 100))
print(f"{len(result.columns)} bins, {result.status} after {result.nodes} nodes")
