"""index.html in headless Chromium, at a desktop's width and a phone's."""

import html
import json
import os
import re
import shutil
import subprocess
import unittest
from typing import Any

from harness import AWKWARD_NAMES, Case, main, read_csv, row_where

BROWSER = shutil.which("chromium") or shutil.which("google-chrome") or ""

# A frame gives the page a width that a headless window cannot have.
HOST = """<iframe src="out/index.html" style="width: %dpx; height: 800px; border: 0"></iframe><pre></pre>
<script>
const frame = document.querySelector("iframe");
frame.onload = () => {
  const page = frame.contentDocument, all = query => [...page.querySelectorAll(query)];
  const clicked = all(".site").map(site => {
    site.dispatchEvent(new frame.contentWindow.MouseEvent("click", {bubbles: true}));
    return [page.querySelector("#site-name").textContent, all("#site-figures dd")[1].textContent];
  });
  const table = page.querySelector("details[open] table"), heading = table.tHead.rows[0].cells[4];
  const column = () => [...table.tBodies[0].rows].map(row => Number(row.cells[4].textContent));
  heading.click();
  const rising = column();
  heading.click();
  all("details").forEach(details => details.open = true);
  document.querySelector("pre").textContent = JSON.stringify({
    clicked, rising, falling: column(), findings: page.querySelector("#findings").textContent,
    overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
    injected: all("b").length, images: all("img").map(image => image.naturalWidth > 0),
    fetched: all("[src], [href]").filter(e => !(e.src || e.href).startsWith("data:")).length});
};
</script>"""


@unittest.skipUnless(BROWSER, "Chromium is not installed")
class Browser(Case):
    def visit(self, width: int) -> Any:
        host = self.write("host.html", HOST % width)
        flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
                 "--disable-background-networking", "--disable-component-update",
                 "--host-resolver-rules=MAP * ~NOTFOUND", "--allow-file-access-from-files",
                 f"--user-data-dir={self.folder / 'profile'}", "--dump-dom"]
        if os.geteuid() == 0:
            flags.append("--no-sandbox")
        dom = subprocess.run([BROWSER, *flags, host.as_uri()], capture_output=True, check=True,
                             encoding="utf-8", timeout=120).stdout
        return json.loads(html.unescape(re.findall(r"<pre>(.*?)</pre>", dom)[0]))

    def test_the_page(self) -> None:
        self.sdnscope("study", self.awkward_ring(), "--out", "out", "--controller", "<b>")
        sites = read_csv(self.folder / "out" / "sweep-placements.csv")
        for width in (1200, 360):
            seen = self.visit(width)
            self.assertEqual([name for name, _ in seen["clicked"]], sorted(AWKWARD_NAMES))
            for name, mean in seen["clicked"]:
                expected = float(row_where(sites, controller=name)["hop_by_hop_mean_ms"])
                self.near(mean.split()[0], expected, 0.0051)
            self.assertEqual(seen["rising"], sorted(seen["falling"]))
            self.assertGreater(seen["falling"][0], seen["falling"][-1])
            self.assertIn("control at <b>,", seen["findings"])
            self.assertEqual((seen["overflow"], seen["injected"], seen["fetched"]), (0, 0, 0))
            self.assertTrue(all(seen["images"]) and (seen["images"] or not shutil.which("gnuplot")))


if __name__ == "__main__":
    main()
