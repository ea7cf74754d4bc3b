"""Usage queries over a million jobs, through the daemon's API."""

import tempfile
import time
from functools import partial
from pathlib import Path
from typing import Any

from measuring import medians

from support.api import Api
from support.daemon import Daemon
from support.programs import QUIRED, run

# Each has the share of all jobs that it should find.
QUERIES = {
    "All of it": ({}, 1),
    "One month": ({"since": "2031-03", "until": "2031-03"}, 31 / 730),
    "From one day to another, 22 months later": ({"since": "2030-01-02", "until": "2031-11-29"}, 697 / 730),
    "One queue": ({"queue": "queue7"}, 1 / 100),
    "One user": ({"user": "user7"}, 1 / 2000),
    "The 111 users that match a pattern": ({"user": "user7*"}, 111 / 2000),
}


def timed(api: Api, query: dict[str, Any], share: float) -> float:
    start = time.perf_counter()
    answer = api.get("usage", **query)
    taken = time.perf_counter() - start
    total = answer.ok["total"]
    assert abs(total["jobs"] - 1e6 * share) < 4 * (1e6 * share * (1 - share)) ** 0.5 + 1, total
    assert sum(row["pages"] for row in answer.ok["users"]) == 3 * total["jobs"]
    return taken


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, Daemon(Path(folder), server='admins = ["ada"]') as daemon:
        login = daemon.add_user("ada")
        daemon.stop()
        run(QUIRED.parents[1] / "tests/bench/usage_fill/bench_usage_fill", daemon.state, timeout=900)
        daemon.start()
        api = Api(daemon).sign_in(*login)
        print(f"{'The job store':60} {(daemon.state / 'jobs.db').stat().st_size / 1e6:.0f} MB")
        for name, (query, share) in QUERIES.items():
            (seconds,) = medians([partial(timed, api, query, share)])
            print(f"{name:60} {1000 * seconds:.0f} ms", flush=True)
