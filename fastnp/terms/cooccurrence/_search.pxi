# The longest-path search, included by _graph.pyx.

cdef int reduce_paths(Paths* paths, int32_t threshold) except -1 nogil:
    """The paper's reduction: drop each path that has fewer than `threshold` triples."""
    cdef vector[int32_t] sizes
    cdef size_t i, kept = 0
    sizes.resize(paths.name_count)
    for i in range(paths.names.size()):
        sizes[paths.names[i]] += 1
    for i in range(paths.names.size()):
        paths.positions[kept], paths.names[kept] = paths.positions[i], paths.names[i]
        kept += sizes[paths.names[i]] >= threshold
    paths.positions.resize(kept)
    paths.names.resize(kept)
    return 0


cdef int intersect_all(const Paths* parts, int32_t shift, Paths* joined) except -1 nogil:
    """Intersect, in one pass, each path's triples with those of every path that starts `shift` words later.

    Each stretch of a frequent path is frequent, so all positions between the two must be in `parts` too.
    """
    cdef PairTable names
    cdef Py_ssize_t i
    joined.positions.clear()
    joined.names.clear()
    for i in range(<Py_ssize_t>parts.positions.size() - shift):
        if parts.positions[i + shift] == parts.positions[i] + shift:
            joined.positions.push_back(parts.positions[i])
            joined.names.push_back(names.intern(parts.names[i], parts.names[i + shift]))
    joined.name_count = names.size()
    return 0


