"""A program written against a release keeps working. Additions are allowed."""

import functools
from importlib.metadata import entry_points

import pytest

import lvtest
from lvtest._cli import _spelled_out

from . import RELEASES, recorded, survey

api = functools.cache(survey.api)
POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


def lost(old, new):
    """What each list of `old` has, and the same list of `new` lacks."""
    return {key: gone for key, items in old.items() if (gone := [i for i in items if i not in new.get(key, ())])}


def broken_parameters(old, new):
    """The parameters for which a call that fitted `old` fails on `new`, or means something else."""
    named = {each["name"]: each for each in new}
    broken = []
    for place, was in enumerate(old):
        if was["kind"].startswith("VAR_"):
            holds = any(each["kind"] == was["kind"] for each in new)
        else:
            now = named.get(was["name"], {})
            holds = (
                now.get("kind") in (was["kind"], "POSITIONAL_OR_KEYWORD")
                and (was["kind"] not in POSITIONAL or new.index(now) == place)
                and ("default" not in was or was["default"] == now.get("default"))
            )
        if not holds:
            broken.append(was["name"])
    added = [each for each in new if each["name"] not in [was["name"] for was in old]]
    return broken + [each["name"] for each in added if "default" not in each and not each["kind"].startswith("VAR_")]


@pytest.mark.parametrize(
    ("new", "broken"),
    [
        (lambda a, b=1, d=0, *, c=2, e=0: 0, []),
        (lambda a=0, b=1, c=2: 0, []),
        (lambda a, d=0, b=1, *, c=2: 0, ["b"]),
        (lambda a, *, b=1, c=2: 0, ["b"]),
        (lambda a, b=1, *, c=3: 0, ["c"]),
        (lambda a, b=1: 0, ["c"]),
        (lambda a, b=1, *, c=2, d: 0, ["d"]),
    ],
)
def test_breaks_are_told_from_additions(new, broken):
    assert broken_parameters(survey.parameters(lambda a, b=1, *, c=2: 0), survey.parameters(new)) == broken


def test_the_first_release_is_recorded():
    assert "d4bdeeb" in [folder.name for folder in RELEASES]


def test_names_and_base_classes_remain(release):
    old = recorded(release, "interface")
    assert set(old["names"]) - set(api()["names"]) == set()
    assert lost(old["bases"], api()["bases"]) == {}


def test_calls_still_fit(release):
    old, new = recorded(release, "interface")["signatures"], api()["signatures"]
    assert set(old) - set(new) == set()
    assert {name: broken for name in old if (broken := broken_parameters(old[name], new[name]))} == {}


def test_fields_keep_their_order_and_tuples_their_length(release):
    old = recorded(release, "interface")
    assert {name: api()["tuples"].get(name) for name in old["tuples"]} == old["tuples"]
    for name, fields in old["fields"].items():
        assert [each for each in api()["fields"][name] if each in fields] == fields, name


@pytest.mark.parametrize("part", [survey.solver_options, survey.symbols, survey.plugins])
def test_options_symbols_and_plugins_remain(release, part):
    assert lost(recorded(release, "interface")[part.__name__], part()) == {}


def test_optiprofiler_loads_the_plugin(release):
    for name in recorded(release, "interface")["plugins"]["optiprofiler"]:
        (point,) = entry_points(group="optiprofiler.problem_libraries", name=name)
        assert point.load()().load("test06_1", {}).n == 2


def test_command_lines_keep_their_meaning(release):
    commands = survey.command_line()
    for name, old in recorded(release, "interface")["command_line"].items():
        new, count = commands[name], len(old["positionals"])
        pairs = [(flag, was, new["flags"][flag]) for flag, was in old["flags"].items()]
        pairs += zip(range(count), old["positionals"], new["positionals"][:count], strict=True)
        for argument, was, now in pairs:
            assert now["default"] == was["default"], (name, argument)
            assert now["nargs"] == was["nargs"] or (was["nargs"], now["nargs"]) in ((None, "?"), ("+", "*"))
            assert was["required"] or not now["required"], (name, argument)
            assert not now["choices"] or set() < set(was["choices"]) <= set(now["choices"]), (name, argument)
        added = [now for flag, now in new["flags"].items() if flag not in old["flags"]] + new["positionals"][count:]
        assert not any(now["required"] for now in added), name


def test_abbreviated_options_keep_their_meaning(release):
    commands = survey.command_line()
    for name, old in recorded(release, "interface")["command_line"].items():
        for flag in old["flags"]:
            for short in (flag[:length] for length in range(3, len(flag))):
                if [each for each in old["flags"] if each.startswith(short)] == [flag]:
                    word = _spelled_out([name, short])[1]
                    fitting = [each for each in commands[name]["flags"] if each.startswith(word)]
                    assert flag == word or fitting == [flag], (name, short)


def test_reproduce_keeps_its_tables(release):
    assert set(recorded(release, "interface")["tables"]) - set(survey.tables()) == set()


def test_json_keeps_its_format_and_keys(release):
    new = survey.json_outputs()
    for name, old in recorded(release, "interface")["json_outputs"].items():
        assert new[name]["format"] == old["format"], name
        assert set(old["keys"]) - set(new[name]["keys"]) == set(), name


def test_each_name_gives_the_same_problems(release):
    old = recorded(release, "problems")
    assert {name: lvtest.get(name).id for name in old["spellings"]} == old["spellings"]
    for name, ids in old["collections"].items():
        assert [p.id for p in lvtest.problems(name) if p.id in ids] == ids
