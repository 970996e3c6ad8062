"""Usage: frames_client.py MASTER-OR-ADDRESS LOG. Writes what the DataFrame functions give into this folder.

It is a process of its own, because PySpark serves either classic or Connect sessions in one.
"""

import sys

import hammerspark
import pytest
from pyspark.sql import SparkSession

address, path = sys.argv[1:]
builder = SparkSession.builder
if address.startswith("sc://"):
    builder = builder.remote(address)
else:
    builder = builder.master(address).config("spark.ui.enabled", "false")
    builder = builder.config("spark.driver.extraJavaOptions", "--add-modules=jdk.incubator.vector")
spark = builder.config("spark.sql.shuffle.partitions", "3").getOrCreate()
log = spark.read.parquet(path)

fits = hammerspark.identify(
    log, u=["valve.1", "feed"], y=["level"], by="run", time="t", estimators=["auto", "kop"], train=0.8
)
fits.write.parquet("fits")
fits = spark.read.parquet("fits")
hammerspark.predict(fits, log, by="run", warm_up=20).write.parquet("predictions")
hammerspark.score(fits, log, by="run", warm_up=20).write.parquet("scores")
assert hammerspark.score(fits, log, by="run", model="a").where("fit_y > 90 and experiment = 'b'").count() == 2

log.createOrReplaceTempView("log")
spark.sql(
    "select inline(hammerspark_identify(run, collect_list(struct(t, `valve.1` as `my valve`, feed, level)),"
    """ '--u "my valve,feed" --y level')) from log group by run"""
).write.parquet("sql")

with pytest.raises(Exception, match="'wiener-wiener' is none of"):
    hammerspark.identify(log, u="feed", y="level", structure="wiener-wiener")
with pytest.raises(ValueError, match="there is no column 'unit'"):
    hammerspark.identify(log, u="feed", y="level", by="unit")
own = {"flat": lambda u, y: {"g": [1.0], "c": [0, 1]}}
assert hammerspark.sweep(spark, {"estimators": "kop"}, own, runs=1).where("fit_simulation < 100").count() == 8
spark.stop()
