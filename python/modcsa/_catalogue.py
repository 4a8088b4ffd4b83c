"""The search's options as typed keywords. python/write_catalogue.py writes this file."""

from __future__ import annotations

import datetime
from typing import Literal, TypedDict


class ResolutionOptions(TypedDict, total=False):
    resolution: float | None
    """Higher gives smaller communities. Modularity's default is 1; cpm needs one."""


class ObjectiveOptions(TypedDict, total=False):
    objective: Literal["modularity", "cpm", "map", "partition-density", "planted", "asymmetric-modularity"] | None
    """What to optimise: modularity, cpm, map, partition-density, planted or asymmetric-modularity."""
    coupling: float | None
    """The weight that ties a node's states in two layers together; 1 by default."""
    ordered: bool | None
    """Couple only neighbouring layers, as for slices of time."""


class SingleSearchOptions(TypedDict, total=False):
    inertia: float | None
    """With a previous partition, the price of each node that leaves its community, in mean edge weights; 0.07 by default."""
    target: float | None
    """End early at a score this good."""
    stability: bool | None
    """Add a number from 0 to 1 per node: how well near-optimal partitions agree on its community."""
    roles: bool | None
    """Add each node's participation coefficient and within-community z-score."""
    alternatives: int | None
    """Also give the K best clearly different partitions, with their scores and distances from the best."""
    significance: int | None
    """Then search N random graphs with the same degrees, each for as many trials, and say how the score compares."""
    robustness: int | None
    """Then search N times with a random tenth of the edges left out, and rate each node and community from 0 to 1."""
    prove: float | str | datetime.timedelta | None
    """Then work for at most this long, such as 30s, on an upper bound: a proof of how much better any partition can be."""


class CourseOptions(TypedDict, total=False):
    max_size: int | None
    """No community has more nodes than this."""
    min_size: int | None
    """No community has fewer nodes than this."""
    communities: int | None
    """There are exactly this many communities."""
    nested: bool | None
    """Find communities within communities: the shortest multilevel code with map, or else divide each until it is small."""
    leaf_size: int | None
    """When nested, a community of more nodes than this is searched as a graph of its own; 10 by default."""
    method: Literal["csa", "paper", "sa"] | None
    """csa (tuned), paper (Mod-CSA as published) or sa (simulated annealing)."""
    seed: int | None
    """The random seed. The same seed gives the same answer."""
    effort: Literal["quick", "normal", "thorough"] | None
    """How much to search: quick, normal (the default) or thorough. Each is repeatable."""
    time_limit: float | str | datetime.timedelta | None
    """Search for this long, such as 30s, 10m or 8h."""
    max_trials: int | None
    """Search for this many trials. Unlike a time limit, this is repeatable."""
    cycles: int | None
    """With no limit given, end after this many cycles of the bank; 0 to end by counted work."""
    patience: int | None
    """With no limit given, end after the work of this many sweeps of the graph per node without a new best; 0 to switch off."""
    patience_limit: int | None
    """The most work that patience allows (per 1,000 nodes on larger graphs), unless finding the best took more."""
    work_limit: int | None
    """With no limit given, end after this much counted work (about one unit per edge read); 0 to switch off."""
    width: int | None
    """Trials in flight. Raise it to about twice the workers of a large cluster."""
    distance: Literal["vi", "rand", "nmi"] | None
    """The distance between partitions: vi, rand or nmi."""
    distance_sample: int | None
    """Distances look at this many nodes at most; 0 for all."""
    bank_size: int | None
    """Random partitions in the first bank."""
    expansion: int | None
    """Random partitions that each further cycle adds."""
    bank_limit: int | None
    """The bank grows no larger: past this, new partitions replace the worst."""
    rounds: int | None
    """Deadlocks that end a cycle."""
    seeds: int | None
    """Seeds per iteration."""
    overlap: bool | None
    """Start an iteration before all results of the last are in."""
    isolate: bool | None
    """An expansion's partitions spend their first round among themselves."""
    core_crossovers: int | None
    """Core crossovers per seed."""
    crossovers: int | None
    """Convergent or divisive copies per seed."""
    mutations: int | None
    """Random merges or splits per seed."""
    cores_only_above: int | None
    """On graphs with more nodes than this, core crossovers replace the other trials."""
    donors: int | None
    """The most donors of a core crossover."""
    core_steps: int | None
    """Copies tried on a core, a fifth as many if each is quenched deeply."""
    deep_cores: float | None
    """The share of small cores on which each copy gets a multilevel quench. The others are annealed."""
    core_cycles: int | None
    """Multilevel cycles of a core's annealing."""
    core_heat: float | None
    """The typical heat at which a core's annealing starts."""
    first_bank_share: float | None
    """The share of donors that come from the first bank."""
    copy_least: float | None
    """The least share of the nodes that a crossover copies."""
    copy_most: float | None
    """The largest share of the nodes that a crossover aims to copy."""
    d_cut_start: float | None
    """D_cut at the start of a cycle, as a share of D_avg."""
    d_cut_end: float | None
    """The share of D_avg at which D_cut stays."""
    d_cut_ratio: float | None
    """What each iteration multiplies D_cut by."""
    quench_cycles: int | None
    """Multilevel cycles per quench; 0 for single-node moves only."""
    heat: float | None
    """The heat of a multilevel quench's first cycle; 0 for improving moves only."""
    merge_leaves: bool | None
    """Settle degree-one nodes, twins and small components first, where that cannot lose."""
    cooling: float | None
    """What each step multiplies the temperature by: the paper's alpha."""
    start_temperature: float | None
    """The first temperature, in units of what a quench gains per node."""
    end_temperature: float | None
    """Annealing ends below this temperature."""
    frozen_temperatures: int | None
    """Annealing ends after this many temperatures in a row that leave the score as it was."""
    split_temperatures: int | None
    """Sweeps of the nested annealing that proposes a split."""


