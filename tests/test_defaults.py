"""A default stands in a command's flags, in its function and in its settings. They must agree."""

import inspect
from dataclasses import MISSING, fields
from importlib import import_module

import numpy as np
import pytest

import analysis
from analysis.cli import main
from analysis.cli.options import keywords
from analysis.inputs.options import ReadOptions
from analysis.models.observation import Observation

COMMANDS = [name.removeprefix("fit_") for name in analysis.__all__ if name.startswith("fit_")]


def of_function(function):
    given = inspect.signature(function).parameters.values()
    return {each.name: each.default for each in given if each.default is not each.empty}


def of_class(kind):
    return {each.name: each.default for each in fields(kind) if each.default is not MISSING}


@pytest.mark.parametrize("command", COMMANDS)
def test_the_copies_of_each_default_agree(command):
    settings = import_module(f"analysis.fits.{command}.settings").Settings
    python = of_function(getattr(analysis, f"fit_{command}"))
    others = (keywords(of_function(getattr(main, command))), of_class(settings))
    compared = 0
    for copy in (*others, of_class(Observation)):
        for name, value in copy.items():
            first = python.get(name, of_class(ReadOptions).get(name))
            if first is not None and value is not None and np.size(first):
                assert np.array_equal(first, value), name
                compared += 1
    assert compared >= 4
