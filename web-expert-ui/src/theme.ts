import { load, save } from "./saved.ts";

const system = (): string => (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light");

export function applyTheme(theme = load<string>("theme")): void {
  document.documentElement.dataset.theme = theme ?? "system";
}

/** Switching back to what the system prefers follows the system again. */
export function switchTheme(): void {
  const { theme } = document.documentElement.dataset;
  const other = (theme === "system" ? system() : theme) === "dark" ? "light" : "dark";
  const chosen = other === system() ? "system" : other;
  save("theme", chosen, Number.MAX_SAFE_INTEGER);
  applyTheme(chosen);
}
