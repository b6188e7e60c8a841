"""Word, with real headings, tables and equations."""

import datetime
import io
from collections.abc import Sequence
from html import escape
from typing import Any

import docx
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt, RGBColor

from pafdesk.base.errors import Progress
from pafdesk.base.text import _
from pafdesk.charts import export
from pafdesk.charts.theme import LIGHT
from pafdesk.model.results.chart import Chart
from pafdesk.model.results.tables.table import Cell, ResultTable
from pafdesk.model.working.notation import Atom, Maths, Shape
from pafdesk.model.working.steps import WorkedStep
from pafdesk.report.document import PAPERS, Block, Cards, Document, Heading, Paragraph, Space
from pafdesk.report.pages import RESOLUTION, table_layout

_MARGIN = 20
_SHAPES = {
    "fraction": ("f", "num", "den"),
    "power": ("sSup", "e", "sup"),
    "root": ("rad", "e"),
    "brackets": ("d", "e"),
}


def _omml(maths: Maths) -> str:
    def run(text: str, upright: bool) -> str:
        # LibreOffice would otherwise take OR for an operator.
        style = "<m:rPr><m:nor/></m:rPr>" if upright else ""
        return f"<m:r>{style}<m:t>{escape(text)}</m:t></m:r>"

    def item(part: Atom | Shape) -> str:
        if isinstance(part, Atom):
            base = run(part.text, part.role == "name" and len(part.text) > 1)
            return (
                f"<m:sSub><m:e>{base}</m:e><m:sub>{run(part.subscript, True)}</m:sub></m:sSub>"
                if part.subscript
                else base
            )
        tag, *slots = _SHAPES[part.kind]
        degree = '<m:radPr><m:degHide m:val="1"/></m:radPr><m:deg/>' if part.kind == "root" else ""
        inner = "".join(
            f"<m:{slot}>{_omml(content)}</m:{slot}>" for slot, content in zip(slots, part.parts, strict=True)
        )
        return f"<m:{tag}>{degree}{inner}</m:{tag}>"

    return "".join(map(item, maths))


def _cell_xml(cell: Cell, width: float, right: bool, keep: bool, size: int) -> str:
    fill = (
        f'<w:shd w:val="clear" w:color="auto" w:fill="{LIGHT.shade(cell.shade).name()[1:]}"/>'
        if cell.shade
        else ""
    )
    text = escape(cell.text).replace("\n", '</w:t><w:br/><w:t xml:space="preserve">')
    return (
        f'<w:tc><w:tcPr><w:tcW w:w="{width:.0f}" w:type="dxa"/>{fill}</w:tcPr><w:p><w:pPr>'
        f"{'<w:keepNext/>' if keep else ''}"
        '<w:spacing w:before="40" w:after="40" w:line="240" w:lineRule="auto"/><w:jc '
        f'w:val="{"right" if right else "left"}"/></w:pPr>'
        f'<w:r><w:rPr>{"<w:b/>" if cell.strong else ""}<w:sz w:val="{size}"/></w:rPr><w:t '
        f'xml:space="preserve">{text}</w:t></w:r></w:p></w:tc>'
    )


