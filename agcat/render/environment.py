"""The jinja environments."""

from jinja2 import Environment, PackageLoader, StrictUndefined, Template


def script_template(form: str) -> Template:
    """Only labels and numbers reach these templates, and a label has no character that a script could run."""
    environment = Environment(
        loader=PackageLoader("agcat_templates", "export"),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    return environment.get_template(f"{form}.j2")
