"""Whether Quire prints through a seeded sample of vendors' PPDs whatever cupsfilter prints."""

import argparse
import hashlib
import json
import random
import sys
import tempfile
from collections import Counter, defaultdict
from pathlib import Path

from support.programs import BUILD
from support.vendor_ppds import cupsfilter_prints, differences, list_ppds, unpack_ppds

CACHE = BUILD / "cupsfilter-results.json"


def family_of(name: str) -> str:
    """A driver package, or in openprinting-ppds a maker and, where it has several, a language."""
    package, *path = name.split("/")
    if package != "openprinting-ppds":
        return package
    return "/".join(path[:2]) if path[1] in ("PS", "PDF", "PXL", "PCL5") else path[0]


def sample(names: list[str], seed: int, count: int) -> list[str]:
    """Takes from each family in turn, so that the largest makers do not crowd the others out."""
    families = defaultdict(list)
    for name in names:
        families[family_of(name)].append(name)
    generator = random.Random(seed)
    turns = []
    for members in families.values():
        generator.shuffle(members)
        turns += list(enumerate(members))
    return [name for _, name in sorted(turns)[:count]]


def main() -> None:
    parser = argparse.ArgumentParser(prog="./dev drivers", description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=210)
    parser.add_argument("--only", default="", help="take only PPDs with this in their names")
    arguments = parser.parse_args()
    known = json.loads(CACHE.read_text()) if CACHE.exists() else {}
    totals: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as scratch:
        ppds, work = Path(scratch, "ppds"), Path(scratch, "work")
        ppds.mkdir()
        work.mkdir()
        names = [name for name in list_ppds(ppds) if arguments.only in name]
        names = sample(names, arguments.seed, arguments.count)
        unpack_ppds(names, ppds)
        for name in names:
            key = hashlib.sha256((ppds / name).read_bytes()).hexdigest()
            if key not in known:
                known[key] = cupsfilter_prints(ppds / name, work)
                CACHE.write_text(json.dumps(known))
            found = differences(ppds / name, work)
            verdict = "right" if not found else "wrong" if known[key] else "not printed by cupsfilter either"
            totals[verdict] += 1
            if found:
                print(f"{name} ({verdict}): {' '.join(found)}", flush=True)
            elif not known[key]:
                print(f"{name}: Quire prints, and cupsfilter does not.", flush=True)
    print(f"{len(names)} PPDs of {len(set(map(family_of, names)))} families:")
    print(", ".join(f"{count} {verdict}" for verdict, count in sorted(totals.items())))
    sys.exit(totals["wrong"] > 0)


if __name__ == "__main__":
    main()
