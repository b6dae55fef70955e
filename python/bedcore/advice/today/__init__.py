"""What to do today, and on every later morning: one policy for the beds and the referrals."""

import lazy_loader

# The app draws its wards at launch, before it needs the forecaster.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
