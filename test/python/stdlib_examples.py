import copy
import functools
import glob
import importlib
import inspect
import itertools
import json
import operator
import os
import pkgutil
import re
import string
import sys
import textwrap
import uuid
from collections import OrderedDict, defaultdict, namedtuple
from collections.abc import Mapping
from dataclasses import InitVar, asdict, dataclass, field, fields, replace
from enum import Enum, IntEnum, StrEnum, auto
from pathlib import Path
from types import SimpleNamespace
from typing import TYPE_CHECKING, Literal, NamedTuple, TypedDict, cast, get_args

from checks import expect, unknown

flag = os.environ.get("FLAG")


class Mixed(str, Enum):
    SAVE = "save"
    ALIAS = "save"
    LOAD = "load"

    def button(self):
        return self + "-button"


class Names(StrEnum):
    GRAPH = auto()


class Level(IntEnum):
    LOW = auto()
    HIGH = auto()


class Pair(Enum):
    A = ("a", 1)

    def __init__(self, label, rank):
        self.label = label


expect([member.name for member in Mixed], ["SAVE", "LOAD"])
expect([Mixed("load").button(), Mixed["SAVE"].value, f"{Mixed.SAVE}", Mixed.SAVE == "save"], ["load-button", "save", "Mixed.SAVE", True])
expect([f"{Names.GRAPH}-1", Level.HIGH + 1, Pair.A.label, len(Level)], ["graph-1", 3, "a", 2])
expect([member.value for member in Enum("Made", "X Y")], [1, 2])
expect([member.value for member in Enum("Made", "X Y", start=0)], [0, 1])


@dataclass
class Ids:
    prefix: str
    suffix: InitVar[str] = "s"
    tags: list = field(default_factory=list)
    graph: str = field(init=False)

    def __post_init__(self, suffix):
        self.graph = f"{self.prefix}-{suffix}"


@dataclass(frozen=True)
class Point:
    x: int
    y: int = 2


expect([Ids("a").graph, Ids("a", suffix="b").graph, Ids("a").tags], ["a-s", "a-b", []])
expect([asdict(replace(Point(1), y=5)), [item.name for item in fields(Point)]], [{"x": 1, "y": 5}, ["x", "y"]])
unknown(Point(**json.loads(flag or '{"x": 1}')).y)


class Tab(NamedTuple):
    id: str
    label: str = "?"


class Options(TypedDict):
    size: int


first, second = Tab("t")
expect([first, second, Tab("t")._replace(label="L").label], ["t", "?", "L"])
expect(namedtuple("Cell", "row, column", defaults=[0])(1)._asdict(), {"row": 1, "column": 0})
expect([Options(size=1), cast(str, "a"), TYPE_CHECKING, get_args(Literal["a", "b"])], [{"size": 1}, "a", False, ("a", "b")])
expect([SimpleNamespace(a=1).a, isinstance({}, Mapping), isinstance([], Mapping)], [1, True, False])

groups = defaultdict(list)
groups["a"].append(1)
expect([dict(groups), list(OrderedDict(b=1, a=2))], [{"a": [1]}, ["b", "a"]])

original = {"a": [1]}
deep, shallow = copy.deepcopy(original), copy.copy(original)
original["a"].append(2)
expect([deep, shallow], [{"a": [1]}, {"a": [1, 2]}])


@functools.lru_cache(maxsize=None)
def shared(name):
    return []


@functools.wraps(textwrap.dedent)
def label(prefix, name, end="."):
    return prefix + name + end


shared("a").append(1)
expect([shared("a"), shared("b")], [[1], []])
expect(functools.partial(label, "a", end="!")("b"), "ab!")
expect(functools.reduce(operator.add, [[1], [2]], []), [1, 2])
expect(sorted([{"k": 2}, {"k": 1}], key=operator.itemgetter("k")), [{"k": 1}, {"k": 2}])

counter = itertools.count(1)
expect([next(counter), next(counter)], [1, 2])
if flag:
    next(counter)
unknown(next(counter))
expect(list(itertools.chain.from_iterable([[1], [2]])), [1, 2])
expect(list(itertools.product("ab", [1])), [("a", 1), ("b", 1)])
expect(list(itertools.combinations("abc", 2)), [("a", "b"), ("a", "c"), ("b", "c")])
expect(list(zip("abc", itertools.cycle([0, 1]))), [("a", 0), ("b", 1), ("c", 0)])
expect(list(itertools.zip_longest("ab", "c")), [("a", "c"), ("b", None)])
expect(list(itertools.islice("abc", 1, None)), ["b", "c"])

expect(re.sub(r"\W+", "-", "Net sales (EUR)"), "Net-sales-EUR-")
expect(re.sub(r"(?<!^)(?=[A-Z])", "_", "BarChart"), "Bar_Chart")
expect(re.compile(r"(\w)-(\d)").sub(r"\2$\1", "a-1"), "1$a")
expect([re.match(r"row-(\d+)", "row-12").group(1), re.fullmatch("a", "ab")], ["12", None])
unknown(re.search(r"(a+)+$", "aaab"))
expect(string.Template("$a-${b}").substitute(a=1, b="x"), "1-x")
expect(textwrap.dedent("  a\n   b").split("\n"), ["a", " b"])
expect(json.dumps({"b": 1, "a": [None]}, sort_keys=True, separators=(",", ":")), '{"a":[null],"b":1}')
expect(json.loads('{"a": [true]}'), {"a": [True]})

token = uuid.uuid4().hex
expect([token == token, token == "a", os.getenv("FLAG") == flag], [True, False, True])
unknown(token)

here = Path(__file__).resolve().parent
expect([(here / "a" / "b.py").stem, Path("a/b/c.txt").parents[1].name], ["b", "a"])
expect(os.path.splitext(os.path.basename(os.path.join("a", "b.py"))), ("b", ".py"))
expect([os.path.splitext("a/..b"), os.path.splitext(".a.b")], [("a/..b", ""), (".a", ".b")])
expect(sorted(path.stem for path in (here / "plugins").glob("[!_]*.py")), ["first", "second"])
expect(sorted(os.path.basename(path) for path in glob.glob(f"{here}/**/s*d.py", recursive=True)), ["second.py"])
expect([(here / "plugins").is_dir(), os.path.isfile(here / "plugins" / "third.py")], [True, False])
unknown(os.path.exists("uploads"))
unknown(len(glob.glob("*.csv")))

names = [name for _, name, _ in pkgutil.iter_modules([str(here / "plugins")])]
modules = [importlib.import_module(f".{name}", "plugins") for name in names]
expect([module.NAME for module in modules], ["first", "second"])
expect([name for name, _ in inspect.getmembers(modules[0], inspect.isfunction)], ["register"])
expect(sys.modules[__name__].names, ["first", "second"])
