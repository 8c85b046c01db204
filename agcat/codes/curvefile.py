from pathlib import Path
from agcat.curves.curve import Curve


def is_path(name: str) -> bool:
    return name.lower().endswith(".toml")


def read_curve_file(path: Path) -> Curve:
    raise NotImplementedError


def parse_curve_file(text: str, origin: str) -> Curve:
    raise NotImplementedError
