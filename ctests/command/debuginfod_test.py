"""Downloads from a debuginfod server that runs, with its clients, in a network namespace of its own."""

import shutil
import subprocess
import sys
import tempfile
import time
import unittest
from pathlib import Path

import inputs
from support import BUILD, COMMAND, LINES, SCRATCH, link, output, run, symbols, victim

SERVER, DEAD_SERVER = "http://127.0.0.1:8002", "http://127.0.0.1:8003"
POSITION = f"victim.cc:{LINES['store-entry']}"
PYTHON_CLIENT = """
import sys, libst
from libst import raw
outcomes = {raw.STX_FILE_USED: "used", raw.STX_FILE_MISSING: "missing", raw.STX_FILE_MISMATCHED: "mismatched"}
roles = {raw.STX_ROLE_DEBUG: "debug", raw.STX_ROLE_ALTERNATE: "alternate"}
with libst.open(sys.argv[1], debuginfod=sys.argv[3] == "on") as program:
    print(*(f"{frame.file}:{frame.line}" for frame in program.lookup_many([int(sys.argv[2], 16)])[0].frames))
    for file in program.debug_files():
        print(outcomes[file.outcome], roles[file.role], file.path, sep="\\t")
"""


class Debuginfod(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        if run("unshare", "--map-root-user", "--net", "true").returncode != 0:
            raise unittest.SkipTest("no network namespace can be made here")
        served = SCRATCH / "served"
        served.mkdir()
        whole, twin, cls.other = victim("g++", "-gdwarf-4"), victim("g++", "-gdwarf-4", "-no-pie"), victim("clang++-22")
        cls.address = hex(symbols(whole)["_ZN4shop5storeEPVi"])
        cls.program, cls.unserved = SCRATCH / "stripped", SCRATCH / "unserved"
        cls.build_id = inputs.build_id(whole)
        for source, name in ((whole, "one"), (twin, "two")):
            output("objcopy", "--only-keep-debug", source, served / name)
        output("dwz", "-m", served / "common", "-M", "/nowhere/common", served / "one", served / "two")
        output("objcopy", "--strip-debug", whole, cls.program)
        output("objcopy", "--strip-debug", cls.other, cls.unserved)

        script = 'ip link set lo up && echo ready && exec debuginfod -d :memory: -p 8002 -c 1 -F "$0" >"$0.log" 2>&1'
        server = subprocess.Popen(["unshare", "--map-root-user", "--net", "env", "DEBUGINFOD_URLS=", "sh", "-c", script,
                                   served], stdout=subprocess.PIPE)
        cls.addClassCleanup(server.communicate)
        cls.addClassCleanup(server.kill)
        assert server.stdout.readline() == b"ready\n"
        cls.inside = [shutil.which("nsenter"), f"--target={server.pid}", "--user", "--net", "--preserve-credentials"]
        deadline = time.monotonic() + 120
        for file in served.iterdir():
            while cls.ask("debuginfod-find", "debuginfo", inputs.build_id(file)).returncode != 0:
                assert time.monotonic() < deadline, served.with_suffix(".log").read_text()
                time.sleep(0.1)

    @classmethod
    def ask(cls, *command, text="", **variables):
        """Each client starts with an empty cache, unless it is given one."""
        cls.cache = Path(tempfile.mkdtemp(dir=SCRATCH))
        return run(*cls.inside, *command, text=text, **{
            "DEBUGINFOD_URLS": SERVER, "DEBUGINFOD_CACHE_PATH": str(cls.cache), "no_proxy": "*",
            "LD_LIBRARY_PATH": str(BUILD / "lib"), "PYTHONPATH": str(Path("python").resolve()), **variables})

    def by_command(self, program, **variables):
        return "".join(self.ask(COMMAND, "--debuginfod", "-fe", program, argument, **variables).stdout
                       for argument in (self.address, "--debug-files"))

    def by_library(self, program, **variables):
        done = self.ask(sys.executable, "-Bc", PYTHON_CLIENT, program, self.address, "on", **variables)
        self.assertEqual(done.stderr, "")
        return done.stdout

    def test_the_debug_file_and_its_dwz_file_are_fetched(self):
        for client in (self.by_command, self.by_library):
            self.assertRegex(client(self.program), rf"(?s){POSITION}\n.*used\tdebug\t.*used\talternate\t")

    def test_only_on_request(self):
        log = f"#0 0x1 (/gone+{self.address}) (BuildId: {self.build_id})\n"
        for request, on, off in (([COMMAND, "-e", self.program, self.address], ["--debuginfod"], []),
                                 ([COMMAND, "--filter"], ["--debuginfod"], []),
                                 ([link("llvm-symbolizer"), "-e", self.program, self.address], ["--debuginfod"], []),
                                 ([sys.executable, "-Bc", PYTHON_CLIENT, self.program, self.address], ["on"], ["off"])):
            with self.subTest(request[:2]):
                self.assertIn(POSITION, self.ask(*request, *on, text=log).stdout)
                done = self.ask(*request, *off, text=log)
                self.assertEqual((done.returncode, POSITION in done.stdout, list(self.cache.iterdir())), (0, False, []))

    def test_a_cores_stack_gets_lines_on_request(self):
        core = SCRATCH / "stripped.core"
        output("gdb", "-nx", "-batch", "-ex", "break *_ZN4shop5storeEPVi", "-ex", "run signal", "-ex", f"gcore {core}",
               self.program)
        request = BUILD / "bin/st-stack", "--core", core
        self.assertIn(POSITION, self.ask(*request, "--debuginfod").stdout)
        done = self.ask(*request)
        self.assertEqual((done.returncode, POSITION in done.stdout, list(self.cache.iterdir())), (0, False, []))

    def test_failures_are_listed(self):
        for client in (self.by_command, self.by_library):
            for program, variables, why in ((self.unserved, {}, "o such file"),
                                            (self.program, {"DEBUGINFOD_URLS": DEAD_SERVER}, "refused"),
                                            (self.program, {"DEBUGINFOD_URLS": ""}, "names no server")):
                with self.subTest(client=client.__name__, why=why):
                    self.assertRegex(client(program, **variables), rf"missing\tdebug\tdebuginfod:\w+ \(.*{why}.*\)\n")

    def test_a_missing_client_leaves_the_symbols(self):
        self.assertRegex(self.by_command(self.program, PATH="/nowhere"),
                         r"(?s)^_ZN4shop5storeEPVi\n.*\(debuginfod-find is not installed\)\n")
        broken = Path(tempfile.mkdtemp(dir=SCRATCH))
        (broken / "libdebuginfod.so.1").touch()
        self.assertIn("(libdebuginfod.so.1 cannot be loaded)",
                      self.by_library(self.program, LD_LIBRARY_PATH=f"{broken}:{BUILD}/lib"))

    def test_a_file_of_another_build_is_refused(self):
        cache = Path(tempfile.mkdtemp(dir=SCRATCH))
        (cache / self.build_id).mkdir()
        shutil.copy(self.other, cache / self.build_id / "debuginfo")
        for client in (self.by_command, self.by_library):
            answer = client(self.program, DEBUGINFOD_CACHE_PATH=str(cache))
            self.assertIn(f"mismatched\tdebug\t{cache}/{self.build_id}/debuginfo\n", answer)
            self.assertNotRegex(answer, r"victim\.cc:[1-9]")

    def test_progress_is_shown_if_asked_for(self):
        done = self.ask(COMMAND, "--debuginfod", "-e", self.program, self.address, DEBUGINFOD_PROGRESS="1")
        self.assertIn("Downloading", done.stderr)
