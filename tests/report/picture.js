// picture.js PAGE PNG: a picture of a report, from its top to the end of its first counterexample.
import { launch, open } from "./browser.js";

const [file, path] = process.argv.slice(2);
const width = 1000;
const browser = await launch();
const { page } = await open(browser, file, { width });
const first = await page.locator(".finding").first().boundingBox();
await page.screenshot({ path, fullPage: true, clip: { x: 0, y: 0, width, height: first.y + first.height + 6 } });
await browser.close();
