"""Finding the lowest price that is high enough, in few tries: each try is a solve."""

import math
from collections.abc import Callable
from dataclasses import dataclass

_LONGEST_STRIDE = 4
_AS_NEAR = 0.1


@dataclass(frozen=True)
class PriceSearch:
    """A search over log(price + `offset`), along which a goal's excess falls about evenly.

    Attributes:
        highest: The greatest price to try.
        offset: Lets the price reach 0.
        slope: How fast the excess is thought to fall, until two tries tell better.
        slack: An excess from minus this to 0 is near enough.
        width: Whole beds and patients make the excess jump. Two prices this close are one.
        lowest: The least price to try.
    """

    highest: float
    offset: float
    slope: float
    slack: float
    width: float
    lowest: float = 0.0

    def tries(self, excess_at: Callable[[float], float], guess: float, most: int) -> dict[float, float]:
        """The excess at each price tried: at most `most`, unless all fell on one side of the goal."""
        tried: dict[float, float] = {}
        price = self._tidy(guess)
        while price not in tried:
            tried[price] = excess_at(price)
            enough = len(tried) >= most and min(tried.values()) <= 0 < max(tried.values())
            if enough or -self.slack <= tried[price] <= 0:
                break
            price = self._next(tried, price)
        return tried

    def best(self, tried: dict[float, float]) -> float:
        """The lowest price that met the goal, or failing that came about as near as any."""
        least = min(tried.values())
        return min(
            price for price, excess in tried.items() if excess <= (0 if least <= 0 else least + _AS_NEAR)
        )

    def _next(self, tried: dict[float, float], last: float) -> float:
        high = min((price for price, excess in tried.items() if excess <= 0), default=math.inf)
        low = max((price for price, excess in tried.items() if excess > 0 and price < high), default=None)
        aim = -self.slack / 2
        if low is None or high == math.inf:
            # Strides lengthen, to cross a stretch where the price changes nothing.
            stride = abs(tried[last] - aim) / self.slope * 1.5 ** (len(tried) - 1)
            stride = min(max(stride, self.width * 2 ** (len(tried) - 1)), _LONGEST_STRIDE / self.slope)
            return self._tidy(
                (last + self.offset) * math.exp(-stride if low is None else stride) - self.offset
            )
        span = math.log((high + self.offset) / (low + self.offset))
        if span <= self.width:
            return high
        share = min(max((tried[low] - aim) / (tried[low] - tried[high]), 0.2), 0.8)
        return self._tidy((low + self.offset) * math.exp(share * span) - self.offset)

    def _tidy(self, price: float) -> float:
        """Three figures, so that the price that a plan states is the one it was solved at."""
        return min(max(float(f"{price:.3g}"), self.lowest), self.highest)
