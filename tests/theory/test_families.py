import itertools
import math
import random

import numpy as np
import oracle
import pytest
from flint import nmod_mat
from hypothesis import given
from hypothesis import strategies as st

import rainbowpath as rp
from rainbowpath.theory import (
    algebra,
    compatible,
    families,
    ordered_representative,
    pi,
    pi_prime,
    representative,
)
from rainbowpath.theory.sequences import barred

METHODS = ["algebra", "greedy"]


def subsets(universe, most):
    return [set(Y) for n in range(most + 1) for Y in itertools.combinations(universe, n)]


def words(colors, most):
    return [w for n in range(most + 1) for w in itertools.product(colors, repeat=n)]


def follows(sigma, rho, r):
    """Compatibility from its meaning: equal colors on the two sides lie more than r apart."""
    pairs = itertools.product(enumerate(sigma), enumerate(rho, len(sigma)))
    return all(a != b or j - i > r for (i, a), (j, b) in pairs)


def assert_represents_sets(kept, family, universe, q):
    p = max(map(len, family), default=0)
    assert len(kept) <= math.comb(p + q, p)
    assert all(X in family for X in kept)
    for Y in subsets(universe, q):
        assert any(map(Y.isdisjoint, kept)) == any(map(Y.isdisjoint, family))


def assert_represents_sequences(kept, family, colors, r):
    assert len(kept) <= math.comb(r * (r + 1) // 2 + r, r) <= (r * math.e) ** r
    assert set(kept) <= set(family)
    for rho in words([*colors, "other"], r):
        assert any(follows(s, rho, r) for s in kept) == any(follows(s, rho, r) for s in family)


@pytest.mark.parametrize("r", range(5))
def test_compatible_is_disjointness_under_the_maps(r):
    rule = rp.Rule("color", r)
    for sigma, rho in itertools.product(words("abc", 3), repeat=2):
        expected = follows(sigma, rho, r)
        assert compatible(sigma, rho, r) == expected
        assert pi(sigma, r).isdisjoint(pi_prime(rho, r)) == expected
        if oracle.obeys(rule, list(sigma)) and oracle.obeys(rule, list(rho)):
            assert oracle.obeys(rule, [*sigma, *rho]) == expected


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("q", [1, 2])
def test_every_family_of_pairs_from_five_elements(method, q):
    pairs = [set(pair) for pair in itertools.combinations(range(5), 2)]
    for chosen in itertools.product([False, True], repeat=len(pairs)):
        family = list(itertools.compress(pairs, chosen))
        assert_represents_sets(representative(family, q, method=method), family, range(5), q)


@given(
    st.lists(st.sets(st.integers(0, 7), max_size=5), max_size=40),
    st.integers(0, 4),
    st.sampled_from([*METHODS, "auto"]),
)
def test_sets_of_mixed_sizes(family, q, method):
    assert_represents_sets(representative(family, q, method=method), family, range(8), q)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("p", "q"), [(1, 3), (2, 2), (3, 2), (3, 4), (5, 3)])
def test_the_bound_is_met_where_it_is_tight(method, p, q):
    # Each p-set of p + q elements is the only one that misses its complement.
    tight = [set(X) for X in itertools.combinations(range(p + q), p)]
    more = [set(X) for X in itertools.combinations(range(p + q + 3), p)]
    assert representative(tight + more, q, method=method) == tight


@pytest.mark.parametrize("method", METHODS)
def test_every_family_of_two_color_sequences(method):
    pairs = [*itertools.permutations("abc", 2), ("d", "a"), ("a",), ()]
    for chosen in itertools.product([False, True], repeat=len(pairs)):
        family = list(itertools.compress(pairs, chosen))
        kept = ordered_representative(family, 2, method=method)
        assert_represents_sequences(kept, family, "abcd", 2)


