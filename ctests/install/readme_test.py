"""Does what the README says, with a new home directory, and checks the output that it shows."""

import os
import re
import unittest

from support import ROOT, SCRATCH, run, run_transcript, virtual_environment

README = (ROOT / "README.md").read_text()
# Go finds these from the home directory unless it is told.
GO_PLACES = ("GOCACHE", "GOMODCACHE", "GOPATH", "GOENV")


class Readme(unittest.TestCase):
    def test_commands_and_samples(self):
        home = SCRATCH / "home"
        variables = dict(zip(GO_PLACES, run("go", "env", *GO_PLACES).splitlines())) | {
            "HOME": str(home), "PATH": f"{virtual_environment(home / 'venv')}:{os.environ['PATH']}"}
        saved, commands = [], []
        for introduction, language, text in re.findall(r"(.*?)^```(\w*)\n(.*?)^```\n", README, re.S | re.M):
            if language not in ("sh", "console"):
                saved.append(re.search(r"as `(.*)`:\s*\Z", introduction)[1])
                (home / saved[-1]).write_text(text)
                continue
            transcript = text if language == "console" else re.sub(r"(?m)^(?=.)", "$ ", text) + "...\n"
            commands += re.findall(r"(?m)^\$ (.*)", transcript)
            # That suite is run by itself, and would take minutes again.
            transcript = transcript.replace("$ make test\n", "$ make --dry-run test\n")
            run_transcript(transcript, cwd=ROOT if transcript.startswith("$ make") else home, **variables)
        self.assertIn("make run", commands)
        self.assertEqual([name for name in saved if name not in " ".join(commands)], [])

    def test_links_and_the_table_of_pages(self):
        links = set(re.findall(r"\]\(([^)#]+)", README))
        self.assertEqual([link for link in sorted(links) if not (ROOT / link).exists()], [])
        self.assertEqual({f"docs/{page.name}" for page in ROOT.glob("docs/*.md")} - links, set())
