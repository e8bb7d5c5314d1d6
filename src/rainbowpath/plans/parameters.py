"""The numbers that tune `plan`: when it picks items by local search, and how hard it works."""

from rainbowpath.runtime.parameters import Parameters


class PlanParameters(Parameters):
    picking: bool | None = None  # Whether picking comes first. With None, it does if it suits.
    few_items: int = 24  # Fewer items than this go straight to the search.
    long_memory: int = 12  # From this r on, the search has too much to remember, and picking suits.
    many_items: int = 1_000  # Among more items, the search does not follow a picked plan.
    most_choices: int = 2_000_000  # Nor does it where all periods together have more arcs.
    most_labels: int = 10_000_000  # Without a time limit, it leaves a pick unproven after so many.
    items_of_small_cycle: int = 64  # On a cycle of up to so many items, picking is brief.
    brief_rounds: int = 2  # Brief picking ends after so many rounds, if it has a plan.
    fewest_rounds: int = 3  # Other picking runs so many rounds before it counts as stalled.
    most_rounds: int = 4  # It runs no more, unless a time limit is left for it to fill.
    first_work: int = 5_000_000  # The first round of picking does this much work.
    work_per_period: int = 10_000  # It does this much more for each period.
    growth: int = 4  # Each round has this many times the work of the one before.
    last_growing_round: int = 12  # After this round, the work stays the same.
    most_spares: int = 500_000  # About so many unpicked copies of items are at hand for swaps.
    candidates: int = 4  # CP-SAT chooses among so many items for each that the greedy choice saw.
    stock_seconds: float = 1.0  # It has this much deterministic time for that.
    work_of_glance: int = 300  # A quick bound for a cycle's roots does this much for each arc.
    work_of_attempt: int = 1_000  # A root's first search does this much, which proves most roots.
    few_arcs: int = 50_000  # That search gets the work for at least so many arcs.
