#!/usr/bin/env python3
"""Solves an MPS file with a general MIP solver, in a process of its own, and prints one JSON object.

    bench/peer_solver.py highs model.mps model.sol --time-limit 60

The peers are tools of the tests and benchmarks, and no part of irops.
"""

import argparse
import importlib.util
import json
import re
import shutil
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

GRACE_SECONDS = 30  # Peers overrun their limits, mostly in presolve and at the root.


@dataclass
class Job:
    model: Path
    solution: Path
    seconds: float
    threads: int = 1


@dataclass
class Answer:
    optimal: bool = False
    objective: float | None = None
    bound: float | None = None
    seconds: float = 0
    improvements: list[tuple[float, float]] = field(default_factory=list)  # Seconds and objective.


def solve_with_cbc(job: Job, started: float) -> Answer:
    limits = f"-timeMode elapsed -seconds {job.seconds} -ratioGap 0 -threads {job.threads if job.threads > 1 else 0}"
    command = ["cbc", str(job.model.resolve()), *limits.split(), "-solve", "-solution", str(job.solution.resolve())]
    log = subprocess.run(
        command, capture_output=True, text=True, check=True, timeout=job.seconds + GRACE_SECONDS
    ).stdout
    found = re.findall(r"Integer solution of (\S+) found.*\(([\d.]+) seconds\)", log)
    objective, bound = (
        re.search(rf"^{name}: +(\S+)", log, re.MULTILINE) for name in ("Objective value", "Lower bound")
    )
    return Answer(
        optimal="Result - Optimal solution found" in log,
        objective=float(objective[1]) if objective else None,
        bound=float(bound[1]) if bound else None,
        improvements=[(float(seconds), float(value)) for value, seconds in found],
    )


def solve_with_highs(job: Job, started: float) -> Answer:
    import highspy

    highs, answer = highspy.Highs(), Answer()
    options = {"output_flag": False, "threads": job.threads, "mip_rel_gap": 0.0, "time_limit": float(job.seconds)}
    for name, value in options.items():
        highs.setOptionValue(name, value)
    highs.readModel(str(job.model))
    highs.cbMipImprovingSolution += lambda event: answer.improvements.append(
        (time.monotonic() - started, event.data_out.objective_function_value)
    )
    highs.run()
    info = highs.getInfo()
    answer.optimal, answer.bound = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal, info.mip_dual_bound
    if info.primal_solution_status == highspy.kSolutionStatusFeasible:
        answer.objective = info.objective_function_value
        highs.writeSolution(str(job.solution), 0)
    return answer


def solve_with_scip(job: Job, started: float) -> Answer:
    import pyscipopt

    model = pyscipopt.Model()
    model.hideOutput()
    model.readProblem(str(job.model))
    model.setParam("limits/time", job.seconds)
    reading = time.monotonic() - started
    model.optimize()
    answer = Answer(optimal=model.getStatus() == "optimal", bound=model.getDualbound())
    if model.getNSols() > 0:
        answer.objective = model.getObjVal()
        answer.improvements = [(reading + model.getSolTime(model.getBestSol()), model.getObjVal())]
        model.writeBestSol(str(job.solution))
    return answer


def solve_with_gurobi(job: Job, started: float) -> Answer:
    import gurobipy

    model = gurobipy.read(str(job.model), gurobipy.Env(params={"OutputFlag": 0}))
    for name, value in {"TimeLimit": job.seconds, "Threads": job.threads, "MIPGap": 0}.items():
        model.setParam(name, value)
    answer = Answer()

    def note(solving: Any, where: int) -> None:
        if where == gurobipy.GRB.Callback.MIPSOL:
            answer.improvements.append((time.monotonic() - started, solving.cbGet(gurobipy.GRB.Callback.MIPSOL_OBJ)))

    model.optimize(note)
    answer.optimal, answer.bound = model.Status == gurobipy.GRB.OPTIMAL, model.ObjBound
    if model.SolCount > 0:
        answer.objective = model.ObjVal
        model.write(str(job.solution))
    return answer


def solve_with_cplex(job: Job, started: float) -> Answer:
    import cplex

    model = cplex.Cplex(str(job.model))
    model.parameters.timelimit.set(job.seconds)
    model.parameters.threads.set(job.threads)
    model.parameters.mip.tolerances.mipgap.set(0)
    model.solve()
    solution = model.solution
    answer = Answer(solution.get_status() == solution.status.MIP_optimal, bound=solution.MIP.get_best_objective())
    if solution.is_primal_feasible():
        answer.objective = solution.get_objective_value()
        solution.write(str(job.solution))
    return answer


# By name, the Python module that it needs and the function that runs it.
PEERS: dict[str, tuple[str | None, Callable[[Job, float], Answer]]] = {
    "cbc": (None, solve_with_cbc),
    "highs": ("highspy", solve_with_highs),
    "scip": ("pyscipopt", solve_with_scip),
    "gurobi": ("gurobipy", solve_with_gurobi),
    "cplex": ("cplex", solve_with_cplex),
}


def installed_peers() -> list[str]:
    return [
        name
        for name, (module, _) in PEERS.items()
        if (importlib.util.find_spec(module) if module else shutil.which(name))
    ]


def run_peer(name: str, job: Job) -> Answer:
    """A peer that crashes or hangs has found nothing, and its complaint goes to standard error."""
    job.solution.unlink(missing_ok=True)
    limits = [f"--time-limit={job.seconds}", f"--threads={job.threads}"]
    command = [sys.executable, __file__, name, str(job.model), str(job.solution), *limits]
    try:
        run = subprocess.run(
            command, capture_output=True, text=True, check=True, timeout=job.seconds + GRACE_SECONDS + 1
        )
    except subprocess.TimeoutExpired:
        print(f"{name} was stopped {GRACE_SECONDS} s after its limit", file=sys.stderr)
    except subprocess.CalledProcessError as error:
        print(f"{name} failed: {error.stderr.strip().splitlines()[-1:]}", file=sys.stderr)
    else:
        return Answer(**json.loads(run.stdout.splitlines()[-1]))
    return Answer(seconds=job.seconds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("peer", choices=PEERS)
    parser.add_argument("model", type=Path)
    parser.add_argument("solution", type=Path, help="the file to write")
    parser.add_argument("--time-limit", type=float, default=60, metavar="SECONDS")
    parser.add_argument("--threads", type=int, default=1)
    arguments = parser.parse_args()
    module, solve = PEERS[arguments.peer]
    if module:
        importlib.import_module(module)  # Loading Python's libraries is not the solver's time.
    started = time.monotonic()
    answer = solve(Job(arguments.model, arguments.solution, arguments.time_limit, arguments.threads), started)
    answer.seconds = time.monotonic() - started
    print(json.dumps(asdict(answer)))


if __name__ == "__main__":
    main()
