"""Every call and flag of a release is still accepted, with the same defaults."""

import inspect
import json
from importlib import import_module
from operator import attrgetter
from pathlib import Path

import pytest

import nx_nishimori as nn
from nx_nishimori.cli.arguments import parse_arguments

SIGNATURES = [
    pytest.param(name, parameters, id=f"{path.parent.name} {name}")
    for path in sorted(Path(__file__).parent.glob("stored/*/signatures.json"))
    for name, parameters in json.loads(path.read_text()).items()
]


def described(parameter):
    default = None if parameter.default is parameter.empty else repr(parameter.default)
    return [parameter.name, parameter.kind.name, default]


@pytest.mark.parametrize(("name", "released"), SIGNATURES)
def test_a_released_signature_is_still_accepted(name, released):
    current = list(map(described, inspect.signature(attrgetter(name)(nn)).parameters.values()))
    by_position = [parameter for parameter in released if parameter[1].startswith("POSITIONAL")]
    assert current[: len(by_position)] == by_position
    assert [parameter for parameter in released if parameter not in current] == []
    assert all(parameter in released or parameter[2] is not None for parameter in current)


@pytest.mark.parametrize(
    ("line", "meaning"),
    [
        ("--demo --json -q", {"demo": True, "json": True, "quiet": True}),
        ("f -o a --output b --quiet", {"output": [Path("a"), Path("b")], "quiet": True}),
        ("f --levels --resamples 3", {"levels": True, "resamples": 3}),
        ("f -k 2 --seed 5", {"k": 2, "seed": 5}),
        ("f --method laplacian --evidence both", {"method": "laplacian", "evidence": "both"}),
        ("f --weight w --directed", {"reading": {"weight": "w", "directed": True}}),
        ("f --unweighted --undirected", {"reading": {"weight": None, "directed": False}}),
        ("f --source a --target 2", {"reading": {"source": "a", "target": "2"}}),
        ("f --separator tab --decimal ,", {"reading": {"separator": "\t", "decimal": ","}}),
        ("f --encoding cp1250", {"reading": {"encoding": "cp1250"}}),
    ],
)
def test_released_flags_mean_the_same(line, meaning):
    arguments = vars(parse_arguments(line.split()))
    assert {name: arguments[name] for name in meaning} == meaning


@pytest.mark.parametrize("flag", ["-h", "--help", "--version"])
def test_released_flags_that_only_print(flag, capsys):
    with pytest.raises(SystemExit, match="0"):
        parse_arguments([flag])
    assert "nx-nishimori" in capsys.readouterr().out


@pytest.mark.parametrize(
    "path",
    [
        "describe.balance.Balance",
        "describe.comparison.Comparison",
        "describe.frustration.FrustrationIndex",
        "describe.relations.Relations",
        "paper.algorithm1.Transitions",
        "theory.laws.Gaussian",
        "theory.laws.Signs",
        "theory.predictions.Spectrum",
    ],
)
def test_the_classes_that_pickles_name_stay_where_they_are(path):
    """A class that claims another module than its own is copied by joblib, and then lost."""
    module, _, name = f"nx_nishimori.{path}".rpartition(".")
    assert getattr(import_module(module), name).__module__ == module
