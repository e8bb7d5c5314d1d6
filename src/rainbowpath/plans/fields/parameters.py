"""The numbers that tune `plan_fields`.

*Idleness* is the summed length of the rounds of annealing since the last progress.
"""

from rainbowpath.runtime.parameters import Parameters


class FarmParameters(Parameters):
    progress: float = 0.02  # It is progress when the gap to the bound shrinks by this fraction.
    most_idleness: int = 128  # With a gap allowed and no time limit, the run ends at this idleness.
    most_idle_moves: int = 20_000_000  # A large farm ends sooner, after about so many idle moves.
    idleness_before_bare: int = 4  # With no plans by then, the farm is solved without its values.
    cp_sat: bool = True  # Whether CP-SAT gets any turn.
    few_choices: int = 5_000  # It comes early on a farm with no more choices of item and period.
    few_fields: int = 15  # Such a farm must also have no more fields than this.
    many_choices: int = 200_000  # With more choices, it comes only if no gap is allowed.
    many_workers: int = 8  # With fewer threads than this, it runs on just one.
    fine_growth: int = 8  # While split fields miss a quota, the fine grows by this factor.
    moves_a_period: int = 80  # A guess at a field's best plan makes so many moves for each period.
    most_borrowed: int = 32  # A field tries so many plans of others before it searches for one.
    most_solves: int = 30  # One rounding solves the linear program at most so many times.
    moves_a_cell: int = 70  # The shortest annealing makes so many moves for each field and period.
    most_starts: int = 2  # The threads of one round share so many roundings to start from.
