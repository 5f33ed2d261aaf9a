"""The files of the ROADEF 2009 challenge: see docs/roadef.md."""

from pathlib import Path

from irops import _core
from irops._folders import Disruption, Folder, Network, Plan, ReadOptions, core_plan, reading
from irops._solving import check


def import_roadef(folder: Folder, options: ReadOptions | None = None) -> Disruption:
    """An instance as a disruption, whose `network` is the instance's."""
    with reading(options) as reader:
        network, disruption = reader.roadef(folder)
    return Disruption(Network(network), disruption)


def export_roadef(disruption: Disruption, plan: Plan, folder: Folder) -> None:
    """Writes sol_rotations.csv and sol_itineraries.csv. The plan has to be legal."""
    if not check("integrated", disruption, plan).legal:
        raise ValueError("the plan is not legal for this day; irops.check lists its faults")
    texts = _core.roadef_solution(disruption.network._core, core_plan(disruption.network, plan))
    Path(folder).mkdir(parents=True, exist_ok=True)
    for name, text in zip(("sol_rotations.csv", "sol_itineraries.csv"), texts, strict=True):
        (Path(folder) / name).write_text(text, encoding="utf-8")
