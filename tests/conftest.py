import signal

# A shell's background jobs ignore Ctrl-C and pass that on, so the tests of it would wait for ever.
signal.signal(signal.SIGINT, signal.default_int_handler)
