"""Pieces for a bound on lines at a fixed angle that is linear in the dimension, even where it is sharp.

Put ε = 1/M. A set of many lines M is, after negating some vectors, a graph of bounded degree, so most of its
small subsets have no edge. The margin of a counting method then shrinks like a power of ε, its *order*, and
the matrices F(ε) must nearly vanish along everything that such graphs can show. The general search reads
these directions from the digits of one solution. Here they come from exact algebra on codes that exist, so
that every solve stays in doubles. The codes only guide the search, and the check knows nothing of them.

Read in this order. `codes.py` counts the subsets of disjoint unions of small graphs, as series in ε.
`axes.py` finds the directions V(ε) in which a matrix of such series vanishes. `expansion.py` writes the
constraints in these axes, and tells the *common* orbits, which such codes have often, from the *rare* ones.
`pieces.py` poses the program for F = V·((1 - z)·G₀ + z·G₁)·Vᵀ on one interval. `attempts.py` climbs
through the methods, their blocks and the orders.
"""
