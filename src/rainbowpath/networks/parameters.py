"""The numbers that tune disjoint paths, Steiner trees and separators."""

from rainbowpath.runtime.parameters import Parameters


class NetworkParameters(Parameters):
    short_path: int = 12  # For paths of up to so many edges, prices settle sooner than a flow.
    tenths: tuple[int, ...] = (2, 10)  # Prices swing, so they move only so far towards new ones.
    rounds_between_packings: int = 16  # The priced paths are packed into a solution this often.
    most_idle_rounds: int = 30  # After so many rounds without a better bound, CP-SAT takes over.
    most_rows_a_round: int = 1_000  # A round adds rows for at most so many broken paths of a tree.
    most_listed_rows: int = 5_000  # CP-SAT gets all broken paths at once if they are fewer.
    most_listing_steps: int = 100_000  # Listing them is given up after so many steps.
    most_detours: int = 8  # A growing tree tries so many paths to a terminal.
    most_fresh_starts: int = 3  # A tree is grown up to so many times, until all terminals join.
    most_likely: int = 4  # So many colors of a plain path are tried first for breaking a rule.
