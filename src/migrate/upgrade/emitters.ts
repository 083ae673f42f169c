import { type ValueSummary, optionsOf } from "../../model/value-summary.ts";
import { DEFAULT_BRIDGES, type Emission } from "../../model/relay.ts";
import type { Call } from "../../analyze/python/syntax/nodes.ts";
import { sameSpan, type Span } from "../../text/source.ts";
import { RELAY_MODULE, survivesBare } from "../dialect.ts";
import { appendItems, argumentsOf, withGrouping } from "../edit/brackets.ts";
import { spellModule } from "../edit/spelling.ts";
import { Skip } from "../skip.ts";
import type { Upgrade } from "./context.ts";

const RENAMED: Readonly<Record<string, string>> = { event: "on", to: "bridge" };

function isDictOrNone(value: ValueSummary): boolean {
  return value.kind === "dict" || (value.kind === "constant" && value.value === null);
}

/** 2.x takes only strings, whole numbers and dicts, and changes some strings. */
function survivesAsTarget(value: ValueSummary): boolean {
  if (value.kind === "text") return typeof value.parts[0] === "string" && /^[^\d{[-]/.test(value.parts[0]);
  if (value.kind !== "constant" || value.value === null) return isDictOrNone(value);
  return typeof value.value === "string" ? survivesBare(value.value) : Number.isInteger(value.value);
}

function emissionsOf({ apps }: Upgrade): Emission[] {
  return apps.flatMap(({ relay }) => relay.emissions);
}

function valuesOf(upgrade: Upgrade, ...names: string[]): ValueSummary[] {
  return emissionsOf(upgrade).flatMap(({ keywords }) => names.flatMap((name) => keywords.get(name)?.value ?? []));
}

/** Settles how values travel, which both emitters and handlers are then written for. */
export function surveyEmitters(upgrade: Upgrade): void {
  const emissions = emissionsOf(upgrade);
  const unseen = upgrade.calls.emitter.filter((call) => !emissions.some(({ span }) => sameSpan(span, call)));
  for (const [name, survives] of [
    ["target", survivesAsTarget],
    ["payload", isDictOrNone],
  ] as const) {
    const isUnseen = unseen.some(({ keywords }) => keywords.some((keyword) => keyword.name === name));
    if (isUnseen || !valuesOf(upgrade, name).every((value) => optionsOf(value).every(survives)))
      upgrade.boxed.add(name);
  }
  const isOther = (value: ValueSummary): boolean => value.kind === "constant" && value.value !== DEFAULT_BRIDGES[1];
  upgrade.namesDefaultBridge ||= !valuesOf(upgrade, "bridge", "to").every((value) => optionsOf(value).every(isOther));
}

function rewriteKeywords(upgrade: Upgrade, call: Call, runs: readonly Emission[]): void {
  const { draft, boxed } = upgrade;
  const needsEdit = (name: string): boolean => Object.hasOwn(RENAMED, name) || [...boxed].some((each) => each === name);
  const isWritten = (span: Span): boolean =>
    call.keywords.some((keyword) => keyword.name !== undefined && sameSpan(keyword, span));
  const isHidden = runs.some(
    ({ keywords, isOpen }) => isOpen || [...keywords].some(([name, { span }]) => needsEdit(name) && !isWritten(span)),
  );
  if (isHidden || (runs.length === 0 && call.keywords.some(({ name }) => name === undefined)))
    throw new Skip("upgrade-emitter", call, "keywords that have to change come through `**`");
  for (const keyword of call.keywords) {
    const { name = "", file, start } = keyword;
    if (Object.hasOwn(RENAMED, name)) draft.replace({ file, start, end: start + name.length }, RENAMED[name] ?? name);
    else if (needsEdit(name)) {
      const value = withGrouping(keyword.value, keyword);
      draft.insertOpening(file, value.start, `{${upgrade.quote(call, "value")}: `);
      draft.insertOpening(file, value.end, "}");
    }
  }
}

function rewriteCall(upgrade: Upgrade, call: Call): void {
  const { draft, code } = upgrade;
  const [first, action, extra] = call.args;
  if (!first || extra || call.args.some(({ kind }) => kind === "starred"))
    throw new Skip("upgrade-emitter", call, "its arguments are not written out");
  const emitter = `${spellModule(draft, code, call, RELAY_MODULE)}.Emitter`;
  // `wrap` takes the same keywords as a factory did, and the arguments keep their order.
  draft.replace(call.callee, action ? `${emitter}().wrap` : emitter);
  if (action)
    draft.insertOpening(call.file, withGrouping(action, { start: first.end, end: call.end - 1 }).start, "action=");
  else draft.insertOpening(call.file, call.end, ".wrap");
  const namesBridge = call.keywords.some(({ name }) => name === "bridge" || name === "to");
  if (!upgrade.namesDefaultBridge || namesBridge) return;
  if (call.keywords.some(({ name }) => name === undefined))
    throw new Skip("upgrade-emitter", call, "its bridge may come through `**`");
  appendItems(draft, argumentsOf(call), [`bridge=${upgrade.quote(call, DEFAULT_BRIDGES[1])}`]);
}

/** 2.x sends a source as text, and fills in the component's id where there is none. */
function checkSources(upgrade: Upgrade): void {
  const read = upgrade.readKeys.get("source");
  const isText = (value: ValueSummary): boolean =>
    value.kind === "text" || (value.kind === "constant" && typeof value.value === "string" && value.value !== "");
  const hasText = ({ keywords }: Emission): boolean =>
    optionsOf(keywords.get("source")?.value ?? { kind: "function" }).every(isText);
  if (read && !emissionsOf(upgrade).every(hasText))
    throw new Skip("upgrade-event", read, "2.x sends another `source` where an emitter gives no text");
}

export function rewriteEmitters(upgrade: Upgrade): void {
  const emissions = emissionsOf(upgrade);
  const calls = new Set(upgrade.calls.emitter);
  for (const { span } of emissions) {
    upgrade.attempt(() => {
      const call = upgrade.code.nodeAt(span, "call");
      if (!call) throw new Skip("upgrade-emitter", span, "an emitter is called in a way that is not written out");
      calls.add(call);
    });
  }
  for (const call of calls) {
    upgrade.attempt(() => {
      rewriteKeywords(
        upgrade,
        call,
        emissions.filter(({ span }) => sameSpan(span, call)),
      );
      if (upgrade.calls.emitter.includes(call)) rewriteCall(upgrade, call);
    });
  }
  upgrade.attempt(() => checkSources(upgrade));
}
