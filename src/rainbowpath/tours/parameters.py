"""The numbers that tune `best_tour`. The kernel does roughly 100 million units of work a second."""

from rainbowpath.runtime.parameters import Parameters


class TourParameters(Parameters):
    growth: int = 3  # Each round has this many times the effort of the one before.
    last_growing_round: int = 8  # After this round, the effort stays the same.
    rounds_without_limit: int = 2  # Without a time limit, at most so many rounds follow the first.
    annealing: bool = True  # Without it, CP-SAT must improve the first tour by itself.
    shortest_run_a_node: int = 1_000  # The first run of annealing does this much for each node.
    run_growth: float = 1.12  # Short runs double, and long ones grow by this factor.
    longest_run_a_pair: int = 2_000  # In the first round they grow to this for each pair of nodes.
    longest_run: int = 60_000_000  # On a large graph they grow only to this.
    patience: int = 80_000_000  # Runs may do this much without a gain before a round can end early.
    first_cp_sat_time: float = 15.0  # CP-SAT has this much deterministic time in the first round.
    most_arcs_for_cp_sat: int = 50_000  # It takes no turn among more arcs.
    most_looks_back: int = 1_000_000  # If arcs times all r exceed this, it uses the model of paths.
    budget_bits: int = 30  # It gets so many leading bits of the budget and the costs.
    most_joined: int = 1_000  # Up to so many places are joined in all pairs. More are sampled.
    fewest_places: int = 200  # A sample has at least so many places.
    places_a_stop: int = 3  # It has so many for each stop of the best tour, if that is more.
    sample_edges: int = 40_000  # Its places are joined to their neighbors by about so many edges.
    fewest_neighbors: int = 12  # Each place is joined to at least so many.
    pulls: tuple[float, ...] = (1.0, 0.0, 1.0, 0.2)  # Samples weigh distance by these in turn.
    first_sample_work: int = 1_000  # A run on the first sample does this much for each place.
    sample_growth: float = 1.3  # That work grows by this factor from sample to sample.
    most_sample_work: int = 100_000  # It grows no further than this.
    longest_sample_run: int = 300_000_000  # No run on a sample does more work in all.
    samples_a_restart: int = 5  # After so many samples, one starts from no tour at all.
    fruitless_samples: int = 12  # Without a time limit, so many without a gain end the run.
    samples_without_limit: int = 60  # So do this many samples in all.
