import json
import re
from dataclasses import replace
from io import BytesIO

import numpy as np
import pypdfium2
import pytest
from PIL import Image

import bladefe
from bladefe.inputs.project import Project
from bladefe.output import fonts
from bladefe.output.digest import input_digest
from bladefe.output.pictures.caption import VIEW, captioned
from bladefe.output.pictures.lettering import lettering
from bladefe.output.pictures.plots import new_axes, png
from bladefe.output.pictures.scene import Scene
from bladefe.output.report.overview import families
from bladefe.output.report.page import templates
from bladefe.output.report.pdf.tree import parse
from bladefe.output.report.pdf.typeset import pdf_warnings, typeset
from bladefe.rules.worked import Worked
from bladefe.verdicts import Check, Source, Unchecked
from tests.support import CASES, invoke, simple_results

MARKUP = '<b>x</b> &amp; *y* _z_ $a$ #panic("no") @ref <l> \\ ] // -- ~ `c`'
# No font has a letter here, as Unicode gives none.
UNASSIGNED = "\U0005fffd"
MARGIN = 16 / 25.4 * 72


def pages(pdf):
    """The text of each, with single spaces."""
    texts = (page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(pdf))
    return [" ".join(text.replace("\ufffe", "-").split()) for text in texts]


def packed(text):
    return "".join(text.split())


def with_project(results, **keys):
    return replace(results, case=replace(results.case, project=Project(**keys)))


def saved(results, folder):
    bladefe.save(results, folder, pictures=False, pdf=True)
    html = parse((folder / "report.html").read_text("utf-8"))
    return next(element for element in html.walk() if element.tag == "body"), pages(folder / "report.pdf")


def page_of(body):
    margins = "".join(f'<meta name="{name}" content="">' for name in ("subject", "drawing", "generator"))
    return f"<title>t</title>{margins}<body>{body}</body>"


def letter_boxes(pdf):
    for page in pypdfium2.PdfDocument(pdf):
        text = page.get_textpage()
        yield (
            page,
            [text.get_charbox(i) for i in range(text.count_chars()) if text.get_text_range(i, 1).strip()],
        )


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    results = with_project(simple_results(), ship="MV Ada", drawing="P-101", revision="B", author="Kim")
    return results, *saved(results, tmp_path_factory.mktemp("report"))


def test_pdf_holds_every_cell_and_paragraph_of_the_html(report):
    _, body, text = report
    texts = [packed(e.text) for e in body.walk() if e.tag in ("p", "td", "th", "li", "h1", "h2", "h3")]
    margins = r"MV Ada · Propeller P-101, revision B|bladefe \S+ · digest of the inputs \S+ Page \d+ of \d+"
    whole = packed("".join(re.sub(margins, "", page) for page in text))
    assert len(texts) > 300
    assert [part for part in texts if part not in whole] == []


def test_first_page_has_the_title_block_and_verdict_and_each_is_numbered(report):
    results, _, text = report
    for words in ("MV Ada", "P-101", "Kim", results.verdict.upper(), bladefe.__version__):
        assert words in text[0]
    for number, page in enumerate(text, start=1):
        assert f"Page {number} of {len(text)}" in page
        assert input_digest(results.case) in page
        assert len(page) > 400


def test_summary_keeps_to_one_page_and_every_source_is_cited(tmp_path):
    checks = tuple(
        Check.at_least(f"kind{i}.a", f"check {i}", 2, 1, "").citing(Source(f"Rule {i}", "2031", f"§{i}.9"))
        for i in range(60)
    )
    unchecked = tuple(Unchecked(f"u{i}", "A long reason. " * 20) for i in range(9))
    body, text = saved(replace(simple_results(), checks=checks, unchecked=unchecked), tmp_path)
    assert "check 59" in text[0]
    assert "3 more" in text[0]
    assert "No verdict here is a class approval" in text[0]
    assert "Contents" in text[1]
    for shown in (" ".join(body.text.split()), " ".join(text)):
        assert "[B] §1.9" in shown
        assert "[B] Rule 1, 2031." in shown


def test_summary_shows_the_worst_check_of_each_kind():
    sure = Check.at_least("strength.a", "sure", 3.1, 3, "")
    unsure = Check.at_least("strength.b", "unsure", 4, 3, "").within(0.5)
    near, far = (Check.at_most("cavitation.a", "", value, 1, "") for value in (1.1, 2))
    assert [(f.governing, f.count, f.failed, f.marginal) for f in families([sure, unsure, near, far])] == [
        (far, 2, 2, 0),
        (unsure, 2, 0, 1),
    ]


def test_users_text_stays_text(tmp_path):
    results = with_project(simple_results(), ship=MARKUP, drawing=MARKUP, author="= A\x1b[31m\u202e")
    body, text = saved(replace(results, name=MARKUP, warnings=(MARKUP,)), tmp_path)
    assert body.text.count(MARKUP) == 4
    assert packed("".join(text)).count(packed(MARKUP)) >= 4
    assert "= A" in text[0]
    assert "31m" not in text[0]


def test_worked_formula_reaches_the_pdf():
    line = Worked.of("Thickness", "2.2.1", "t = 3.2 · √({M} / {z})", {"M": 50, "z": 2}, 16, "mm")
    source = '{% import "parts.html" as parts %}{{ parts.worked(lines) }}'
    (text,) = pages(typeset(page_of(templates().from_string(source).render(lines=[line])), {}))
    assert "t = 3.2 · √(M / z) t = 3.2 · √(50 / 2) 16.00 mm" in text


