"""Holds the job, on two executor processes, to what bgq gives on one machine.

Run it with python -m unittest in this folder. It builds bgq, so it needs Go besides Java.
"""

import csv
import os
import random
import subprocess
import sys
import tempfile
import threading
import time
import unittest
from pathlib import Path

import bgq_spark
import pyarrow as pa
import pyarrow.parquet as pq
from pyspark.sql import SparkSession

HERE = Path(__file__).resolve().parent
AWKWARD = ["007", "7", "1.50", "NA", "null", 'say "hi", \\ then', "two\nlines", "#hash", "Zo\u00eb", "Zoe\u0308", " 7\u00a0", "`; drop table t"]


def setUpModule():
    global folder, spark
    folder = Path(unittest.enterModuleContext(tempfile.TemporaryDirectory()))
    subprocess.run(["go", "build", "-o", folder / "bgq", "../bgq"], cwd=HERE, env={**os.environ, "CGO_ENABLED": "0"}, check=True)
    os.environ.update(PYSPARK_PYTHON=sys.executable, SPARK_LOCAL_IP="127.0.0.1")
    settings = {"spark.ui.enabled": "false", "spark.ui.showConsoleProgress": "false", "spark.sql.shuffle.partitions": "2", "spark.log.level": "FATAL"}
    spark = SparkSession.builder.master("local-cluster[2,1,2048]").config(map=settings).getOrCreate()
    spark.sparkContext.addPyFile(bgq_spark.__file__)
    unittest.addModuleCleanup(spark.stop)


def bgq(*arguments):
    subprocess.run([folder / "bgq", *map(str, arguments), "--db", "one.db", "--quiet"], cwd=folder, check=True, capture_output=True)


def job(command, source, output, *flags, program="bgq"):
    bgq_spark.run(spark, [command, str(folder / source), str(folder / output), "--bgq", str(folder / program), *flags])


def rows(path, without=()):
    table = pq.read_table(folder / path).drop_columns(list(without))
    return [(field.name, field.type) for field in table.schema], sorted(tuple(row.values()) for row in table.to_pylist())


def sample(draws):
    """Returns pairs with repeats, a hub on each side, and labels that invite misreading."""
    choose = random.Random(1)
    lefts, rights = AWKWARD + [f"a{i}" for i in range(300)], AWKWARD + [f"p{i}" for i in range(500)]
    return [tuple(side[int(len(side) * choose.random() ** 3)] for side in (lefts, rights)) for _ in range(draws)]


def write_parquet(name, pairs):
    pq.write_table(pa.table([pa.array([pair[side] for pair in pairs], pa.string()) for side in (0, 1)], ["who", "what"]), folder / name)


class OnSpark(unittest.TestCase):
    def assert_as_one_machine(self, output, pairs):
        write_parquet("whole.parquet", pairs)
        bgq("import", output, "whole.parquet", "--left", "who", "--right", "what")
        for command in ("edges", "nodes", "degrees"):
            bgq(command, output, "-o", "one.parquet")
            self.assertEqual(rows(f"{output}/{command}"), rows("one.parquet"), command)
        bgq("stats", output, "-o", "one.parquet")
        self.assertEqual(rows(f"{output}/stats", without=["name", "skipped_rows"]), rows("one.parquet", without=["name"]))

    def test_csv_is_measured_and_its_degrees_are_a_profile(self):
        pairs = sample(5000)
        with open(folder / "g.csv", "w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows([("n", "what.`x`", "who"), *((1, right, left) for left, right in [*pairs, ("", "p1"), ("a1", " "), ("", "p1")])])
        with self.assertRaisesRegex(bgq_spark.Refusal, "--left and --right"):
            job("measure", "g.csv", "csv")
        job("measure", "g.csv", "csv", "--left", "who", "--right", "what.`x`")
        self.assert_as_one_machine("csv", pairs)
        self.assertEqual(pq.read_table(folder / "csv/stats")["skipped_rows"].to_pylist(), [3])

        for model, flags in (("cl", []), ("bter", ["--parts", "3"])):
            recipe = ["--model", model, "--seed", "5", "--scale", "2"]
            job("generate", "csv/degrees", model, *recipe, *flags)
            bgq("generate", "--profile", "csv/degrees", model, *recipe)
            bgq("export", model, "one.parquet")
            self.assertEqual(rows(f"{model}/edges"), rows("one.parquet"), model)

    def test_losing_an_executor_in_the_middle_of_a_tile_changes_nothing(self):
        # The third tile to start leaves its executor's working folder, and waits to be killed.
        stalling = folder / "stalling"
        stalling.write_text(f"""#!/bin/sh
if [ "$1" = import ] && ! mkdir {folder}/first && ! mkdir {folder}/second && mkdir {folder}/third; then
    dirname "$0" > {folder}/third/new && mv {folder}/third/new {folder}/third/executor
    while [ -d {folder}/third ] && [ ! -e {folder}/third/killed ]; do sleep 0.1; done
    exit 1
fi
exec {folder}/bgq "$@"
""")
        context, killed, over = spark.sparkContext._jsc.sc(), [], threading.Event()

        def executors():
            return context.getExecutorIds().mkString(",").split(",")

        def kill():
            while not (folder / "third/executor").exists():
                if over.wait(0.1):
                    return
            try:
                # Spark names that folder after the executor's id.
                [victim] = set(executors()) & {Path((folder / "third/executor").read_text().strip()).name}
                context.killExecutor(victim)
                while victim in executors() and not over.is_set():
                    time.sleep(0.1)
                killed.append(victim)
            finally:
                (folder / "third/killed").touch()

        pairs = sample(8000)
        write_parquet("g.parquet", [*pairs, (None, "p1")])
        killer = threading.Thread(target=kill)
        killer.start()
        try:
            job("measure", "g.parquet", "killed", "--parts", "4", program="stalling")
        finally:
            over.set()
            killer.join()
        self.assertEqual(len(killed), 1)
        self.assertNotIn(killed[0], executors())
        self.assert_as_one_machine("killed", pairs)

    def test_a_comment_is_not_taken_for_the_header(self):
        (folder / "comment.csv").write_text("# authors, and their papers\nauthor,paper\nann,p\n")
        with self.assertRaisesRegex(bgq_spark.Refusal, "may be a comment"):
            job("measure", "comment.csv", "comment")

    def test_no_rows_make_an_empty_graph(self):
        write_parquet("empty.parquet", [])
        job("measure", "empty.parquet", "empty")
        self.assertEqual(rows("empty/stats")[1], [("empty", 0, 0, 0, 0, 0, 0.0, 0)])

    def test_parts_follow_the_edges_the_hub_and_the_memory(self):
        self.assertEqual(bgq_spark.task_bytes(spark), 512 << 20)
        self.assertEqual([bgq_spark.choose_parts(edges, hub, 1000) for edges, hub in ((1000, 900), (8000, 0), (8000, 100), (8000, 5000))], [1, 16, 20, 32])
