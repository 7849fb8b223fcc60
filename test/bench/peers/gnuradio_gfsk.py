"""Bluetooth LE 1M with GNU Radio's own GFSK blocks. Prints one JSON line.

Usage: /usr/bin/python3 gnuradio_gfsk.py recover FILE.sigmf, for the bits that its demodulator finds in a recording;
or /usr/bin/python3 gnuradio_gfsk.py count PACKETS, for its speed on every core. There the channel stays fixed and
errors are not counted, both in GNU Radio's favour.
"""
import json
import sys
import tarfile
import time

import numpy as np
from gnuradio import blocks, channels, digital, gr

SYMBOL_RATE_HZ, BT, INDEX = 1e6, 0.5, 0.5
OCTETS, SPS, EB_N0_DB = 251, 4, 12


def keying(samples_per_symbol):
    """A symbol turns the phase by π times the index."""
    return {"samples_per_symbol": samples_per_symbol, "sensitivity": np.pi * INDEX / samples_per_symbol}


def recover(path):
    with tarfile.open(path) as archive:
        meta, data = [archive.extractfile(f"signal/signal.sigmf-{part}").read() for part in ("meta", "data")]
    samples_per_symbol = round(json.loads(meta)["global"]["core:sample_rate"] / SYMBOL_RATE_HZ)
    graph, bits = gr.top_block(), blocks.vector_sink_b()
    source = blocks.vector_source_c(np.frombuffer(data, "<c8").tolist())
    graph.connect(source, digital.gfsk_demod(**keying(samples_per_symbol)), bits)
    graph.run()
    return {"bits": list(bits.data())}


def count(packets):
    graph = gr.top_block()
    graph.connect(
        blocks.vector_source_b(np.random.default_rng(1).integers(0, 256, 1 << 16).tolist(), True),
        blocks.head(gr.sizeof_char, packets * OCTETS),
        digital.gfsk_mod(bt=BT, **keying(SPS)),
        channels.channel_model(noise_voltage=np.sqrt(SPS / 10 ** (EB_N0_DB / 10))),
        digital.gfsk_demod(**keying(SPS)),
        blocks.null_sink(gr.sizeof_char),
    )
    start = time.perf_counter()
    graph.run()
    return {"perSecond": packets / (time.perf_counter() - start)}


task, argument = sys.argv[1:]
print(json.dumps(recover(argument) if task == "recover" else count(int(argument))))
