import { defineConfig } from "@playwright/test";
import { launchOptions } from "./tests/setting.ts";

export default defineConfig({
  testDir: "tests",
  fullyParallel: true,
  workers: 2,
  forbidOnly: true,
  reporter: "list",
  timeout: 240_000,
  expect: { timeout: 30_000 },
  use: { launchOptions },
});
