"""Install bladefe as a user would, outside the checkout, and run it: python scripts/installs.py WAY ...

    floors   with the oldest release of each dependency that pyproject.toml allows, on Python 3.11
    wheel    from a wheel that is built here
    git      from the repository's URL, so what is not committed is left out

Options after `--` go to the demo's run, such as `-- --set mesh.resolution=coarse`.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZipFile

ROOT = Path(__file__).resolve().parents[1]
UV = (sys.executable, "-m", "uv", "--quiet")
STUDY = """cases = ["mine"]
[vary]
"mesh.model" = ["shell"]
"mesh.resolution" = ["coarse"]
"root.fillet_radius" = ["0 mm"]
"modes.count" = [2, 3]
"""


def call(*command: str | Path, folder: Path = ROOT) -> None:
    print("$", *command, flush=True)
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    subprocess.run(command, cwd=folder, env=environment, check=True)


def built_wheel(folder: Path) -> Path:
    """It must hold every file of the package that git knows."""
    shutil.rmtree(folder / "dist", ignore_errors=True)
    call(*UV, "build", "--wheel", "--out-dir", folder / "dist")
    (wheel,) = (folder / "dist").glob("*.whl")
    listed = subprocess.check_output(["git", "ls-files", "bladefe"], cwd=ROOT, encoding="utf-8")
    with ZipFile(wheel) as archive:
        if lacking := set(listed.splitlines()) - set(archive.namelist()):
            sys.exit(f"The wheel lacks {', '.join(sorted(lacking))}")
    return wheel


def install(way: str, folder: Path) -> Path:
    """Returns the command `bladefe`. The wheel and the URL share an environment."""
    home = folder / ("oldest" if way == "floors" else "newest")
    programs = home / ("Scripts" if sys.platform == "win32" else "bin")
    if not home.exists():
        call(*UV, "venv", "--python", "3.11" if way == "floors" else sys.executable, home)
    pip = (*UV, "pip", "install", "--python", home, "--reinstall-package", "bladefe")
    if way == "floors":
        call(*pip, "--only-binary", ":all:", "--resolution", "lowest-direct", "-r", ROOT / "pyproject.toml")
        call(*pip, "--no-deps", built_wheel(folder))
    elif way == "wheel":
        call(*pip, "--only-binary", ":all:", built_wheel(folder))
    else:
        call(*pip, f"bladefe @ git+{ROOT.as_uri()}")
    return programs / "bladefe"


def use(bladefe: Path, desk: Path, options: list[str]) -> None:
    """The demo with its PDF, and a study of a new case."""
    shutil.copytree(ROOT / "cases" / "cpp2795", desk / "demo")
    (desk / "study.toml").write_text(STUDY, "utf-8")
    call(bladefe, "run", "--help", folder=desk)
    call(bladefe, "doctor", folder=desk)
    call(bladefe, "run", "demo", "-o", "results", "--pdf", *options, folder=desk)
    if not list(desk.glob("results/*.png")):
        sys.exit("The demo has no pictures.")
    if lost := [
        w for w in json.loads((desk / "results/results.json").read_bytes())["warnings"] if "drawn" in w
    ]:
        sys.exit(lost[0])
    call(bladefe, "new", "mine", folder=desk)
    call(bladefe, "study", "study.toml", "-o", "study", "--workers", "1", folder=desk)
    if len(list(desk.glob("study/*/results.json"))) != 2:
        sys.exit("The study did not solve both its cases.")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("ways", nargs="+", choices=("floors", "wheel", "git"))
    parser.add_argument("--keep", type=Path, help="a folder in which to keep the environments for next time")
    split = sys.argv.index("--") if "--" in sys.argv else len(sys.argv)
    asked = parser.parse_args(sys.argv[1:split])
    with TemporaryDirectory(prefix="bladefe-") as scratch:
        for way in asked.ways:
            bladefe = install(way, (asked.keep or Path(scratch)).resolve())
            use(bladefe, Path(scratch, f"desk-{way}"), sys.argv[split + 1 :])
            print(f"{way}: installed, and ran the demo and a study", flush=True)


if __name__ == "__main__":
    main()
