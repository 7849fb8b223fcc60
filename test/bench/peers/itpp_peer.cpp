// The narrowband and uwb workloads of docs/performance.md in IT++, on one thread.
// Build: g++ -O3 -march=native itpp_peer.cpp -litpp. Usage: a.out narrowband|uwb PACKETS.
#include <itpp/itcomm.h>

#include <chrono>
#include <cstdio>
using namespace itpp;
using Complex = std::complex<double>;

const int BITS = 2048, SPS = 16, TAPS = 128;
AWGN_Channel awgn(1 / inv_dB(8.0));

double randexp() { return -std::log(1 - randu()); }

int narrowband() {
  bvec bits = randb(BITS);
  cvec tx(BITS + 1);
  tx(0) = std::pow(10, 2.0 * randn() / 20);
  for (int i = 0; i < BITS; i++) tx(i + 1) = tx(i) * Complex(0, bits(i) == 1 ? -1 : 1);
  cvec rx = awgn(tx);
  int errors = 0;
  for (int i = 0; i < BITS; i++) errors += ((rx(i + 1) * conj(rx(i))).imag() < 0) != (bits(i) == 1);
  return errors;
}

int uwb() {
  int paths = 0;
  for (double t = randexp(); t < 38.1; t += randexp()) paths++;
  cvec h = zeros_c(TAPS);
  double delay = 0;
  for (int l = 0; l < std::max(paths, 1); l++, delay += 1.85 * randexp()) {
    double level = l ? -4.6 + dB(std::exp(-delay / 59.7)) + 5.02 * randn() : 0;
    h(std::min(round_i(delay * 0.4992), TAPS - 1)) += std::polar(std::pow(10, level / 20), 2 * pi * randu());
  }
  int taps = TAPS;
  while (h(taps - 1) == 0.0) taps--;
  h /= std::sqrt(sum(sqr(h)));
  bvec bits = randb(BITS);
  cvec tx = zeros_c(BITS * SPS + TAPS);
  for (int i = 0; i < BITS; i++)
    for (int k = 0; k < taps; k++) tx(i * SPS + k) += (bits(i) == 1 ? -1.0 : 1.0) * h(k);
  cvec rx = awgn(tx);
  int errors = 0;
  for (int i = 0; i < BITS; i++) {
    double sum = 0;
    for (int k = 0; k < taps; k++) sum += rx(i * SPS + k).real() * h(k).real() + rx(i * SPS + k).imag() * h(k).imag();
    errors += (sum < 0) != (bits(i) == 1);
  }
  return errors;
}

int main(int, char** argv) {
  int (*packet)() = std::string(argv[1]) == "uwb" ? uwb : narrowband;
  long packets = atol(argv[2]), errors = 0;
  auto start = std::chrono::steady_clock::now();
  for (long i = 0; i < packets; i++) errors += packet();
  std::chrono::duration<double> took = std::chrono::steady_clock::now() - start;
  printf("{\"peer\": \"it++\", \"workload\": \"%s\", \"perSecond\": %.0f, \"check\": %g}\n", argv[1], packets / took.count(), double(errors) / packets / BITS);
}
