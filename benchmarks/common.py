"""What the benchmarks share."""

import os
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def data_dir() -> Path:
    """Where the real callers' files are."""
    return Path(os.environ.get("CNAVG_DATA", ROOT.parent / "shared" / "data"))


def needed(folder: str) -> Path:
    """A folder of those files. Without it, the benchmark exits."""
    path = data_dir() / folder
    if not path.is_dir():
        raise SystemExit(f"there is no {path}; set CNAVG_DATA")
    return path


def cohort_inputs(cohort: str) -> dict[str, tuple[Path, Path]]:
    """By name, the segments and the breakpoints of each tumour of a cohort."""
    paths = sorted(needed(f"cohorts/{cohort}").rglob("*.sv.bedpe.gz"))
    names = {path.name.split(".")[0]: path for path in paths}
    return {name: (path.with_name(f"{name}.cn.tsv.gz"), path) for name, path in names.items()}
