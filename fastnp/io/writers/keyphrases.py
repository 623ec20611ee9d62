"""The keyphrases of one batch, as the columns that every format is made from."""

from array import array

from fastnp._base._texts import Texts
from fastnp.io.extracting import ByMarkup
from fastnp.io.readers.records import Batch
from fastnp.io.writers._cells import number_cells, row_cells
from fastnp.io.writers.table import Table, table_of
from fastnp.keyphrase_extractor import KeyphraseExtractor


class KeyphraseQuery:
    """Reads each batch in its own markup. Scores are written with four significant digits."""

    noun = "keyphrases"

    def __init__(self, ranker: KeyphraseExtractor, fields: tuple[str, ...]) -> None:
        self._ranker, self._extractors, self.fields = ranker, ByMarkup(ranker._extractor), fields

    def run(self, batch: Batch, offsets: str) -> Table:
        texts = Texts(batch.texts)
        rows, scores, counts = self._ranker._rank(self._extractors[batch.markup], texts, 0, len(texts))
        # With a point even in 1.000, so that a reader which guesses types takes the column for floats.
        score = row_cells([b"%#.4g" % score for score in array("d", scores)])
        return table_of(batch, texts, rows, self.fields, offsets, score=score, count=number_cells(array("q", counts)))
