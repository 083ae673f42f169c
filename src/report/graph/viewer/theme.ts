import type { Theme } from "../palette.ts";

const STORAGE_KEY = "relay-lint-theme";

/** A browser may refuse storage to a local file. The choice then lasts until the page is closed. */
function withStorage<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

/** `undefined` while the page follows the system. */
export function chosenTheme(): Theme | undefined {
  const { theme } = document.documentElement.dataset;
  return theme === "light" || theme === "dark" ? theme : undefined;
}

export function restoreTheme(): void {
  const theme = withStorage((storage) => storage.getItem(STORAGE_KEY));
  if (theme) document.documentElement.dataset.theme = theme;
}

export function toggleTheme(): void {
  const current = chosenTheme() ?? (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light");
  const theme = current === "dark" ? "light" : "dark";
  document.documentElement.dataset.theme = theme;
  withStorage((storage) => storage.setItem(STORAGE_KEY, theme));
}
