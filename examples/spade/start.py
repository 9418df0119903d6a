"""Runs researcher.py. If this Python lacks SPADE-LLM, the first run installs it into .cache beside this file."""

import importlib.util
import os
import subprocess
import sys
from pathlib import Path

here = Path(__file__).parent
python = sys.executable


def run(*command, **options):
    if subprocess.call(command, **options) != 0:
        sys.exit(1)


if not importlib.util.find_spec("spade_llm"):
    cache = here / ".cache"
    python = cache / ("Scripts" if os.name == "nt" else "bin") / "python"
    if not (cache / "ready").exists():
        if sys.version_info[:2] not in [(3, 11), (3, 12)]:
            sys.exit(f"SPADE-LLM does not run on Python {sys.version.split()[0]}.")
        print("Installing SPADE-LLM, which takes a few minutes…", file=sys.stderr)
        # Standard output is for the agent to say that it is ready.
        run(sys.executable, "-m", "venv", "--clear", cache, stdout=sys.stderr)
        run(python, "-m", "pip", "install", "--quiet", "-r", here / "requirements.txt", stdout=sys.stderr)
        (cache / "ready").touch()

# Otherwise LiteLLM downloads its price list when it is imported.
os.environ["LITELLM_LOCAL_MODEL_COST_MAP"] = "True"
# It also leaves a coroutine behind at exit, and Python warns of that.
run(python, "-W", "ignore:coroutine", here / "researcher.py")