@cython.final
@cython.internal
cdef class Search:
    """Takes the longest path, deletes it, and repeats.

    Level k holds the frequent paths of 2**k edges. A longer path, of fewer than 2**(k + 1) edges, is the
    intersection of its first and last such stretch. Deletion never lengthens a path, so the lengths are visited
    once, downwards, and all paths of one length are taken from one queue.

    A level is kept for the way down only if it is at most half the last one kept, so memory stays linear. The others
    come of long repeats, which are deleted early, so making them again costs little.
    """

    cdef const uint8_t* roles
    cdef int32_t threshold
    cdef Py_ssize_t limit
    cdef vector[uint8_t] deleted  # by the position of an edge's first word
    cdef vector[Paths] kept
    cdef vector[int32_t] kept_spans  # the number of edges in each kept level's paths
    cdef Paths level, paths
    cdef TripleSets sets
    cdef vector[int32_t] lengths, counts, starts  # the result

    cdef int run(self, const Paths* edges, int32_t fewest_edges) except -1 nogil:
        cdef int32_t span = INT32_MAX, most, length
        self.kept.push_back(edges[0])
        self.kept_spans.push_back(1)
        while span and <Py_ssize_t>self.lengths.size() != self.limit:
            span = self.climb(span)
            most = span + (span - 1)
            while <Py_ssize_t>self.lengths.size() != self.limit:
                most = min(most, span - 1 + self.drop_deleted(&self.level, span))
                length = self.longest(&self.level, span, max(span, fewest_edges), most)
                if length == 0:
                    break
                self.take_all(length)
                most = length - 1
            span //= 2
        return 0

    cdef int32_t climb(self, int32_t most) except -1 nogil:
        """Make `level` the highest that can hold a path and whose span is at most `most`. Return that span."""
        while self.kept_spans.back() > most:
            self.kept.pop_back()
            self.kept_spans.pop_back()
        cdef int32_t span = self.kept_spans.back()
        self.drop_deleted(&self.kept.back(), span)
        reduce_paths(&self.kept.back(), self.threshold)
        self.level = self.kept.back()
        while span <= most // 2 and <Py_ssize_t>self.level.positions.size() > span:
            intersect_all(&self.level, span, &self.paths)
            reduce_paths(&self.paths, self.threshold)
            self.level.positions.swap(self.paths.positions)
            self.level.names.swap(self.paths.names)
            self.level.name_count = self.paths.name_count
            span *= 2
            if 2 * self.level.positions.size() <= self.kept.back().positions.size():
                self.kept.push_back(self.level)
                self.kept_spans.push_back(span)
        return span

    cdef inline bint intact(self, int32_t position, int32_t length) noexcept nogil:
        # Whatever was deleted had `length` edges or more, so it cannot lie strictly inside.
        return not (self.deleted[position] or self.deleted[position + length - 1])

    cdef int32_t drop_deleted(self, Paths* level, int32_t span) noexcept nogil:
        """Remove the triples that have lost an edge, and return the longest run of consecutive positions left."""
        cdef size_t i, kept = 0
        cdef int32_t run = 0, longest = 0
        for i in range(level.positions.size()):
            if self.intact(level.positions[i], span):
                run = run + 1 if kept and level.positions[kept - 1] + 1 == level.positions[i] else 1
                longest = max(longest, run)
                level.positions[kept], level.names[kept] = level.positions[i], level.names[i]
                kept += 1
        while level.positions.size() > kept:
            level.positions.pop_back()
            level.names.pop_back()
        return longest

    cdef int32_t longest(self, const Paths* level, int32_t span, int32_t low, int32_t high) except -1 nogil:
        """Return the greatest length in [low, high] at which a path is frequent, or 0. Its triples are in `sets`."""
        cdef int32_t best = 0, probe = high, tried = 0
        while low <= high:
            if self.any_frequent(level, span, probe):
                best, low = probe, probe + 1
            else:
                high = probe - 1
            # After the upper bound try the lower, since most levels have nothing; then bisect.
            probe, tried = low if tried == 0 else low + (high - low) // 2, probe
        if best and tried != best:
            self.any_frequent(level, span, best)
        return best

    cdef int any_frequent(self, const Paths* level, int32_t span, int32_t length) except -1 nogil:
        cdef int32_t name, _first
        intersect_all(level, length - span, &self.paths)
        group(&self.paths, &self.sets)
        for name in range(self.paths.name_count):
            if self.weight(name, length, &_first) >= self.threshold:
                return 1
        return 0

    cdef inline bint counts_as_phrase(self, int32_t position, int32_t length) noexcept nogil:
        return self.roles[position + length] == NOUN and self.intact(position, length)

    cdef int32_t weight(self, int32_t name, int32_t length, int32_t* first) noexcept nogil:
        """Count a path's occurrences that share no word, leftmost first."""
        cdef int32_t i, position, free_from = 0, count = 0
        for i in range(self.sets.first[name], self.sets.first[name + 1]):
            position = self.sets.positions[i]
            if position >= free_from and self.counts_as_phrase(position, length):
                if count == 0:
                    first[0] = position
                count += 1
                free_from = position + length + 1
        return count

    cdef int take_all(self, int32_t length) except -1 nogil:
        # Entries are ((weight, -first position), name). Deletion only lowers a key, so a stale one is requeued.
        cdef priority_queue[pair[pair[int32_t, int32_t], int32_t]] queue
        cdef pair[pair[int32_t, int32_t], int32_t] entry
        cdef int32_t name, weight, first = 0
        for name in range(self.paths.name_count):
            weight = self.weight(name, length, &first)
            if weight >= self.threshold:
                entry.first.first, entry.first.second, entry.second = weight, -first, name
                queue.push(entry)
        while not queue.empty() and <Py_ssize_t>self.lengths.size() != self.limit:
            entry = queue.top()
            queue.pop()
            weight = self.weight(entry.second, length, &first)
            if weight == entry.first.first and -first == entry.first.second:
                self.take(entry.second, length)
            elif weight >= self.threshold:
                entry.first.first, entry.first.second = weight, -first
                queue.push(entry)
        return 0

    cdef int take(self, int32_t name, int32_t length) except -1 nogil:
        """Record a path, and delete the edges of all its occurrences, the overlapped ones too."""
        cdef vector[int32_t] occurrences
        cdef int32_t i, position, free_from = 0, cleared_to = 0, count = 0
        for i in range(self.sets.first[name], self.sets.first[name + 1]):
            if self.counts_as_phrase(self.sets.positions[i], length):
                occurrences.push_back(self.sets.positions[i])
        for position in occurrences:
            if position >= free_from:
                self.starts.push_back(position)
                count += 1
                free_from = position + length + 1
            for i in range(max(position, cleared_to), position + length):
                self.deleted[i] = True
            cleared_to = position + length
        self.lengths.push_back(length + 1)
        self.counts.push_back(count)
        return 0
