"""How a sweep's time grows with its rows: the whole command on the turnbuckle, at 20 and at 200 duties.

python benchmarks/sweep_growth.py [ROWS ...]
"""

import resource
import subprocess
import sys
import tempfile
import time


def timed(rows: int, folder: str) -> tuple[float, float]:
    """Seconds on the clock, and of the processor in the command and its workers together."""
    command = [
        sys.executable,
        "-m",
        "sizewright",
        "sweep",
        "turnbuckle",
        "--vary",
        f"load=2..60 kN count {rows}",
    ]
    before, started = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
    subprocess.run([*command, "--out", "rows.csv"], cwd=folder, check=True, capture_output=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.perf_counter() - started, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


if __name__ == "__main__":
    print("rows  clock, s  processor, s  processor per row, s  resumed: processor, s")
    for count in map(int, sys.argv[1:] or (20, 200)):
        with tempfile.TemporaryDirectory() as scratch:
            (clock, processor), (_, resumed) = timed(count, scratch), timed(count, scratch)
        print(
            f"{count:4}  {clock:8.1f}  {processor:12.1f}  {processor / count:20.3f}  {resumed:21.1f}",
            flush=True,
        )
