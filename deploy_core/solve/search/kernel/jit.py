"""How kernel functions are compiled.

They allocate nothing, so numba's reference counting is off. They share one Board, which is passed as a
pointer: by value, its arrays would be copied into some two hundred arguments at every call.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate
from numba.extending import infer_getattr, intrinsic, lower_getattr_generic, models, register_model

from deploy_core.solve.search.kernel.cache import folder

Function = TypeVar("Function", bound=Callable[..., Any])
Shared = TypeVar("Shared")
OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: Function, forceinline: bool = False) -> Function:
    """For functions called only from compiled code. Each is compiled once, whatever integers it is given."""
    compiled = numba.njit(no_cpython_wrapper=True, forceinline=forceinline, **OPTIONS)(function)
    resolve = compiled.get_call_template

    def widened(kind: Any) -> Any:
        return types.int64 if isinstance(kind, types.Integer) else types.unliteral(kind)

    compiled.get_call_template = lambda kinds, named: resolve(tuple(map(widened, kinds)), named)
    return cast(Function, compiled)


def inlined(function: Function) -> Function:
    """For small functions on the hottest paths."""
    return kernel(function, forceinline=True)


def entry_point(*examples: object) -> Callable[[Function], Function]:
    """Compiles, or loads from the cache, for arguments like these. It runs without Python's lock."""

    def compiled(function: Function) -> Function:
        signature = tuple(numba.typeof(example) for example in examples)
        usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder())
        try:
            return cast(Function, numba.njit(signature, cache=True, nogil=True, **OPTIONS)(function))
        finally:
            numba.config.CACHE_DIR = usual

    return compiled


class Pointer(types.Type):  # type: ignore[misc]
    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(name=f"Pointer({target.instance_class.__name__})")


class _PointerModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, pointer: Pointer) -> None:
        super().__init__(manager, pointer, manager.lookup(pointer.target).get_value_type().as_pointer())


class _PointerFields(AttributeTemplate):  # type: ignore[misc]
    key = Pointer

    def generic_resolve(self, pointer: Pointer, name: str) -> Any:
        return pointer.target[pointer.target.fields.index(name)]


def _read_field(_: Any, builder: Any, pointer: Pointer, value: Any, name: str) -> Any:
    return builder.load(cgutils.gep_inbounds(builder, value, 0, pointer.target.fields.index(name)))


def _point_at(_: Any, fields: Any) -> Any:
    def generate(_: Any, builder: Any, __: Any, values: Any) -> Any:
        return cgutils.alloca_once_value(builder, values[0])

    return Pointer(fields)(fields), generate


register_model(Pointer)(_PointerModel)
infer_getattr(_PointerFields)
lower_getattr_generic(Pointer)(_read_field)
pointer_to: Callable[[Shared], Shared] = intrinsic(_point_at)  # valid until the calling function returns
