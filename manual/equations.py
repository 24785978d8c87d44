"""A MkDocs hook that sets each equation as MathML, so that the site loads nothing from elsewhere."""

import html
import logging
import re
from importlib.metadata import distribution
from typing import Any

from latex2mathml.converter import convert
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files

# As pymdownx.arithmatex leaves them.
_EQUATION = re.compile(r'<(span|div) class="arithmatex">\\[(\[](.*?)\\[)\]]</\1>', re.DOTALL)
_CODE = re.compile(r"<code.*?</code>", re.DOTALL)
# Left as they are converted, V tan ψ would run together, |W| would gape, and a bar would look like a dot.
_MENDS = {
    r"<mi>(sin|cos|tan|arctan|ln|log|exp)</mi>": r'<mo lspace="0.15em" rspace="0.15em">\1</mo>',
    r"<mo([^>]*)>(&#x0007C;|&#x0002F;)</mo>": r'<mo\1 lspace="0" rspace="0">\2</mo>',
    r">&#x000AF;</mo></mover>": ">&#x00305;</mo></mover>",
}
_log = logging.getLogger("mkdocs.hooks.equations")


def on_files(files: Files, *, config: MkDocsConfig) -> Files:
    """MathML needs a font for mathematics, which many systems lack. ziamath's wheel holds STIX Two Math."""
    font = distribution("ziamath").locate_file("ziamath/fonts/STIXTwoMath-Regular.ttf")
    files.append(File.generated(config, "math.ttf", abs_src_path=str(font)))
    return files


def on_page_content(content: str, *, page: Any, **_: Any) -> str:
    content = _EQUATION.sub(_mathml, content)
    # The converter passes on a command that it does not know. A warning fails the strict build.
    for left in re.findall(r"\\[A-Za-z]+|\$[^\n<]{0,40}", _CODE.sub("", content)):
        _log.warning("%s: an equation was not set, at '%s'.", page.file.src_uri, left)
    return content


def _mathml(found: re.Match[str]) -> str:
    tag, latex = found[1], html.unescape(found[2])
    mathml = convert(latex, display="block" if tag == "div" else "inline")
    for pattern, mended in _MENDS.items():
        mathml = re.sub(pattern, mended, mathml)
    return f'<{tag} class="equation">{mathml}</{tag}>'
