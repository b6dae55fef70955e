from .advice import Advice as Advice
from .advising import today as today
from .tripwire import Tripwire as Tripwire
from .wards import WardStatus as WardStatus
