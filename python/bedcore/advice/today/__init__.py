"""What to do today: beds from the daily solver, referrals and the price of a bed from the weekly plan."""

import lazy_loader

# The app draws its wards at launch, before it needs the forecaster.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
