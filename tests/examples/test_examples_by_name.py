import doctest
import json
import re

import pytest

from mcf_core import InputError, example_network, solve, write_network
from mcf_core.cli import main
from mcf_core.examples import by_name
from mcf_core.examples.gallery import examples
from tests.cases import network_of


def value_of(capsys, *arguments):
    assert main(["solve", *arguments, "--json"]) == 0
    return json.loads(capsys.readouterr().out)["value"]


@pytest.mark.parametrize("name", examples())
def test_every_example_opens_by_name(name, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert value_of(capsys, name) == solve(example_network(name)).value


def test_a_file_wins_over_an_example_and_a_folder_does_not(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_network(network_of([("s", "t", 7, 0)], [("s", "t")]), "own.json")
    (tmp_path / "own.json").rename("storage")
    (tmp_path / "after-figure-1").mkdir()
    assert (value_of(capsys, "storage"), value_of(capsys, "after-figure-1")) == (7, 18)


def test_the_names_can_be_found(capsys):
    with pytest.raises(InputError, match="No example is called 'figure'") as refusal:
        example_network("figure")
    with pytest.raises(SystemExit):
        main(["--help"])
    helped = capsys.readouterr().out
    assert all(name in helped and name in str(refusal.value) for name in examples())


def test_the_version(capsys):
    with pytest.raises(SystemExit, match="0"):
        main(["--version"])
    assert re.fullmatch(r"mcf \d+\.\d+\.\d+\n", capsys.readouterr().out)


def test_the_docstrings_example_runs():
    assert doctest.testmod(by_name) == (0, 3)
