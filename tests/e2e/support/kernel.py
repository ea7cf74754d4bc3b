"""What an old kernel, or a container's system call filter, can withhold."""

import ctypes
import os

import pytest

PIDFD_GETFD, LANDLOCK_CREATE_RULESET = 438, 444
syscall = ctypes.CDLL(None).syscall


def can_borrow_descriptors():
    try:
        own = os.pidfd_open(os.getpid())
    except OSError:
        return False
    borrowed = syscall(PIDFD_GETFD, own, own, 0)
    for fd in {own, borrowed} - {-1}:
        os.close(fd)
    return borrowed >= 0


needs_landlock = pytest.mark.skipif(syscall(LANDLOCK_CREATE_RULESET, None, 0, 1) < 1, reason="no Landlock")
needs_pidfd_getfd = pytest.mark.skipif(not can_borrow_descriptors(), reason="no pidfd_getfd")
