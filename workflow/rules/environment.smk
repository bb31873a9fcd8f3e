import hashlib
import os
import re
import shlex
import sys
from pathlib import Path

from snakemake.exceptions import WorkflowError
from snakemake.settings.types import DeploymentMethod

from cnavg_cli.outputs.stored import atomic


def source_digest(source):
    """Of a wheel's content, or of the files that a clone installs. A URL has only its text."""
    root = Path(source)
    files = [root, root / "pyproject.toml", root / "setup.py", *sorted(root.glob("cnavg_cli/**/*"))]
    digest = hashlib.sha256(os.fsencode(source))
    for path in files:
        if os.path.isfile(path) and path.suffix not in (".pyc", ".so"):
            digest.update(os.fsencode(path) + hashlib.sha256(path.read_bytes()).digest())
    return digest.hexdigest()[:16]


def conda_environment(template):
    """Write the environment that installs CNAVG_SOURCE, and return its file.

    Snakemake reuses an environment while its file and its script stay the same. So the script
    spells out the source and its digest.
    """
    source = os.environ.get("CNAVG_SOURCE")
    if not source:
        raise WorkflowError("set CNAVG_SOURCE to a clone, a wheel or a git URL of cnavg")
    if os.path.exists(source):
        source = os.path.abspath(source)
    digest = source_digest(source)
    packages = Path(template).read_text()
    if tag := re.search(r"-cp3(\d+)-[^/]*\.whl$", source):
        packages = re.sub(r"python >=\S+", f"python =3.{tag[1]}", packages)
    script = f"#!/usr/bin/env bash\n# {digest}\npython -m pip install {shlex.quote(source)}\n"

    file = Path(".snakemake", "cnavg", f"{digest}.yaml").absolute()
    for path, text in ((file.with_suffix(".post-deploy.sh"), script), (file, packages)):
        if not path.exists() or path.read_text() != text:
            atomic.write_text(path, text)
    return str(file)


# Without conda, jobs run the cnavg that is installed beside Snakemake, on the PATH or not.
CNAVG = [sys.executable, "-P", "-m", "cnavg_cli"]
ENVIRONMENT = "../envs/cnavg.yaml"
if DeploymentMethod.CONDA in workflow.deployment_settings.deployment_method:
    CNAVG = ["cnavg"]
    ENVIRONMENT = conda_environment(workflow.source_path(ENVIRONMENT))

    # A job on another node reads this file again, and must arrive at the same environment.
    envvars:
        "CNAVG_SOURCE",
