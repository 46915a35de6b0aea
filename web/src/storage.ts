// The browser's storage, which may be turned off or full. What it refuses is held until the tab is closed.

import { createStore, del, get, set } from "idb-keyval";

/** Other pages of the same host share the storage. */
const PREFIX = "pomsh:";

/** Small values, which are written at once, so that closing the tab loses none. */
class Area {
  /** What the browser has refused, as JSON. */
  private readonly held = new Map<string, string>();

  constructor(private readonly name: "localStorage" | "sessionStorage") {}

  read<T>(key: string): T | null {
    try {
      return JSON.parse(this.held.get(key) ?? window[this.name].getItem(PREFIX + key) ?? "null") as T | null;
    } catch {
      return null;
    }
  }

  /** The values of all the keys that begin with `start`. */
  readAll<T>(start: string): T[] {
    const keys = new Set([...this.storedKeys(), ...this.held.keys()]);
    return [...keys].filter((key) => key.startsWith(start)).flatMap((key) => this.read<T>(key) ?? []);
  }

  write(key: string, value: unknown): void {
    const json = JSON.stringify(value);
    try {
      window[this.name].setItem(PREFIX + key, json);
      this.held.delete(key);
    } catch {
      this.held.set(key, json);
    }
  }

  isRefused(key: string): boolean {
    return this.held.has(key);
  }

  /** That makes room, so what was refused is tried again. */
  remove(key: string): void {
    this.held.delete(key);
    if (this.storedKeys().includes(key)) window[this.name].removeItem(PREFIX + key);
    for (const refused of [...this.held.keys()]) this.write(refused, this.read(refused));
  }

  private storedKeys(): string[] {
    try {
      const keys = Object.keys(window[this.name]);
      return keys.filter((key) => key.startsWith(PREFIX)).map((key) => key.slice(PREFIX.length));
    } catch {
      return [];
    }
  }
}

export const ofAllTabs = new Area("localStorage");
export const ofThisTab = new Area("sessionStorage");

/** Files and journals, which may be large, and must not crowd out the scripts. */
class Bulk {
  private readonly store = createStore("pomsh", "bulk");
  /** What has not been written yet, or has been refused. */
  private readonly held = new Map<string, unknown>();

  async read<T>(key: string): Promise<T | undefined> {
    try {
      return (this.held.get(key) as T | undefined) ?? (await get<T>(key, this.store));
    } catch {
      return undefined;
    }
  }

  /** Says whether it was kept. */
  async write(key: string, value: unknown): Promise<boolean> {
    this.held.set(key, value);
    try {
      await set(key, value, this.store);
    } catch {
      return false;
    }
    if (this.held.get(key) === value) this.held.delete(key);
    return true;
  }

  async remove(key: string): Promise<void> {
    this.held.delete(key);
    try {
      await del(key, this.store);
    } catch {
      // Then it was never kept.
    }
  }
}

export const bulk = new Bulk();

/** Not `randomUUID`, which needs HTTPS. */
export function newId(): string {
  return [...crypto.getRandomValues(new Uint32Array(2))].map((half) => half.toString(36).padStart(7, "0")).join("");
}
