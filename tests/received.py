"""One of each thing that users receive. `results.pickle` has them as a release made them."""

import rainbowpath as rp


def received(examples):
    trip = rp.read_graph(
        f"{examples}/trip/roads.csv", nodes=f"{examples}/trip/places.csv", directed=False
    )
    rule, soft = {"r": 2, "color": "activity"}, rp.Rule("activity", 5, penalty=1)
    ends, km = ("Harbor", "Summit"), {"weight": "km", "threads": 1}
    places = rp.Graph.from_points({"id": ["a", "b"], "x": [0, 3], "y": [0, 4], "value": [0, 2]})
    trains = {"source": ["a"], "target": ["b"], "depart": ["8:00"], "arrive": ["8:30"]}
    crops = {"rye": {"color": "cereal", "value": 5}, "pea": {"color": "legume", "value": 2}}
    quota = rp.Quota("color", most={"cereal": 4})
    return {
        "graph": trip,
        "places": places,
        "rule": soft,
        "quota": quota,
        "route": rp.shortest_path(trip, *ends, rules=soft, **km),
        "no route": rp.shortest_path(trip, *ends, r=6, color="activity"),
        "tour": rp.best_tour(places, "a", budget=10, weight="distance"),
        "journey": rp.best_journey(rp.Graph.from_tables(trains), "a", "b"),
        "paths": rp.disjoint_paths(trip, [("Lagoon", "Gorge")] * 2, **rule, **km),
        "tree": rp.steiner_tree(trip, ["Harbor", "Dunes", "Summit"], **rule, **km),
        "separator": rp.separator(trip, *ends, destroy="valid", **rule),
        "plan": rp.plan(crops, 3, r=1),
        "no plan": rp.plan(crops, 3, r=2),
        "farm": rp.plan_fields(crops, {"Hill": {"area": 4}, "Mill": {"area": 3}}, 1, quotas=quota),
        "violations": rp.check(trip, ["Harbor", "Cove", "Dunes"], **rule),
        "explanation": rp.explain(trip, *ends, r=6, color="activity"),
        "verdict": rp.verify(trip, f"{examples}/../tests/interface/stored/proof.gz"),
    }