@pytest.mark.parametrize("cell", ["123456.789", "W" * 90])
def test_wide_table_stays_within_the_margins_and_overprints_nothing(cell):
    pdf = typeset(page_of(f"<table><tr>{f'<td>{cell}' * 20}</table>"), {})
    ((page, boxes),) = letter_boxes(pdf)
    assert packed(pages(pdf)[0]).count(cell) == 20
    assert all(left > MARGIN - 1 and right < page.get_width() - MARGIN + 1 for left, _, right, _ in boxes)
    if len(cell) == 10:
        lefts = [box[0] for box in boxes if box[1] > page.get_height() / 2]
        assert lefts == sorted(lefts)


def test_sentences_that_end_in_a_condition_are_not_joined():
    text = templates().from_string("{% if true %}One.{% endif %}\nTwo.").render()
    assert text.split() == ["One.", "Two."]


def test_long_table_repeats_its_heading_and_loses_no_row():
    rows = "".join(f"<tr><td>row{i}.</td></tr>" for i in range(150))
    text = pages(typeset(page_of(f"<table><thead><tr><th>Heading</th></tr></thead>{rows}</table>"), {}))
    assert len(text) > 1
    assert all("Heading" in page for page in text)
    assert re.findall(r"row(\d+)\.", " ".join(text)) == [str(i) for i in range(150)]


def test_unknown_tag_keeps_its_text_and_is_told_of():
    html = page_of('<dl><dt>Term</dt><dd>Meaning</dd></dl><img src="other.png" alt="Caption">')
    assert "Term Meaning Caption" in pages(typeset(html, {}))[0]
    tags, picture = pdf_warnings(html, {})
    assert "dd, dl, dt" in tags
    assert "caption alone" in picture


def test_letter_with_no_font_is_told_of_in_every_file(tmp_path):
    body, text = saved(with_project(simple_results(), ship=f"Ada {UNASSIGNED}"), tmp_path)
    for shown in (
        body.text,
        " ".join(text),
        json.loads((tmp_path / "results.json").read_text())["warnings"][-1],
    ):
        assert "U+5FFFD" in shown


@pytest.fixture
def korean_font(tmp_path, monkeypatch):
    """The system's only font, whose one glyph, a solid square, stands for three scripts' letters."""
    from fontTools.fontBuilder import FontBuilder
    from fontTools.pens.ttGlyphPen import TTGlyphPen

    pen = TTGlyphPen(None)
    pen.moveTo((0, 0))
    for corner in ((0, 800), (900, 800), (900, 0)):
        pen.lineTo(corner)
    pen.closePath()
    square, names, builder = pen.glyph(), [".notdef", "ko", "ja", "zh"], FontBuilder(1000)
    builder.setupGlyphOrder(names)
    builder.setupCharacterMap(dict(zip(map(ord, "한ま船"), names[1:], strict=True)))
    builder.setupGlyf(dict.fromkeys(names, square))
    builder.setupHorizontalMetrics(dict.fromkeys(names, (1000, 0)))
    builder.setupHorizontalHeader(ascent=800, descent=-200)
    builder.setupNameTable({"familyName": "Squares", "styleName": "Regular", "psName": "Squares"})
    builder.setupOS2()
    builder.setupPost()
    builder.save(file := tmp_path / "squares.ttf")
    monkeypatch.setattr(fonts, "_system_fonts", lambda: [file])
    fonts.font_with.cache_clear()
    yield
    fonts.font_with.cache_clear()


def test_east_asian_names_take_the_systems_font(korean_font):
    html = page_of("<p>한ま船</p>")
    pdf = typeset(html, {})
    assert pdf_warnings(html, {}) == []
    assert "한ま船" in pages(pdf)[0]
    assert b"Squares" in pdf


def test_east_asian_names_show_in_pictures(korean_font):
    def plot(title):
        with lettering(title):
            return Image.open(BytesIO(png(new_axes(title, "", ""))))

    def view(title):
        return captioned(Image.new("RGB", VIEW, "white"), Scene("", title, *[np.zeros(0)] * 3), None)

    for draw in (plot, view):
        solid, hollow = ((np.array(draw(name).convert("L"))[:45] < 60).sum() for name in ("한ま船", "글み舶"))
        assert solid > 1.5 * hollow


def test_command_writes_a_pdf_and_a_later_run_without_removes_it(tmp_path):
    done = invoke(
        "run", CASES / "plate", "-o", tmp_path, "--no-pictures", "--pdf", "--set", "project.revision=3"
    )
    assert done.returncode == 0, done.stderr
    assert "report.pdf" in done.stdout
    assert "Revision 3" in pages(tmp_path / "report.pdf")[0]
    bladefe.save(simple_results(), tmp_path, pictures=False)
    assert not (tmp_path / "report.pdf").exists()


def test_pictures_reach_the_pdf_and_the_moving_ones_do_not():
    image = png(new_axes("", "", ""))
    html = page_of(
        '<div class="pair"><img class="moving" src="a.gif"><img src="a.png"><img src="b.png"></div>'
    )
    (page,) = pypdfium2.PdfDocument(typeset(html, {"a.png": image, "b.png": image, "a.gif": b""}))
    assert sum(isinstance(item, pypdfium2.PdfImage) for item in page.get_objects()) == 2
