// Times one operation over Q in FLINT.
//
//     rational JOB FILE
//
// FILE holds a matrix and a column of integers, each after its two dimensions.
// It prints the seconds, and the number that planted.RationalJob describes.
#include <chrono>
#include <cstdio>
#include <string>
#include <thread>

#include <flint/fmpq.h>
#include <flint/fmpq_mat.h>
#include <flint/fmpz.h>
#include <flint/fmpz_mat.h>

template <class Job> static void report(Job job) {
  auto start = std::chrono::steady_clock::now();
  long result = job();
  std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
  std::printf("%.6f %ld\n", elapsed.count(), result);
}

static bool load(fmpz_mat_t m, FILE *file) {
  long rows, cols, entry;
  if (std::fscanf(file, "%ld %ld", &rows, &cols) != 2) return false;
  fmpz_mat_init(m, rows, cols);
  for (long k = 0; k < rows * cols; k++) {
    if (std::fscanf(file, "%ld", &entry) != 1) return false;
    fmpz_set_si(fmpz_mat_entry(m, k / cols, k % cols), entry);
  }
  return true;
}

int main(int count, char **arguments) {
  FILE *file = count == 3 ? std::fopen(arguments[2], "r") : nullptr;
  fmpz_mat_t a, b, kernel;
  if (!file || !load(a, file) || !load(b, file)) return 2;
  flint_set_num_threads(std::thread::hardware_concurrency());
  std::string job = arguments[1];
  long n = fmpz_mat_ncols(a);
  fmpz_t det;
  fmpz_init(det);
  fmpz_mat_init(kernel, n, n);
  fmpq_mat_t fractions, x;
  fmpq_mat_init(fractions, fmpz_mat_nrows(a), n);
  fmpq_mat_set_fmpz_mat(fractions, a);
  fmpq_mat_init(x, n, job == "Solve" ? 1 : n);
  auto corner = [&] { return fmpz_bits(fmpq_mat_entry_num(x, 0, 0)); };
  if (job == "Solve") report([&] { return fmpq_mat_solve_fmpz_mat(x, a, b), corner(); });
  if (job == "Det") report([&] { return fmpz_mat_det(det, a), fmpz_bits(det); });
  if (job == "Kernel") report([&] { return fmpz_mat_nullspace(kernel, a); });
  if (job == "Rank") report([&] { return fmpz_mat_rank(a); });
  if (job == "Inverse") report([&] { return fmpq_mat_inv(x, fractions), corner(); });
}
