"""Prints docs/tables.md from the column declarations: python -m scripts.table_reference > docs/tables.md"""

from deploy_core.intake.write.template import DECLARED, describe

OPENING = """# Table reference

The clean form of a scenario's eight tables. [Input files](input-files.md) has the other forms that are read.
Ids are text, days are whole numbers that may be zero or negative, and lists use `;`. The `settings` table has
the columns `setting` and `value`, and a row for each setting given.

This page is made from the column declarations by `scripts/table_reference.py`.
"""


def reference() -> str:
    lines = [OPENING]
    for table, columns in DECLARED.items():
        first = "Setting" if table == "settings" else "Column"
        lines += [f"## {table}\n", f"| {first} | Holds | If blank | Meaning |", "|---|---|---|---|"]
        lines += [f"| `{column.name}` | {' | '.join(describe(column))} |" for column in columns]
        lines.append("")
    return "\n".join(lines)


if __name__ == "__main__":
    print(reference(), end="")