class FileOptions(TypedDict, total=False):
    format: Literal["edgelist", "matrix", "adjlist", "gml", "graphml", "gexf", "pajek", "metis", "mtx", "sif", "json", "dot", "dl", "dimacs", "tgf", "npz"] | None
    """The graph file's format. By default its name and content decide."""
    duplicates: Literal["once", "sum"] | None
    """Whether a repeated pair counts once (default without weights) or adds up (default with weights)."""
    header: bool | None
    """Whether a table's first row names its columns. By default its content decides."""
    separator: Literal["tab", "comma", "semicolon", "pipe", "space", "colons"] | None
    """What separates a table's columns. By default its content decides."""
    decimal: Literal["point", "comma"] | None
    """The decimal mark in a table's weights. By default its content decides."""
    encoding: str | int | None
    """The encoding of files that are not UTF-8, such as windows-1252, shift_jis or utf-16."""
    na: Literal["missing", "name"] | None
    """Whether NA, NULL and the like among a table's names are missing values or names."""
    comments: bool | None
    """Whether a row of a table that starts with # or % is a comment. By default its content decides."""
    diagonal: Literal["keep", "drop"] | None
    """Whether a diagonal holds loops. By default that of a matrix of similarities is dropped, also where it is listed as edges."""
    layer_order: str | int | None
    """The layers' order: their names between commas, name, file, or how dates are written, such as day-month-year."""
    sheet: str | int | None
    """The sheet of an Excel workbook that holds the graph: a name, or a position from 1."""
    member: str | int | None
    """The file inside a zip or tar archive that holds the graph."""
    network: str | int | None
    """Which of a file's several graphs to read, from 1."""
    infomap_ids: Literal["labels", "numbers"] | None
    """Whether the ids in Infomap's .clu file are the graph's labels or its vertex numbers. By default the graph decides."""
    community_column: str | int | None
    """The column or attribute that holds the communities in a partition's file: a name, or a position from 1."""
