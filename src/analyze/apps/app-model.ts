import { ALWAYS } from "../../conditions/condition.ts";
import type { ApiUse, App } from "../../model/app.ts";
import { IdIndex } from "../../model/id-index.ts";
import type { Component, Region } from "../../model/layout.ts";
import type { Scripts } from "../../model/scripts.ts";
import type { SourceFile, Span } from "../../text/source.ts";
import type { AppState } from "../dash/api/app-state.ts";
import { usesPages } from "../dash/api/pages.ts";
import { flagOf, summarize, within } from "../dash/api/summarize.ts";
import type { AppBuilder } from "../dash/extract/app-builder.ts";
import { findEnvironment } from "../environment/index.ts";
import { readScripts } from "../javascript/index.ts";
import { leavesOfTarget } from "../python/index/bindings.ts";
import type { ProjectIndex } from "../python/index/project-index.ts";
import type { Interpreter } from "../python/interpreter.ts";
import { lastNameOf } from "../python/syntax/accessors.ts";
import { Unknown } from "../python/values/unknown.ts";
import { foreignParts } from "./foreign-parts.ts";

/** What the apps of one process have in common. */
export interface ProcessFacts {
  readonly files: readonly SourceFile[];
  readonly apiUses: readonly ApiUse[];
  readonly leftovers: readonly Region[];
}

/** The variable or attribute that the call's result is assigned to. */
function variableAt(index: ProjectIndex, call: Span): string | undefined {
  const { assignments } = index.of(call.file);
  const target = assignments.find(({ value }) => value?.start === call.start)?.targets.at(-1);
  return target && lastNameOf(leavesOfTarget(target).at(-1) ?? target);
}

/** The outermost variable says most: `admin = create_app()`, not the factory's own `app`. */
function nameOf(index: ProjectIndex, { span, callers, instance, built }: AppState): string {
  const held = [...(built.module?.scope.names ?? [])].find(([, value]) => value === instance);
  return held?.[0] ?? [span, ...callers].map((call) => variableAt(index, call)).find(Boolean) ?? "app";
}

type Settings = Pick<
  App,
  "name" | "className" | "options" | "assignments" | "suppressCallbackExceptions" | "usePages" | "assetsFolder"
>;

function settingsOf(vm: Interpreter, appBuilder: AppBuilder, state: AppState): Settings {
  const usePages = usesPages(vm, state);
  return {
    name: nameOf(vm.codebase.index, state),
    className:
      state.instance.cls.mro.find((cls) => !cls.definition || vm.codebase.isModel(cls.definition.span.file))?.name ??
      "Dash",
    options: new Map(
      [...state.args.keywords].map(([name, { value, span, when }]) => [
        name,
        { value: summarize(vm, value), span: vm.codebase.isModel(span.file) ? state.span : span, when },
      ]),
    ),
    assignments: state.settings.map((setting) => ({
      name: setting.name,
      order: setting.order,
      span: setting.span,
      value: setting.summary,
      when: appBuilder.whenOf(setting),
    })),
    suppressCallbackExceptions: flagOf(vm, state.option("suppress_callback_exceptions")),
    usePages,
    assetsFolder: state.folderOption(vm, "assets_folder", "assets"),
  };
}

function unreachedSettings(span: Span): Settings {
  const name = span.file.name
    .replace(/\.\w+$/, "")
    .split("/")
    .slice(-2)
    .join(".");
  return {
    name,
    className: "Dash",
    options: new Map(),
    assignments: [],
    suppressCallbackExceptions: "unknown",
    usePages: "unknown",
    assetsFolder: undefined,
  };
}

/** Freezes an assembled app as the passive data that rules and reports read. */
export function appOf(
  appBuilder: AppBuilder,
  entry: SourceFile | undefined,
  siblings: readonly App[],
  facts: ProcessFacts,
): App {
  const { vm, state, span, callbacks, lostCallbacks, pages, relay } = appBuilder;
  const { index, options } = vm.codebase;
  const regions = [...appBuilder.regions.map(({ region }) => region), ...facts.leftovers];
  const componentsById = new IdIndex<Component>();
  for (const { components } of regions)
    for (const component of components) if (component.id) componentsById.add(component.id, component);
  const partial = state ? [] : [new Unknown("is not reached from any app's entry", span, { mayHoldComponents: true })];
  const unreadParts = regions.flatMap((region) => region.unreadParts.map(({ unknown }) => unknown));
  // What is imported after start-up can add no callback, and its components show as unread parts.
  const earlyImports = vm.computedImports.filter(({ varies }) => !varies);
  let scripts: Scripts | undefined;
  const app: App = {
    ...(state ? within(vm, state.built.path, () => settingsOf(vm, appBuilder, state)) : unreachedSettings(span)),
    ...{ entry, span, callbacks, lostCallbacks, pages, relay, regions, componentsById, siblings },
    when: state ? appBuilder.whenOf(state.built) : ALWAYS,
    errorHandlers: appBuilder.errorHandlers,
    files: facts.files,
    apiUses: facts.apiUses,
    hiddenComponents: [
      ...new Set([...partial, ...appBuilder.hiddenComponents, ...unreadParts, ...vm.unreadCode, ...earlyImports]),
    ],
    foreignParts: foreignParts(regions),
    hiddenWiring: [...partial, ...appBuilder.hiddenWiring, ...vm.unreadCode, ...vm.computedImports],
    environment: findEnvironment(index, (entry ?? span.file).path, options, facts.apiUses),
    get scripts(): Scripts {
      return (scripts ??= readScripts(index, app));
    },
  };
  return app;
}
