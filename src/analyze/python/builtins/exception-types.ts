import { sequenceOf } from "../values/sequence.ts";
import { NativeMethod, PyClass, type Value } from "../values/value.ts";

const SUBCLASSES: Readonly<Record<string, string>> = {
  BaseException: "Exception SystemExit KeyboardInterrupt GeneratorExit",
  Exception:
    "ArithmeticError AssertionError AttributeError EOFError ExceptionGroup ImportError LookupError MemoryError NameError OSError " +
    "RuntimeError StopAsyncIteration StopIteration SyntaxError SystemError TypeError ValueError Warning",
  ArithmeticError: "FloatingPointError OverflowError ZeroDivisionError",
  ImportError: "ModuleNotFoundError",
  LookupError: "IndexError KeyError",
  NameError: "UnboundLocalError",
  OSError:
    "ConnectionError EnvironmentError FileExistsError FileNotFoundError IOError InterruptedError IsADirectoryError " +
    "NotADirectoryError PermissionError ProcessLookupError TimeoutError",
  ConnectionError: "BrokenPipeError ConnectionAbortedError ConnectionRefusedError ConnectionResetError",
  RuntimeError: "NotImplementedError RecursionError",
  ValueError: "UnicodeError",
  UnicodeError: "UnicodeDecodeError UnicodeEncodeError",
  Warning:
    "DeprecationWarning FutureWarning ImportWarning PendingDeprecationWarning ResourceWarning RuntimeWarning SyntaxWarning UserWarning",
};

const BASES = new Map(
  Object.entries(SUBCLASSES).flatMap(([base, names]) => names.split(" ").map((name) => [name, base] as const)),
);

/** The built-in exception class of that name; `find` gives its base. */
export function exceptionType(name: string, find: (name: string) => PyClass): PyClass | undefined {
  const base = BASES.get(name);
  if (base !== undefined) return new PyClass(name, [find(base)]);
  if (name !== "BaseException") return undefined;
  const initialise = new NativeMethod((vm, self, args) => {
    self.attributes.set("args", sequenceOf(vm, "tuple", args.items()));
    return null;
  });
  return new PyClass(name, [], new Map<string, Value>([["__init__", initialise]]));
}
