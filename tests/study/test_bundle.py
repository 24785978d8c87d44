import shutil

import pytest

from bladefe.inputs.fields.surfaces import read_surfaces
from bladefe.inputs.fields.zones import Choice
from bladefe.inputs.input_files import input_files
from bladefe.study.job import Packer
from bladefe.study.plan import Variant
from tests.loads import fields
from tests.support import CASES


def listed(folder, *names):
    parts = "".join(f'<DataSet index="{i}" file="{name}"/>' for i, name in enumerate(names))
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "p.vtm").write_text(f"<VTKFile><vtkMultiBlockDataSet>{parts}</vtkMultiBlockDataSet></VTKFile>")
    return folder / "p.vtm"


def lists(folder):
    """One names another in a folder below, and that a part above both and one by its whole path."""
    listed(folder / "run" / "inner", "..\\..\\back.vtp", folder / "face.vtp")
    for name, surface in zip(("back", "face"), fields.surfaces(), strict=True):
        surface.save(folder / f"{name}.vtp")
    return listed(folder / "run", "inner/p.vtm"), folder / "face.vtp"


def ensight(folder):
    texts = fields.ensight(next(fields.surfaces()).points[:, [0, 1, 2, 2]])
    (folder / "data").mkdir(parents=True)
    (folder / "p.geo").write_text(texts["p.geo"])
    (folder / "data" / "p07.scl").write_text(texts["p.scl"])
    (folder / "unrelated.scl").touch()
    (folder / "p.case").write_text(
        texts["p.case"].replace("pressure p.scl", "1 pressure data/p**.scl")
        + "TIME\ntime set: 1\nnumber of steps: 1\nfilename start number: 7\nfilename increment: 1\n"
        "time values: 0\n"
    )
    return folder / "p.case", folder / "data" / "p07.scl"


def packed(file):
    values = {"conditions.ahead": {"rpm": 600, "pressure_file": str(file)}}
    return Packer(False).pack(Variant("a", "a", CASES / "dtmb4119" / "plain.toml", values))


def rows(file):
    return [zone.rows.tolist() for zone in read_surfaces(file, Choice(str(file), None, False))]


@pytest.mark.parametrize(("write", "count"), [(lists, 4), (ensight, 3)])
def test_file_that_names_others_travels_whole_and_changes_with_them(tmp_path, write, count):
    file, part = write(tmp_path / "here")
    job, expected = packed(file), rows(file)
    assert len(job.files.keys() - {job.keys["propeller"]["table"]}) == len(input_files([file])) == count
    part.write_bytes(part.read_bytes() + b"\n")
    assert packed(file).fingerprint != job.fingerprint

    shutil.rmtree(tmp_path / "here")
    for name, content in job.files.items():
        assert ".." not in name
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_bytes(content)
    assert rows(tmp_path / job.keys["conditions"]["ahead"]["pressure_file"]) == expected
