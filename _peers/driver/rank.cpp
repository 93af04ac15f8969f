// Times the rank of one random n×n matrix modulo p in a C++ library.
//
//     rank PEER P N
//
// prints the seconds and the rank, or nothing if the peer cannot take P.
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <string>
#include <thread>

#include <fflas-ffpack/fflas-ffpack.h>
#include <givaro/modular-balanced.h>
#include <givaro/modular.h>

#include <NTL/BasicThreadPool.h>
#include <NTL/mat_lzz_p.h>

#include <flint/nmod_mat.h>

#include <m4ri/m4ri.h>

// The top 63 bits of a SplitMix64 sequence, as in sharedMatrix of dense.go.
static uint64_t source() {
  static uint64_t state;
  uint64_t x = state += 0x9e3779b97f4a7c15;
  x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9;
  x = (x ^ x >> 27) * 0x94d049bb133111eb;
  return (x ^ x >> 31) >> 1;
}

static const int cores = std::thread::hardware_concurrency();

template <class Rank> static void report(Rank rank) {
  auto start = std::chrono::steady_clock::now();
  long result = rank();
  std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
  std::printf("%.6f %ld\n", elapsed.count(), result);
}

// FFLAS-FFPACK is parallel either through the BLAS or through its own tasks.
template <class Field> static void fflas(uint64_t p, size_t n, bool tasks) {
  Field field(p);
  auto *a = FFLAS::fflas_new(field, n, n);
  for (size_t k = 0; k < n * n; k++) field.init(a[k], int64_t(source() % p));
  report([&] { return tasks ? FFPACK::pRank(field, n, n, a, n, cores) : FFPACK::Rank(field, n, n, a, n); });
}

static void ntl(uint64_t p, long n) {
  NTL::SetNumThreads(cores);
  NTL::zz_p::init(p);
  NTL::mat_zz_p a;
  a.SetDims(n, n);
  for (long k = 0; k < n * n; k++) a[k / n][k % n] = long(source() % p);
  report([&] { return NTL::gauss(a); });
}

// nmod_mat_rank would copy the matrix first, so its factorisation is timed instead.
static void flint(uint64_t p, long n) {
  flint_set_num_threads(cores);
  nmod_mat_t a;
  nmod_mat_init(a, n, n, p);
  for (long k = 0; k < n * n; k++) nmod_mat_entry(a, k / n, k % n) = source() % p;
  std::vector<slong> order(n);
  report([&] { return nmod_mat_lu(order.data(), a, 0); });
}

// M4RI starts from packed bits, so its time includes no conversion.
static void m4ri(const std::string &way, long n) {
  mzd_t *a = mzd_init(n, n);
  for (long k = 0; k < n * n; k++) mzd_write_bit(a, k / n, k % n, source() % 2);
  mzp_t *rows = mzp_init(n), *cols = mzp_init(n);
  if (way == "m4ri-pluq") report([&] { return mzd_pluq(a, rows, cols, 0); });
  if (way == "m4ri-ple") report([&] { return mzd_ple(a, rows, cols, 0); });
  if (way == "m4ri-russians") report([&] { return mzd_echelonize_m4ri(a, 0, 0); });
}

int main(int count, char **arguments) {
  if (count != 4) return 2;
  std::string peer = arguments[1];
  uint64_t p = std::stoull(arguments[2]);
  long n = std::stol(arguments[3]);
  if (p == 2) { // only a library that packs bits is a fair peer
    if (peer.rfind("m4ri", 0) == 0) m4ri(peer, n);
    return 0;
  }
  if (peer == "flint") flint(p, n);
  if (peer == "ntl" && p < uint64_t(NTL_SP_BOUND)) ntl(p, n);
  bool tasks = peer.find("-tasks") != std::string::npos;
  if (peer.rfind("fflas-float", 0) == 0) {
    if (p < 1 << 11) fflas<Givaro::ModularBalanced<float>>(p, n, tasks);
  } else if (peer.rfind("fflas", 0) == 0) {
    if (p < 1 << 26) fflas<Givaro::ModularBalanced<double>>(p, n, tasks);
    else if (p < 1ull << 31) fflas<Givaro::ModularBalanced<int64_t>>(p, n, tasks);
  }
}
