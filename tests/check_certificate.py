"""Checks a ModCsa certificate with fractions, and shares no code with ModCsa. It visits every pair, so it suits small graphs.

usage: check_certificate.py EDGES CERTIFICATE [EDGES CERTIFICATE ...]

EDGES has one `source target [weight]` per line, and no pair twice. A line that starts with # is a comment.

The rest of this text specifies the certificate. docs/proofs.md defines a star and a pair's load, and shows why the bound holds.


The file, version 1
-------------------
A *number* is unsigned LEB128: groups of 7 bits, lowest first, with the high bit set on every byte but the last.
A *word* is 8 bytes, little-endian. The hash is 64-bit FNV-1a. It only tells accidents apart, and no bound rests on it.
Nodes count from 0 in the order of their names in the file. In an ascending list, a node is given by its *skip*: how many
nodes lie between it and the one before, or the start.

    Mark          The 19 bytes "modcsa certificate" and a line feed
    Version       The number 1
    Objective     A number: 0 for modularity, 1 for CPM
    Resolution    A word: a double from 0 to 1e100
    Graph         Four numbers: its kind (0 undirected, 1 directed, 2 two-mode), its nodes, its edges, and the nodes of its
                  left side, which come first (0 unless it is two-mode)
    Names         For each node, a number of bytes and then those bytes, in UTF-8
    Edges' hash   A word. It hashes each edge's source and target as 4 bytes and its weight as a double, all little-endian,
                  sorted by source and target. An undirected edge has its lower node first.
    Partition     For each node, its community: a number below the count of nodes
    Listed nodes  Their count, at most 1,500, and their skips
    Tree          A split or an end
    Checksum      A word: the hash of all bytes before it

    Split         The number 1, and a pair of nodes as two skips. Then the tree in which the pair is together, and then the
                  tree in which it is apart. No pair is decided twice on one path.
    End           The number 0, a number e of at most 2,400, the count of stars, and the stars
    Star          A number k, which gives the multiplier y = k * 2^(e - 1200). Then its size, at most 64, and for each of its
                  nodes 2 * skip, plus 1 for a centre.

A certificate has at most 512 MiB, 65,536 ends and 200 decisions on a path. In one end, the k add up to less than 2^62, and
the stars touch at most 2^24 pairs.

A checker takes the weights from the graph that it is given. The names must match, though `modcsa verify` waives that if
one of the two graphs has only its nodes' numbers for names, as one built from arrays does.


The coefficients
----------------
A partition's score is a constant, plus c(u, v) for each pair u < v that shares a community. Each weight and the resolution
gamma are the exact values of their doubles. With w(u, v) the weight between two nodes, in both directions together,

    c(u, v)  = (w(u, v) + the sum over the terms of f * (a(u) * b(v) + a(v) * b(u))) / T
    constant = (the weight of the loops + the sum over the terms and nodes of f * a(u) * b(u)) / T

CPM's constant has only the loops. Two-mode edges point from left to right.

Modularity has two terms, and T = P + N, where P is the total weight of the positive edges and N that of the negative edges
taken as positive. The *penalty* comes from the positive edges, and has f = -gamma / P. The *reward* comes from the negative
edges, and has f = gamma / N. A term without edges has f = 0. In each term, a and b are the outward and the inward strength
by its own edges. In an undirected graph, f is a quarter of that, and a and b are both the strength, in which a loop counts
twice.

CPM has only a penalty, and T = 1. It has f = -gamma, or -gamma / 2 if undirected, and a = b = 1. In a two-mode graph, a is 1
on the left side only and b on the right side only.


The check
---------
1. Score the partition with these coefficients.
2. For modularity with gamma <= 1 and no negative edge, merge leaves. Where one end of an edge has no other edge and the other
   end has, add the first's a and b to the second's, and set its own to 0. Such a node never loses by joining its neighbour,
   and while it is there the score is unchanged. Use the new coefficients from here on.
3. Bound each end of the tree. It holds the partitions that obey the decisions on the way to it. Start with the constant,
   add y for each centre of each star, and add for each pair by the first line that applies:

       Decided together                            c - load
       Decided apart                               0
       In a star                                   max(0, c - load)
       Joined by an edge, or both nodes listed     max(0, c)
       Any other                                   Its reward term alone, divided by T

   The last line's pairs can be added up without visiting them. If the total exceeds what the same table gives without stars
   and decisions, take the latter.
4. The bound is the highest of the ends'. Round it down to the partition's score plus a whole number of steps. With d the
   greatest common divisor of the weights, the step is the greatest common divisor of d and each term's f * p, divided by T.
   For modularity, p is d^2, or 2 * d^2 if undirected. For CPM, p is 2, or 1 if two-mode.
5. The partition is optimal if the bound exceeds its score by no more than the tolerance. Modularity's is 1e-6. CPM's is 1e-6
   times the resolution, which is taken as at least the lightest weight and at most the heaviest, ignoring signs. So scaling
   the weights and the resolution together changes no verdict.
"""

