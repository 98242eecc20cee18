"""Work on every array of a dataclass at once. The last axis counts the rows of a batch."""

from collections.abc import Callable
from dataclasses import fields, is_dataclass
from functools import cache
from typing import Any, TypeVar, cast

import numpy as np

from rcref.model.numbers import Array

Result = TypeVar("Result")


def combine(change: Callable[..., Any], *results: Result, name: str = "") -> Result:
    """A result of the same form, with `change(name, *values)` in place of each value."""
    kind: Any = type(results[0])
    combined: Any
    if kind is tuple:
        combined = tuple(combine(change, *parts, name=name) for parts in zip(*results, strict=True))
    elif names := _names(kind):
        own = zip(names, *[vars(result).values() for result in results], strict=True)
        combined = kind(*[combine(change, *values, name=field) for field, *values in own])
    else:
        combined = None if results[0] is None else change(name, *results)
    return cast(Result, combined)


def columns(values: Array, chosen: Any) -> Array:
    """`values[..., chosen]`, but contiguous along that axis, which speeds all later work."""
    if isinstance(chosen, slice):
        return values[..., chosen]
    chosen = np.asarray(chosen)
    if chosen.dtype == bool:
        return values.compress(chosen, axis=-1)
    return values.take(chosen.astype(int, copy=False), axis=-1)


def take(result: Result, rows: Any) -> Result:
    """Some rows of a batch."""
    return combine(lambda name, values: columns(values, rows), result)


def joined(*results: Result) -> Result:
    """Batches, one after the other."""
    return combine(lambda name, *values: np.concatenate(values, axis=-1), *results)


@cache
def _names(kind: Any) -> list[str]:
    return [field.name for field in fields(kind)] if is_dataclass(kind) else []
