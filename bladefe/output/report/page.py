"""One self-contained HTML report."""

import math
import re
from base64 import b64encode
from collections.abc import Iterable, Mapping
from functools import cache, partial
from inspect import getmembers, isfunction, signature

from jinja2 import ChoiceLoader, Environment, FunctionLoader, PackageLoader, StrictUndefined
from jinja2.bccache import Bucket, BytecodeCache
from jinja2.ext import Extension

from bladefe import figures
from bladefe.analysis.results import Results
from bladefe.loads.registry import LOAD_MODELS
from bladefe.output import wording
from bladefe.output.digest import input_digest
from bladefe.output.names import file_stems
from bladefe.output.report.overview import families, source_letters
from bladefe.output.units import SI, Units, units_of
from bladefe.rules.registry import RULES
from bladefe.version import __version__


class _SpacedLines(Extension):
    """`trim_blocks` drops the line break after a tag, which would join the sentences on either side of it."""

    def preprocess(self, source: str, name: str | None, filename: str | None = None) -> str:
        is_html = not (name or "").endswith(".toml")
        return re.sub(r"([^>\s]\{% endif %\}|\. ?\{% endfor %\})\n", "\\1 \n", source) if is_html else source


class _Compiled(BytecodeCache):
    """Compiling the templates takes as long as solving a coarse shell, so a study does it once."""

    def __init__(self) -> None:
        self.kept: dict[str, bytes] = {}

    def load_bytecode(self, bucket: Bucket) -> None:
        bucket.bytecode_from_string(self.kept.get(bucket.key, b""))

    def dump_bytecode(self, bucket: Bucket) -> None:
        self.kept[bucket.key] = bucket.bytecode_to_string()


@cache
def _compiled(units: Units) -> _Compiled:
    """One for each choice of units, as a filter on a constant is worked out in compiling."""
    return _Compiled()


def templates(units: Units = SI) -> Environment:
    """`units` and the filters of `wording` follow the case's choice. Those of `figures` are always SI."""
    environment = Environment(
        loader=ChoiceLoader([PackageLoader("bladefe.output.report"), FunctionLoader(_section)]),
        autoescape=True,
        bytecode_cache=_compiled(units),
        extensions=[_SpacedLines],
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    for name, function in getmembers(figures, isfunction) + getmembers(wording, isfunction):
        takes_units = "units" in signature(function).parameters
        environment.filters[name] = partial(function, units=units) if takes_units else function
    environment.filters |= {"families": families, "source_letters": source_letters}
    environment.filters |= {
        "degrees": lambda angle: f"{math.degrees(angle):z.1f}",
        "percent": "{:.0%}".format,
    }
    environment.globals |= {"version": __version__, "units": units}
    return environment


def _section(name: str) -> str | None:
    """The template of a rule, as rules/NAME, or of a load model, as loads/NAME. It may be empty."""
    owners = {f"rules/{rule.name}": rule.template for rule in RULES}
    owners |= {f"loads/{model.name}": model.template for model in LOAD_MODELS}
    if name not in owners:
        return None
    return path.read_text("utf-8") if (path := owners[name]) else ""


def embedded(images: Mapping[str, bytes]) -> dict[str, str]:
    """From each file's name to its data URL."""
    return {
        name: f"data:image/{name.rpartition('.')[2]};base64,{b64encode(image).decode()}"
        for name, image in images.items()
    }


def report_html(results: Results, images: Mapping[str, bytes]) -> str:
    return with_pictures(linked_html(results, images), images)


def with_pictures(html: str, images: Mapping[str, bytes]) -> str:
    """Each picture takes its link's place. A user's text cannot pass for one, as its quotes are escaped."""
    urls = embedded(images)
    return re.sub(r'(?<= src=")[^"]*', lambda link: urls.get(link[0], link[0]), html)


def with_turntable(html: str, turntable: str) -> str:
    """It is put in last, as the PDF is set from the page without it."""
    return html.replace("<!-- turntable -->", turntable, 1)


def linked_html(results: Results, images: Iterable[str]) -> str:
    """The report, with its pictures linked by their names."""
    template = templates(units_of(results.case)).get_template("report.html")
    return template.render(
        results=results,
        case=results.case,
        stems=file_stems(results.conditions),
        images={name: name for name in images},
        digest=input_digest(results.case),
        rules=RULES,
    )
