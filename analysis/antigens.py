"""The three antigens of MMR, and the one order in which their joint results are held."""

from itertools import product

ANTIGENS = ("measles", "mumps", "rubella")

# +++, ++-, +-+, +--, -++, -+-, --+, ---: the order of a Kronecker product.
STATES = tuple("".join(signs) for signs in product("+-", repeat=len(ANTIGENS)))
