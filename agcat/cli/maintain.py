"""`build`, `distance`, `verify` and `import`."""

import sys
from argparse import Namespace
from collections import Counter
from dataclasses import asdict
from pathlib import Path

from agcat.catalog import build as building
from agcat.catalog import distances
from agcat.catalog import verify as verifying
from agcat.cli.output import open_workspace, plain, print_codes, print_columns, print_data, progress_bar, warn
from agcat.tasks import Executor


def build(options: Namespace) -> None:
    workspace = open_workspace(options)
    with Executor(options.jobs, options.scheduler) as executor, progress_bar() as progress:
        built = list(building.build(workspace, options.curves, executor, options.fresh, progress))
    if options.format != "text":
        return print_data([asdict(curve) | {"omitted": list(curve.omitted)} for curve in built], options.format)
    rows = []
    for curve in built:
        notes = ["stored" if curve.changed else "unchanged", *(f"too large for {what}" for what in curve.omitted)]
        rows.append((curve.curve, curve.codes, "checked" if curve.checked else "on trust", "; ".join(notes)))
    print_columns(["curve", "codes", "order bound", f"in {workspace.path}"], rows, ["codes"])


def distance(options: Namespace) -> None:
    try:
        with Executor(options.jobs, options.scheduler) as executor, progress_bar() as progress:
            records = distances.narrow(open_workspace(options), options.target, options.time, executor, progress)
    except KeyboardInterrupt:
        print("Stopped. Every gain is stored, and the same command goes on from there.", file=sys.stderr)
        raise
    if options.format != "text" or len(records) == 1:
        return print_codes(records, options.format)
    total, exact = Counter(r.kind for r in records), Counter(r.kind for r in records if r.exact)
    print_columns(["kind", "codes", "exact"], [(kind, total[kind], exact[kind]) for kind in total], ["codes", "exact"])
    if exact != total:
        command = f"agcat query --curve {records[0].curve} --sort -gap"
        print(f"Run it again to search further; `{command}` lists the open codes first.")


def verify(options: Namespace) -> int:
    with progress_bar() as progress:
        report = verifying.verify(open_workspace(options), options.curves, options.deep, options.jobs, progress)
    if options.format != "text":
        print_data(asdict(report), options.format)
    else:
        for line in [
            *(f"FAILED {text}" for text in report.failures),
            *(f"unchecked {text}" for text in report.unchecked),
        ]:
            print(plain(line))
        rest = f", and {len(report.unchecked)} claims left unchecked" if report.unchecked else ""
        found = f"{len(report.failures) or 'no'} failures{rest}"
        print(f"Checked {report.curves} curves and {report.codes} codes: {found}.")
        if report.failures:
            print("`agcat build --fresh CURVE` computes a curve anew.")
        elif report.unchecked and not options.deep:
            print("`agcat verify --deep` checks more.")
    return 1 if report.failures else 0


def load(options: Namespace) -> None:
    from agcat.catalog.importing import import_table

    report = import_table(open_workspace(options).store(create=True), Path(options.file), options.field, options.source)
    for line in report.contradictions:
        warn(line)
    if options.format != "text":
        return print_data(asdict(report), options.format)
    print(f"Imported {report.rows} rows from {plain(report.source)}.")
