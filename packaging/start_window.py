"""The frozen `bedcore-gui`."""

import sys

from bedcore_gui.launch import main

sys.exit(main())
