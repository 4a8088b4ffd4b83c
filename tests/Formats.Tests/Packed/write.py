"""Writes the files in this folder with the programs that users write theirs with. The tests say what each holds."""

import bz2
import datetime
import decimal
import io
import lzma
import tarfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import scipy.sparse as sp

here = Path(__file__).parent
edges = pd.DataFrame({"source": ["a", "b"], "target": ["b", "c"], "weight": [2, 0.5]})
nodes = pd.DataFrame({"name": list("abcz"), "zip": ["1", "2", "3", "4"], "age": pd.array([30, None, 50, 60], "Int64"), "leiden": [1, 1, 2, 3]})
text = edges.to_csv(index=False).encode()

edges.to_parquet(here / "snappy.parquet")
mixed = edges.astype({"source": "category", "weight": "float32"}).assign(tags=[[1], []], day=datetime.date(2020, 1, 2), none=None)
mixed.iloc[[1, 0]].set_axis([7, 3]).to_parquet(here / "zstd.parquet", compression="zstd", data_page_version="2.0", row_group_size=1)
dense = np.array([[0, 2, 0], [2, 0, 0.5], [0, 0.5, 0]])
pd.DataFrame(dense, index=list("abc"), columns=list("abc")).to_parquet(here / "matrix.parquet", compression="gzip")
nodes.set_index("name").to_parquet(here / "nodes.parquet")
with pd.ExcelWriter(here / "book.xlsx") as book:
    nodes.to_excel(book, sheet_name="Nodes", index=False)
    edges.to_excel(book, sheet_name="Edges", startrow=2, startcol=1)
with pd.ExcelWriter(here / "years.xlsx") as book:
    pd.DataFrame({"from": ["TP53", "EGFR", "MYC", datetime.date(2020, 9, 2)], "to": "KRAS"}).to_excel(book, sheet_name="2020", index=False)
    edges.to_excel(book, sheet_name="2021", index=False)

pd.DataFrame({"community": [7, 7, 8]}, index=pd.RangeIndex(30, 0, -10)).to_parquet(here / "range-index.parquet")
pd.DataFrame({"source": [1, 2], "target": ["2", "3"], "year": 2019}).to_parquet(here / "text-ids.parquet")

# Each type in the newest encoding that it has, with a null below.
moment = datetime.datetime(2024, 1, 31, 12, 30, 15, 250000)
values = {
    "flag": pa.array([True, None]),
    "day": pa.array([moment.date(), None]),
    "at": pa.array([moment, None], pa.timestamp("ns")),
    "time": pa.array([moment.time(), None], pa.time32("ms")),
    "u32": pa.array([2**32 - 1, None], pa.uint32()),
    "u64": pa.array([2**64 - 1, None], pa.uint64()),
    "half": pa.array([np.float16(0.5), None], pa.float16()),
    "real": pa.array([-2.25, None]),
    "price": pa.array([decimal.Decimal("-1.50"), None]),
    "id": pa.array([10**30, None], pa.decimal128(38, 0)),
    "name": pa.array(["é", None]),
    "record": pa.array([{"x": 1}, None]),
}
delta = dict.fromkeys(["day", "at", "time", "u32", "u64"], "DELTA_BINARY_PACKED")
encodings = {"flag": "RLE", "real": "BYTE_STREAM_SPLIT", "name": "DELTA_BYTE_ARRAY", **delta}
pq.write_table(pa.table(values), here / "types.parquet", use_dictionary=False, column_encoding=encodings, data_page_version="2.0", store_schema=False)
pq.write_table(pa.table({"at": [moment]}), here / "spark-time.parquet", use_deprecated_int96_timestamps=True, store_schema=False)

# In two parts each, as parallel compressors write them.
zstd = pa.Codec("zstd")
packers: dict[str, Callable[[bytes], bytes]] = {"bz2": bz2.compress, "xz": lzma.compress, "zst": lambda part: zstd.compress(part, asbytes=True)}
for extension, pack in packers.items():
    (here / f"edges.csv.{extension}").write_bytes(pack(text[:25]) + pack(text[25:]))
with tarfile.open(here / "konect.tar.bz2", "w:bz2") as tar:
    for name, content in [("README.x", b"About"), ("meta.x", b"name: x"), ("out.x", b"% sym posweighted\na b 2\nb c 0.5\n")]:
        entry = tarfile.TarInfo(f"x/{name}")
        entry.size = len(content)
        tar.addfile(entry, io.BytesIO(content))

for layout in ["csr", "csc", "coo", "bsr", "dia"]:
    arcs = sp.csr_array(np.array([[0, 2, 0, 0], [0, 0, 3, 0], [4, 0, 0, 0], [0, 0, 0, 0]], "float32" if layout == "csr" else "int8"))
    sp.save_npz(here / f"{layout}.npz", arcs.tobsr((2, 2)) if layout == "bsr" else arcs.asformat(layout))
np.save(here / "dense.npy", np.asfortranarray(arcs.toarray().astype(">f8")))
sp.save_npz(here / "repeats.npz", sp.coo_array(([1, 1, 2], ([0, 0, 1], [1, 1, 0])), shape=(2, 2)))
sp.save_npz(here / "repeated-flags.npz", sp.coo_array(([True] * 3, ([0, 0, 1], [1, 1, 0])), shape=(2, 2)))
sp.save_npz(here / "incidence.npz", sp.csr_array([[1, 1, 0], [0, 1, 1]]))

# Small files that unpack to far more.
(here / "many.bz2").write_bytes(bz2.compress(b"a" * 20_000_000))
(here / "many.xz").write_bytes(lzma.compress(b"a" * 20_000_000, preset=0))
pd.DataFrame({"source": np.ones(2_000_000, "int64"), "target": 2}).to_parquet(here / "many-rows.parquet", compression="zstd")
pd.DataFrame({"source": ["a" * 20_000_000], "target": "b"}).to_parquet(here / "long-names.parquet", compression="zstd")