@given(
    st.lists(st.lists(st.integers(0, 3), max_size=4).map(tuple), max_size=30),
    st.integers(0, 3),
    st.sampled_from(METHODS),
)
def test_sequences_of_mixed_lengths_with_repeats(family, r, method):
    kept = ordered_representative(family, r, method=method)
    assert_represents_sequences(kept, family, range(4), r)


@pytest.mark.parametrize(
    ("r", "colors", "method"), [(3, 7, "algebra"), (3, 7, "greedy"), (4, 6, "auto")]
)
def test_all_rainbow_sequences(r, colors, method):
    family = list(itertools.permutations(range(colors), r))
    random.Random(0).shuffle(family)
    kept = ordered_representative(family, r, method=method)
    assert len(kept) < len(family)
    assert_represents_sequences(kept, family, range(colors), r)


def test_a_huge_r_keeps_what_a_large_one_keeps():
    family = words("abcd", 3)[::-1]
    sets = [list(dict.fromkeys(barred(sigma, 9))) for sigma in family]
    expected = [family[index] for index in families.select(sets, families.color_slots(9))]
    assert ordered_representative(family, 10**12) == expected != family


@pytest.mark.parametrize("method", [*METHODS, "auto"])
def test_a_family_that_grows_step_by_step_stays_within_the_bound(method):
    rng, r = random.Random(1), 2
    for _ in range(20):
        offered, kept = [], []
        for _ in range(25):
            offered.append(tuple(rng.sample(range(7), rng.choice([1, 2, 2, 2, 2]))))
            family = [*kept, offered[-1]]
            sets = [barred(sigma, r) for sigma in family]
            indices = families.select(sets, families.color_slots(r), method, len(kept))
            assert indices[: len(kept)] == list(range(len(kept)))
            kept = [family[index] for index in indices]
        assert_represents_sequences(kept, offered, range(7), r)


@pytest.mark.parametrize(("p", "q"), [(1, 1), (2, 3), (3, 2), (4, 1), (4, 3)])
def test_minors_are_those_of_the_vandermonde_matrix(p, q):
    rng, prime = random.Random(p), algebra.PRIME
    sets = np.array([rng.sample(range(prime), p) for _ in range(3)])
    choices = list(itertools.combinations(range(p + q), p))
    direct = algebra.maximal_minors(algebra.vandermonde(sets, q)).tolist()
    dual = algebra.maximal_minors(algebra.vandermonde_kernel(sets, q)).tolist()
    for X, found, of_kernel in zip(sets.tolist(), direct, dual, strict=True):
        matrices = [[[pow(x, c, prime) for c in choice] for x in X] for choice in choices]
        assert found == [int(nmod_mat(matrix, prime).det()) for matrix in matrices]
        # Complements come in the opposite order.
        triples = zip(choices, found, of_kernel[::-1], strict=True)
        assert len({(-1) ** sum(c) * a * pow(b, -1, prime) % prime for c, a, b in triples}) == 1


def test_auto_picks_by_the_size_of_the_matrix(monkeypatch):
    calls = []
    select = algebra.select
    monkeypatch.setattr(algebra, "select", lambda *args: calls.append(args) or select(*args))
    family = [set(range(start, start + 6)) for start in range(0, 60, 6)]
    assert (len(representative(family, 5)), len(calls)) == (10, 1)  # 462 columns
    assert (len(representative(family, 6)), len(calls)) == (7, 1)  # 924 columns


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: representative([{1}], -1), "q must be"),
        (lambda: representative([1, 2], 1), "Each set must be a list"),
        (lambda: representative([[[1]]], 1), "may hold text"),
        (lambda: representative([{1}], 1, method="fast"), "'algebra', 'greedy'"),
        (lambda: representative([range(30), range(30, 60)], 30, method="algebra"), "'greedy'"),
        (lambda: ordered_representative([{1, 2}], 2), "Each sequence must be a list"),
        (lambda: ordered_representative(None, 2), "sequences must be a list"),
        (lambda: compatible([1], [2], 1.5), "r must be"),
        (lambda: pi(3, 1), "before must be a list"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(rp.InputError, match=message):
        call()
