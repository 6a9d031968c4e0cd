"""Prints libebur128's figures, as JSON, for the 32-bit floats on standard input: libebur128.py RATE CHANNELS."""
import ctypes
import json
import sys

library = ctypes.CDLL("libebur128.so.1")
library.ebur128_init.restype = ctypes.c_void_p
INTEGRATED, RANGE, TRUE_PEAK = 0x05, 0x0B, 0x31

rate, channels = map(int, sys.argv[1:])
samples = sys.stdin.buffer.read()
state = ctypes.c_void_p(library.ebur128_init(channels, ctypes.c_ulong(rate), INTEGRATED | RANGE | TRUE_PEAK))
library.ebur128_add_frames_float(state, samples, ctypes.c_size_t(len(samples) // 4 // channels))


def figure(name, *arguments):
    value = ctypes.c_double()
    getattr(library, "ebur128_" + name)(state, *arguments, ctypes.byref(value))
    return value.value


print(json.dumps({
    "loudness": figure("loudness_global"),
    "range": figure("loudness_range"),
    "samplePeak": max(figure("sample_peak", channel) for channel in range(channels)),
    "truePeak": max(figure("true_peak", channel) for channel in range(channels)),
}))
