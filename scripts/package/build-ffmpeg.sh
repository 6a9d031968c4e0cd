#!/bin/bash
# Builds an ffmpeg under the LGPL for this Mac or Linux machine, where ffmpeg-static's may not be shipped. The program and
# its complete source go into release/ffmpeg/<target>, where packaging looks first. It needs a C compiler, make,
# pkg-config and zlib's headers, and nasm on x64.
set -euo pipefail

script=$(cd "$(dirname "$0")" && pwd)/$(basename "$0")
target=$(uname -s | tr '[:upper:]' '[:lower:]')-$(uname -m | sed 's/x86_64/x64/; s/aarch64/arm64/')
out=${1:-$(dirname "$script")/../../release/ffmpeg/$target}
mkdir -p "$out/source"
out=$(cd "$out" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
prefix=$work/prefix

# This equals `minimumSystemVersion` in electron-builder.yml.
export MACOSX_DEPLOYMENT_TARGET=13.0
# A library of the build machine's would be missing on the user's.
export PKG_CONFIG_LIBDIR=$prefix/lib/pkgconfig PKG_CONFIG_PATH=

# build URL SHA-256 CONFIGURE-FLAGS...
build() {
  local url=$1 sha256=$2 name
  shift 2
  name=$(basename "$url")
  [ -f "$out/source/$name" ] || curl --fail --location --retry 3 --remove-on-error --output "$out/source/$name" "$url"
  echo "$sha256  $out/source/$name" | shasum --algorithm 256 --check
  tar -xf "$out/source/$name" -C "$work"
  cd "$work/${name%.tar.*}"
  ./configure --prefix="$prefix" --enable-static --disable-shared "$@"
  make -j "$(getconf _NPROCESSORS_ONLN)"
  make install
  for license in COPYING LICENSE.md; do
    if [ -f "$license" ]; then { echo "== ${name%.tar.*}"; cat "$license"; } >>"$work/licenses"; fi
  done
}

build https://downloads.sourceforge.net/project/lame/lame/3.100/lame-3.100.tar.gz \
  ddfe36cab873794038ae2c1210557ad34857a4b6bdc515785d1da9e175b1da1e --disable-frontend --disable-decoder
build https://downloads.xiph.org/releases/opus/opus-1.5.2.tar.gz \
  65c1d2f78b9f2fb20082c38cbe47c951ad5839345876e46941612ee87f9a7ce1 --disable-doc --disable-extra-programs
# FFmpeg's own Speex decoder is 4 dB off for wideband files.
build https://downloads.xiph.org/releases/speex/speex-1.2.1.tar.gz \
  4b44d4f2b38a370a2d98a78329fefc56a0cf93d1c1be70029217baae6628feea --disable-binaries
# PNG covers need zlib, which every system has.
build https://ffmpeg.org/releases/ffmpeg-7.0.2.tar.xz \
  8646515b638a3ad303e23af6a3587734447cb8fc0a0c064ecdb8e95c4fd8b389 \
  --disable-autodetect --disable-network --disable-doc --disable-debug --disable-ffplay --disable-ffprobe \
  --enable-zlib --enable-libmp3lame --enable-libopus --enable-libspeex \
  --pkg-config-flags=--static --extra-cflags="-I$prefix/include" --extra-ldflags="-L$prefix/lib"

cp "$prefix/bin/ffmpeg" "$out/ffmpeg"
cp "$work/licenses" "$out/ffmpeg.LICENSE"
[ "$script" -ef "$out/source/build-ffmpeg.sh" ] || cp "$script" "$out/source/"
"$out/ffmpeg" -version
