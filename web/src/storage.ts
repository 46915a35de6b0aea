// The browser's storage, which may be turned off or full.

type Area = "localStorage" | "sessionStorage";

/** Other pages of the same host share the storage. */
const PREFIX = "pomsh:";

export function read<T>(area: Area, key: string): T | null {
  try {
    return JSON.parse(window[area].getItem(PREFIX + key) ?? "null") as T | null;
  } catch {
    return null;
  }
}

/** Says whether it was kept. */
export function write(area: Area, key: string, value: unknown): boolean {
  try {
    window[area].setItem(PREFIX + key, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}
