# bedcore builds, and passes its Python tests, with every requirement at the lowest version that it allows.
rm -rf build/minimums
python3 -m venv build/minimums
python=build/minimums/bin/python
$python - > build/minimums/lowest.txt <<'PYTHON'
import re, tomllib

with open("pyproject.toml", "rb") as file:
    settings = tomllib.load(file)
project = settings["project"]
for need in settings["build-system"]["requires"] + project["dependencies"] + project["optional-dependencies"]["dask"]:
    print(re.sub(r"\[.*\]|,<.*", "", need).replace(">=", "=="))
PYTHON
xargs < build/minimums/lowest.txt
$python -m pip install --quiet --no-compile --requirement build/minimums/lowest.txt
$python -m pip install --quiet --no-compile --constraint build/minimums/lowest.txt --no-build-isolation ".[test]"
$python -m pytest -q -m "not slow" --numprocesses auto
