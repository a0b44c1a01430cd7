"""A Go program outside the checkout imports the packages as the manual says."""

import re
import unittest

from support import ROOT, SCRATCH, run_transcript


class GoClient(unittest.TestCase):
    def test_sample_in_the_manual(self):
        blocks = dict(re.findall(r"(?ms)^```(\w*)\n(.*?)^```$", (ROOT / "docs/go.md").read_text()))
        client = SCRATCH / "go/where"
        client.mkdir(parents=True)
        (client.parent / "libstuwx").symlink_to(ROOT)
        (client / "main.go").write_text(blocks["go"])
        run_transcript(blocks["console"], cwd=client)
