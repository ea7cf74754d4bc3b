"""What an old kernel, or a container's system call filter, can withhold."""

import ctypes

import pytest

LANDLOCK_CREATE_RULESET = 444
syscall = ctypes.CDLL(None).syscall

needs_landlock = pytest.mark.skipif(syscall(LANDLOCK_CREATE_RULESET, None, 0, 1) < 1, reason="no Landlock")
