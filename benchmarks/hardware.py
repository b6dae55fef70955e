"""What this machine can do at best, and whether the installed kernels use its vectors."""

import re
import subprocess
import tempfile
from collections import Counter, defaultdict
from pathlib import Path

from bedcore import _core


def limits() -> tuple[float, float]:
    """Bytes a second and multiply-adds a second, on two threads."""
    flags = ["-mavx2", "-mfma"] if _core.KERNELS == "avx2" else []
    with tempfile.TemporaryDirectory() as folder:
        program, source = Path(folder) / "machine", Path(__file__).with_name("machine.cpp")
        subprocess.run(["c++", "-O3", "-fopenmp", *flags, str(source), "-o", str(program)], check=True)
        bandwidth, multiply_adds = map(float, subprocess.check_output([program]).split())
    return bandwidth, multiply_adds


def kernel_arithmetic() -> dict[str, Counter[str]]:
    """For each AVX2 kernel in the installed module, its "vector" (8 lanes) and "scalar" instructions."""
    listing = subprocess.check_output(
        ["objdump", "-d", "-C", "--no-show-raw-insn", _core.__file__], text=True
    )
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for function in listing.split("\n\n"):
        heading = function.partition("\n")[0]
        if name := re.search(r"Avx2>::(blend|mix_lanes|mix_rows|refer|relax|transpose|cheapest)", heading):
            operation = r"\tv(?:fn?m(?:add|sub)\d+|add|sub|mul|min|max|shuf|unpck[lh])"
            counts[name[1]]["vector"] += len(re.findall(operation + r"ps .*%ymm", function))
            counts[name[1]]["scalar"] += len(re.findall(operation + "ss ", function))
    return counts
