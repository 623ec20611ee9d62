"""One Extractor or Segmenter, shared between processes and between threads."""

import multiprocessing
import pickle
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import fastnp
from fastnp.engine import batches
from tests.integrations.texts import documents

# A short text is done under the GIL and a long one without it, so both kinds are here.
TEXTS = [text for text in documents(120) if text is not None]
TEXTS += [" ".join(TEXTS[i : i + 30]) for i in range(20)]
SENTENCE = fastnp.Sentence([("the", "DT"), ("engine", "NN"), ("reads", "VBZ"), ("files", "NNS")], [(1, 2), (3, 4)])
PATIENCE = 120  # seconds, after which a child is taken to be deadlocked


@pytest.fixture(scope="module")
def workers():
    return [
        fastnp.Extractor(),
        fastnp.Extractor(kind="maximal", user_words=["reads large", ("发布了", "NN")], stop_words=["index"]),
        fastnp.Extractor(pattern="<NN.*>+"),
        fastnp.Extractor(chunker=fastnp.PatternChunker.train([SENTENCE] * 5)),
        fastnp.Segmenter(["使用倒排"]),
    ]


def answers(worker, texts):
    single = worker.cut if isinstance(worker, fastnp.Segmenter) else worker
    return [single(text) for text in texts], list(worker.batch(texts, threads=2)), list(map(worker.tokens, texts))


def answer_into(connection, workers):
    batches._RANGE_SIZE = 500  # so that `batch` starts threads of its own
    connection.send([answers(worker, TEXTS) for worker in workers])


def answers_of_a_child(method, workers):
    context = multiprocessing.get_context(method)
    ours, theirs = context.Pipe()
    child = context.Process(target=answer_into, args=(theirs, workers))
    child.start()
    theirs.close()
    try:
        assert ours.poll(PATIENCE)
        return ours.recv()
    finally:
        child.kill()
        child.join()


@pytest.fixture
def wanted(workers, monkeypatch):
    monkeypatch.setattr(batches, "_RANGE_SIZE", 500)
    result = [answers(worker, TEXTS) for worker in workers]
    assert len({repr(single) for single, _, _ in result}) == len(workers)  # so a lost option would show
    return result


@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_in_a_child_process(method, workers, wanted):
    assert answers_of_a_child(method, workers) == wanted


@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="needs fork")
@pytest.mark.filterwarnings("ignore:.*multi-threaded:DeprecationWarning")
def test_after_a_fork_in_the_middle_of_another_threads_call(workers, wanted):
    busy, stop = threading.Event(), threading.Event()
    long_text = " ".join(TEXTS)

    def keep_busy():
        while not stop.is_set():
            busy.set()
            workers[0](long_text)

    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(keep_busy)
        try:
            busy.wait()
            assert answers_of_a_child("fork", workers) == wanted
        finally:
            stop.set()
        running.result()


def test_from_eight_threads_at_once(workers, wanted):
    together = threading.Barrier(8)

    def run(turn):
        """Each thread begins at another text, so that a shared buffer would mix different ones."""
        result = []
        for worker in workers:
            together.wait(PATIENCE)
            found = answers(worker, TEXTS[turn:] + TEXTS[:turn])
            result.append(tuple(rows[-turn:] + rows[:-turn] for rows in found))
        return result

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(8) as pool:
            assert list(pool.map(run, range(1, 129, 16))) == [wanted] * 8
    finally:
        sys.setswitchinterval(interval)


def test_bundled_models_pickle_by_reference():
    assert len(pickle.dumps(fastnp.Extractor())) < 1000
    assert len(pickle.dumps(fastnp.Segmenter())) < 1000


def test_a_users_files_pickle_by_value(tmp_path):
    words, chunker = tmp_path / "words.txt", tmp_path / "chunker.fnp"
    words.write_text("使用倒排\n", encoding="utf-8")
    fastnp.PatternChunker.train([SENTENCE] * 5).save(chunker)
    extractor = fastnp.Extractor(user_words=words, chunker=chunker)
    data, found = pickle.dumps(extractor), list(extractor.batch(TEXTS))
    del extractor
    words.unlink()
    chunker.unlink()
    assert list(pickle.loads(data).batch(TEXTS)) == found != list(fastnp.Extractor().batch(TEXTS))
