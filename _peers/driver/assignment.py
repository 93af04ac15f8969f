"""Times SciPy's assignment of an n×n table: assignment.py COSTS N.

COSTS holds little-endian doubles. Prints the seconds, and the least total in thousandths.
"""

import math
import sys
import time

import numpy
from scipy.optimize import linear_sum_assignment


def main(path: str, n: int) -> None:
    costs = numpy.fromfile(path, dtype="<f8").reshape(n, n)
    start = time.perf_counter()
    rows, cols = linear_sum_assignment(costs)
    seconds = time.perf_counter() - start
    print(seconds, round(1000 * math.fsum(costs[rows, cols])))


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
