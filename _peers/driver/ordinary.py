"""Times SymPy on a matrix of formulas, reading included: ordinary.py FILE METHOD.

METHOD is "rank" for Matrix.rank, or "domain" for the rank of a DomainMatrix over the
field of fractions. Prints the seconds and the rank.
"""

import sys
import time
from pathlib import Path

from sympy import Matrix, sympify
from sympy.polys.matrices import DomainMatrix


def main(path: str, method: str) -> None:
    text = Path(path).read_text(encoding="utf-8")
    start = time.perf_counter()
    matrix = Matrix(sympify(text))
    rank = matrix.rank() if method == "rank" else DomainMatrix.from_Matrix(matrix).to_field().rank()
    print(time.perf_counter() - start, rank)


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2])
