import importlib
import subprocess
import sys

PARTS = (
    "friends",
    "solver",
    "engines",
    "paper",
    "history",
    "load",
    "neighbours",
    "growth",
    "releases",
    "reports",
    "reading",
    "app",
    "receipts",
)

if __name__ == "__main__":  # and not in the processes that a benchmark starts
    names = sys.argv[1:] or PARTS
    for name in names:
        if name not in PARTS:
            sys.exit(f"There is no benchmark {name!r}. Choose from: {', '.join(PARTS)}.")
    if len(names) == 1:
        print(f"## {names[0]}\n", flush=True)
        importlib.import_module(f"benchmarks.{names[0]}").main()
    else:
        # A process for each: a command's peak memory counts that of the process that starts it.
        for name in names:
            subprocess.run([sys.executable, "-m", "benchmarks", name], check=True)
