# A tag such as v1.2.0 drafts a release, with the npm tarball and an unsigned installer for each system.
name: Release

on:
  push:
    tags: ['v*']
  workflow_dispatch:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-24.04
    container: node:22-bookworm
    steps:
      - uses: actions/checkout@v4
      - run: .ci/run
      - run: npm pack
      - uses: actions/upload-artifact@v4
        with: { name: tarball, path: tomomech-*.tgz }

  package:
    needs: check
    strategy:
      fail-fast: false
      matrix:
        include:
          - { system: ubuntu-22.04, shell: bash, program: linux-unpacked/tomomech --no-sandbox }
          - { system: macos-15, shell: bash, program: mac-arm64/Tomomech.app/Contents/MacOS/Tomomech }
          - { system: windows-2022, shell: 'msys2 {0}', program: win-unpacked/Tomomech.exe }
    runs-on: ${{ matrix.system }}
    defaults:
      run:
        shell: ${{ matrix.shell }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 22 }
      - if: runner.os == 'Linux'
        run: sudo apt-get update && sudo apt-get install -y libfftw3-dev libeigen3-dev nlohmann-json3-dev
      - if: runner.os == 'macOS'
        run: brew install fftw eigen nlohmann-json libomp
      - if: runner.os == 'Windows'
        uses: msys2/setup-msys2@v2
        with:
          msystem: ucrt64
          path-type: inherit
          pacboy: gcc:p cmake:p ninja:p fftw:p eigen3:p nlohmann-json:p
      - run: npm run package -- --publish never
      - name: Run an example with the packaged application
        if: runner.os != 'Windows'
        run: release/${{ matrix.program }} run examples/porous-casting.yaml --out out
      # The compiler's own folders would supply any DLL that the package lacks.
      - name: Run an example with only Windows on the path
        if: runner.os == 'Windows'
        run: PATH=/c/Windows/System32 release/${{ matrix.program }} run examples/porous-casting.yaml --out out
      - run: test -s out/report.pdf
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.system }}
          path: |
            release/*.AppImage
            release/*.tar.gz
            release/*.dmg
            release/*.exe

  draft:
    needs: package
    if: github.ref_type == 'tag'
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with: { path: files, merge-multiple: true }
      - run: gh release create "$GITHUB_REF_NAME" files/* --draft --generate-notes --repo "$GITHUB_REPOSITORY"
        env:
          GH_TOKEN: ${{ github.token }}
