"""What templates/reports/body.html needs of a report."""

from base64 import b64encode

from django import template
from django.utils.html import escape, format_html
from django.utils.safestring import SafeString, mark_safe

from hra_core.reports import layout
from hra_core.reports.model import Cell, Figure, Table

register = template.Library()
register.filter(layout.chapters)
register.filter(layout.title_facts)
register.filter(layout.is_wordy)
register.filter(layout.signature_lines)


@register.filter
def data_address(figure: Figure) -> str:
    """As an image, SVG can run and load nothing."""
    return f"data:image/svg+xml;base64,{b64encode(figure.svg.encode()).decode()}"


@register.filter
def aligned_headings(table: Table) -> list[tuple[str, bool, str]]:
    widths = [f"{share:.1%}" for share in layout.column_shares(table)]
    return list(zip(table.headings, layout.numeric_columns(table), widths, strict=True))


@register.simple_tag(takes_context=True)
def cell_text(context: template.Context, cell: Cell) -> SafeString:
    if not (cell.url and context.get("linked")):
        return escape(cell.text)
    address = f"{context.get('site') or ''}{cell.url}"
    drawer = " data-working" if cell.number is not None else ""
    return format_html('<a{} href="{}">{}</a>', drawer, address, cell.text)


@register.simple_tag(takes_context=True)
def table_rows(context: template.Context, table: Table) -> SafeString:
    """Not in a template, which takes seconds over the cells of a thousand steps."""
    numeric, rows = layout.numeric_columns(table), []
    comment_link = context.get("row_comments")
    for row in table.rows:
        cells = []
        for at, cell in enumerate(row.cells):
            tag = "td" if at else "th"
            attributes = "" if at else ' scope="row"'
            attributes += f' colspan="{len(numeric)}"' * row.is_group
            kinds = ["end"] * (numeric[at] and not row.is_group) + ["number"] * (
                cell.number is not None
            )
            attributes += f' class="{" ".join(kinds)}"' if kinds else ""
            if row.depth and at == table.indented:
                attributes += f' style="--depth: {min(row.depth, layout.DEEPEST_INDENT)}"'
            note = f'<small dir="auto">{escape(cell.note)}</small>' if cell.note else ""
            text = cell_text(context, cell)
            link = comment_link(row) if comment_link and row.item and at == table.indented else ""
            cells.append(f'<{tag} dir="auto"{attributes}>{link}{text}{note}</{tag}>')
        rows.append(f"""<tr{' class="strong"' * row.strong}>{"".join(cells)}</tr>""")
    return mark_safe("\n".join(rows))
