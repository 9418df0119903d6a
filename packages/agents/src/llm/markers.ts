/** SPADE-LLM's. */
export const DEFAULT_MARKERS = ["<TASK_COMPLETE>", "<END>", "<DONE>"];

export function withoutMarkers(text: string, markers: string[]): string {
  return markers.reduce((rest, marker) => rest.replaceAll(marker, ""), text);
}

/** Takes markers out of streamed text, holding back an ending that may turn out to begin one. */
export function markerFilter(markers: string[]): (piece: string) => string {
  if (markers.length === 0) return (piece) => piece;
  const beginnings = markers.flatMap((marker) => Array.from(marker, (_, end) => marker.slice(0, end)));
  let held = "";
  return (piece) => {
    const text = withoutMarkers(held + piece, markers);
    const length = Math.max(0, ...beginnings.filter((start) => text.endsWith(start)).map((start) => start.length));
    held = text.slice(text.length - length);
    return text.slice(0, text.length - length);
  };
}
