import type { ProjectIndex } from "../python/index/project-index.ts";
import { posix } from "node:path";
import type { Callback } from "../../model/callback.ts";
import type {
  ElementLookup,
  FunctionLookup,
  GridCode,
  RendererCall,
  ScriptFunction,
  ScriptIdUse,
  Scripts,
  ScriptSyntaxError,
  UndefinedName,
} from "../../model/scripts.ts";
import type { SourceHost, Span } from "../../text/source.ts";
import { type AssetScript, readOwnAsset } from "./assets.ts";
import { describeFunction } from "./functions.ts";
import { elementLookupsIn, idUsesIn } from "./id-uses.ts";
import { type InlineScript, readInline } from "./inline.ts";
import { assetPaths, hasBuildStep, isLoaded, mayComeFromElsewhere, type UnscriptedApp } from "./loading.ts";
import { Namespaces } from "./namespaces.ts";
import { type FunctionValue, isFunctionValue, JsObject, type JsValue } from "./objects.ts";
import { rendererCallsIn } from "./renderer-calls.ts";
import { buildsComponent } from "./built-components.ts";
import { readGridCode } from "./grid-code.ts";
import { isFunction } from "./nodes.ts";
import { isPageGlobal } from "./page-globals.ts";
import { namesOf } from "./scopes.ts";
import type { Script } from "./script.ts";

const POSSIBLE: FunctionLookup = { kind: "possible" };

