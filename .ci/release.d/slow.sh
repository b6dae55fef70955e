# The tests that .ci/run leaves out for their time or memory.
python3 run.py test -q -m slow
