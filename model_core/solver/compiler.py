"""Whether this computer can compile. It is asked before each kernel is, as LLVM would crash where it cannot."""

from model_core.errors import InputError
from model_core.facts import Fact


def obstacle() -> Fact | None:
    """Why no machine code can be made here, if none can."""
    try:
        from llvmlite import binding  # here, because LLVM takes time to load and many commands do not need it
    except (ImportError, OSError, MemoryError):  # it has no wheel for this system, or its library may not be loaded
        return Fact("solver.no-compiler")
    try:
        binding.check_jit_execution()
    except OSError:
        return Fact("solver.no-executable-memory")
    return None


def require_for_chance() -> None:
    """Unlike the equations, chance has only its compiled kernel."""
    if found := obstacle():
        raise InputError(Fact("solver.chance-uncompiled", obstacle=found))
