"""The numbers that tune the route search and its turns with CP-SAT."""

from rainbowpath.runtime.parameters import Parameters


class SearchParameters(Parameters):
    patience_an_arc: int = 20_000  # On a path, CP-SAT joins after this much search for each arc.
    patience_for_walks: int = 400_000_000  # On a walk it seldom helps, and joins after this much.
    first_seconds: float = 10.0  # CP-SAT's first turn has this much deterministic time.
    work_a_second: int = 100_000_000  # The search then gets this much work for each such second.
    most_arcs_for_paths: int = 50_000  # CP-SAT takes no turn on a path among more arcs.
    most_choices_for_walks: int = 10_000  # It takes none on a walk with more arcs over all steps.
    most_subpaths: int = 300_000  # Its model of a path tries so many subpaths for broken rules.
    longest_subpath: int = 12  # With a larger r, the model numbers the nodes instead.
    long_r: int = 255  # A color with this r or more has a long memory, which makes states large.
    many_colors: int = 512  # More such colors than this are enforced only once a route breaks them.
    most_unrolled_arcs: int = 50_000  # Up to this size, the graph is copied for each leg.
    nearby_arcs: int = 500  # A waypoint is tested for a dead end on this many arcs around it.
