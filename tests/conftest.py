import gc
import os

# The tests run on two workers, which must not each start a thread on every core.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ.setdefault("OMP_NUM_THREADS", "1")
# pytest's filters do not reach the modules that run as processes of their own.
os.environ.setdefault("PYTHONWARNINGS", "error::DeprecationWarning:__main__,error::FutureWarning:__main__")

# Imports make many objects and no rubbish, so it is looked for less often, as the command line does.
gc.set_threshold(20_000)

# These folders' files take longest. Started last, one of them would keep a worker busy alone.
SLOW = ("optimiser", "study", "meshing", "analysis", "loads", "design")


def pytest_collection_modifyitems(items):
    items.sort(key=lambda item: (item.path.parent.name not in SLOW, item.path.parent.name == "inputs"))
