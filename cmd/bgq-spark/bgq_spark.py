"""Measures and generates bipartite graphs on Apache Spark. See docs/scale.md.

Spark reads, partitions, retries and sums. The program bgq counts each tile and draws each share.
"""

import argparse
import json
import math
import os
import subprocess
import sys
import tempfile
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
from pyspark import SparkFiles, TaskContext
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as F

SIDES = ("left", "right")
COUNTS = ("left_degree", "right_degree", "butterflies")
# What an edge takes in bgq, and how many times a task holds its labels.
BYTES_PER_EDGE, LABEL_COPIES = 100, 3
# Means are summed in fixed point, as bgq does, so that their digits do not depend on the order.
FIXED_ONE = f"{2**62}D"
# What bgq trims from a label.
SPACES = "\t\n\v\f\r \x85\xa0\u1680\u2028\u2029\u202f\u205f\u3000" + "".join(map(chr, range(0x2000, 0x200B)))


class Refusal(Exception):
    """Something that the user must change."""


@dataclass(frozen=True)
class Bgq:
    """The program, by the name under which Spark has shipped it to the executors."""

    name: str

    def run(self, folder: str, *arguments: str) -> None:
        context = TaskContext.get()
        threads = str(context.cpus() if context else 1)
        command = [SparkFiles.get(self.name), *arguments, "--db", "bgq.db", "--threads", threads, "--quiet"]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
        if done.returncode:
            raise RuntimeError(f"bgq {arguments[0]} ended with {done.returncode}: {done.stderr}")


def say(text: str) -> None:
    print(f"bgq_spark: {text}", file=sys.stderr)


def task_bytes(spark: SparkSession) -> float:
    """Returns the memory that one task may count on: half its share of an executor's."""
    conf = spark.sparkContext.getConf()
    size = (conf.get("spark.executor.memory") or "1g").lower().removesuffix("b")
    executor = int(size.rstrip("kmgt")) * 1024 ** ("kmgt".find(size[-1]) + 1 or 2)
    cores = int(conf.get("spark.executor.cores") or 1)
    return float(executor * int(conf.get("spark.task.cpus") or 1) / cores / 2)


def is_parquet(spark: SparkSession, path: str) -> bool:
    files = spark.read.text(path, recursiveFileLookup=True)
    if not files.inputFiles():
        raise Refusal(f"{path} holds no file")
    return any(row.value.startswith("PAR1\x15") for row in files.take(1))


def clean(label: str | None) -> str | None:
    return unicodedata.normalize("NFC", (label or "").strip(SPACES)) or None


def read_pairs(spark: SparkSession, path: str, names: tuple[str | None, str | None]) -> DataFrame:
    """Returns left and right as bgq would label them, and null where a cell is empty."""
    if is_parquet(spark, path):
        rows = spark.read.parquet(path)
    else:
        rows = spark.read.csv(path, header=True, escape='"', multiLine=True, mode="FAILFAST", enforceSchema=False)
    if not any(names) and rows.columns and rows.columns[0].startswith(("#", "%")):
        raise Refusal(f"the header {rows.columns} may be a comment; remove that line, or name the columns with --left and --right")
    columns = [name for name in names if name] or rows.columns
    if len(set(columns)) != 2 or not set(columns) <= set(rows.columns):
        raise Refusal(f"name two of the columns {rows.columns} with --left and --right")
    pairs = rows.select([F.col("`" + name.replace("`", "``") + "`").cast("string").alias(side) for name, side in zip(columns, SIDES, strict=True)])
    # Few labels need cleaning, and only their rows go through Python.
    left, right = ((F.octet_length(side) == F.length(side)) & (F.ascii(side) > 32) & (F.ascii(F.right(side, F.lit(1))) > 32) for side in SIDES)
    is_clean, cleaned = (left & right).eqNullSafe(True), F.udf(clean, "string", useArrow=False)
    return pairs.where(is_clean).union(pairs.where(~is_clean).select([cleaned(side).alias(side) for side in SIDES]))


def count_tile(bgq: Bgq, tile: pa.Table) -> pa.Table:
    """Returns a tile's edges with their counts in it. bgq sees numbers, so no label can mislead it."""
    encoded = [tile[side].cast(pa.large_string()).combine_chunks().dictionary_encode() for side in SIDES]
    with tempfile.TemporaryDirectory() as folder:
        pq.write_table(pa.table([labels.indices for labels in encoded], SIDES), Path(folder, "tile.parquet"), use_dictionary=False)
        bgq.run(folder, "import", "tile", "tile.parquet", "--left", "left", "--right", "right")
        bgq.run(folder, "edges", "tile", "--columns", ",".join(SIDES + COUNTS), "-o", "counts.parquet")
        counts = pq.read_table(Path(folder, "counts.parquet"))
    for i, (labels, side) in enumerate(zip(encoded, SIDES, strict=True)):
        # In batches, since one array of strings holds at most 2 GiB.
        batches = [labels.dictionary.take(batch[side].cast(pa.int64())).cast(pa.string()) for batch in counts.to_batches(1 << 16)]
        counts = counts.set_column(i, side, pa.chunked_array(batches, pa.string()))
    return counts.append_column("alone", pa.repeat(tile["low"][0] == tile["high"][0], len(counts)))


