"""One self-contained HTML page, with charts as SVG and the working as MathML."""

import base64
from html import escape
from itertools import groupby

from pafdesk.base.errors import Progress
from pafdesk.charts import export
from pafdesk.charts.theme import LIGHT
from pafdesk.model.results.tables.as_html import table_html
from pafdesk.model.results.tables.table import ResultTable
from pafdesk.model.working.notation import Atom, Maths, Shape
from pafdesk.model.working.steps import WorkedStep
from pafdesk.report.document import Block, Cards, Document, Heading, Paragraph, Space

_STYLE = f"""
:root {{ color-scheme: light }}
body {{ font: 16px/1.5 system-ui, sans-serif; color: {LIGHT.ink}; background: white }}
body {{ max-width: 56em; margin: 2em auto; padding: 0 1em }}
header {{ border-bottom: 3px solid {LIGHT.blue} }}
footer {{ margin-top: 3em }}
h1 {{ margin-bottom: 0; line-height: 1.2 }}
h2, h3, .cards > :first-child b {{ color: {LIGHT.blue} }}
.caution {{ border-left: 4px solid {LIGHT.orange}; padding-left: .7em }}
.lead {{ font-size: 1.2em }}
.small, header p, footer, .cards span {{ color: {LIGHT.muted}; font-size: .87em }}
.cards {{ display: flex; flex-wrap: wrap; gap: .6em }}
.cards > * {{ flex: 1 1 9em; padding: .7em; background: {LIGHT.shade(0.1).name()} }}
.cards b {{ display: block; font-size: 1.8em }}
figure {{ margin: 1.4em 0; overflow-x: auto; break-inside: avoid }}
figcaption {{ font-weight: bold }}
img {{ width: 100%; max-width: 48em }}
table {{ border-collapse: collapse; width: 100%; font-size: .92em }}
td, th {{ padding: .3em .6em; border-bottom: 1px solid {LIGHT.faint} }}
th {{ border-color: {LIGHT.muted} }}
math {{ math-style: normal; font-size: 1.15em; margin: .2em 0 }}
"""


def _mathml(maths: Maths) -> str:
    def item(part: Atom | Shape) -> str:
        if isinstance(part, Atom):
            tag = {"number": "mn", "operator": "mo"}.get(part.role, "mi")
            base = f"<{tag}>{escape(part.text)}</{tag}>"
            return f"<msub>{base}<mtext>{escape(part.subscript)}</mtext></msub>" if part.subscript else base
        inner = "".join(map(_mathml, part.parts))
        if part.kind == "brackets":
            return f"<mrow><mo>(</mo>{inner}<mo>)</mo></mrow>"
        tag = {"fraction": "mfrac", "power": "msup", "root": "msqrt"}[part.kind]
        return f"<{tag}>{inner}</{tag}>"

    return "<mrow>" + "".join(map(item, maths)) + "</mrow>"


def _block(block: Block) -> str:
    match block:
        case Heading():
            return f"<h{block.level + 1}>{escape(block.text)}</h{block.level + 1}>"
        case Paragraph():
            return (
                f"<li>{escape(block.text)}</li>"
                if block.style == "bullet"
                else f'<p class="{block.style}">{escape(block.text)}</p>'
            )
        case Cards():
            cards = (
                "<div><span>{}</span><b>{}</b><span>{}</span></div>".format(*map(escape, item))
                for item in block.items
            )
            return f'<div class="cards">{"".join(cards)}</div>'
        case WorkedStep():
            equation = " ".join(f"<math>{_mathml(part)}</math>" for part in block.parts)
            return (
                f'<p><span class="small">{escape(block.name)}</span><br>{equation}</p>'
                if equation
                else f"<p>{escape(block.name)}</p>"
            )
        case Space():
            return f'<div style="height:{block.lines * 1.5}em"></div>'
        case ResultTable():
            body = table_html(block, shade=LIGHT.shade_name)
        case _:
            body = (
                f'<img alt="{escape(block.title)}" '
                f'src="data:image/svg+xml;base64,{base64.b64encode(export.chart_svg(block)).decode()}">'
            )
    caption = block.caption and f'<p class="small">{escape(block.caption)}</p>'
    return f"<figure><figcaption>{escape(block.title)}</figcaption>{body}{caption}</figure>"


def write(document: Document, progress: Progress) -> bytes:
    parts = []
    for done, block in enumerate(document.blocks):
        progress(done / len(document.blocks))
        parts.append(_block(block))
    runs = groupby(parts, lambda part: part.startswith("<li>"))
    body = "\n".join(("<ul>{}</ul>" if bullets else "{}").format("\n".join(run)) for bullets, run in runs)
    title = escape(document.title)
    return (
        f'<!doctype html>\n<html lang="{document.language}"><head><meta charset="utf-8">'
        '<meta name="viewport" '
        'content="width=device-width">\n'
        f"<title>{title}</title><style>{_STYLE}</style></head><body>\n<header><h1>{title}</h1><p>{escape(document.subtitle)}</p></header>\n"
        f"{body}\n<footer>{escape(document.footer)}</footer></body></html>\n"
    ).encode()
