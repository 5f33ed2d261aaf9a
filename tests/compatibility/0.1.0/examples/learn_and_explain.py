"""Learns from a made-up history, recovers a new day with the model, and asks why a follow-on was fixed."""

import irops

network = irops.Network.generate(flights=150, seed=1)
history = [irops.Disruption.sample(network, "crew", seed=day) for day in range(1, 13)]
model = irops.learn("crew", history, scenarios=24, time_limits=[0.1])
print(model.describe())

storm = irops.Disruption.sample(network, "crew", seed=0)
plan = irops.solve("crew", storm, model=model, threshold=0.9, time_limit=1)
print(f"${plan.summary['cost']:,.0f}, with {plan.summary['fixed']} follow-ons fixed before the search")

surest = model.predict(storm).iloc[0]
print(model.explain(storm, surest["first"], threshold=0.9, readable=True))
