"""Run an edited copy of a student's function so that it has no effect, and surely ends.

The copy sees fresh copies of the notebook's plain variables, sealed copies of its functions, and only the library
functions that ``vetting`` lists. It needs no process, thread or signal, so it works alike on every system.
"""

import builtins
import contextvars
import inspect
import operator
import sys
import time
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import islice
from types import CodeType, FrameType, FunctionType
from typing import Any

import numpy as np

from fdlib.check import guarding, sizes, vetting
from fdlib.check.vetting import Abandon

SECONDS = 3  # for all the runs together
LINES_PER_LOOK_AT_THE_CLOCK = 50
DEEPEST_CALL = 60  # a browser has little room for a recursion
GUARDS = {__file__, sizes.__file__, vetting.__file__}


class Seal:
    """Raises ``Abandon`` wherever it cannot be sure."""

    def __init__(self, answer: FunctionType) -> None:
        self.lines = 0  # of Python, in all runs so far
        self._answer = answer
        self._deadline = time.process_time() + SECONDS
        self._functions = vetting.harmless_functions()
        self._helpers: dict[FunctionType, CodeType] = {}

    @property
    def is_late(self) -> bool:
        return time.process_time() > self._deadline

    def run(self, code: CodeType, lines: int, *arguments: Any) -> Any:
        """Call guarded code in the answer's place, for at most so many lines."""
        self._limit = self.lines + lines
        self._depth = 0
        self._copies: dict[int, Any] = {}
        self._namespace: dict[str, Any] = {
            "__builtins__": {"__import__": builtins.__import__},  # NumPy's compiled code looks for it here
            guarding.CALL: self._call,
            guarding.ATTRIBUTE: self._attribute,
            guarding.OPERATE: _operate,
            guarding.IMPORT: sys.modules.get,
            guarding.TURN: self._spend_a_line,
        }
        function = self._rebuilt(self._answer, code)
        # Settings such as NumPy's are kept in the context, and an abandoned run might not put them back.
        return contextvars.copy_context().run(self._traced, function, arguments)

    def _traced(self, function: FunctionType, arguments: tuple[Any, ...]) -> Any:
        tracer = sys.gettrace()
        sys.settrace(self._count)
        try:
            result = function(*arguments)
            return list(result) if isinstance(result, Iterator) else result
        finally:
            sys.settrace(tracer)

    def _count(self, frame: FrameType, event: str, argument: Any) -> Any:
        if frame.f_code.co_filename in GUARDS:
            return None
        if event != "line" and frame.f_code.co_flags & inspect.CO_GENERATOR:
            return self._count  # it may be being closed, and then Python would print an exception and carry on
        self._spend_a_line()
        if _is_unsafe(frame, event):
            raise Abandon
        return self._count

    def _spend_a_line(self) -> None:
        self.lines += 1
        if self.lines > self._limit or (self.lines % LINES_PER_LOOK_AT_THE_CLOCK == 0 and self.is_late):
            raise Abandon

    def _rebuilt(self, function: FunctionType, code: CodeType) -> FunctionType:
        copy = self._copies[id(function)] = FunctionType(code, self._namespace)
        copy.__defaults__ = self._sealed(function.__defaults__)
        copy.__kwdefaults__ = self._sealed(function.__kwdefaults__)
        for name in _names(code):
            for scope in function.__globals__, vars(builtins):
                if name in scope:
                    with suppress(Abandon):  # it is left out, and a run that needs it fails
                        self._namespace[name] = self._sealed(scope[name])
                    break
        return copy

    def _sealed(self, value: Any, depth: int = 0) -> Any:
        """What stands for a value from outside."""
        if id(value) in self._functions or vetting.is_constant(value) or vetting.is_harmless_module(value):
            return value
        if value is print:
            return lambda *_, **__: None
        if id(value) in self._copies:
            return self._copies[id(value)]
        if depth > sizes.DEEPEST_NESTING:
            raise Abandon
        if vetting.is_array(value):
            return sizes.small(value).copy()
        if type(value) in (list, tuple, set):
            return type(value)(self._sealed(item, depth + 1) for item in sizes.small(value))
        if type(value) is dict:
            return dict(self._sealed(list(value.items()), depth))
        if isinstance(value, FunctionType) and value.__globals__ is self._answer.__globals__:
            if value not in self._helpers:
                self._helpers[value] = guarding.guarded_code(guarding.definition_of(value)[0])
            return self._rebuilt(value, self._helpers[value])
        raise Abandon

    def _attribute(self, owner: Any, name: str) -> Any:
        if vetting.has_harmless_attribute(owner, name):
            return getattr(owner, name)
        is_result = type(owner).__module__.split(".")[0] in vetting.PACKAGES and not isinstance(owner, np.ndarray)
        if is_result or vetting.is_harmless_module(owner):
            return self._sealed(getattr(owner, name))
        raise Abandon

    def _call(self, function: Any, /, *arguments: Any, **options: Any) -> Any:
        is_own = isinstance(function, FunctionType) and function.__globals__ is self._namespace
        if not is_own:
            sizes.require_small_call(function, [*arguments, *options.values()])
        self._depth += 1
        if self._depth > DEEPEST_CALL:
            raise Abandon
        result = sizes.small(function(*arguments, **options))
        self._depth -= 1
        if isinstance(result, map | filter | zip | enumerate):  # a list that is extended by a map of itself never ends
            return islice(result, sizes.LONGEST_RANGE)
        may_be_kept = isinstance(function, FunctionType | partial) and not is_own  # by a cache, or by an exercise
        return result.copy() if may_be_kept and isinstance(result, np.ndarray) else result


def _operate(name: str, left: Any, right: Any) -> Any:
    operation = getattr(operator, name)
    sizes.require_small_operation(operation, left, right)
    return sizes.small(operation(left, right))


def _is_unsafe(frame: FrameType, event: str) -> bool:
    if frame.f_code.co_filename == guarding.EDITED:  # a loop may double a list at each turn
        return any(map(sizes.is_large, frame.f_locals.values()))
    if event == "call" and "linalg" in frame.f_code.co_filename:  # LAPACK can print, or loop for ever, on an infinity
        return any(isinstance(value, np.ndarray) and not np.isfinite(value).all() for value in frame.f_locals.values())
    return False


def _names(code: CodeType) -> set[str]:
    inner = (_names(constant) for constant in code.co_consts if isinstance(constant, CodeType))
    return set(code.co_names).union(*inner)
