"""Long curves and a large catalog."""

import json
from pathlib import Path

from sqlalchemy import func, select

from agcat.catalog.schema import codes
from agcat.catalog.store import Store
from benchmarks.measure import Report, command, figure, size

GROWTH = 4, 8, 16, 32, 64
FILLERS = "hermitian-49 hermitian-43 hermitian-32"


def run(report: Report, folder: Path) -> None:
    command("build hermitian-2 hermitian-17", folder)  # compiles the kernels for both sizes of element
    report.table("Growth with n", "curve", "n", "`curve`", "memory", "`build`", "memory", "codes")
    for q in GROWTH:
        (folder / "agcat.sqlite").unlink()
        runs = [command(f"{name} hermitian-{q} --format json", folder) for name in ("curve", "build")]
        figures = [text for run in runs for text in (figure(run.seconds), figure(run.megabytes, "MB"))]
        report.row(f"`hermitian-{q}`", f"{q**3:,}", *figures, f"{json.loads(runs[1].output)[0]['codes']:,}")

    report.budgets("Large curves")
    report.budget("`curve hermitian-64`", runs[0].seconds, 10)
    report.budget("its memory", runs[0].megabytes, 1000, "MB")
    built = command(line := "build hermitian-16 suzuki-128 gk-3", folder)
    report.budget(f"`{line}`", built.seconds, 600)
    report.budget("its memory", built.megabytes, 4000, "MB")
    command(f"build {FILLERS}", folder)
    ((count,),) = Store(folder / "agcat.sqlite").rows(select(func.count()).select_from(codes))
    queries = "--field 4096 -k 1000..1050", "-d 5000..5010", "--curve gk-3 -k ..20", "-n 4096 -d 4000.."
    slowest = max(command(f"query {options}", folder, 3).seconds for options in queries)
    report.budget(f"the slowest of four selective queries among {count:,} codes", slowest, 1)
    for line in "best --field 4096 -n 5000 -k 2500", "table --curve hermitian-64", "table --field 4096", "site site":
        report.row(f"`{line}` on that catalog", figure(command(line, folder).seconds), "", "")
    report.row("size of that site", figure(size(folder / "site"), "MB"), "", "")
