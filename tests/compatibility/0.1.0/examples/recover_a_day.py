"""Recovers a made-up storm, then plans again when a flight is held at noon."""

import irops
import pandas as pd

network = irops.Network.generate(flights=300, seed=1)
storm = irops.Disruption.sample(network, "integrated")
plan = irops.solve("integrated", storm, time_limit=2)
print(f"The plan costs ${plan.summary['cost']:,.0f}")

flights = plan.tables()["flights"]
noon = flights["departure"].median().floor("h")
held = flights[flights["departure"] > noon].iloc[0]
pins = pd.DataFrame({"flight": [held["flight"]], "departure": [held["departure"] + pd.Timedelta(minutes=20)]})
again = irops.solve("integrated", storm, time_limit=2, start=plan, now=noon, pins=pins, change_cost=500)
print(again.actions(before=plan).to_string())
irops.report("integrated", storm, again, "report.html")
