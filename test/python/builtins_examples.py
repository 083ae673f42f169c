# `expect(a, b)`: the evaluator must work out `a` exactly. `unknown(a)`: it must claim no value.
import os

from checks import expect, unknown

flag = os.environ.get("FLAG")
rows = os.environ.get("ROWS", "p,q").split(",")

# Strings
expect("Net Sales".lower().replace(" ", "-"), "net-sales")
expect("a.b.c".rsplit(".", 1), ["a.b", "c"])
expect(" a  b ".split(), ["a", "b"])
expect("a-b-c".split("-", maxsplit=1), ["a", "b-c"])
expect("a=b=c".partition("="), ("a", "=", "b=c"))
expect("__x__".strip("_").upper(), "X")
expect("they're 2nd".title() == "They'Re 2Nd", True)
expect("-7".zfill(4), "-007")
expect("aXbXc".replace("X", "$&", 1), "a$&bXc")
expect("-".join(str(n) for n in range(3)), "0-1-2")
expect("{}-{name}-{0}".replace("{0}", "{{0}}").format("a", name="b"), "a-b-{0}")
expect("{0[k]}{1:03d}".format({"k": "v"}, 7), "v007")
expect("%s-%02d%%" % ("row", 3), "row-03%")
expect("%(a)s" % {"a": 1}, "1")
expect(f"row-{flag}".startswith(("x", "row")), True)
expect(f"row-{flag}".startswith("col"), False)
expect("page.py".removesuffix(".py"), "page")
unknown(f"row-{flag}".startswith("row-a"))
expect("a__b__c".rsplit("__", 1), ["a__b", "c"])
unknown("a___b".rsplit("__", 1))
unknown("%.2f" % 1.5)
unknown("-".join(rows))

# Lists, tuples and sets
items = [3, 1, 2]
items.insert(0, 9)
items.remove(1)
items.extend((5, 5))
expect([items.pop(), items.index(2), items.count(5)], [5, 2, 1])
items.sort(reverse=True)
expect(items, [9, 5, 3, 2])
expect(sorted(["bb", "a", "cc"], key=len, reverse=True), ["bb", "cc", "a"])
expect(sorted(["b", "A"], key=str.lower), ["A", "b"])
expect(sorted({1, 2, 2} | {3} - {1}), [1, 2, 3])
expect(sorted({1, 2, 3}.intersection([2, 3, 4]) ^ {3, 7}), [2, 7])
expect([{1}.issubset([1, 2]), {1}.isdisjoint([1])], [True, False])
expect(sum([[1], [2, 3]], []), [1, 2, 3])
expect([min(3, 1), max(["a", "ccc"], key=len), max([], default=0), sum(range(4))], [1, "ccc", 0, 6])
unknown(sorted(["b", "a"], key=lambda name: os.environ.get(name, ""))[0])
unknown(len({flag, "a"}))
maybe = ["a", "b"]
if flag:
    maybe.reverse()
unknown(maybe[0])

# Dicts
table = dict([("a", 1)], b=2)
table.setdefault("c", []).append(3)
table.update(zip("de", (4, 5)))
expect([table.pop("a"), table.pop("z", None), table.get("z", 0)], [1, None, 0])
expect(list(table.items()), [("b", 2), ("c", [3]), ("d", 4), ("e", 5)])
expect(dict.fromkeys("ab", 0), {"a": 0, "b": 0})
unknown(dict.fromkeys(rows, 2).get("a"))

# Iteration
expect(list(enumerate("ab", start=1)), [(1, "a"), (2, "b")])
expect(list(zip([1, 2, 3], "ab")), [(1, "a"), (2, "b")])
expect(list(map(lambda a, b: a + b, [1, 2], [10, 20])), [11, 22])
expect(list(filter(None, [0, 1, "", "a"])), [1, "a"])
expect(list(reversed(range(10, 0, -4))), [2, 6, 10])
letters = iter("ab")
expect([next(letters), next(letters), next(letters, None)], ["a", "b", None])
expect([any([0, flag, 1]), all([1, flag, 0])], [True, False])
unknown(len(list(zip("ab", rows))))
unknown(list(enumerate([*rows, "z"]))[-1][0])
unknown(len(range(10**12)))


# Classes
class Base:
    kind = "base"

    def __init__(self, name):
        self._name = name

    @property
    def name(self):
        return self._name

    @name.setter
    def name(self, value):
        self._name = value.upper()

    @classmethod
    def make(cls):
        return cls(cls.kind)

    @staticmethod
    def join(a, b):
        return a + b


class Child(Base):
    kind = "child"

    def __init__(self, name):
        super().__init__(name + "!")

    @classmethod
    def make(cls):
        return super().make()


child = Child.make()
expect([child.name, child.join("a", "b"), type(child).__name__], ["child!", "ab", "Child"])
child.name = "x"
setattr(child, "extra", 1)
expect([child.name, getattr(child, "extra"), getattr(child, "none", 2), hasattr(child, "none")], ["X", 1, 2, False])
expect([isinstance(child, Base), isinstance(True, int), isinstance("a", (list, dict)), isinstance(1, str | int)], [True, True, False, True])
expect([issubclass(Base, Child), callable(child), callable(Child), type([]) is list], [False, False, True, True])
expect(type("Made", (Base,), {"kind": "made"}).make().name, "made")
expect(id(child) == id(child), True)
unknown(isinstance(flag, str))
unknown(getattr(child, flag or "kind", None))


class Slug(str):
    def __new__(cls, text):
        return super().__new__(cls, text.lower())


class Registry(dict):
    def __init__(self):
        super().__init__(first=1)

    def __setitem__(self, key, value):
        super().__setitem__(key.upper(), value)


registry = Registry()
registry["b"] = 2
expect([Slug("A") + "-x", Slug("A B").split(), list(registry.keys())], ["a-x", ["a", "b"], ["first", "B"]])
globals()["made_by_name"] = 4
expect(made_by_name, 4)

# Numbers
expect([int("12"), int(2.7), abs(-3), divmod(7, 2), chr(ord("a") + 1), round(2.6), str(None)], [12, 2, 3, (3, 1), "b", 3, "None"])
unknown(round(2.5))
