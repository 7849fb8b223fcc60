"""The narrowband and uwb workloads of docs/performance.md as GNU Radio flowgraphs, on every core.

The channel stays fixed and errors are not counted, both in GNU Radio's favour.
Usage: /usr/bin/python3 gnuradio_peer.py narrowband|uwb PACKETS. Prints one JSON line.
"""
import json
import sys
import time

import numpy as np
from gnuradio import analog, blocks, digital, filter, gr

BITS, SPS, TAPS = 2048, 16, 32
name, packets = sys.argv[1], int(sys.argv[2])
rng = np.random.default_rng(1)
graph = gr.top_block()
bits = blocks.vector_source_b(rng.integers(0, 2, 1 << 16).tolist(), True)
symbols = digital.chunks_to_symbols_bc([1, -1])
if name == "uwb":
    h = rng.standard_normal(TAPS) + 1j * rng.standard_normal(TAPS)
    before = [symbols, filter.interp_fir_filter_ccc(SPS, h.tolist())]
    after = filter.fir_filter_ccc(SPS, h[::-1].conj().tolist())
else:
    before = [digital.diff_encoder_bb(2), symbols, blocks.multiply_const_cc(0.9)]
    after = digital.diff_phasor_cc()
add = blocks.add_cc()
head = blocks.head(gr.sizeof_char, packets * BITS)
graph.connect(bits, head, *before, add, after, blocks.complex_to_real(), digital.binary_slicer_fb(), blocks.null_sink(1))
graph.connect(analog.noise_source_c(analog.GR_GAUSSIAN, 0.4, 1), (add, 1))
start = time.perf_counter()
graph.run()
print(json.dumps({"peer": "gnuradio", "workload": name, "perSecond": round(packets / (time.perf_counter() - start))}))
