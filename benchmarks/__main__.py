"""python -m benchmarks [module ...]: print each job's speed as a ratio to its peer's."""

import pkgutil
import sys
import warnings
from importlib import import_module

from threadpoolctl import threadpool_limits

import benchmarks
from benchmarks.timing import race
from resampling_lit import ResamplingWarning


def main(chosen: list[str]) -> None:
    warnings.simplefilter("ignore", ResamplingWarning)  # they would repeat among the rows
    found = [module.name for module in pkgutil.iter_modules(benchmarks.__path__)]
    modules = [import_module(f"benchmarks.{name}") for name in chosen or found if name != "__main__"]
    print("| Job | Peer | Ours (s) | Peer (s) | Ratio | Target |")
    print("|---|---|--:|--:|--:|--:|")
    for module in modules:
        for make in getattr(module, "JOBS", []):
            job = make()
            with threadpool_limits(1):
                ours, peer = race(job)
            print(
                f"| {job.name} | {job.peer_name} | {ours:.3g} | {peer:.3g} "
                f"| {peer / ours:,.2f} | {job.target or ''} |",
                flush=True,
            )
    for module in modules:
        for report in getattr(module, "REPORTS", []):
            report()


if __name__ == "__main__":
    main(sys.argv[1:])
