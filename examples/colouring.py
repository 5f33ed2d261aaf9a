"""Graph colouring by branch-and-price, after Mehrotra and Trick (1996). A column is the vertices of one colour."""

from itertools import product

from irops import branch_and_price as bap


class Colouring(bap.Model):
    def __init__(self, vertices: int, edges: set[tuple[int, int]]) -> None:
        self.vertices, self.edges = vertices, edges

    def master(self) -> bap.Master:
        return bap.Master(tasks=self.vertices, whole_costs=True)

    def price(self, pricing: bap.Pricing) -> list[bap.Column]:
        """Independent sets whose duals add up to more than one. Branching has joined some vertices, and parted some."""
        conflicts = self.edges | set(pricing.apart)

        def clash(one: list[int], other: list[int]) -> bool:
            return any((a, b) in conflicts or (b, a) in conflicts for a, b in product(one, other))

        def weight(vertices: list[int]) -> float:
            return sum(pricing.duals[vertex] for vertex in vertices)

        found: list[list[int]] = []

        def extend(colour: list[int], groups: list[list[int]]) -> None:
            if weight(colour) + sum(map(weight, groups)) <= (weight(found[-1]) if found else 1) + 1e-6:
                return
            if not groups:
                found.append(colour)
                return
            extend(colour + groups[0], [group for group in groups[1:] if not clash(groups[0], group)])
            extend(colour, groups[1:])

        extend([], [group for group in pricing.groups() if weight(group) > 0 and not clash(group, group)])
        return [bap.Column(1, colour) for colour in found]


# The Grötzsch graph needs four colours, and its relaxation under three.
CYCLE = [(vertex, (vertex + 1) % 5) for vertex in range(5)]
result = bap.search(Colouring(11, {edge for a, b in CYCLE for edge in [(a, b), (a, 5 + b), (b, 5 + a), (5 + a, 10)]}))
print(f"{len(result.columns)} colours, {result.status} after {result.nodes} nodes")
