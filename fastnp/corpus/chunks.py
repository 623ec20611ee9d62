"""Looking ahead in a stream of byte chunks."""

from collections.abc import Callable, Iterable, Iterator

from fastnp._base.errors import FastnpError


def peek(chunks: Iterable[bytes], enough: Callable[[bytes], bool]) -> tuple[bytes, Iterator[bytes]]:
    """Return a start of the stream that is `enough`, or all of it, and the whole stream again."""
    rest, head = iter(chunks), b""
    failure: Exception | None = None
    try:
        while not enough(head) and (chunk := next(rest, None)) is not None:
            head += chunk
    except FastnpError as error:  # it belongs after the records that came before it
        if not head:
            raise
        failure = error

    def again() -> Iterator[bytes]:
        if head:
            yield head
        if failure is not None:
            raise failure
        yield from rest

    return head, again()
