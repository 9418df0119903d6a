import type { VNode } from "preact";

const circle = "M3.5 12a8.5 8.5 0 1 0 17 0a8.5 8.5 0 1 0-17 0";

/** Strokes on a grid of 24. */
const PATHS = {
  inbox: "M4 13l2.5-8h11l2.5 8v6H4zM4 13h4.5l1.5 2.5h4l1.5-2.5H20",
  chat: "M6 5h12a2 2 0 0 1 2 2v7a2 2 0 0 1-2 2h-6l-4.5 4v-4H6a2 2 0 0 1-2-2V7a2 2 0 0 1 2-2z",
  team: "M9.5 4h5v5h-5zM3.5 15h5v5h-5zM15.5 15h5v5h-5zM12 9v3M6 15v-3h12v3",
  clock: `${circle}M12 7.5V12l3 2`,
  alert: `${circle}M12 7.5v5M12 16v.2`,
  theme: "M19.5 14.5A8 8 0 1 1 9.5 4.5a7.6 7.6 0 0 0 10 10z",
  bell: "M5 17l1.5-2.5V10a5.5 5.5 0 0 1 11 0v4.5L19 17zM10.5 20h3",
  leave: "M10 5H5v14h5M10 12h10M16.5 8.5L20 12l-3.5 3.5",
  back: "M14.5 6l-6 6 6 6",
  next: "M9.5 6l6 6-6 6",
  check: "M5 12.5l4.5 4.5L19 7.5",
  cross: "M6.5 6.5l11 11M17.5 6.5l-11 11",
  plus: "M12 5v14M5 12h14",
  send: "M12 19V5M6 11l6-6 6 6",
  stop: "M7.5 7.5h9v9h-9z",
  bin: "M5 7h14M9.5 7V4.5h5V7M7 7l.8 12.5h8.4L17 7",
  page: "M6.5 3.5H14l4 4v13H6.5zM13.5 3.5V8H18M9.5 12.5H15M9.5 16H15",
  person: "M8.5 8a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0M5.5 20a6.5 5.5 0 0 1 13 0",
  tool: "M8.5 7.5L4 12l4.5 4.5M15.5 7.5L20 12l-4.5 4.5",
  spinner: "M12 4a8 8 0 1 1-8 8",
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): VNode {
  return (
    <svg class={`icon icon-${name}`} viewBox="0 0 24 24" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
