"""Spark's settings for the tests."""

import shlex
import sys
from pathlib import Path

import pytest

import fastnp


@pytest.fixture(scope="session", autouse=True)
def local_spark(tmp_path_factory):
    """Any Spark that a test or a docs page starts has two workers, listens on loopback and has no web interface."""
    folder = tmp_path_factory.mktemp("spark")
    options = {
        "spark.master": "local[2]",
        "spark.driver.host": "127.0.0.1",
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",  # quicker for short jobs
        "spark.executorEnv.PYTHONPATH": Path(fastnp.__file__).parents[1],
        "spark.local.dir": folder,
        "spark.sql.execution.arrow.maxRecordsPerBatch": 64,
        "spark.sql.shuffle.partitions": 2,
        "spark.sql.warehouse.dir": folder / "warehouse",
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
    }
    arguments = [part for name, value in options.items() for part in ("--conf", f"{name}={value}")]
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PYSPARK_SUBMIT_ARGS", shlex.join([*arguments, "pyspark-shell"]))
        patch.setenv("PYSPARK_PYTHON", sys.executable)
        patch.setenv("SPARK_LOCAL_IP", "127.0.0.1")
        yield
