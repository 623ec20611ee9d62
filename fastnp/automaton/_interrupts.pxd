# How a long loop hears Ctrl-C: it counts its work, from 0, in steps of about one wait for memory.
#
# Wherever it does, signal handlers and other threads may run, so nothing that they can reach may be half changed.
from cpython.exc cimport PyErr_CheckSignals


cdef enum:
    STEPS_BETWEEN_CHECKS = 1 << 19  # some tens of milliseconds, since it can take five to get the GIL


cdef inline int count_work(size_t* work, size_t steps) except -1 nogil:
    work[0] += steps
    if work[0] >= STEPS_BETWEEN_CHECKS:
        work[0] = 0
        with gil:
            hear_interrupts()
    return 0


cdef inline int hear_interrupts() except -1:
    from fastnp._base.threads import stop_if_abandoned

    PyErr_CheckSignals()
    stop_if_abandoned()
    return 0
