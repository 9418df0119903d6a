const VIEWS = ["chat", "inbox", "history", "team"] as const;

/** A place in the console, written in the URL's fragment as `#/view/id/from`. */
export interface Route {
  view: (typeof VIEWS)[number];
  id?: string | undefined;
  /** The chat to go back to once the question is answered. */
  from?: string | undefined;
}

export function currentRoute(): Route | undefined {
  const [, name, id, from] = location.hash.split("/");
  const view = VIEWS.find((known) => known === name);
  return view && { view, id: id || undefined, from };
}

export function href({ view, id, from }: Route): string {
  return ["#", view, id, from].filter(Boolean).join("/");
}

/** Whether there is room for a list beside what is chosen from it. The styles have the same width. */
export function isWide(): boolean {
  return matchMedia("(min-width: 761px)").matches;
}
