"""Writes an Ogg Vorbis file's samples to standard output as 32-bit floats: vorbis-decode.py libvorbis|tremor FILE.

libvorbis decodes to floats. Tremor, the integer decoder of many hardware players, decodes to 16 bits.
"""
import array
import ctypes
import os
import sys

decoder, path = sys.argv[1:]
library = ctypes.CDLL({"libvorbis": "libvorbisfile.so.3", "tremor": "libvorbisidec.so.1"}[decoder])
libc = ctypes.CDLL(None)
libc.fopen.restype = ctypes.c_void_p
# A vorbis_info starts with a version and the number of channels.
library.ov_info.restype = ctypes.POINTER(ctypes.c_int)
# More than an OggVorbis_File takes in either library.
state = ctypes.create_string_buffer(8192)


def read_floats():
    planes = ctypes.POINTER(ctypes.POINTER(ctypes.c_float))()
    frames = library.ov_read_float(state, ctypes.byref(planes), 4096, None)
    if frames < 0:
        sys.exit(f"libvorbis reports error {frames}")
    channels = library.ov_info(state, -1)[1]
    samples = array.array("f", bytes(4 * frames * channels))
    for channel in range(channels if frames else 0):
        samples[channel::channels] = array.array("f", ctypes.string_at(planes[channel], 4 * frames))
    return samples


def read_integers():
    buffer = ctypes.create_string_buffer(16384)
    size = library.ov_read(state, buffer, len(buffer), None)
    if size < 0:
        sys.exit(f"Tremor reports error {size}")
    return array.array("f", [sample / 32768 for sample in array.array("h", buffer.raw[:size])])


if library.ov_open(ctypes.c_void_p(libc.fopen(os.fsencode(path), b"rb")), state, None, ctypes.c_long(0)) != 0:
    sys.exit(f"{decoder} cannot open the file")
while samples := (read_floats if decoder == "libvorbis" else read_integers)():
    sys.stdout.buffer.write(samples)
