"""The heuristic peers, each given the same model through one vectorised evaluator.

A choice is an integer: the position of its option in a catalogue that is sorted by size. The peers
see the objectives and one constraint, the sum of all checks' relative violations.
"""

import time
from functools import cache, partial

import moocore
import numpy as np

from sizewright.engine.modelling.compute import Values
from sizewright.engine.modelling.simplify import Simplifier
from sizewright.engine.units.quantities import factor

WIDE_POPULATION, SMALL_POPULATION = 200, 100
WIDE_ETA, SMALL_ETA = 3.0, 20.0
MUTATED_CHOICES = 3
OPTUNA_POPULATION = 50
TPE_BATCH = 10
UNDEFINED = 10.0


class Rater:
    """Rates a population at once, and logs its best feasible designs with the time of each."""

    def __init__(self, model, objectives):
        tables = [choice.table for choice in model.choices.values()]
        self.sizes = np.array([len(table) for table in tables])
        self._column = cache(lambda column: column.values(tables[column.choice]))
        graph, checks = Simplifier(), model.binding_checks
        goals = [model.objective_named(name) for name in objectives]
        self._goals = graph.all(goal / factor(goal.data.unit) for goal in goals)
        self._excesses = graph.all(c.excess / (np.abs(c.demand) + np.abs(c.limit) + 1e-300) for c in checks)
        self.started, self.log = time.perf_counter(), []

    @property
    def seconds(self):
        return time.perf_counter() - self.started

    def __call__(self, positions):
        values = Values(lambda column: self._column(column)[positions[:, column.choice]])
        values.compute([*self._goals, *self._excesses])
        violation = np.zeros(len(positions))
        for excess in self._excesses:
            violation += np.maximum(np.nan_to_num(values[excess], nan=UNDEFINED), 0)
        points = np.column_stack([np.broadcast_to(values[goal], len(positions)) for goal in self._goals])
        violation += UNDEFINED * ~np.isfinite(points).all(axis=1)
        if len(feasible := points[violation == 0]):
            self.log += [(self.seconds, *point) for point in moocore.filter_dominated(feasible).tolist()]
        return np.nan_to_num(points, nan=1e12, posinf=1e12), violation


def pymoo_nsga2(model, objectives, seconds, seed, *, wide):
    """Wide steps are what pymoo's manual gives for integers; neither they nor small ones win everywhere."""
    from pymoo.algorithms.moo.nsga2 import NSGA2
    from pymoo.core.problem import Problem
    from pymoo.operators.crossover.sbx import SBX
    from pymoo.operators.crossover.ux import UX
    from pymoo.operators.mutation.pm import PM
    from pymoo.operators.repair.rounding import RoundingRepair
    from pymoo.operators.sampling.rnd import IntegerRandomSampling

    rater = Rater(model, objectives)

    class Machine(Problem):
        def _evaluate(self, x, out, *args, **kwargs):
            out["F"], out["G"] = rater(x.astype(int))

    problem = Machine(len(rater.sizes), len(objectives), n_ieq_constr=1, xl=0, xu=rater.sizes - 1, vtype=int)
    whole = {"prob": 1.0, "vtype": float, "repair": RoundingRepair()}
    if wide:
        size, crossover, mutation = WIDE_POPULATION, SBX(eta=WIDE_ETA, **whole), PM(eta=WIDE_ETA, **whole)
    else:
        share = MUTATED_CHOICES / len(rater.sizes)
        size, crossover, mutation = SMALL_POPULATION, UX(), PM(eta=SMALL_ETA, prob_var=share, **whole)
    algorithm = NSGA2(size, sampling=IntegerRandomSampling(), crossover=crossover, mutation=mutation)
    algorithm.setup(problem, termination=("n_gen", 10**9), seed=seed)
    while rater.seconds < seconds and algorithm.has_next():
        algorithm.next()
    return rater


def _optuna(model, objectives, seconds, make_sampler, batch):
    import optuna

    optuna.logging.set_verbosity(optuna.logging.ERROR)
    sampler = make_sampler(optuna.samplers, lambda trial: [trial.user_attrs["violation"]])
    study = optuna.create_study(directions=["minimize"] * len(objectives), sampler=sampler)
    rater = Rater(model, objectives)
    space = {
        name: optuna.distributions.IntDistribution(0, int(size) - 1)
        for name, size in zip(model.choices, rater.sizes, strict=True)
    }
    while rater.seconds < seconds:
        trials = [study.ask(space) for _ in range(batch)]
        points, violations = rater(np.array([[trial.params[name] for name in space] for trial in trials]))
        for trial, point, violation in zip(trials, points.tolist(), violations.tolist(), strict=True):
            trial.set_user_attr("violation", violation)
            study.tell(trial, point)
    return rater


def optuna_nsga2(model, objectives, seconds, seed):
    def sampler(samplers, constraints):
        return samplers.NSGAIISampler(
            population_size=OPTUNA_POPULATION,
            mutation=samplers.nsgaii.PolynomialMutation(eta=SMALL_ETA),
            mutation_prob=MUTATED_CHOICES / len(model.choices),
            seed=seed,
            constraints_func=constraints,
        )

    return _optuna(model, objectives, seconds, sampler, OPTUNA_POPULATION)


def optuna_tpe(model, objectives, seconds, seed):
    def sampler(samplers, constraints):
        return samplers.TPESampler(
            seed=seed, multivariate=True, constant_liar=True, constraints_func=constraints
        )

    return _optuna(model, objectives, seconds, sampler, TPE_BATCH)


HEURISTICS = {
    "pymoo NSGA-II, wide": partial(pymoo_nsga2, wide=True),
    "pymoo NSGA-II, small": partial(pymoo_nsga2, wide=False),
    "Optuna NSGA-II": optuna_nsga2,
    "Optuna TPE": optuna_tpe,
}
