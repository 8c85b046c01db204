"""`query` and `best`, which import neither numba nor galois."""

from argparse import Namespace
from dataclasses import fields

from agcat.catalog import query as queries
from agcat.catalog.location import catalog_path
from agcat.catalog.store import Store
from agcat.cli.output import comparison, open_workspace, print_codes, print_data, print_facts, warn
from agcat.distance.record import interval
from agcat.errors import AgcatError, quoted


def query(options: Namespace) -> None:
    store = Store(catalog_path(options.db))
    records = queries.query(store, queries.Filter(*(getattr(options, f.name) for f in fields(queries.Filter))))
    if not records:
        _explain(options, store)
    print_codes(records, options.format)


def _explain(options: Namespace, store: Store) -> None:
    """An empty answer is no error, but a misspelt name is."""
    workspace, curve, family = open_workspace(options), options.curve, options.family
    labels = store.curve_labels()
    if curve is not None and curve.strip().lower() not in labels:
        label = workspace.resolver.definition(curve).label
        warn(f"the catalog has no curve {label}; `agcat build {label}` adds it")
    if family is not None:
        known = {
            "file",
            *workspace.resolver.registry.families,
            *(store.curve_value(label, "family") for label in labels),
        }
        if family.strip().lower() not in known:
            raise AgcatError(f"there is no family {quoted(family)}; choose one of {', '.join(sorted(known))}.")


def best(options: Namespace) -> None:
    from agcat.catalog.grid import Grid

    cell = Grid.of(Store(catalog_path(options.db)), options.field).best(options.n, options.k, options.d)
    if options.format != "text":
        return print_data(cell.as_dict(), options.format)
    code, known, existence = cell.code, cell.best_known, cell.gilbert_varshamov
    print(f"[{code.n}, {code.k}, {interval(code.d, cell.upper.d)}]_{cell.field}: {code.label}")
    print_facts(
        [
            *((f"d ≥ {code.d}" if i == 0 else "", step) for i, step in enumerate(code.steps)),
            *((f"d ≤ {cell.upper.d}" if i == 0 else "", step) for i, step in enumerate(cell.upper.steps)),
            (
                "existence only",
                existence and f"d ≥ {existence} by Gilbert–Varshamov{', which this code beats' * (code.d > existence)}",
            ),
            ("best known", known and f"{comparison(code.d, known)}, from {known.source}"),
        ]
    )
    print(f"  {'matrix':18}agcat export {code.label}")