import math
import struct
import sys
from collections import Counter
from collections.abc import Iterable
from fractions import Fraction
from itertools import combinations
from pathlib import Path

Pair = tuple[int, int]
Edges = dict[Pair, Fraction]
Term = tuple[Fraction, list[Fraction], list[Fraction]]
MAGIC = b"modcsa certificate\n"
UNDIRECTED, DIRECTED, TWO_MODE = range(3)


def require(condition: bool, fault: str) -> None:
    if not condition:
        sys.exit(f"refused: {fault}")


def fnv(data: bytes) -> bytes:
    value = 0xCBF29CE484222325
    for byte in data:
        value = (value ^ byte) * 0x100000001B3 % 2**64
    return value.to_bytes(8, "little")


def gcd(values: Iterable[Fraction]) -> Fraction:
    fractions = list(values)
    return Fraction(math.gcd(*(value.numerator for value in fractions)), math.lcm(*(value.denominator for value in fractions)))


class Reader:
    def __init__(self, data: bytes) -> None:
        self.data, self.at = data, 0

    def take(self, count: int) -> bytes:
        self.at += count
        require(self.at <= len(self.data), "cut short")
        return self.data[self.at - count:self.at]

    def number(self) -> int:
        byte = self.take(1)[0]
        return byte if byte < 128 else byte - 128 + 128 * self.number()

    def nodes(self, count: int, limit: int, flags: int = 1) -> list[tuple[int, int]]:
        """Ascending nodes, each with its flag."""
        found, node = [], -1
        for _ in range(count):
            skipped, flag = divmod(self.number(), flags)
            node += 1 + skipped
            require(node < limit, "a node is out of range")
            found.append((node, flag))
        return found


def read_edges(path: str, names: list[str], kind: int, left: int) -> Edges:
    sources = {name: node for node, name in enumerate(names) if kind != TWO_MODE or node < left}
    targets = {name: node for node, name in enumerate(names) if node >= left}
    edges: Edges = {}
    for source, target, *weight in (line.split() for line in Path(path).read_text("utf-8").splitlines() if line.strip() and line[0] != "#"):
        require(source in sources and target in targets, "for another graph")
        u, v = sources[source], targets[target]
        edges[(u, v) if kind == DIRECTED else (min(u, v), max(u, v))] = Fraction(float(weight[0]) if weight else 1)
    return edges


def null_model(edges: Edges, count: int, kind: int, gamma: Fraction, sign: int) -> Term:
    """Modularity's term for the edges of one sign, before the division by the total weight."""
    outward, inward = [Fraction(0)] * count, [Fraction(0)] * count
    for (u, v), weight in edges.items():
        outward[u] += max(Fraction(0), sign * weight)
        inward[v] += max(Fraction(0), sign * weight)
    total = sum(outward)
    if kind == UNDIRECTED:
        outward = inward = [a + b for a, b in zip(outward, inward)]
    return -sign * gamma / (total * (4 if kind == UNDIRECTED else 1)) if total else Fraction(0), outward, inward


def with_leaves_merged(term: Term, edges: Edges) -> Term:
    factor, outward, inward = term[0], list(term[1]), list(term[2])
    ends = Counter(node for pair in edges for node in pair)
    for leaf, neighbour in [*edges, *((v, u) for u, v in edges)]:
        if ends[leaf] == 1 < ends[neighbour]:
            for strengths in outward, inward:
                strengths[neighbour] += strengths[leaf]
                strengths[leaf] = Fraction(0)
    return factor, outward, inward


