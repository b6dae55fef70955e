"""What to do today: beds from the daily solver, referrals and the price of a bed from the weekly plan."""

from bedcore.advice.today.advice import Advice
from bedcore.advice.today.advising import today
from bedcore.advice.today.tripwire import Tripwire
from bedcore.advice.today.wards import WardStatus

__all__ = ["Advice", "Tripwire", "WardStatus", "today"]
