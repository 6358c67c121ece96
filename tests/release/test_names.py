"""A program written for an earlier release finds every name, and can pass the same arguments."""

import json
from pathlib import Path

from support.public import public_names

RELEASED = json.loads(Path(__file__).with_name("version_1_1").joinpath("names.json").read_bytes())


def by_position(arguments):
    return [name for name, kind, _ in arguments if "POSITIONAL" in kind]


def test_every_released_name_takes_the_same_arguments():
    names = public_names()
    assert not RELEASED.keys() - names.keys()
    for name, before in RELEASED.items():
        if before is None:
            continue
        now = names[name]
        assert [argument for argument in before if argument not in now] == [], name
        assert by_position(now)[: len(by_position(before))] == by_position(before), name
        added = [argument for argument in now if argument not in before]
        assert all(default is not None for _, _, default in added), name
