appId: app.evengain.Evengain
artifactName: ${productName}-${version}-${os}-${arch}.${ext}
directories:
  buildResources: resources
  output: release
publish: null

# The default AppImage runtime needs libfuse2, which Ubuntu 22.04 and later lack, and turns Chromium's sandbox off.
toolsets:
  appimage: 1.0.3

# better-sqlite3 ships Node-API binaries, which Electron loads as they are.
npmRebuild: false
# Adds an ffmpeg that may be shipped for the target, with its record and its source, or fails the build.
afterPack: ./scripts/package/after-pack.js

files:
  - dist/**
  - '!dist/{evengain.js,cli.cjs,.*,licenses}'
  # Of the packages that npm installs, only these are loaded at run time.
  - '!node_modules/!(better-sqlite3|taglib-wasm|ffmpeg-static|@msgpack|@napi-rs){,/**}'
  - '!node_modules/@napi-rs/!(xattr|xattr-linux-*-gnu){,/**}'
  - '!node_modules/better-sqlite3/{deps,src}{,/**}'
  - '!node_modules/ffmpeg-static/!(index.js|package.json){,/**}'
  - '!**/*.{map,ts}'
asar:
  smartUnpack: false
asarUnpack:
  - '**/*.node'
  - node_modules/taglib-wasm/dist/*.wasm
extraResources:
  - { from: resources/licenses, to: licenses }
  - { from: dist/licenses, to: licenses }
  - { from: LICENSE, to: licenses/Evengain.txt }

# `wasmTrapHandlers` stays on, as Electron ships it: the kernels' speed depends on it.
electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  grantFileProtocolExtraPrivileges: false
  # Changing fuses breaks the signature without which Apple silicon runs nothing.
  resetAdHocDarwinSignature: true

# A platform's `files` must name something to include, or electron-builder takes the whole checkout.
win:
  icon: resources/icon.ico
  target: [{ target: nsis, arch: [x64] }]
  files: [package.json, '!node_modules/better-sqlite3/prebuilds/!(win32-${arch}.node)']
  extraResources: [{ from: resources/bin/evengain.cmd, to: bin/evengain.cmd }]
nsis:
  oneClick: false
  allowToChangeInstallationDirectory: true

mac:
  icon: resources/icon.icns
  category: public.app-category.music
  minimumSystemVersion: '13.0'
  target: [{ target: dmg, arch: [arm64, x64] }]
  files: [package.json, '!node_modules/better-sqlite3/prebuilds/!(darwin-${arch}.node)']
  extraResources: [{ from: resources/bin/evengain, to: bin/evengain }]

linux:
  icon: resources/icons
  category: AudioVideo;Audio
  synopsis: Makes a music collection play at one loudness
  maintainer: The Evengain authors
  syncDesktopName: true
  target: [AppImage, deb]
  files: [package.json, '!node_modules/better-sqlite3/prebuilds/!(linux-${arch}.node)']
