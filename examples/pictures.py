"""Run the examples, and put their pictures in the manual: python examples/pictures.py"""

import re
import shlex
import subprocess
import sys
from pathlib import Path
from shutil import copytree
from tempfile import TemporaryDirectory

from PIL import Image

ROOT = Path(__file__).resolve().parent.parent
PICTURES = {
    "tutorial-blade": "tanker-results/blade-views.png",
    "tutorial-root": "tanker-results/astern-root.png",
    "example-tug": "tug-results/bollard-back.png",
    "example-campbell": "tug-results/campbell.png",
    "example-boat": "launch-results/ahead-face.png",
    "example-step": "bought/found.png",
    "example-gauge": "gauge.png",
}


def commands(text: str) -> list[list[str]]:
    """Those of a page's shell listings."""
    listings = "".join(re.findall(r"```sh\n(.*?)```", text, re.DOTALL))
    return [shlex.split(line) for line in listings.replace("\\\n", "").splitlines()]


def shrink(picture: Path, name: str) -> None:
    image = Image.open(picture).convert("RGB")
    image.thumbnail((900, 560), Image.Resampling.LANCZOS)
    # This method keeps rare colours, such as that of the ring round the peak.
    image = image.quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=500)
    image.save(ROOT / "docs" / f"{name}.png", optimize=True)


if __name__ == "__main__":
    page = (ROOT / "docs" / "examples.md").read_text("utf-8")
    with TemporaryDirectory() as folder:
        copytree(ROOT / "examples", Path(folder, "examples"))
        for program, *words in [["bladefe", "run", "examples/tanker"], *commands(page)]:
            module = [] if program == "python" else ["-m", program]
            subprocess.run([sys.executable, *module, *words], cwd=folder, check=True)
        for name, picture in PICTURES.items():
            shrink(Path(folder, picture), name)
