/** What an app's JavaScript, inline and in assets, defines and uses. */
export type Scripts = Readonly<Record<string, never>>;
