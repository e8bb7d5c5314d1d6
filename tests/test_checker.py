import oracle
from hypothesis import given, settings
from problems import randoms, rule, value

import rainbowpath as rp
from rainbowpath.checks.rules import violations
from rainbowpath.results.track import Track
from rainbowpath.tables.cells import colors_of


@settings(max_examples=1000)
@given(rng=randoms)
def test_the_checker_faults_the_steps_that_the_oracle_does(rng):
    palette, cyclic = list("abc"), rng.random() < 0.5
    limit = rule(rng, "hue", palette, history=not cyclic)
    if rng.random() < 0.3:
        limit = rp.Rule("hue", rng.randint(3, 14), at_most=rng.randint(1, 7))
    values = [value(rng, palette, False) for _ in range(rng.randint(1, 8))]
    track = Track(limit, list(map(colors_of, values)), list(map(colors_of, limit.history)))
    past = values * 14 if cyclic else list(limit.history)
    expected = {
        (step, color)
        for step, each in enumerate(values)
        for color in oracle.colors(each)
        if not oracle.allowed(limit, past + values[:step], color)
    }
    assert {(fault.step, fault.color) for fault in violations(track, values, cyclic)} == expected
