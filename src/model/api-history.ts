import { compareReleases } from "./release.ts";

/** The releases of a package that have an API. */
export interface ApiLifetime {
  readonly package: "dash" | "dash-relay";
  readonly since?: string;
  /** The first release without it. */
  readonly removed?: string;
}

/** Names after the package's own, by their first release and, after a dash, the first one without them. */
const HISTORY: Readonly<Record<ApiLifetime["package"], Readonly<Record<string, string>>>> = {
  dash: {
    "-3.0": "Dash.run_server",
    "1.8": "Dash.get_relative_path Dash.strip_relative_path",
    "1.11": "dependencies.ALL dependencies.MATCH dependencies.ALLSMALLER",
    "1.12": "Dash(prevent_initial_callbacks)",
    "1.14": "Dash(title) Dash(update_title)",
    "1.21": "Dash(extra_hot_reload_paths)",
    "2.0":
      "callback clientside_callback html dcc dash_table Input Output State ALL MATCH ALLSMALLER ClientsideFunction",
    "2.0-3.0": "long_callback Dash.long_callback Dash(long_callback_manager)",
    "2.1": "Input(component) Output(component) State(component)",
    "2.2": "get_asset_url get_relative_path strip_relative_path",
    "2.4": "ctx Dash.run callback_context.triggered_id callback_context.triggered_prop_ids",
    "2.5": "register_page page_registry page_container get_app Dash(use_pages) Dash(pages_folder)",
    "2.6": "CeleryManager DiskcacheManager Dash(background_callback_manager) callback(background)",
    "2.9": "Patch Output(allow_duplicate) Dash(add_log_handler)",
    "2.10": "Dash(include_pages_meta)",
    "2.11": "jupyter_dash",
    "2.13": "Dash(hooks)",
    "2.14": "Dash(routing_callback_inputs)",
    "2.17": "set_props Dash(description)",
    "2.18": "Dash(on_error) callback(on_error)",
    "3.0": "hooks background_callback callback(cache_ignore_triggered)",
    "3.1": "Input(allow_optional) State(allow_optional) Dash(assets_path_ignore) Dash(use_async)",
    "3.2": "NoUpdate stringify_id",
    "3.3": "Dash(health_endpoint) callback(api_endpoint) callback(hidden) callback(optional)",
    "4.2":
      "Dash(backend) Dash(websocket_callbacks) Dash(csrf_header_name) Dash(csrf_token_name) callback(persistent) callback(websocket)",
    "4.3": "mcp Dash(enable_mcp) Dash(mcp_path) callback(mcp_enabled)",
    "4.5":
      "remount Input(partial_pattern) Output(partial_pattern) State(partial_pattern) Dash(image) Dash(shared_storage) callback(compress_payload)",
  },
  "dash-relay": {
    "-1.1": "emitter(event) emitter(to) install(register_asset)",
    "-2.0": "registry Registry bridge emitter validate(registry)",
    "1.1": "install(register_runtime)",
    "1.1-2.0": "emitter(on) emitter(bridge)",
    "2.0":
      "Emitter Action callback DEFAULT_BRIDGE DashRelayError InstallError InvalidEventError UnsafeLayoutError validate(app)",
  },
};

/** Packages that Dash installed until 3.0, and the modules of `dash` that have taken their place. */
export const COMPONENT_PACKAGES: ReadonlyMap<string, string> = new Map([
  ["dash_core_components", "dcc"],
  ["dash_html_components", "html"],
  ["dash_table", "dash_table"],
]);

const LIFETIMES = new Map<string, ApiLifetime>();
for (const name of COMPONENT_PACKAGES.keys()) LIFETIMES.set(name, { package: "dash", removed: "3.0" });
for (const owner of ["dash", "dash-relay"] as const) {
  for (const [releases, names] of Object.entries(HISTORY[owner])) {
    const [since, removed] = releases.split("-");
    const lifetime = { package: owner, since: since || undefined, removed };
    for (const name of names.split(" ")) LIFETIMES.set(`${owner.replace("-", "_")}.${name}`, lifetime);
  }
}

/** By the name that an `ApiUse` has. */
export function lifetimeOf(name: string): ApiLifetime | undefined {
  return LIFETIMES.get(name);
}

export function existsIn({ since, removed }: ApiLifetime, release: string): boolean {
  return (!since || compareReleases(release, since) >= 0) && (!removed || compareReleases(release, removed) < 0);
}
