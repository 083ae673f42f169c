import type { ProjectIndex } from "../../analyze/python/index/project-index.ts";
import { nearMisses } from "../../base/near-miss.ts";
import { type ApiLifetime, COMPONENT_PACKAGES, existsIn, keywordsOf, lifetimeOf } from "../../model/api-history.ts";
import type { ApiUse, App } from "../../model/app.ts";
import type { Finding } from "../../model/diagnostic.ts";
import type { PackageVersion } from "../../model/environment.ts";
import { type Component, componentsIn } from "../../model/layout.ts";
import { compareReleases } from "../../model/release.ts";
import { sameSpan, spanKey } from "../../text/source.ts";
import type { Rule } from "../rule.ts";
import { componentName } from "./component-names.ts";
import { featuresUsedBy } from "./features.ts";
import { expectsFailure, HIDDEN_FAILURE, isGuarded, isProbe } from "./guards.ts";
import { absenceVerdict, showRelease } from "./library-release.ts";
import { correction, ownName, replacementFor } from "./replacements.ts";

export const unavailableApi: Rule = {
  name: "unavailable-api",
  level: "error",
  summary: "An API that the project's version of Dash, dash-relay or a component library lacks",
  toleratesBrokenCode: true,
  *checkApp(app, { index }): Iterable<Finding> {
    for (const use of app.apiUses) yield* checkName(app, index, use);
    yield* checkFeatures(app, index);
    yield* checkComponents(app, index);
  },
};

const PACKAGE_TITLES = { dash: "Dash", "dash-relay": "dash-relay" } as const;

const ORIGINS: Readonly<Record<PackageVersion["source"], string>> = {
  option: "is set to",
  environment: "has installed",
  lock: "locks",
  requirements: "gets",
  idioms: "seems to use",
  latest: "would get",
};

/** The parts of a finding that follow from the versions alone; `undefined` when the project has the API. */
function judge(
  app: App,
  subject: string,
  lifetime: ApiLifetime,
): Pick<Finding, "message" | "help" | "severity" | "related" | "cause"> | undefined {
  const { version, source, span, candidates, isStated } = app.environment.versionOf(lifetime.package);
  if (existsIn(lifetime, version)) return undefined;
  const title = PACKAGE_TITLES[lifetime.package];
  const { since, removed } = lifetime;
  const isGone = removed !== undefined && compareReleases(version, removed) >= 0;
  const fact = isGone ? `${title} ${removed} removed ${subject}` : `${title} has ${subject} only from ${since}`;
  const place = source === "idioms" ? "this suggests the version" : "the version comes from here";
  const isCertain = isStated && !candidates.some((release) => existsIn(lifetime, release));
  return {
    message: `${fact}, and the project ${ORIGINS[source]} ${version}`,
    help: `Require \`${lifetime.package}${isGone ? `<${removed}` : `>=${since}`}\`, or do without it.`,
    severity: isCertain ? "error" : "warning",
    // Where the version is open, one pin mends all that it lacks.
    cause: `${isCertain ? subject : title} ${span ? spanKey(span) : version}`,
    related: span ? [{ span, message: place }] : [],
  };
}

function* checkName(app: App, index: ProjectIndex, use: ApiUse): Iterable<Finding> {
  const lifetime = lifetimeOf(use.name);
  if (use.caught || isGuarded(index, use.span, use.when) || isSupplied(app, use)) return;
  if (!lifetime) {
    yield* checkKeyword(app, use);
    return;
  }
  const verdict = judge(app, `\`${shownName(use)}\``, lifetime);
  if (!verdict || isAskedFor(app, index, use)) return;
  const finding = { ...verdict, span: use.span, consequence: consequenceOf(index, use), names: [use.name] };
  // A requirements file does not list what other packages bring along.
  const mayComeAlong = COMPONENT_PACKAGES.has(use.name) && !/environment|lock/.test(app.environment.dash.source);
  yield {
    ...finding,
    ...upgradeFor(use, lifetime),
    ...replacementFor(use),
    ...(mayComeAlong && { severity: "warning" }),
  };
}

/** The constructors that raise for a keyword that they do not know, and the packages that they belong to. */
const STRICT_CONSTRUCTORS: ReadonlyMap<string, ApiLifetime["package"]> = new Map([
  ["dash.Dash", "dash"],
  ["dash_relay.Emitter", "dash-relay"],
]);

/** A keyword that no release has. */
function* checkKeyword(app: App, use: ApiUse): Iterable<Finding> {
  const [callee = ""] = use.name.split("(");
  const owner = use.name.endsWith(")") && STRICT_CONSTRUCTORS.get(callee);
  if (!owner || app.environment.versionOf(owner).isNewerThanKnown) return;
  const keyword = ownName(use);
  // The uses are those of the whole process, in which a library's app class may take more keywords.
  const given = app.className === "Dash" && app.options.get(keyword);
  if (owner === "dash" && !(given && sameSpan(given.span, use.span))) return;
  const [near] = nearMisses(keyword, keywordsOf(callee));
  yield {
    span: use.span,
    message: `\`${callee.replace(/^\w+\./, "")}\` has no keyword \`${keyword}\``,
    consequence: "Python raises an exception when it gets here.",
    names: [use.name],
    ...(replacementFor(use) ?? (near ? correction(use, near) : { help: "Remove it." })),
  };
}

