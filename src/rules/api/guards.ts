import { lyingIn } from "../../analyze/python/index/module-index.ts";
import type { ProjectIndex } from "../../analyze/python/index/project-index.ts";
import { lastNameOf, stringOf } from "../../analyze/python/syntax/accessors.ts";
import type { Module } from "../../analyze/python/syntax/nodes.ts";
import { walk } from "../../analyze/python/syntax/walk.ts";
import { cachedByObject } from "../../base/cached.ts";
import { ALWAYS, barringExceptions, type Condition, NEVER } from "../../conditions/condition.ts";
import type { Component } from "../../model/layout.ts";
import type { Span } from "../../text/source.ts";

/** A name or a string that tells of a release, such as `__version__`, `DASH_V2` or `hasattr`. */
const VERSION_WORD = /version|^hasattr$|^dash_?v?\d/i;

const testsVersion = cachedByObject(({ body }: Module): boolean => {
  let found = false;
  walk(body, (node) => {
    if (node.kind !== "if" && node.kind !== "conditional") return;
    walk([node.test], (part) => {
      found ||= VERSION_WORD.test(stringOf(part) ?? lastNameOf(part) ?? "");
    });
  });
  return found;
});

/** `hasattr`, or `getattr` with a default, which asks whether a name is there. */
export function isProbe(index: ProjectIndex, span: Span): boolean {
  const call = index.nodeAt(span, "call");
  const name = call?.callee.kind === "name" && call.callee.name;
  return name === "hasattr" || (name === "getattr" && call?.args.length === 3);
}

/** Whether the code may run only on the releases that it suits: as a fallback, or behind a test of the version. */
export function isGuarded(index: ProjectIndex, span: Span, when: Condition): boolean {
  if (when === ALWAYS) return false;
  return barringExceptions(when) === NEVER || testsVersion(index.parse(span.file));
}

/**
 * Whether the code is ready for the constructor to fail. A broad `except`, as a router has to show any error, is not,
 * unless it builds the class again.
 */
export function expectsFailure(index: ProjectIndex, { caught, type, span }: Component): boolean {
  if (caught !== "broadly") return caught !== undefined;
  const handlers = index.pathTo(span).flatMap((node) => (node.kind === "try" ? node.handlers : []));
  const { calls } = index.of(span.file);
  return handlers.some((handler) => lyingIn(calls, handler).some(({ callee }) => lastNameOf(callee) === type));
}

export const HIDDEN_FAILURE = {
  severity: "warning",
  consequence: "Python raises an exception here, which an `except` around it then hides.",
} as const;
