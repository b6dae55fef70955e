name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: sudo env "PATH=$PATH" .ci/run

  source:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - run: pipx run build --sdist
      - uses: actions/upload-artifact@v4
        with:
          name: source
          path: dist/*.tar.gz

  wheels-and-app:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-22.04, windows-2022, macos-15]
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: pipx run cibuildwheel --output-dir dist
      - name: Install what Qt links to, for the app to bring along
        if: runner.os == 'Linux'
        run: python run.py libraries
      - if: runner.os == 'Windows'
        run: choco install nsis --no-progress
      - run: python packaging/make_app.py dist/bedcore-*-cp311-*.whl
      - name: Try the frozen programs
        run: |
          build/app/bedcore/bedcore plan general-hospital
          build/app/bedcore/bedcore-gui general-hospital --report brief.pdf
          test -s brief.pdf
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.os }}
          path: dist/*
