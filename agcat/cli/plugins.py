"""`plugin new` and `plugin check`."""

from argparse import Namespace
from pathlib import Path

from agcat.cli.output import open_workspace, plain, print_data
from agcat.codes.resolver import examine


def new(options: Namespace) -> None:
    from agcat.render.scaffold import write_plugin

    folder = write_plugin(options.name, Path())
    print(f"Wrote {folder}. Install it beside agcat with `pip install -e ./{folder}`; then `agcat families` lists it.")


def check(options: Namespace) -> int:
    curve = open_workspace(options).resolver.definition(options.curve)
    examination = examine(curve)
    if options.format != "text":
        print_data(
            {"label": curve.label, "problems": examination.problems, "checked": examination.checked}, options.format
        )
    elif examination.problems:
        print("\n".join(f"FAILED {curve.label}: {plain(problem)}" for problem in examination.problems))
    else:
        rest = "" if examination.checked else ", but is too long for the test of the order bound's premise"
        print(f"{curve.label} passes every check{rest}: {curve.n + 1} rational points, genus {curve.genus}.")
        if curve.solutions is None:
            print("agcat cannot solve these equations, so it has not checked that no point is missing.")
    return 1 if examination.problems else 0
