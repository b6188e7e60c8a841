name: Test and build

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, windows-latest, macos-latest, macos-15-intel]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: python packaging/dev.py test
      - run: python packaging/dev.py check
        if: runner.os == 'Linux'
      - run: python packaging/dev.py lowest
        if: runner.os == 'Linux'
      - run: choco install nsis --no-progress
        if: runner.os == 'Windows'
      - name: Build, and self-test the frozen program
        run: python packaging/dev.py build
      - uses: actions/upload-artifact@v4
        with:
          name: pafdesk-${{ runner.os }}-${{ runner.arch }}
          path: dist/
