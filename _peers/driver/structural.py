"""Times SciPy's structural rank of an n×n pattern: structural.py EDGES N.

EDGES holds pairs of little-endian 32-bit integers. Prints the seconds and the rank.
"""

import sys
import time

import numpy
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import structural_rank


def main(path: str, n: int) -> None:
    edges = numpy.fromfile(path, dtype="<i4").reshape(-1, 2)
    pattern = csr_matrix((numpy.ones(len(edges)), (edges[:, 0], edges[:, 1])), shape=(n, n))
    start = time.perf_counter()
    rank = structural_rank(pattern)
    print(time.perf_counter() - start, rank)


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
