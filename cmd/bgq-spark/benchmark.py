"""Times bgq_spark.py beside the self-join that gives each edge's butterflies in Spark SQL.

    benchmark.py BGQ SECONDS FILE...

Each FILE is Parquet with the columns left and right. A join is given up after SECONDS.
"""

import os
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from functools import partial

import bgq_spark
from py4j.protocol import Py4JJavaError
from pyspark.sql import SparkSession

SELF_JOIN = """
WITH edges AS (SELECT DISTINCT `{end}` AS node, `{middle}` AS middle FROM parquet.`{path}`),
wedges AS (SELECT a.node, a.middle, b.node AS other FROM edges a JOIN edges b ON a.middle = b.middle AND a.node != b.node),
pairs AS (SELECT node, other, count(*) AS shared FROM wedges GROUP BY node, other)
SELECT node, middle, sum(shared - 1) AS butterflies FROM wedges JOIN pairs USING (node, other) GROUP BY node, middle
"""


def self_join(spark: SparkSession, path: str, middle: str, end: str, output: str) -> None:
    spark.sql(SELF_JOIN.format(path=path, middle=middle, end=end)).write.parquet(f"{output}/edges")


def timed(spark: SparkSession, limit: float, write: Callable[[str], None]) -> str:
    timer = threading.Timer(limit, spark.sparkContext.cancelAllJobs)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as output:
        start = time.perf_counter()
        timer.start()
        try:
            write(output)
        except Py4JJavaError:
            if time.perf_counter() - start < limit:
                raise
            return f"over {limit:.0f} s"
        finally:
            timer.cancel()
            spark.catalog.clearCache()
        seconds = time.perf_counter() - start
        total = spark.read.parquet(f"{output}/edges").groupBy().sum("butterflies").collect()[0][0]
        return f"{seconds:.1f} s for {total // 4} butterflies"


def main(program: str, limit: str, *paths: str) -> None:
    os.environ.update(PYSPARK_PYTHON=sys.executable, SPARK_LOCAL_IP="127.0.0.1")
    builder = SparkSession.builder.master("local-cluster[2,1,2048]").config("spark.executor.memory", "2g")
    spark = builder.config("spark.ui.showConsoleProgress", "false").config("spark.log.level", "FATAL").getOrCreate()
    spark.sparkContext.addPyFile(bgq_spark.__file__)

    def job(path: str, output: str) -> None:
        bgq_spark.run(spark, ["measure", path, output, "--bgq", program])

    print("warming up:", timed(spark, 3600, partial(job, paths[0])), flush=True)
    for path in paths:
        print(path, "bgq_spark:", timed(spark, 3600, partial(job, path)), flush=True)
        for middle, end in (bgq_spark.SIDES, bgq_spark.SIDES[::-1]):
            print(path, f"join on {middle}:", timed(spark, float(limit), partial(self_join, spark, path, middle, end)), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
