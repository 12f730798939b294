// Opens a page in headless Chromium: the one that CHROMIUM names, or the first on PATH.
import { existsSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

export function launch() {
  const candidates = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
  const executablePath = process.env.CHROMIUM ?? candidates.find(existsSync);
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

// `events` lists all that the page did besides showing itself: requests, dialogs and complaints.
export async function open(browser, file, { width = 1100, height = 900, colorScheme = "light" } = {}) {
  const url = pathToFileURL(resolve(file)).href;
  const page = await browser.newPage({ viewport: { width, height }, colorScheme, offline: true });
  const events = [];
  page.on("request", (request) => request.url() === url || events.push(request.url()));
  page.on("console", (message) => events.push(message.text()));
  page.on("dialog", (dialog) => events.push(dialog.message()) && dialog.dismiss());
  await page.goto(url);
  return { page, events };
}
