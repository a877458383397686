"""How kernel functions are compiled.

They allocate nothing, so numba's reference counting is off. They share one State, which is passed as a
pointer: by value, its arrays would be copied into some three hundred arguments at every call. Its arrays are
read as `RawArray`s, which have no slices and no negative indices, and so compile to a few instructions.
With NUMBA_BOUNDSCHECK=1, every index is checked, negative ones too.

Numba cannot compile `:=`, and before 0.66 it cannot take the `max` of a number and a truth value.
"""

import operator
from collections.abc import Callable
from types import FunctionType, ModuleType
from typing import Any, TypeVar, cast

import numba
from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AbstractTemplate, AttributeTemplate, infer_global, signature
from numba.extending import (
    infer_getattr,
    intrinsic,
    lower_builtin,
    lower_getattr_generic,
    models,
    register_model,
)

from deploy_core.solve.search.kernel.cache import folder

Function = TypeVar("Function", bound=Callable[..., Any])
Shared = TypeVar("Shared")
OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: Function, forceinline: bool = False) -> Function:
    """For functions called only from compiled code. Each is compiled once, whatever integers it is given."""
    compiled = numba.njit(no_cpython_wrapper=True, forceinline=forceinline, **OPTIONS)(function)
    resolve = compiled.get_call_template

    def widened(kind: Any) -> Any:
        if isinstance(kind, types.BaseAnonymousTuple):
            return types.Tuple([widened(item) for item in kind])
        return types.int64 if isinstance(kind, types.Integer) else types.unliteral(kind)

    def without_machine_code(flags: Any) -> Any:
        flags.no_compile = True
        return flags

    def add_unoptimised(result: Any) -> None:
        library, key = result.library, object()
        library._optimize_final_module = lambda: None
        library._finalize_final_module = lambda: setattr(library, "_finalized", True)
        compiled.targetctx.insert_user_function(key, result.fndesc, [library])
        compiled.overloads[tuple(result.signature.args)] = result._replace(entry_point=key)

    compiled.get_call_template = lambda kinds, named: resolve(tuple(map(widened, kinds)), named)
    # Numba would optimise and assemble each function with all that it calls, which doubles the time to compile.
    # These leave both to the entry points, which do them once.
    compiled._compiler._customize_flags, compiled.add_overload = without_machine_code, add_unoptimised
    return cast(Function, compiled)


def inlined(function: Function) -> Function:
    """For small functions on the hottest paths."""
    return kernel(function, forceinline=True)


def compiled_copy(module: ModuleType) -> Any:
    """A module of plain Python, with each of its functions compiled from the same source."""
    copy = ModuleType(module.__name__)
    names = vars(copy)
    names.update(vars(module))
    for name, value in vars(module).items():
        if isinstance(value, FunctionType) and value.__module__ == module.__name__:
            names[name] = inlined(FunctionType(value.__code__, names, name))
    return copy


def entry_point(*examples: object) -> Callable[[Function], Function]:
    """Compiles, or loads from the cache, for arguments like these. It runs without Python's lock."""

    def compiled(function: Function) -> Function:
        kinds = tuple(numba.typeof(example) for example in examples)
        usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder())
        try:
            return cast(Function, numba.njit(kinds, cache=True, nogil=True, **OPTIONS)(function))
        finally:
            numba.config.CACHE_DIR = usual

    return compiled


class Pointer(types.Type):  # type: ignore[misc]
    """To a named tuple."""

    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(name=f"Pointer({target.instance_class.__name__})")


class RawArray(types.Type):  # type: ignore[misc]
    """A contiguous array: its address and its shape."""

    def __init__(self, array: Any) -> None:
        assert array.layout == "C"
        self.dtype, self.ndim = array.dtype, array.ndim
        super().__init__(name=f"RawArray({array.dtype}, {array.ndim})")


class _PointerModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, pointer: Pointer) -> None:
        super().__init__(manager, pointer, manager.lookup(pointer.target).get_value_type().as_pointer())


class _RawArrayModel(models.StructModel):  # type: ignore[misc]
    def __init__(self, manager: Any, table: RawArray) -> None:
        shape = types.UniTuple(types.intp, table.ndim)
        super().__init__(manager, table, [("data", types.CPointer(table.dtype)), ("shape", shape)])


