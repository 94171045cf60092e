"""What the kernel needs besides arithmetic: variables, arrays, loops, subroutines, and machine code for the whole."""

from __future__ import annotations

import ctypes
import weakref
import zlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from threading import Lock
from typing import Any

from llvmlite import binding, ir

from model_core.solver.lanes import FEATURES, VECTOR, WIDTH, Lanes, intrinsic

WHOLE, POINTER = ir.IntType(64), ir.PointerType()
Whole = Any
"""A whole number that is known only when the kernel runs."""
_ALIGNMENT = ir.IntType(32)(8)
_options = Lock()


class Emitter:
    """Writes one function, which takes some arrays and then some whole numbers."""

    def __init__(self, arrays: int, numbers: int) -> None:
        self._module = ir.Module()
        self._c_types = [ctypes.c_void_p] * arrays + [ctypes.c_int64] * numbers
        signature = ir.FunctionType(ir.VoidType(), [POINTER] * arrays + [WHOLE] * numbers)
        function = ir.Function(self._module, signature, "kernel")
        self.arguments = function.args
        self.builder = ir.IRBuilder(function.append_basic_block())

    def variables(self, count: int) -> Variables:
        """Call it before any loop."""
        return Variables(self.builder, [self.builder.alloca(VECTOR) for _ in range(count)])

    def whole_at(self, array: Any, index: Whole) -> Whole:
        return self.builder.load(self.builder.gep(array, [index], source_etype=WHOLE), typ=WHOLE)

    def in_every_lane(self, number: Whole) -> Lanes:
        builder, places = self.builder, ir.VectorType(ir.IntType(32), WIDTH)
        first = builder.insert_element(VECTOR(ir.Undefined), builder.sitofp(number, ir.DoubleType()), WHOLE(0))
        return Lanes(builder, builder.shuffle_vector(first, first, places(None)))

    @contextmanager
    def counting(self, first: Whole, stop: Whole, step: int = 1) -> Iterator[Whole]:
        """A loop, as over `range`, which runs at least once."""
        builder, before = self.builder, self.builder.block
        with self.repeating() as again:
            counter = builder.phi(WHOLE)
            counter.add_incoming(first, before)
            yield counter
            following = builder.add(counter, WHOLE(step))
            counter.add_incoming(following, builder.block)
            again.append(builder.icmp_signed("<", following, stop))

    @contextmanager
    def repeating(self) -> Iterator[list[Any]]:
        """A loop, which runs again if the condition that its body adds to the list is true."""
        builder, again = self.builder, list[Any]()
        body = builder.append_basic_block()
        builder.branch(body)
        builder.position_at_end(body)
        yield again
        after = builder.append_basic_block()
        builder.cbranch(again[0], body, after)
        builder.position_at_end(after)

    def compiled(self) -> MachineCode:
        self.builder.ret_void()
        return MachineCode(str(self._module), self._c_types)


class Subroutine:
    """Code that is emitted once, and jumped to from each place that calls it.

    Unlike a function, it leaves values in the registers. What is worked out between two calls must be put in
    `Variables` to outlast the second.
    """

    def __init__(self, builder: Any, body: Callable[..., list[Lanes]]) -> None:
        self._builder, self._body, self._entry = builder, body, builder.append_basic_block()

    def __call__(self, *arguments: Lanes) -> list[Lanes]:
        builder, caller, way_back = self._builder, self._builder.block, self._builder.append_basic_block()
        builder.branch(self._entry)
        if not self._entry.instructions:
            builder.position_at_end(self._entry)
            self._call, self._inputs = builder.phi(WHOLE), [builder.phi(VECTOR) for _ in arguments]
            self._results = self._body(*(Lanes(builder, one) for one in self._inputs))
            self._exit = builder.switch(self._call, way_back)
        number = WHOLE(len(self._call.incomings))
        self._call.add_incoming(number, caller)
        self._exit.add_case(number, way_back)
        for one, argument in zip(self._inputs, arguments, strict=True):
            one.add_incoming(argument.value, caller)
        builder.position_at_end(way_back)
        return self._results


@dataclass(frozen=True)
class Variables:
    """Numbers that last from one pass of a loop to the next."""

    builder: Any
    places: Sequence[Any]

    def __getitem__(self, index: int) -> Lanes:
        return Lanes(self.builder, self.builder.load(self.places[index], typ=VECTOR))

    def __setitem__(self, index: int, lanes: Lanes) -> None:
        self.builder.store(lanes.value, self.places[index])

    def __iter__(self) -> Iterator[Lanes]:
        return map(self.__getitem__, range(len(self.places)))

    def assign(self, values: Iterable[Lanes]) -> None:
        for index, lanes in zip(range(len(self.places)), values, strict=True):
            self[index] = lanes


@dataclass(frozen=True)
class Block:
    """`WIDTH` neighbouring runs of an array `[page, line, run]`. Lanes past the last run read 0 and write nothing."""

    builder: Any
    array: Any
    lines: int
    runs: Whole
    first: Whole
    in_use: Lanes

    def __getitem__(self, at: tuple[Whole, int]) -> Lanes:
        arguments = (self._address(*at), _ALIGNMENT, self.in_use.value, VECTOR(None))
        return Lanes(self.builder, intrinsic(self.builder, f"llvm.masked.load.v{WIDTH}f64.p0", VECTOR, *arguments))

    def __setitem__(self, at: tuple[Whole, int], lanes: Lanes) -> None:
        arguments = (lanes.value, self._address(*at), _ALIGNMENT, self.in_use.value)
        intrinsic(self.builder, f"llvm.masked.store.v{WIDTH}f64.p0", ir.VoidType(), *arguments)

    def _address(self, page: Whole, line: int) -> Any:
        builder = self.builder
        lines_before = builder.add(builder.mul(page, WHOLE(self.lines)), WHOLE(line))
        offset = builder.add(builder.mul(lines_before, self.runs), self.first)
        return builder.gep(self.array, [offset], source_etype=ir.DoubleType())


class MachineCode:
    """A function compiled for this processor, in memory that is freed with it. A call releases the GIL."""

    def __init__(self, source: str, c_types: Sequence[Any]) -> None:
        self._packed_source = zlib.compress(source.encode(), 1)
        context = binding.create_context()
        engine = binding.create_mcjit_compiler(binding.parse_assembly(source, context), _host())
        weakref.finalize(self, _free, engine, context).atexit = False  # at exit, a thread may still be in the code
        with _in_our_order():
            engine.finalize_object()
        self._function = ctypes.CFUNCTYPE(None, *c_types)(engine.get_function_address("kernel"))

    def __call__(self, *arguments: int) -> None:
        self._function(*arguments)

    def assembly(self) -> str:
        return str(_host().emit_assembly(binding.parse_assembly(zlib.decompress(self._packed_source).decode())))


@contextmanager
def _in_our_order() -> Iterator[None]:
    """LLVM would reorder the instructions to save registers, and a small change to a model could then cost a tenth.

    The option holds for the whole process, so it is put back for others, such as Numba.
    """
    with _options:
        binding.set_option("epiheed", "-enable-misched=false")
        try:
            yield
        finally:
            binding.set_option("epiheed", "-enable-misched=true")


def _free(engine: Any, context: Any) -> None:
    """In this order. Left to the cycle collector, the context may go first, and LLVM then crashes."""
    engine.close()
    context.close()


def _host() -> Any:
    binding.initialize_native_target()
    binding.initialize_native_asmprinter()
    return binding.Target.from_triple(binding.get_process_triple()).create_target_machine(
        cpu=binding.get_host_cpu_name(), features=FEATURES, opt=2, jit=True
    )