class _Writer:
    def __init__(self, document: Document) -> None:
        self.file = docx.Document()
        page = self.file.sections[0]
        about = self.file.core_properties
        page.page_width, page.page_height = map(Mm, PAPERS[document.paper])
        page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Mm(_MARGIN)
        self.width = Mm(PAPERS[document.paper][0] - 2 * _MARGIN)
        about.title = document.title[:250]
        about.author = document.author[:250]
        about.comments = document.footer
        about.language = document.language
        for tag in self.file.styles.element.xpath("//w:lang"):
            tag.set(qn("w:val"), document.language)
        about.created = about.modified = datetime.datetime.now(datetime.UTC)
        self.styles = {
            name: self.file.styles[name].style_id
            for name in ("Title", "Subtitle", "Heading 1", "Heading 2", "List Bullet", "Caption")
        }
        self.file.styles["Normal"].font.name = "Calibri"
        self.file.styles["Normal"].font.size = Pt(10.5)
        for name, size, colour in (
            ("Title", 22, "ink"),
            ("Subtitle", 11, "muted"),
            ("Heading 1", 15, "blue"),
            ("Heading 2", 12, "blue"),
            ("Caption", 10.5, "ink"),
        ):
            font = self.file.styles[name].font
            font.size = Pt(size)
            font.italic = False
            font.color.rgb = RGBColor.from_string(getattr(LIGHT, colour)[1:].upper())
        footer = page.footer.paragraphs[0]
        footer.add_run(f"{document.footer} · {_('Page')} ").font.size = Pt(8)
        footer._p.append(
            parse_xml(
                f'<w:fldSimple {nsdecls("w")} w:instr="PAGE"><w:r><w:rPr><w:sz w:val="16"/></w:rPr>'
                "<w:t>1</w:t></w:r></w:fldSimple>"
            )
        )
        # Adding before a marker takes the same time however long the document has grown.
        self.end = self.file.add_paragraph()
        self.paragraph(document.title, "Title")
        self.paragraph(document.subtitle, "Subtitle")

    def paragraph(self, text: str = "", style: str = "", size: float = 0, keep: bool = False) -> Any:
        paragraph = self.end.insert_paragraph_before(text)
        paragraph._p.style = self.styles.get(style)
        paragraph.paragraph_format.keep_with_next = keep or None
        for run in paragraph.runs if size else ():
            run.font.size = Pt(size)
        return paragraph

    def table(
        self,
        rows: Sequence[Sequence[Cell]],
        right: Sequence[bool],
        widths: Sequence[float],
        sizes: Sequence[int],
        ruled: bool,
    ) -> None:
        """`widths` are relative. `sizes` are in half points: one a row, the last for all further rows."""
        widths = [width * self.width.twips / sum(widths) for width in widths]
        lines = (
            "".join(f'<w:{side} w:val="single" w:sz="4" w:color="C8CDD3"/>' for side in ("bottom", "insideH"))
            if ruled
            else ""
        )
        xml = [
            f'<w:tbl {nsdecls("w")}><w:tblPr><w:tblW w:w="{self.width.twips}" w:type="dxa"/>'
            f"<w:tblBorders>{lines}</w:tblBorders>",
            '<w:tblLayout w:type="fixed"/><w:tblCellMar><w:left w:w="60" w:type="dxa"/>',
            '<w:right w:w="60" w:type="dxa"/></w:tblCellMar></w:tblPr><w:tblGrid>',
            *(f'<w:gridCol w:w="{width:.0f}"/>' for width in widths),
            "</w:tblGrid>",
        ]
        for index, row in enumerate(rows):
            keep = len(rows) <= 10 or index < 2
            size = sizes[min(index, len(sizes) - 1)]
            xml += [f"<w:tr><w:trPr><w:cantSplit/>{'<w:tblHeader/>' if ruled and not index else ''}</w:trPr>"]
            xml += [
                *(_cell_xml(*parts, keep, size) for parts in zip(row, widths, right, strict=True)),
                "</w:tr>",
            ]
        self.end._p.addprevious(parse_xml("".join(xml) + "</w:tbl>"))

    def picture(self, paragraph: Any, chart: Chart) -> None:
        picture = paragraph.add_run().add_picture(io.BytesIO(export.chart_png(chart, 2.25)), self.width)
        picture._inline.docPr.set("descr", chart.title)  # The library has no other way to give alt text.

    def chart_or_table(self, block: ResultTable | Chart) -> None:
        if block.title:
            self.paragraph(block.title, "Caption", keep=True).paragraph_format.space_after = Pt(3)
        if isinstance(block, ResultTable):
            table, size, widths = table_layout(block, self.width.inches * RESOLUTION)
            right = [table.numeric(position) for position in range(len(widths))]
            self.table([table.heading_cells, *table.rows], right, widths, [size], ruled=True)
        else:
            paragraph = self.paragraph(keep=bool(block.caption))
            paragraph.alignment = WD_ALIGN_PARAGRAPH.CENTER
            self.picture(paragraph, block)
        if block.caption or isinstance(block, ResultTable):
            self.paragraph(block.caption, size=8.5).paragraph_format.space_before = Pt(3)

    def add(self, block: Block) -> None:
        match block:
            case Heading():
                self.paragraph(block.text, f"Heading {block.level}").paragraph_format.page_break_before = (
                    block.new_page or None
                )
            case Paragraph():
                self.paragraph(
                    block.text,
                    "List Bullet" if block.style in ("bullet", "caution") else "",
                    {"lead": 13, "small": 8.5}.get(block.style, 0),
                )
            case Cards():
                rows = [
                    [Cell(item[line], shade=0.1, strong=line == 1) for item in block.items]
                    for line in range(3)
                ]
                self.table(
                    rows, [False] * len(block.items), [1] * len(block.items), [18, 32, 16], ruled=False
                )
                self.paragraph().paragraph_format.space_after = 0
            case WorkedStep():
                self.paragraph(
                    block.name, size=9 if block.parts else 0, keep=True
                ).paragraph_format.space_after = Pt(2)
                if block.parts:
                    equation = "".join(map(_omml, block.parts))
                    self.paragraph()._p.append(parse_xml(f"<m:oMath {nsdecls('m')}>{equation}</m:oMath>"))
            case Space():
                self.paragraph().paragraph_format.space_after = Pt(12 * block.lines)
            case _:
                self.chart_or_table(block)


def write(document: Document, progress: Progress) -> bytes:
    writer = _Writer(document)
    for done, block in enumerate(document.blocks):
        progress(done / len(document.blocks))
        writer.add(block)
    writer.end._p.getparent().remove(writer.end._p)
    content = io.BytesIO()
    writer.file.save(content)
    return content.getvalue()