class _PointerFields(AttributeTemplate):  # type: ignore[misc]
    key = Pointer

    def generic_resolve(self, pointer: Pointer, name: str) -> Any:
        field = pointer.target[pointer.target.fields.index(name)]
        if isinstance(field, types.BaseNamedTuple):
            return Pointer(field)
        return RawArray(field) if isinstance(field, types.Array) else field


def _read_field(context: Any, builder: Any, pointer: Pointer, value: Any, name: str) -> Any:
    position = pointer.target.fields.index(name)
    field, address = pointer.target[position], cgutils.gep_inbounds(builder, value, 0, position)
    if isinstance(field, types.BaseNamedTuple):
        return address
    if not isinstance(field, types.Array):
        return builder.load(address)
    members = context.data_model_manager[field]
    table = context.get_constant_undef(RawArray(field))
    for place, member in enumerate(("data", "shape")):
        loaded = builder.load(cgutils.gep_inbounds(builder, address, 0, members.get_field_position(member)))
        table = builder.insert_value(table, loaded, place)
    return table


def _index_type(table: RawArray) -> Any:
    return types.intp if table.ndim == 1 else types.UniTuple(types.intp, table.ndim)


class _GetItem(AbstractTemplate):  # type: ignore[misc]
    def generic(self, args: Any, _: Any) -> Any:
        table = args[0]
        return signature(table.dtype, table, _index_type(table)) if isinstance(table, RawArray) else None


class _SetItem(AbstractTemplate):  # type: ignore[misc]
    def generic(self, args: Any, _: Any) -> Any:
        table = args[0]
        return (
            signature(types.none, table, _index_type(table), table.dtype)
            if isinstance(table, RawArray)
            else None
        )


class _Length(AbstractTemplate):  # type: ignore[misc]
    def generic(self, args: Any, _: Any) -> Any:
        return signature(types.intp, args[0]) if isinstance(args[0], RawArray) else None


def _address(context: Any, builder: Any, table: RawArray, value: Any, index: Any) -> Any:
    indices = [index] if table.ndim == 1 else cgutils.unpack_tuple(builder, index)
    offset = None
    for axis, position in enumerate(indices):
        length = builder.extract_value(value, [1, axis])
        if numba.config.BOUNDSCHECK:
            with builder.if_then(builder.icmp_unsigned(">=", position, length), likely=False):
                context.call_conv.return_user_exc(builder, IndexError, ("index is out of bounds",))
        offset = position if offset is None else builder.add(builder.mul(offset, length), position)
    return builder.gep(builder.extract_value(value, 0), [offset], inbounds=True)


def _get_item(context: Any, builder: Any, kinds: Any, values: Any) -> Any:
    return context.unpack_value(
        builder, kinds.return_type, _address(context, builder, kinds.args[0], *values)
    )


def _set_item(context: Any, builder: Any, kinds: Any, values: Any) -> Any:
    address = _address(context, builder, kinds.args[0], *values[:2])
    context.pack_value(builder, kinds.args[2], values[2], address)
    return context.get_dummy_value()


def _length(_: Any, builder: Any, __: Any, values: Any) -> Any:
    return builder.extract_value(values[0], [1, 0])


def _point_at(_: Any, fields: Any) -> Any:
    def generate(_: Any, builder: Any, __: Any, values: Any) -> Any:
        return cgutils.alloca_once_value(builder, values[0])

    return Pointer(fields)(fields), generate


register_model(Pointer)(_PointerModel)
register_model(RawArray)(_RawArrayModel)
infer_getattr(_PointerFields)
lower_getattr_generic(Pointer)(_read_field)
infer_global(operator.getitem)(_GetItem)
infer_global(operator.setitem)(_SetItem)
infer_global(len)(_Length)
lower_builtin(operator.getitem, RawArray, types.Any)(_get_item)
lower_builtin(operator.setitem, RawArray, types.Any, types.Any)(_set_item)
lower_builtin(len, RawArray)(_length)
pointer_to: Callable[[Shared], Shared] = intrinsic(_point_at)  # valid until the calling function returns
