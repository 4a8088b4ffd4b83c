# Builds and tries the release files on each system. A version tag also drafts a release, which a person then publishes.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          # A wheel needs the glibc that it was linked with, so Linux builds in Debian 12, whichever image the runner has.
          - { os: ubuntu-24.04, container: "python:3.12-bookworm" }
          - { os: ubuntu-24.04-arm, container: "python:3.12-bookworm" }
          - { os: macos-15 }
          - { os: macos-15-intel }
          - { os: windows-2022 }
    runs-on: ${{ matrix.os }}
    container: ${{ matrix.container }}
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-dotnet@v5
        with:
          dotnet-version: "10.0.x"
      - uses: actions/setup-python@v6
        if: runner.os != 'Linux'
        with:
          python-version: "3.12"
      - name: Check that the tag is the version
        if: github.ref_type == 'tag'
        run: grep -F "<Version>${GITHUB_REF_NAME#v}</Version>" Directory.Build.props
      - name: Build
        run: |
          python -m pip install hatchling
          PYTHON=python scripts/release archive wheel r
          # R's name for a package has no place for the system, and the files of all systems end up in one folder.
          if [[ $RUNNER_OS != Windows ]]; then
            package=$(echo dist/modcsa_*.tar.gz)
            mv "$package" "${package%.tar.gz}_$RUNNER_OS-$RUNNER_ARCH.tar.gz"
          fi
      - name: Check that the wheel needs the glibc that docs/install.md names
        if: runner.os == 'Linux'
        run: ls dist/*-manylinux_2_34_*.whl
      - name: Build the NuGet packages
        if: matrix.os == 'ubuntu-24.04'
        run: scripts/release packages
      - name: Try the wheel against the archive's command
        env:
          MODCSA_REQUIRE_ALL: "1"
        run: |
          python -m pip install dist/*.whl pytest igraph networkx pandas scipy
          mkdir unpacked
          tar -xzf dist/modcsa-*.tar.gz -C unpacked --strip-components 1
          MODCSA_COMMAND="unpacked/modcsa$([[ $RUNNER_OS != Windows ]] || echo .exe)"
          export MODCSA_COMMAND
          python -m pytest python/tests/test_{find,inputs,kinds,process,service}.py
      - uses: actions/upload-artifact@v6
        with:
          name: ${{ matrix.os }}
          path: dist/*

  draft:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          merge-multiple: true
      - name: Draft the release
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          sha256sum -- * >"$RUNNER_TEMP/SHA256SUMS"
          gh release create "$GITHUB_REF_NAME" --draft --generate-notes ./* "$RUNNER_TEMP/SHA256SUMS"
