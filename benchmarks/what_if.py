"""Time the explorer's what-if in Chromium, from changing a choice until the new checks are painted.

python benchmarks/what_if.py jack-screw-driven helical-reducer
"""

import os
import shutil
import statistics
import sys
import threading
import time

from playwright.sync_api import Page, sync_playwright

from sizewright.dashboards.explorer.server import Server

CHANGES = 10
SECONDS_TO_SEARCH = 30
CHANGE_AND_WAIT = """(k) => new Promise((resolve) => {
  const choices = [...document.querySelectorAll("[data-choice]")].filter((box) => box.length > 1);
  const box = choices[k % choices.length], started = performance.now();
  new MutationObserver((_, observer) => {
    observer.disconnect();
    requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - started)));
  }).observe(document.getElementById("detail"), { subtree: true, characterData: true, childList: true });
  box.selectedIndex = (box.selectedIndex + 1) % box.length;
  box.dispatchEvent(new Event("change", { bubbles: true }));
})"""


def measure(page: Page, machine: str) -> str:
    """One line of the table, for a design on the front of the machine's example."""
    page.click(f'[value="example:{machine}"]')
    page.click("#run-search")
    page.wait_for_selector("#front .point", timeout=3000 * SECONDS_TO_SEARCH)
    page.click('[value="what_if"]')
    page.wait_for_selector("#checks")
    waits, started = [], time.process_time()
    for k in range(CHANGES):
        page.wait_for_timeout(1000)
        waits.append(page.evaluate(CHANGE_AND_WAIT, k))
    server = 1000 * (time.process_time() - started) / CHANGES
    checks = page.locator("#checks tbody tr").count()
    return f"| {machine} | {checks} | {statistics.median(waits):.0f} | {max(waits):.0f} | {server:.0f} |"


def main() -> None:
    server = Server("127.0.0.1", 0, SECONDS_TO_SEARCH)
    threading.Thread(target=server.run, daemon=True).start()
    print("| Machine | Checks | Median, ms | Longest, ms | Server's CPU, ms |\n|---|--:|--:|--:|--:|")
    with sync_playwright() as playwright:
        path = shutil.which(os.environ.get("SIZEWRIGHT_BROWSER", "chromium"))
        browser = playwright.chromium.launch(executable_path=path, args=["--disable-background-networking"])
        for machine in sys.argv[1:]:
            with browser.new_page(viewport={"width": 1366, "height": 800}) as page:
                page.goto(server.url)
                print(measure(page, machine), flush=True)
    server.shutdown()


if __name__ == "__main__":
    main()
