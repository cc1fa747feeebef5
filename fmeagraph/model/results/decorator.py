"""Provides the decorator that makes a class a result: a frozen dataclass with slots."""

from dataclasses import dataclass, field, fields
from typing import Any, TypeVar, dataclass_transform

__all__ = ["result"]

T = TypeVar("T")


def _values(self: Any) -> tuple[object, ...]:
    return tuple([getattr(self, name) for name in self.__match_args__])


def _repr(self: Any) -> str:
    shown = (f"{each.name}={getattr(self, each.name)!r}" for each in fields(self) if each.repr)
    return f"{type(self).__qualname__}({', '.join(shown)})"


def _eq(self: object, other: object) -> object:
    return _values(self) == _values(other) if type(other) is type(self) else NotImplemented


def _hash(self: object) -> int:
    return hash(_values(self))


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def result(cls: type[T]) -> type[T]:
    """Make a class a frozen dataclass with slots.

    All results share one ``__repr__``, ``__eq__`` and ``__hash__``. ``dataclass`` would compile them for each class,
    which slows the start of every command.
    """
    record = dataclass(frozen=True, slots=True, repr=False, eq=False)(cls)
    for name, method in (("__repr__", _repr), ("__eq__", _eq), ("__hash__", _hash)):
        setattr(record, name, method)
    return record
