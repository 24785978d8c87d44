"""Check that pip needs no compiler on any system: python scripts/wheels.py [PYTHON VERSION ...]

pip takes the newest release that is allowed, even if it must be compiled. So the dependencies are first
resolved in that way for each system, and each release that was chosen must then have a wheel there.
Nothing is installed, and only the packages' descriptions are fetched.
"""

import os
import re
import subprocess
import sys
from pathlib import Path

PROJECT = Path(__file__).parents[1] / "pyproject.toml"
PYTHONS = ("3.11", "3.12", "3.13", "3.14", "3.15")
# Each system's name in uv, and the newest Python that numba has a wheel for there, if it is not the newest.
SYSTEMS = {
    "Windows, x86_64": ("x86_64-pc-windows-msvc", None),
    "macOS 14, ARM": ("aarch64-apple-darwin", None),
    "macOS 14, Intel": ("x86_64-apple-darwin", "3.13"),
    "Linux, x86_64": ("x86_64-manylinux_2_28", None),
    "Linux, ARM": ("aarch64-manylinux_2_28", None),
}


def resolve(source: str, platform: str, python: str, *options: str, given: str = "") -> str:
    """One pinned release a line."""
    command = [
        sys.executable,
        "-m",
        "uv",
        "pip",
        "compile",
        source,
        "--quiet",
        "--no-header",
        "--no-annotate",
    ]
    return subprocess.run(
        [*command, "--python-platform", platform, "--python-version", python, *options],
        input=given,
        capture_output=True,
        encoding="utf-8",
        env={**os.environ, "MACOSX_DEPLOYMENT_TARGET": "14.0"},
        check=True,
    ).stdout


def main(pythons: list[str]) -> int:
    failed = False
    for system, (platform, newest) in SYSTEMS.items():
        for python in (version for version in pythons if not newest or version <= newest):
            try:
                pins = resolve(str(PROJECT), platform, python)
                resolve("-", platform, python, "--only-binary", ":all:", "--no-deps", given=pins)
                found = f"all {len(pins.splitlines())} packages have wheels"
            except subprocess.CalledProcessError as error:
                failed, found = True, "FAILED. " + re.sub(r"\s+", " ", error.stderr)
            print(f"{system}, Python {python}: {found}", flush=True)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:] or list(PYTHONS)))
