"""Show that there is no rival.

A label *stands in* for the beginning of a route if it is at the same place, costs no more, is no
longer (in layered evidence: just as long), and has only occurrences that the route has too, with no
more life than there. The checker makes the *root* itself, which stands in for the empty beginning.
Then it takes each label with each arc out of its place, and requires one of these:

1. The step is *hopeless*: with the least that can follow, it costs too much or is too long.
2. It is *blocked* by the label's occurrences.
3. It is *covered*: some label stands in for the label with this step added.

Follow a rival step by step. If a label stands in for it so far, its next step is neither hopeless
nor blocked there, or the rival would cost too much or break a rule. So it is covered, and a label
stands in for one step more. At last one stands in for the whole rival. But each label at the goal
must cost too much, have the wrong length, or clash with the history. So there is no rival. The
induction is over its steps, so labels that cover each other in a circle do no harm.

A color is *lasting* if its `r` spans any rival and the history. Its occurrences need not age.
"""

import math
from collections.abc import Callable

import numpy as np

from rainbowpath.checks.certificates.arcs import Arcs
from rainbowpath.checks.certificates.arrays import FOREVER, Array, Refused, ranges
from rainbowpath.checks.certificates.bounds import Layers, Prices
from rainbowpath.checks.certificates.colors import UNKNOWN, Names, Occurrences, Palette
from rainbowpath.model.certificate import Evidence
from rainbowpath.model.query import MAX_LENGTH, Query
from rainbowpath.runtime.pacing import paced

_Test = Callable[[Array, Array], Array]
"""Of labels and arcs: whether each such step is settled."""


def rule_out_rivals(
    query: Query,
    palette: Palette,
    weights: Array,
    cost: int | None,
    evidence: Evidence,
    positions: Names,
) -> None:
    """Raises Refused unless the evidence does. `query` has no `max_detour` left."""
    if evidence.scale < 1 or any(price < 0 for _, _, price in evidence.prices):
        raise Refused("The evidence has a negative price, or a scale below 1.")
    if not _cannot_start(query, palette):
        proof = _Proof(query, palette, weights, cost, evidence, positions)
        if query.length is None or query.length <= proof.longest:
            proof.check()


def _cannot_start(query: Query, palette: Palette) -> bool:
    stops = [query.source, *query.via, query.target]
    repeats = query.is_path and bool(query.via) and len(set(stops)) < len(stops)
    own = palette.on_nodes.colors_of(query.source)
    used_up = (p.color for p in palette.history(query.rules) if p.rank == palette.at_most[p.color])
    return repeats or not query.avoid.isdisjoint(stops) or not own.isdisjoint(used_up)


