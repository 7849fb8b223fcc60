"""The three workloads of docs/performance.md in vectorised NumPy, on one thread.

Usage: numpy_peer.py narrowband|uwb|channels PACKETS. Prints one JSON line.
"""
import json
import os
import sys
import time

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
import numpy as np

BITS, SPS, TAPS, RATE_GHZ = 2048, 16, 128, 0.4992
EBN0 = 10 ** (8 / 10)
SIGMA = np.float32(np.sqrt(0.5 / EBN0))
rng = np.random.Generator(np.random.SFC64(1))


def noise(*shape: int) -> np.ndarray:
    draws = rng.standard_normal((*shape[:-1], 2 * shape[-1]), dtype=np.float32)
    draws *= SIGMA
    return draws.view(np.complex64)


def profiles(count: int) -> tuple[np.ndarray, np.ndarray]:
    """Delays in ns and complex weights, padded with zero weights to 80 paths."""
    delay = np.cumsum(rng.exponential(1.85, (count, 80)), axis=1)
    delay -= delay[:, :1]
    level = -4.6 - 10 * np.log10(np.e) * delay / 59.7 + 5.02 * rng.standard_normal((count, 80))
    level[:, 0] = 0
    present = np.arange(80) < np.maximum(rng.poisson(38.1, (count, 1)), 1)
    return delay, present * 10 ** (level / 20) * np.exp(2j * np.pi * rng.random((count, 80)))


def narrowband(packets: int) -> float:
    errors = 0
    turn = (1j ** (np.arange(BITS + 1) % 4)).astype(np.complex64)
    for _ in range(packets // 16):
        bits = rng.integers(0, 2, (16, BITS + 1), dtype=np.uint8)
        signs = 1 - 2 * np.bitwise_xor.accumulate(bits, axis=1).astype(np.float32)
        gain = (10 ** (2.0 * rng.standard_normal((16, 1)) / 20)).astype(np.float32)
        rx = noise(16, BITS + 1)
        rx += signs * gain * turn
        decided = (rx[:, 1:] * rx[:, :-1].conj()).imag < 0
        errors += np.count_nonzero(decided != bits[:, 1:].view(bool))
    return errors / (packets // 16 * 16 * BITS)


def uwb(packets: int) -> float:
    errors = 0
    delays, weights = profiles(packets)
    windows = np.lib.stride_tricks.sliding_window_view
    for delay, weight in zip(delays, weights):
        h = np.zeros(TAPS, np.complex64)
        np.add.at(h, np.minimum(np.rint(delay * RATE_GHZ).astype(int), TAPS - 1), weight)
        span = np.flatnonzero(h)[-1] // SPS + 1
        h = (h[: span * SPS] / np.linalg.norm(h)).reshape(span, SPS)
        bits = rng.integers(0, 2, BITS, dtype=np.uint8)
        symbols = np.pad(1 - 2 * bits.astype(np.float32), span - 1)
        rx = noise(BITS + span - 1, SPS)
        rx += (np.ascontiguousarray(windows(symbols, span)) @ h[::-1].copy().view(np.float32)).view(np.complex64)
        partial = rx.view(np.float32) @ h.view(np.float32).T
        statistic = sum(partial[k : k + BITS, k] for k in range(span))
        errors += np.count_nonzero((statistic < 0) != bits.view(bool))
    return errors / (packets * BITS)


def channels(count: int) -> float:
    total = 0.0
    for _ in range(count // 500):
        delay, weight = profiles(500)
        power = np.abs(weight) ** 2
        power /= power.sum(axis=1, keepdims=True)
        total += np.sqrt((power * delay**2).sum(axis=1) - (power * delay).sum(axis=1) ** 2).sum()
    return total / (count // 500 * 500)


name, count = sys.argv[1], int(sys.argv[2])
start = time.perf_counter()
check = {"narrowband": narrowband, "uwb": uwb, "channels": channels}[name](count)
print(json.dumps({"peer": "numpy", "workload": name, "perSecond": round(count / (time.perf_counter() - start)), "check": float(check)}))
