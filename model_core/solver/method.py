"""The Dormand–Prince 5(4) method and its tolerances, as `step.py` compiles it and `uncompiled.py` runs it on arrays.

Steps are a day halved a whole number of times, so they end exactly on each day. A run's steps depend on
that run alone, so it gives the same digits by itself as in any batch.
"""

# Growing or shrinking by a factor of e adds about a third of the tolerance to a count's error. There are 23 such
# factors from one person to the largest population, 28 more down to a tiny fraction, and 430 from there to nobody.
TOLERANCE, FRACTION_TOLERANCE, TINY_FRACTION_TOLERANCE = 4e-7, 1e-7, 4e-9
TINY_FRACTION = 1e-12
# Tighter, since a signal's change may have a kink, at which the error is underestimated.
SIGNAL_TOLERANCE, SMALLEST_SIGNAL = 4e-8, 1e-15
SAFE_TO_DOUBLE = 40  # doubling a step multiplies its error estimate by 32
SMALLEST_STEP = 2.0**-24

STAGES = (
    (1 / 5,),
    (3 / 40, 9 / 40),
    (44 / 45, -56 / 15, 32 / 9),
    (19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729),
    (9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656),
    (35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84),
)
TIMES = (1 / 5, 3 / 10, 4 / 5, 8 / 9, 1, 1)
ERROR = (71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40)