def check(edges_path: str, data: bytes) -> tuple[Fraction, Fraction, Fraction]:
    """The partition's score, the bound, and the largest gap that counts as optimal."""
    reader = Reader(data[:-8])
    require(reader.take(len(MAGIC)) == MAGIC and reader.number() == 1 and fnv(data[:-8]) == data[-8:], "damaged")
    is_modularity, gamma = reader.number() == 0, Fraction(struct.unpack("<d", reader.take(8))[0])
    require(gamma >= 0, "a negative resolution")
    kind, count, edge_count, left = (reader.number() for _ in range(4))
    edges = read_edges(edges_path, [reader.take(reader.number()).decode() for _ in range(count)], kind, left)
    hashed = b"".join(struct.pack("<iid", u, v, float(weight)) for (u, v), weight in sorted(edges.items()))
    require(len(edges) == edge_count and reader.take(8) == fnv(hashed), "for another graph")
    labels = [reader.number() for _ in range(count)]
    listed = {node for node, _ in reader.nodes(reader.number(), count)}

    if is_modularity:
        total = sum((abs(weight) for weight in edges.values()), Fraction(0))
        penalty, reward = (null_model(edges, count, kind, gamma, sign) for sign in (1, -1))
    else:
        total = Fraction(1)
        sides = [[Fraction(kind != TWO_MODE or (node < left) == is_left) for node in range(count)] for is_left in (True, False)]
        penalty, reward = (-gamma / (2 if kind == UNDIRECTED else 1), sides[0], sides[1]), (Fraction(0), sides[0], sides[1])

    def of(term: Term, u: int, v: int) -> Fraction:
        return term[0] * (term[1][u] * term[2][v] + term[1][v] * term[2][u]) / total

    def coefficients(*terms: Term) -> tuple[Fraction, Edges]:
        alone = sum((of(term, u, u) / 2 for term in terms for u in range(count) if is_modularity), Fraction(0))
        alone += sum(weight for (u, v), weight in edges.items() if u == v) / total
        return alone, {(u, v): (edges.get((u, v), 0) + edges.get((v, u), 0)) / total + sum(of(term, u, v) for term in terms)
                       for u, v in combinations(range(count), 2)}

    constant, scores = coefficients(penalty, reward)
    score = constant + sum(c for (u, v), c in scores.items() if labels[u] == labels[v])
    if is_modularity and gamma <= 1 and min(edges.values()) > 0:
        constant, scores = coefficients(with_leaves_merged(penalty, edges))
    untouched = {(u, v): max(Fraction(0), c) if (u, v) in edges or (v, u) in edges or {u, v} <= listed else of(reward, u, v)
                 for (u, v), c in scores.items()}

    def tree(decisions: dict[Pair, bool]) -> Fraction:
        if reader.number() == 1:
            (u, _), (v, _) = reader.nodes(2, count)
            require((u, v) not in decisions, "a pair is decided twice")
            return max(tree({**decisions, (u, v): True}), tree({**decisions, (u, v): False}))
        unit, bound = Fraction(2) ** (reader.number() - 1200), constant
        loads: Edges = dict.fromkeys(decisions, Fraction(0))
        for _ in range(reader.number()):
            multiplier = reader.number() * unit
            star = reader.nodes(reader.number(), count, flags=2)
            bound += multiplier * sum(is_centre for _, is_centre in star)
            for (u, first), (v, second) in combinations(star, 2):
                loads[u, v] = loads.get((u, v), 0) + (multiplier if first != second else -multiplier)
        for pair, c in scores.items():
            bound += untouched[pair] if pair not in loads else (c - loads[pair]) * decisions.get(pair, c > loads[pair])
        return min(bound, constant + sum(untouched.values()))

    bound = tree({})
    require(reader.at == len(reader.data), "bytes follow the end")
    divisor = gcd(edges.values())
    products = divisor**2 * (2 if kind == UNDIRECTED else 1) if is_modularity else Fraction(1 if kind == TWO_MODE else 2)
    step = gcd([divisor, penalty[0] * products, reward[0] * products]) / total
    magnitudes = [abs(weight) for weight in edges.values()]
    unit = Fraction(1) if is_modularity else min(max(gamma, min(magnitudes)), max(magnitudes))
    return score, bound - (bound - score) % step, unit / 10**6


if __name__ == "__main__":
    require(len(sys.argv) > 1 and len(sys.argv) % 2 == 1, "give pairs of an edge list and a certificate")
    for graph, certificate in zip(sys.argv[1::2], sys.argv[2::2]):
        partition, upper, tolerance = check(graph, Path(certificate).read_bytes())
        verdict = "optimal" if upper - partition <= tolerance else "open"
        print(f"score {partition} bound {upper} {verdict} (gap {float(upper - partition):.3g})")