def count_edges(bgq: Bgq, pairs: DataFrame, side: str, parts: int) -> DataFrame:
    """Returns each edge once, with its degrees and butterflies.

    One side is split into parts, and a tile is the edges of two parts, or of one alone. What lies within
    one part is in all the parts - 1 pairs with that part, so parts - 2 times the count alone is taken off.
    """
    own = F.pmod(F.xxhash64(side), F.lit(parts))
    tiles = pairs.select(*SIDES, own.alias("own"), F.explode(F.sequence(F.lit(0), F.lit(parts - 1))).alias("other"))
    tiles = tiles.select(*SIDES, F.least("own", "other").alias("low"), F.greatest("own", "other").alias("high"))
    by_tile = tiles.repartition(parts * (parts + 1) // 2, "low", "high").groupBy("low", "high")
    schema = "left string, right string, left_degree long, right_degree long, butterflies long, alone boolean"
    counts = by_tile.applyInArrow(lambda tile: count_tile(bgq, tile), schema)
    if parts == 1:
        return counts
    weight = F.when(F.col("alone"), 2 - parts).otherwise(1)
    return counts.groupBy(*SIDES).agg(*(F.sum(weight * F.col(count)).alias(count) for count in COUNTS))


def choose_parts(edges: int, hub: int, tile_edges: float) -> int:
    """A tile has two parts, each with its share of the edges and perhaps the largest hub besides."""
    return 1 if edges <= tile_edges else math.ceil(2 * edges / max(tile_edges - 2 * hub, tile_edges / 2))


def measure(spark: SparkSession, bgq: Bgq, options: argparse.Namespace) -> None:
    rows = read_pairs(spark, options.input, (options.left, options.right))
    whole = F.col("left").isNotNull() & F.col("right").isNotNull()
    kept, skipped, label_bytes = rows.agg(F.count_if(whole), F.count_if(~whole), F.avg(F.octet_length(F.concat(*SIDES)))).collect()[0]
    if skipped:
        say(f"rows skipped for an empty side: {skipped}")
    tile_edges = task_bytes(spark) / (BYTES_PER_EDGE + LABEL_COPIES * (label_bytes or 0))
    pairs, side, parts = rows.where(whole), "left", options.parts or choose_parts(kept, 0, tile_edges)
    if parts > 1 and kept:
        pairs = pairs.distinct().persist()
        sizes = {side: pairs.groupBy(side).count().agg(F.sum("count"), F.max("count")).collect()[0] for side in SIDES}
        # A hub of the side that is split stays whole, while one of the other side is spread over all the parts.
        side = min(SIDES, key=lambda side: int(sizes[side][1]))
        parts = options.parts or choose_parts(sizes[side][0], sizes[side][1], tile_edges)
    say(f"splitting the {side} side into {parts} parts" if parts > 1 else "counting in one tile")

    caterpillars = (F.col("left_degree") - 1) * (F.col("right_degree") - 1)
    metamorphosis = F.col("butterflies") / F.greatest(caterpillars, F.lit(1))
    edges = count_edges(bgq, pairs, side, parts)
    edges = edges.select(*SIDES, "left_degree", "right_degree", caterpillars.alias("caterpillars"), "butterflies", metamorphosis.alias("metamorphosis"))
    edges.write.parquet(f"{options.output}/edges")
    pairs.unpersist()
    write_sums(spark, options.output, Path(options.input).name.split(".")[0], skipped)


def write_sums(spark: SparkSession, output: str, name: str, skipped: int) -> None:
    """Writes the nodes, degrees and stats that follow from the edges."""
    edges = spark.read.parquet(f"{output}/edges")
    left, right = (edges.select(F.lit(side).alias("side"), F.col(side).alias("node"), F.col(f"{side}_degree").alias("degree"), "*") for side in SIDES)
    ends = left.union(right)
    mean = F.expr(f"sum(cast(cast(metamorphosis * {FIXED_ONE} as long) as decimal(28))) div count(*) / {FIXED_ONE}").alias("metamorphosis")
    butterflies = F.expr("sum(butterflies) div 2").alias("butterflies")
    nodes = ends.groupBy("side", "node").agg(F.count("*").alias("degree"), F.sum("caterpillars").alias("caterpillars"), butterflies, mean)
    nodes.write.parquet(f"{output}/nodes")

    # There are so few distinct degrees that the driver can finish.
    sums = [F.sum(F.col(column).cast("decimal(28)")).alias(column) for column in ("caterpillars", "butterflies")]
    degrees = ends.groupBy("side", "degree").agg(F.expr("count(*) div degree").alias("nodes"), mean, *sums).toArrow()
    degrees = degrees.sort_by([("side", "ascending"), ("degree", "ascending")])
    spark.createDataFrame(degrees.select(["side", "degree", "nodes", "metamorphosis"])).coalesce(1).write.parquet(f"{output}/degrees")
    rows = degrees.to_pylist()
    totals = {f"{side}_nodes": sum(row["nodes"] for row in rows if row["side"] == side) for side in SIDES}
    totals["edges"] = sum(row["nodes"] * row["degree"] for row in rows) // 2
    totals["caterpillars"] = sum(int(row["caterpillars"]) for row in rows) // 2
    totals["butterflies"] = sum(int(row["butterflies"]) for row in rows) // 8
    spark.range(1, numPartitions=1).select(
        F.lit(name).alias("name"),
        *(F.lit(str(total)).cast("long" if total < 2**63 else "decimal(38)").alias(column) for column, total in totals.items()),
        F.lit(float(4 * totals["butterflies"]) / float(max(totals["caterpillars"], 1))).alias("metamorphosis"),
        F.lit(skipped).cast("long").alias("skipped_rows"),
    ).write.parquet(f"{output}/stats")


def edges_of_profile(profile: bytes) -> int:
    try:
        rows = pq.read_table(pa.BufferReader(profile)).to_pylist() if profile.startswith(b"PAR1") else json.loads(profile)["degrees"]
        return int(sum(row["degree"] * row["nodes"] for row in rows) // 2)
    except (ValueError, KeyError, TypeError) as error:
        raise Refusal("only a profile in JSON or Parquet tells its size here; give --parts") from error


def generate(spark: SparkSession, bgq: Bgq, options: argparse.Namespace) -> None:
    files = spark.read.format("binaryFile").load(options.input).take(2)
    if len(files) != 1:
        raise Refusal(f"{options.input} must be one file, or a folder of one")
    profile = bytes(files[0].content)
    parts = options.parts or max(1, math.ceil(options.scale * edges_of_profile(profile) * BYTES_PER_EDGE / task_bytes(spark)))
    recipe = ["--model", options.model, "--seed", str(options.seed), "--scale", repr(options.scale)]

    def draw(batches: Iterator[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        for part in (part for batch in batches for part in batch["id"].to_pylist()):
            with tempfile.TemporaryDirectory() as folder:
                Path(folder, "profile").write_bytes(profile)
                bgq.run(folder, "generate", "--profile", "profile", *recipe, "--part", f"{part + 1}/{parts}", "-o", "share.parquet")
                yield from pq.ParquetFile(Path(folder, "share.parquet")).iter_batches()

    say(f"drawing {parts} shares")
    spark.range(parts, numPartitions=parts).mapInArrow(draw, "left string, right string").distinct().write.parquet(f"{options.output}/edges")


def parse(arguments: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(required=True)
    measuring = commands.add_parser("measure", help="write the edges, nodes, degrees and stats of a table of edges")
    measuring.add_argument("input", help="Parquet, or CSV with a header")
    for side in SIDES:
        measuring.add_argument(f"--{side}", metavar="COLUMN", help="needed if there are more than two")
    generating = commands.add_parser("generate", help="write the edges of a random graph")
    generating.add_argument("input", metavar="profile", help="a profile, or the degrees that measure wrote")
    generating.add_argument("--model", required=True, choices=["cl", "bter"])
    generating.add_argument("--seed", required=True, type=int)
    generating.add_argument("--scale", type=float, default=1.0)
    for command, run in ((measuring, measure), (generating, generate)):
        command.add_argument("output", help="a folder for the results, which are never overwritten")
        command.add_argument("--bgq", required=True, metavar="PATH", help="the program, built for the executors")
        command.add_argument("--parts", type=int, help="chosen from the data and the executors' memory by default")
        command.set_defaults(run=run)
    options = parser.parse_args(arguments)
    if options.parts is not None and options.parts < 1:
        parser.error("--parts must be at least 1")
    if not os.path.isfile(options.bgq):
        parser.error(f"--bgq: there is no file {options.bgq}")
    return options


def run(spark: SparkSession, arguments: list[str]) -> None:
    options = parse(arguments)
    spark.sparkContext.addFile(options.bgq)
    options.run(spark, Bgq(Path(options.bgq).name), options)


if __name__ == "__main__":
    parse(sys.argv[1:])  # before Spark takes its time to start
    try:
        with SparkSession.builder.appName("bgq").getOrCreate() as session:
            run(session, sys.argv[1:])
    except Refusal as refusal:
        say(str(refusal))
        sys.exit(2)
