"""The keys of a study that a sweep can set."""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from ...engine.errors import InputError
from ...engine.modelling.inputs import Input, Inputs
from ...engine.modelling.model import Model
from ...models.registry import machine
from ..files.own_model import build_user_model
from ..study import Study

_STAND_IN = 10.0
SIZE_LIMITS = ("limits.length", "limits.width", "limits.height")


class _Incomplete(Inputs):
    """Inputs that make up a missing number, so that a model goes on to declare the rest."""

    def take(self, spec: Input) -> Any:
        try:
            return super().take(spec)
        except InputError:
            if spec.kind != "number":
                raise
            least = -math.inf if spec.least is None else spec.least
            size = min(max(_STAND_IN, least), math.inf if spec.most is None else spec.most)
            typed = {**getattr(self, spec.section), spec.name: f"{size} {spec.unit}"}
            setattr(self, spec.section, typed)
            return super().take(spec)


def keys_of(study: Study, settings: Mapping[str, Any] | None = None) -> dict[str, Input]:
    """Each key by the name that users give it. The study may lack the values that the sweep will supply."""
    try:
        study = study.updated(settings or {})
        model = study.model
    except InputError:
        model = Model(study.machine, _Incomplete(study.duty, study.method))
        with suppress(InputError):
            if study.builder is None:
                machine(study.machine)(model)
            else:
                build_user_model(study.builder, model)
    keys = {}
    for name, spec in model.inputs.declared.items():
        if spec.kind != "rows":
            keys[name] = spec
            continue
        for number in range(1, len(spec.value) + 1):
            for field in spec.fields:
                label = f"{name}.{number}.{field.name}"
                keys[label] = replace(field, name=label, section=spec.section)
    for name in model.objective_names:
        unit = "" if name == "cost" else model.objective_named(name).data.unit
        keys[f"limits.{name}"] = Input(name, unit=unit, default=None, section="limits")
    for key in SIZE_LIMITS if model.parts else ():
        keys.setdefault(key, Input(key.partition(".")[2], unit="mm", default=None, section="limits"))
    for name in model.choices:
        keys[f"choices.{name}"] = Input(name, default=None, kind="text", section="choices")
    return keys


def address(spec: Input) -> str:
    """The key as `Study.updated` takes it."""
    return f"{spec.section}.{spec.name}"
