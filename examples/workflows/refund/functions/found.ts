import type { Json } from "threadbus";

/** A reader that finds no row has not failed, so the route depends on what it wrote. */
export default function (state: Record<string, Json>, onSuccess: string, onFailure: string): string {
  return state.order ? onSuccess : onFailure;
}
