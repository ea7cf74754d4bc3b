"""A disk that is slow, or that fails, for one daemon."""

from pathlib import Path

from support.programs import run


def disk_environment(folder: Path, delay_ms: int = 0) -> dict[str, str]:
    """Syncs fail while `folder`/failing exists, and one on the event loop makes `folder`/synced-on-loop."""
    library = folder / "slow_sync.so"
    run("cc", "-shared", "-fPIC", "-Wall", "-Werror", "-o", library, Path(__file__).with_name("slow_sync.c"))
    return {
        "LD_PRELOAD": str(library),
        "ASAN_OPTIONS": "verify_asan_link_order=0",
        "SYNC_DELAY_MS": str(delay_ms),
        "SYNC_FAILS_WHILE": str(folder / "failing"),
        "SYNC_ON_LOOP": str(folder / "synced-on-loop"),
    }
