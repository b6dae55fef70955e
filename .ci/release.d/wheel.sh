# The sdist builds, and its wheel, with OpenMP copied in, installs and plans where no compiler can be found.
rm -rf build/wheel dist/*.whl
pyproject-build --outdir build/wheel . > /dev/null
auditwheel repair --wheel-dir dist build/wheel/*.whl
cp build/wheel/*.tar.gz dist/
python3 -m zipfile --list dist/*.whl | grep libgomp

python3 -m venv build/wheel/user
user=$PWD/build/wheel/user/bin
PATH=$user pip install --quiet --no-compile --only-binary :all: dist/*.whl
cd /
PATH=$user bedcore --version
PATH=$user bedcore plan general-hospital --resolution draft | sed -n 1,6p
