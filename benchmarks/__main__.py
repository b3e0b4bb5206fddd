import importlib
import sys

# History goes first: its commands' peak memory counts that of the process that starts them.
PARTS = ("history", "load", "reading", "paper", "engines", "solver")

if __name__ == "__main__":  # and not in the processes that a benchmark starts
    for name in sys.argv[1:] or PARTS:
        if name not in PARTS:
            sys.exit(f"There is no benchmark {name!r}. Choose from: {', '.join(PARTS)}.")
        print(f"## {name}\n", flush=True)
        importlib.import_module(f"benchmarks.{name}").main()
