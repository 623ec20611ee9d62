"""Add a column of noun phrases to Parquet files with Ray Data.

    pip install ".[arrow]" "ray[data]"
    python examples/ray_data.py documents.parquet with-phrases/

The input needs a column named "text". On a cluster, fastnp must be installed on every node.
"""

import sys

import ray

import fastnp


def add_phrases(table, extractor):
    # Ray fills the cores with tasks, so each takes one thread.
    return table.append_column("phrases", extractor.batch(table["text"], threads=1).to_arrow(threads=1))


if __name__ == "__main__":
    source, target = sys.argv[1:]
    ray.init(include_dashboard=False)  # joins the cluster that is running, or else starts one on this machine
    documents = ray.data.read_parquet(source)
    documents = documents.map_batches(add_phrases, batch_format="pyarrow", fn_args=[fastnp.Extractor()])
    documents.write_parquet(target)
