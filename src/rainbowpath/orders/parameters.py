"""The numbers that tune `arrange`. The kernel does roughly 100 million units of work a second."""

from rainbowpath.runtime.parameters import Parameters


class OrderParameters(Parameters):
    growth: int = 4  # Each round has this many times the effort of the one before.
    last_growing_round: int = 10  # After this round, the effort stays the same.
    fewest_rounds: int = 3  # Without a time limit or a model to run, it gives up after so many.
    most_rounds: int = 4  # Without a time limit, soft rules, time and pins get no more rounds.
    local_search: bool = True  # Without it, the models must find the orders by themselves.
    first_work: int = 30_000_000  # A run of the local search does this much in the first round.
    work_per_slot: int = 1_000  # It does this much more for each slot.
    tries: int = 4  # A round has so many runs that repair an order, and so many that improve it.
    short_order: int = 40  # Up to this length, the annealing never takes all of the time limit.
    most_groups_spelt_out: int = 700  # Among more groups, unlisted transitions get no arcs.
    program: bool | None = None  # Whether the dynamic program runs. With None, it does if it suits.
    first_program_work: int = 300_000_000  # It does this much in the first round.
    most_program_steps: int = 60_000  # It takes no automaton with more steps.
    most_program_copies: int = 4  # It suits kinds that have fewer items than this on average.
    widest_pass: int = 2**21  # It keeps at most so many labels for a slot.
    first_cp_sat_time: float = 4.0  # A model has this much deterministic time in the first round.
    few_variables: int = 2_000  # Soft rules, time and pins get only such small models at first.
    most_variables: int = 100_000  # CP-SAT proves little on larger models, and is slow to stop.
    most_flow_steps: int = 12_000  # The flow model takes no automaton with more steps.
    few_flow_steps: int = 1_000  # An automaton of this size is too small to need a relaxation.
    relaxed_sizes: tuple[int, ...] = (1, 2, 3, 4, 6, 8)  # Relaxations keep so many slots or colors.
    most_circuit_copies: int = 4  # The circuit model suits kinds with fewer items on average.
    longest_spelt_out: int = 32  # The slots model counts longer windows by running totals.
    most_kinds_for_all_cuts: int = 9  # Up to so many kinds, a model has a cut for each set of them.