/** For these Dash raises an exception that is no `AttributeError`, so even asking for them fails. */
const OBSOLETE = new Set(["dash.Dash.run_server", "dash.Dash.long_callback"]);

/** Its file first asks whether the name is there. */
function isAskedFor(app: App, index: ProjectIndex, { name, span }: ApiUse): boolean {
  if (isProbe(index, span)) return !OBSOLETE.has(name);
  return app.apiUses.some((use) => use.name === name && use.span.file === span.file && isProbe(index, use.span));
}

/** Something other than Dash provides it, or another finding has the same cause. */
function isSupplied(app: App, { name }: ApiUse): boolean {
  if (COMPONENT_PACKAGES.has(name)) return app.environment.versionOf(name).isStated;
  if (name.startsWith("dash.Dash")) return !/^(Dash|DashProxy)$/.test(app.className);
  if (name.startsWith("dash.callback_context."))
    return !app.environment.dash.atLeast("2.4").holds && app.apiUses.some((use) => use.name === "dash.ctx");
  // Pages began as a plugin of dash-labs, which adds these names to `dash`.
  if (/^dash\.(register_page|page_registry)$/.test(name)) return app.environment.versionOf("dash-labs").isStated;
  if (name.startsWith("dash_relay.Emitter(")) return !app.environment.relay.atLeast("2.0").holds;
  return name.startsWith("dash_relay.emitter(") && app.environment.relay.atLeast("2.0").holds;
}

function shownName(use: ApiUse): string {
  const name = use.name.replace(/^dash\.Dash\./, "app.").replace(/^dash_relay\./, "relay.");
  if (name.endsWith("(component)")) return name.replace(/^dash\./, "").replace(")", ", ...)");
  return name.endsWith(")") ? name.replace(/^dash\./, "").replace(/\)$/, "=...)") : name;
}

function consequenceOf(index: ProjectIndex, use: ApiUse): string {
  if (COMPONENT_PACKAGES.has(use.name)) return "Dash no longer installs the package, so the import fails.";
  if (/^dash\.(clientside_)?callback\(/.test(use.name)) return `Dash ignores \`${ownName(use)}\` without a word.`;
  if (isProbe(index, use.span)) return "Dash raises `ObsoleteAttributeException`, even when only asked for the name.";
  return "Python raises an exception when it gets here.";
}

function upgradeFor({ name }: ApiUse, { removed }: ApiLifetime): Pick<Finding, "help"> | undefined {
  if (!name.startsWith("dash_relay.") || removed !== "2.0") return undefined;
  return { help: "Require `dash-relay>=1.1,<2`, or rewrite the code with `relay-lint migrate --upgrade`." };
}

function* checkFeatures(app: App, index: ProjectIndex): Iterable<Finding> {
  for (const { what, since, consequence, span, when } of featuresUsedBy(app, index)) {
    const verdict = judge(app, what, { package: "dash", since });
    if (verdict && !isGuarded(index, span, when)) yield { ...verdict, span, consequence, names: [what] };
  }
}

function* checkComponents(app: App, index: ProjectIndex): Iterable<Finding> {
  for (const component of componentsIn(app.regions)) {
    const { origin, library, type, subclass, span, when, caught } = component;
    const { absence, release } = (origin === "user" && app.environment.componentClass(library, type)) || {};
    if (!absence || !release || expectsFailure(index, component) || isGuarded(index, span, when)) continue;
    // A generated class of the project's own may name any library as its namespace.
    if (subclass && !absence.presentIn) continue;
    const name = componentName(component);
    yield {
      ...absenceVerdict(name, release, absence),
      span,
      message: absence.presentIn
        ? `\`${name}\` is not in ${showRelease(release)}`
        : `There is no component \`${name}\``,
      consequence: "Python raises `AttributeError` when it gets here.",
      ...(caught && HIDDEN_FAILURE),
      help: absence.presentIn
        ? `Use another component, or a release that has this one, such as ${absence.presentIn}.`
        : componentHelp(app, component),
      names: [name],
    };
  }
}

function componentHelp({ environment }: App, { library, type }: Component): string {
  const isIn = (other: string): boolean => environment.componentClass(other, type)?.properties.has("id") === true;
  const home = ["dash.html", "dash.dcc", "dash.dash_table"].find(isIn);
  if (home) return `Did you mean \`${componentName({ library: home, type })}\`?`;
  const [near] = nearMisses(type, environment.componentTypes(library));
  return near ? `Did you mean \`${componentName({ library, type: near })}\`?` : "Use one of the library's components.";
}
