"""Evaluate a student's function on a grid, however it was written."""

import reprlib
from collections.abc import Callable
from contextlib import suppress
from typing import Any, SupportsFloat

import numpy as np

from fdlib import inputs, progress
from fdlib.inputs import Array

Function = Callable[..., Any] | SupportsFloat

JUST_AFTER = 1e-9  # of a step
SETTLED = 1e-4  # a jump is over at once: what follows it is less than this share of its height
SPOT_CHECKS = 7
ROUNDING = 1e-12


def sample(function: Function, name: str, **grids: Array) -> Array:
    """Values of ``function`` on the grids, which broadcast together and are passed in the order given."""
    shape = np.broadcast(*grids.values()).shape
    if not callable(function):
        if np.iterable(function) or function is None:
            raise TypeError(
                f"{name} must be a function of {' and '.join(grids)}, or a number; got {reprlib.repr(function)}. "
                "To use tabulated values, write a function that calls np.interp."
            )
        return np.full(shape, inputs.real(function, name))
    if isinstance(function, np.ufunc) and function.nin != len(grids):  # np.sin(x, t) would write into t
        raise TypeError(f"{name} must take {' and '.join(grids)}; got np.{function.__name__}. Wrap it in a lambda.")

    with np.errstate(all="ignore"):  # NaN and infinity are reported below, with their place
        values = _all_at_once(function, list(grids.values()), shape)
        if values is None:
            values = _point_by_point(function, name, grids).reshape(shape)

    bad = ~np.isfinite(values) | (values.imag != 0) if values.dtype.kind == "c" else ~np.isfinite(values)
    if bad.any():
        first = tuple(np.argwhere(bad)[0])
        place = _place(grids, [grid[first] for grid in np.broadcast_arrays(*grids.values())])
        mend = " For a complex equation, use solve_ivp." if values[first].imag else ""
        raise ValueError(f"{name} is {values[first]} at {place}. It must be real and finite on the whole grid.{mend}")
    return np.array(values.real)


def sample_after_start(function: Function, name: str, **grids: Array) -> Array:
    """Like ``sample``, but a jump at time 0, as in ``t > 0``, counts as made already. Time is the last grid."""
    values = sample(function, name, **grids)
    (time, times) = [*grids.items()][-1]
    if callable(function) and times.size > 1 and times.flat[0] == 0:
        with suppress(TypeError, ValueError):  # a table may have no values between the nodes
            soon = sample(function, name, **grids | {time: times[..., 1:2] * [JUST_AFTER, 2 * JUST_AFTER]})
            jumps = np.abs(soon[..., 1] - soon[..., 0]) < SETTLED * np.abs(soon[..., 0] - values[..., 0])
            values[..., 0] = np.where(jumps, soon[..., 0], values[..., 0])
    return values


def _all_at_once(function: Callable[..., Any], grids: list[Array], shape: tuple[int, ...]) -> Any:
    """The values from one vectorised call, or None if the function does not work that way."""
    # A row and a column are the cheapest arguments; full arrays suit functions that index with masks.
    # One point goes as a number, since older NumPy warns when math.cos is given an array of one.
    cheapest = [grid.flat[0] if grid.size == 1 else grid for grid in grids]
    is_full = all(argument.shape == shape for argument in cheapest)
    for arguments in [cheapest] if is_full else [cheapest, np.broadcast_arrays(*grids)]:
        try:
            values = inputs.numeric(function(*(grid.copy() for grid in arguments)), "values")
            if values.shape == np.broadcast(*arguments).shape:
                return values.reshape(shape)
            # A smaller result may be a constant, or a scalar formula that summed its argument: probe it.
            values = np.broadcast_to(values, shape)
            full = np.broadcast_arrays(*grids)
            probes = np.linspace(0, values.size - 1, SPOT_CHECKS).astype(int)
            singles = [function(*(float(grid.flat[i]) for grid in full)) for i in probes]
            if np.allclose(inputs.numeric(singles, "values"), values.flat[probes], rtol=ROUNDING, atol=0):
                return values
        except Exception:  # a real fault shows again point by point, where its place is known
            continue
    return None


def _point_by_point(function: Callable[..., Any], name: str, grids: dict[str, Array]) -> Any:
    columns = [grid.ravel().tolist() for grid in np.broadcast_arrays(*grids.values())]
    values: list[Any] = []
    with progress.reporting(f"Evaluating {name} point by point") as report:
        for point in zip(*columns, strict=True):
            report(len(values) / len(columns[0]))
            try:
                value = function(*point)
            except Exception as error:
                kind = TypeError if isinstance(error, TypeError) else ValueError
                raise kind(
                    f"{name} failed at {_place(grids, point)} with {type(error).__name__}: {error}. "
                    f"It must take {' and '.join(grids)}, and return a number at every point of the grid."
                ) from error
            if not isinstance(value, (float, int)) and (value is None or isinstance(value, str) or np.ndim(value)):
                raise (ValueError if np.ndim(value) else TypeError)(
                    f"{name} returned {reprlib.repr(value)} at {_place(grids, point)}. "
                    "It must return one number per point."
                )
            values.append(value)
    return inputs.numeric(values, f"each value of {name}")


def _place(grids: dict[str, Array], point: Any) -> str:
    return ", ".join(f"{variable} = {value:g}" for variable, value in zip(grids, point, strict=True))
