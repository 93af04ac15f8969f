// Times the rank of one random n×n matrix modulo p in a C++ library.
//
//     rank PEER P N
//
// prints the seconds and the rank, or nothing if the peer cannot take P.
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <random>
#include <string>
#include <thread>

#include <fflas-ffpack/fflas-ffpack.h>
#include <givaro/modular-balanced.h>
#include <givaro/modular.h>

#include <NTL/BasicThreadPool.h>
#include <NTL/mat_lzz_p.h>

#include <flint/nmod_mat.h>

static std::mt19937_64 source;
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

int main(int count, char **arguments) {
  if (count != 4) return 2;
  std::string peer = arguments[1];
  uint64_t p = std::stoull(arguments[2]);
  long n = std::stol(arguments[3]);
  if (peer == "flint") flint(p, n);
  if (peer == "ntl" && p < uint64_t(NTL_SP_BOUND)) ntl(p, n);
  if (peer.rfind("fflas", 0) == 0) {
    bool tasks = peer == "fflas-tasks";
    if (p < 1 << 26) fflas<Givaro::ModularBalanced<double>>(p, n, tasks);
    else if (p < 1ull << 31) fflas<Givaro::ModularBalanced<int64_t>>(p, n, tasks);
  }
}
