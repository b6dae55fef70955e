"""What a real hospital's rules and goals add to the time of a plan, as ratios measured in one run."""

import statistics
import time

import bedcore

ROUNDS = 5
THREADS = 2


def main() -> None:
    general = bedcore.example("general-hospital")
    # Without goals, a shortage needs a price: the one that the goal implies.
    price = bedcore.solve(general).prices.shortage
    scenarios = {
        "district-hospital": bedcore.example("district-hospital"),
        "general-hospital, no goals": general.replace({"goals": None, "costs.shortage": price}),
        "general-hospital, both goals": general,
    }
    seconds: dict[str, list[float]] = {name: [] for name in scenarios}
    # They take turns, so that a slow moment on the machine does not fall on one side of a ratio.
    for name in list(scenarios) * ROUNDS:
        began = time.perf_counter()
        bedcore.plan(scenarios[name], threads=THREADS).summary()
        seconds[name].append(time.perf_counter() - began)
    district, *others = (statistics.median(each) for each in seconds.values())
    print("| Plan | Time over district-hospital's |\n|---|--:|")
    for name, taken in zip(list(scenarios)[1:], others, strict=True):
        print(f"| {name} | {taken / district:.2f}× |")


if __name__ == "__main__":
    main()
