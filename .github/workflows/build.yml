name: Build
on: [push, pull_request, workflow_dispatch]
permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    container: node:20-bookworm
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
        with: { fetch-depth: 0 }
      - run: git config --global --add safe.directory '*'
      - run: bash .ci/run

  installers:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-latest, target: --linux, program: release/linux-unpacked/evengain --no-sandbox }
          - { os: windows-latest, target: --win, program: release/win-unpacked/Evengain.exe }
          - { os: macos-latest, target: --mac, program: release/mac-arm64/Evengain.app/Contents/MacOS/Evengain }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    defaults:
      run: { shell: bash }
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 24, cache: npm }
      - run: npm ci
      - name: Download Electron's runtime, so that the test of the real window runs
        run: node node_modules/electron/install.js
      - name: Give Linux a display, and let Chromium's sandbox work
        if: runner.os == 'Linux'
        run: |
          sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0
          Xvfb :99 -screen 0 1920x1080x24 &
          echo DISPLAY=:99 >> "$GITHUB_ENV"
      - run: npm test
      - name: Build ffmpeg for Apple silicon, since ffmpeg-static's may not be redistributed
        if: runner.os == 'macOS'
        run: bash scripts/package/build-ffmpeg.sh
      - run: npm run package -- ${{ matrix.target }}
      - name: Smoke-test the packed app
        run: npm run prove -- ${{ matrix.program }}
      - name: Run the packed app's doctor
        run: ${{ matrix.program }} doctor .
      - name: Start the AppImage itself
        if: runner.os == 'Linux'
        run: release/Evengain-*.AppImage doctor
      - uses: actions/upload-artifact@v4
        with:
          name: installers-${{ runner.os }}
          path: release/Evengain-*
          if-no-files-found: error
