import os
import signal

# The workers already fill the cores, and OpenBLAS's idle threads would spin on them.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

# A shell's background jobs ignore Ctrl-C and pass that on, so the tests of it would wait for ever.
signal.signal(signal.SIGINT, signal.default_int_handler)