class _Proof:
    """Costs count in units of `1 / scale`. A rival costs at most `most`."""

    def __init__(
        self,
        query: Query,
        palette: Palette,
        weights: Array,
        cost: int | None,
        evidence: Evidence,
        positions: Names,
    ) -> None:
        self.query, self.palette, self.evidence, self.cost = query, palette, evidence, cost
        self.history, self.arcs = palette.history(query.rules), Arcs(query)
        limit = query.max_length if query.length is None else query.length
        self.limit = limit if limit is not None and limit < FOREVER else None
        self.most_layers = max(self.arcs.places, min(self.limit or 0, MAX_LENGTH))
        self._choose_numbers(weights)
        self._keep_arcs()
        self._read_labels(positions)

    def _choose_numbers(self, weights: Array) -> None:
        """No sum below is further from 0 than `size`, apart from `far`, which means no way."""
        evidence, palette, scale = self.evidence, self.palette, self.evidence.scale
        costs = evidence.costs
        if self.cost is None:
            weights, costs = np.zeros_like(weights), np.zeros_like(costs)
        self.most = 0 if self.cost is None else (self.cost - 1) * scale
        steps = 2 * self.most_layers + 4
        uses = steps + _largest(evidence.sizes) + len(self.history) + _largest(palette.at_most)
        size = abs(self.most) + scale * (1 + _largest(costs) + steps * _largest(weights))
        size += uses * sum(price for _, _, price in evidence.prices)
        self.far, self.dtype = 2 * size, np.int64 if size < 2**60 else object
        self.weights = weights.astype(self.dtype) * scale
        self.costs = np.append(costs, 0).astype(self.dtype) * scale

    def _keep_arcs(self) -> None:
        arcs, palette = self.arcs, self.palette
        arcs.drop_clashes(palette)
        if self.query.is_path:
            arcs.drop_returns()
        arcs.drop_dear(self.weights, self.most)
        if self.limit is not None:
            arcs.drop_long(self.limit)
        self.starts, colors = arcs.finish(palette, self.evidence.backward)
        self.weights = self.weights[arcs.edges]
        self.hops = np.zeros(arcs.places, int) if self.limit is None else arcs.hops_to_goal()
        limit = math.inf if self.limit is None else self.limit
        self.longest = min(limit, arcs.longest(palette, colors))
        oldest = np.zeros_like(palette.r)
        for past in self.history:
            oldest[past.color] = max(oldest[past.color], past.age)
        self.lasting = palette.r >= self.longest + oldest
        self.added = self._occurrences(len(arcs.edges), colors.owners, colors.colors, colors.lives)

    def _occurrences(self, count: int, owners: Array, colors: Array, lives: Array) -> Occurrences:
        kept = (colors != UNKNOWN) & (lives > 0)
        lives = np.where(self.lasting[colors], FOREVER, np.minimum(lives, FOREVER))
        return Occurrences(count, owners[kept], colors[kept], lives[kept])

    def _read_labels(self, positions: Names) -> None:
        """The root comes last, with the links of label 0."""
        evidence, root = self.evidence, len(self.evidence.places)
        self.numbers = self.palette.numbers_of(evidence.palette, positions)
        self.places = np.append(self._places(positions), self.arcs.start)
        self.lengths = np.append(np.minimum(evidence.lengths, FOREVER), 0)
        first_colors, first_lives = np.array(self._opening(), dtype=np.int64).reshape(-1, 2).T
        self.held = self._occurrences(
            root + 1,
            np.repeat(np.arange(root + 1), np.append(evidence.sizes, len(first_colors))),
            np.append(self.numbers[evidence.colors], first_colors),
            np.append(evidence.lives, first_lives),
        )
        from_first = evidence.hosts[evidence.parents == 0]
        hosts = np.append(evidence.hosts, from_first)
        links = np.append(evidence.parents, np.full_like(from_first, root)) << 31
        links |= self.places[hosts]
        order = np.argsort(links)
        self.links, self.hosts = links[order], hosts[order]

    def _places(self, positions: Names) -> Array:
        """A label that this graph has no use for is at no place, so it stands in for nothing.

        That is if its node is gone. Or if it is backward and one of its colors is gone, since it
        has met them all on its way, and none in the history.
        """
        evidence, nowhere = self.evidence, self.arcs.places
        nodes = np.array([positions[name] for name in paced(evidence.nodes)], dtype=np.int64)
        by_entry = np.minimum(evidence.legs * self.arcs.nodes + nodes, nowhere)
        places: Array = np.where(nodes == UNKNOWN, nowhere, by_entry)[evidence.places]
        if evidence.backward:
            gone = np.flatnonzero(self.numbers[evidence.colors] == UNKNOWN)
            places[np.cumsum(evidence.sizes).searchsorted(gone, side="right")] = nowhere
        return places

    def _opening(self) -> list[tuple[int, int]]:
        """The root's colors and lives. The history's last edge ends at the source, so it is new."""
        r, own = self.palette.r, self.palette.on_nodes.colors_of(self.arcs.start % self.arcs.nodes)
        past = [] if self.evidence.backward else self.history
        return [(c, r[c]) for c in own] + [(p.color, r[p.color] - p.age + p.on_edges) for p in past]

    def check(self) -> None:
        self._check_goal()
        hopeless = self._priced_test() if self.evidence.layered else self._plain_test()
        starts = np.append(self.starts, self.starts[-1])
        for labels, arcs in ranges(starts[self.places], starts[self.places + 1]):
            for settles in (hopeless, self._too_long, self._blocked, self._covered):
                left = ~settles(labels, arcs)
                labels, arcs = labels[left], arcs[left]
            if len(labels):
                raise self._gap(labels[0], arcs[0])

    def _check_goal(self) -> None:
        rivals = (self.places == self.arcs.goal) & (self.costs <= self.most)
        if self.evidence.layered and self.query.length is not None:
            rivals &= self.lengths == self.query.length
        labels = np.flatnonzero(rivals)
        for color, age, rank, _ in self.history if self.evidence.backward else ():
            others = self.palette.at_most[color] - rank + 1
            labels = labels[self.held.life(labels, np.full_like(labels, color), others) < age]
        if len(labels):
            raise self._gap(labels[0], None)

    def _plain_test(self) -> _Test:
        rests = self.arcs.to_goal(self.weights, self.far)
        ahead = self.weights + rests[self.arcs.heads]
        return lambda labels, arcs: self.costs[labels] + ahead[arcs] > self.most

    def _priced_test(self) -> _Test:
        windows = np.array(self.evidence.prices, dtype=self.dtype).reshape(-1, 3)
        colors, ends = self.numbers[windows[:, 0].astype(int)], windows[:, 1].astype(np.int64)
        known = colors != UNKNOWN
        prices = Prices(colors[known], ends[known], windows[known, 2], self.palette.at_most)
        layers = Layers(self.arcs, self.starts, self.hops, self.longest, self.most_layers)
        layers.price(self.weights, self.added, prices, self.query.length, self.far)
        steps = self.lengths + 1
        paid = prices.charges(self.held, np.arange(len(steps)), steps, -1)
        so_far = self.costs + paid - prices.refunds(steps)

        def hopeless(labels: Array, arcs: Array) -> Array:
            step = self.weights[arcs] + prices.charges(self.added, arcs, steps[labels], 0)
            rest = layers.rest(self.arcs.heads[arcs], steps[labels])
            return np.asarray(so_far[labels] + step + rest > self.most)

        return hopeless

    def _too_long(self, labels: Array, arcs: Array) -> Array:
        least = self.lengths[labels] + 1 + self.hops[self.arcs.heads[arcs]]
        return np.asarray(least > self.longest)

    def _blocked(self, labels: Array, arcs: Array) -> Array:
        blocked = np.zeros(len(labels), dtype=bool)
        for steps, at in self.added.of(arcs):
            colors = self.added.colors[at]
            full = self.held.life(labels[steps], colors, self.palette.at_most[colors]) > 0
            blocked[steps[full]] = True
        return blocked

    def _covered(self, labels: Array, arcs: Array) -> Array:
        """The links only say which labels at the arc's head are worth trying."""
        covered, keys = np.zeros(len(labels), dtype=bool), labels << 31 | self.arcs.heads[arcs]
        for steps, links in ranges(*self.links.searchsorted([keys, keys + 1])):
            covered[steps[self._stand_in(self.hosts[links], labels[steps], arcs[steps])]] = True
        return covered

    def _stand_in(self, hosts: Array, labels: Array, arcs: Array) -> Array:
        compare = np.equal if self.evidence.layered else np.less_equal
        fits: Array = compare(self.lengths[hosts], self.lengths[labels] + 1)
        fits &= self.costs[hosts] <= self.costs[labels] + self.weights[arcs]
        for pairs, at in self.held.of(hosts):
            colors = self.held.colors[at]
            new = self.added.life(arcs[pairs], colors, 1)
            # The step's own occurrence comes first, and the label's move back by one rank.
            ranks = self.held.ranks[at] - (new > 0)
            old = self.held.life(labels[pairs], colors, np.maximum(ranks, 1))
            life = np.where(ranks == 0, new, old - ~self.lasting[colors])
            fits[pairs[life < self.held.lives[at]]] = False
        return fits

    def _gap(self, label: int, arc: int | None) -> Refused:
        rival = "a route" if self.cost is None else "a cheaper route"
        if arc is None:
            cost = int(self.costs[label]) // self.evidence.scale
            at_cost = "" if self.cost is None else f", at a cost of {cost:,}"
            return Refused(f"The evidence itself points to {rival}{at_cost}.")
        ends = [end[arc] % self.arcs.nodes for end in (self.arcs.tails, self.arcs.heads)]
        tail, head = ends[::-1] if self.evidence.backward else ends
        edge = self.query.graph.edge_name(self.arcs.edges[arc], tail, head)
        return Refused(f"The evidence does not rule out {rival} that takes the edge {edge!r}.")


def _largest(numbers: Array) -> int:
    return max(-int(numbers.min(initial=0)), int(numbers.max(initial=0)))
