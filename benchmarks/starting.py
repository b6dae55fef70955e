"""How long the command line takes from start to end, over Python's own start with NumPy."""

import shutil
import statistics
import subprocess
import sys
import time

ROUNDS = 15
BEDCORE = shutil.which("bedcore") or "bedcore"
YARDSTICK = 'python -c "import numpy"'
COMMANDS = {
    YARDSTICK: [sys.executable, "-c", "import numpy"],
    "bedcore --help": [BEDCORE, "--help"],
    "bedcore plan district-hospital": [BEDCORE, "plan", "district-hospital"],
}


def seconds(command: list[str]) -> float:
    began = time.perf_counter()
    subprocess.run(command, check=True, capture_output=True)
    return time.perf_counter() - began


def main() -> None:
    rounds = [{name: seconds(command) for name, command in COMMANDS.items()} for _ in range(ROUNDS)]
    medians = {name: statistics.median(each[name] for each in rounds) for name in COMMANDS}
    print(f"| Command | Median time | Over `{YARDSTICK}` |\n|---|--:|--:|")
    for name, median in medians.items():
        print(f"| `{name}` | {median:.3f} s | {median / medians[YARDSTICK]:.2f}× |")


if __name__ == "__main__":
    main()