const LOADS_CODE = /createElement\(\s*["'`]script|\b(?:import|eval|getScript)\s*\(/;

function wordPattern(name: string): RegExp {
  return new RegExp(`(?<![\\w$])${name.replace(/\W/g, ".")}(?![\\w$])`);
}

function provides({ program, text }: Script, name: string): boolean {
  if (program && namesOf(program).provided.has(name)) return true;
  return (
    /\(\s*(?:window|globalThis|self)\s*[,)]|window\[/.test(text) &&
    new RegExp(`["'{,\\s]${name.replace(/\W/g, ".")}["':,}]`).test(text)
  );
}

function memberOf(value: JsValue, key: string): JsValue {
  return value instanceof JsObject ? value.get(key) : value;
}

function keysOf(value: JsValue): string[] {
  return value instanceof JsObject ? [...value.members.keys()] : [];
}

export class AppScripts implements Scripts {
  readonly syntaxErrors: ScriptSyntaxError[] = [];
  readonly idUses: ScriptIdUse[] = [];
  readonly rendererCalls: RendererCall[] = [];
  private readonly host: SourceHost;
  private readonly inline = new Map<Callback, InlineScript>();
  private readonly assets: AssetScript[] = [];
  /** Vendored and minified assets, which are read only to see whether they mention a missing name. */
  private readonly unparsedPaths: string[] = [];
  private namespaces: Namespaces | undefined;

  constructor(
    private readonly index: ProjectIndex,
    private readonly app: UnscriptedApp,
  ) {
    this.host = index.host;
    for (const callback of app.callbacks) {
      if (callback.clientside?.kind !== "inline" || callback.origin !== "user") continue;
      const script = readInline(index, callback.clientside);
      this.inline.set(callback, script);
      if (script.error) this.syntaxErrors.push({ ...script.error, callback });
      for (const use of idUsesIn(script)) this.idUses.push({ ...use, callback });
      for (const call of rendererCallsIn(script)) this.rendererCalls.push({ ...call, callback });
    }
    if (app.entry && app.assetsFolder !== undefined) this.readAssets(app.assetsFolder);
  }

  get ownAssets(): Scripts["ownAssets"] {
    return this.assets.map(({ file }) => file);
  }

  functionOf(callback: Callback): ScriptFunction | undefined {
    const found = this.definitionFor(callback);
    return found && describeFunction(found.script, found.node);
  }

  elementLookups(callback: Callback): ElementLookup[] {
    const found = this.definitionFor(callback);
    return found ? elementLookupsIn(found.script, found.node) : [];
  }

  undefinedNames(callback: Callback): UndefinedName[] {
    const { script, node } = this.definitionFor(callback) ?? {};
    if (!script?.program || !node) return [];
    const free = namesOf(script.program).free.filter(({ node: { start } }) => start >= node.start && start < node.end);
    // Code that Python fills in may declare any name.
    if (free.some(({ node: { name } }) => name.includes("$hole"))) return [];
    return free
      .filter(({ node: { name } }) => !isPageGlobal(name) && !this.parsed.some((other) => provides(other, name)))
      .map(({ node: use, visible }) => ({
        name: use.name,
        span: script.locate(use),
        visible: visible(),
        mayBeUnread: this.mayBeInUnreadCode(use.name, ""),
      }));
  }

  readGridCode(text: string): GridCode {
    return readGridCode(text);
  }

  mayDefine(table: string, name: string): boolean {
    const texts = this.parsed.map(({ text }) => text);
    if (texts.some((text) => text.includes(table)) && texts.some((text) => wordPattern(name).test(text))) return true;
    return this.mayBeInUnreadCode(name, table) || hasBuildStep(this.host, this.app.assetsFolder ?? "/");
  }

  count(text: string): number {
    const unparsed = this.unparsedPaths.flatMap((path) => this.host.read(path) ?? []);
    return [...this.parsed, ...unparsed].reduce((sum, script) => sum + script.text.split(text).length - 1, 0);
  }

  functions(): Map<string, Span> {
    return new Map(
      [...this.followNamespaces().definitions()].flatMap(([name, value]) => {
        const found = isFunctionValue(value) && describeFunction(value.script, value.node);
        return found ? [[name, found.span] as const] : [];
      }),
    );
  }

  lookUp(namespace: string, name: string): FunctionLookup {
    const found = this.definitionOf(namespace, name);
    if (isFunctionValue(found)) return { kind: "defined" };
    if (found !== undefined || this.unreadCodeMentions(name, "dash_clientside")) return POSSIBLE;
    const namespaces = this.followNamespaces();
    const onWindow = memberOf(namespaces.globalNamed(namespace), name);
    const misplaced = isFunctionValue(onWindow) ? describeFunction(onWindow.script, onWindow.node)?.span : undefined;
    const isCertain = !mayComeFromElsewhere(this.index, this.app, name);
    if (!isCertain && !misplaced) return POSSIBLE;
    if (namespaces.strayNames.has(name)) return POSSIBLE;
    const functions = memberOf(namespaces.root, namespace);
    if (!functions && hasBuildStep(this.host, this.app.assetsFolder ?? "/")) return POSSIBLE;
    const replacement = namespaces.replacementOf(namespace, name);
    const lost = replacement && describeFunction(replacement.definition.script, replacement.definition.node);
    return {
      kind: "missing",
      isCertain,
      misplaced,
      namespaces: new Map(keysOf(namespaces.root).map((key) => [key, keysOf(memberOf(namespaces.root, key))])),
      replaced: lost && { definition: lost.span, by: replacement.by },
    };
  }

  get buildsComponents(): boolean {
    return this.parsed.some(buildsComponent);
  }

  mentions(text: string): boolean {
    if (this.parsed.some((script) => script.text.includes(text))) return true;
    return this.unparsedPaths.some((path) => this.host.read(path)?.text.includes(text));
  }

  private get parsed(): Script[] {
    return [...this.assets, ...this.inline.values()];
  }

  private definitionFor(callback: Callback): FunctionValue | undefined {
    const code = callback.clientside;
    if (code?.kind === "function" && code.namespace !== undefined && code.name !== undefined) {
      const found = this.definitionOf(code.namespace, code.name);
      return isFunctionValue(found) ? found : undefined;
    }
    const script = this.inline.get(callback);
    return script?.value && isFunction(script.value) ? { script, node: script.value } : undefined;
  }

  private readAssets(folder: string): void {
    for (const path of assetPaths(this.host, folder)) {
      const script = readOwnAsset(this.host, folder, path);
      if (script) this.assets.push(script);
      else this.unparsedPaths.push(path);
    }
    for (const script of this.assets.filter(({ file }) => isLoaded(this.app, file.path))) {
      const { failure } = script;
      if (failure && !this.isLoadedAsModule(script)) {
        const message = script.program ? "Dash does not load a `.js` file as a module" : failure.message;
        this.syntaxErrors.push({ span: script.locate(failure), message, certain: true, callback: undefined });
      }
      for (const use of idUsesIn(script)) this.idUses.push({ ...use, callback: undefined });
    }
  }

  /** Dash's own attempt to load such a file fails, but does no harm. */
  private isLoadedAsModule({ file, program, text }: AssetScript): boolean {
    if (!program) return false;
    const name = posix.basename(file.path);
    const others = [...this.app.files, ...this.assets.map((asset) => asset.file)].filter((other) => other !== file);
    return !text.includes("dash_clientside") || others.some((other) => other.text.includes(name));
  }

  private followNamespaces(): Namespaces {
    return (this.namespaces ??= new Namespaces([
      ...this.assets.map((script) => ({ script, isCertain: !script.isModule && isLoaded(this.app, script.file.path) })),
      ...Array.from(this.inline.values(), (script) => ({ script, isCertain: false })),
    ]));
  }

  private definitionOf(namespace: string, name: string): JsValue {
    return memberOf(memberOf(this.followNamespaces().root, namespace), name);
  }

  private mayBeInUnreadCode(name: string, table: string): boolean {
    if (mayComeFromElsewhere(this.index, this.app, name) || this.parsed.some(({ text }) => LOADS_CODE.test(text)))
      return true;
    return this.unreadCodeMentions(name, table);
  }

  /** A vendored script counts only if it also names the `table` that the name is looked up in. */
  private unreadCodeMentions(name: string, table: string): boolean {
    const word = wordPattern(name);
    const broken = this.parsed.filter(({ program }) => !program);
    if (broken.some(({ text }) => word.test(text))) return true;
    return this.unparsedPaths.some((path) => {
      const text = this.host.read(path)?.text;
      if (text === undefined || text.startsWith("version https://git-lfs")) return true;
      return text.includes(table) && word.test(text);
    });
  }
}
