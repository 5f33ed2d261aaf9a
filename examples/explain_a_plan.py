"""Learns a small tree that says which flights a plan lets leave an hour late, and prints its rules."""

import irops

network = irops.Network.generate(flights=600, seed=1)
plan = irops.solve("integrated", irops.Disruption.sample(network, "integrated"), time_limit=2)

flights = network.tables()["flights"].merge(plan.tables()["flights"], on="flight", suffixes=("", "_flown"))
flights["hours_into_the_day"] = (flights["departure"] - flights["departure"].min()).dt.total_seconds() / 3600
for end in ("origin", "destination"):
    flights[f"flights_at_{end}"] = flights.groupby(end)[end].transform("size")
flown = flights[flights["status"] == "operated"]
late = (flown["departure_flown"] - flown["departure"]).dt.total_seconds() >= 3600

features = flown[["hours_into_the_day", "flights_at_origin", "flights_at_destination"]]
tree = irops.OptimalTreeClassifier(max_depth=3, split_cost=2).fit(features, late.map({True: "late", False: "not late"}))
print(tree.describe())
