"""Tables II and III of Lee, Gross and Lee, Phys. Rev. E 85, 056702 (2012), as printed."""

from typing import NamedTuple


class Scores(NamedTuple):
    best: float
    mean: float
    sigma: float
    seconds: float


class Published(NamedTuple):
    csa: Scores
    communities: int
    q_pub: str
    csa_reached: int | None = None
    sa: Scores | None = None
    max_ratio: float | None = None
    equal_ratio: float | None = None
    q_opt: str | None = None
    sa_optimal_percent: int | None = None


# csa_reached, out of 50, is from the text of section III.
PUBLISHED = {
    "dolphins": Published(
        Scores(0.52852, 0.52852, 0, 0.09), 5, "0.5285", 50, Scores(0.52852, 0.52507, 0.0036, 0.74), 0.077, 0.077, "0.5285", 16),
    "lesmis": Published(
        Scores(0.56001, 0.56001, 0, 0.01), 6, "0.5600", 50, Scores(0.56001, 0.55194, 0.0071, 0.18), 0.362, 0.362, "0.5600", 20),
    "polbooks": Published(
        Scores(0.52724, 0.52724, 0, 0.07), 5, "0.5272", 50, Scores(0.52724, 0.52723, 0, 2.52), 0.055, 0.019, "0.5272", 100),
    "football": Published(
        Scores(0.60457, 0.60457, 0, 0.05), 10, "0.6046", 50, Scores(0.60457, 0.60457, 0, 0.26), 0.093, 0.093, "0.6046", 100),
    "jazz": Published(Scores(0.44514, 0.44514, 0, 0.17), 4, "0.4451", 50, Scores(0.44487, 0.44477, 1.6e-4, 679.4), 0.073, 0.052),
    "usair97": Published(
        Scores(0.36824, 0.36824, 0, 0.13), 6, "0.3682", 50, Scores(0.35376, 0.34787, 0.0044, 429.2), 0.271, 0.010, "0.3682", 0),
    "netscience_main": Published(
        Scores(0.84859, 0.84859, 0, 1.3), 19, "0.8486", 50, Scores(0.84383, 0.83544, 0.0044, 263.3), 0.345, 0.019, "0.8486", 0),
    "celegans_metabolic": Published(
        Scores(0.45325, 0.45325, 0, 16.8), 9, "0.452", 50, Scores(0.45212, 0.44927, 0.0026, 2512.3), 0.960, 0.246),
    "s838": Published(
        Scores(0.81936, 0.81936, 0, 2.6), 16, "0.8194", 50, Scores(0.81871, 0.80812, 0.0048, 1129.4), 0.639, 0.424, "0.8194", 0),
    "email": Published(Scores(0.58283, 0.58282, 2.2e-5, 73.6), 10, "0.582", 41, Scores(0.58198, 0.58015, 0.0015, 42296), 0.510, 0.119),
    "erdos02": Published(Scores(0.71843, 0.71782, 3.2e-4, 3356), 40, "0.7162"),
    "pgp": Published(Scores(0.88675, 0.88648, 1.1e-4, 10757), 100, "0.8841"),
    "condmat2003_main": Published(Scores(0.76745, 0.76484, 0.0010, 57609), 80, "0.761"),
}
