"""The manual, shown from the same Markdown files as in the repository."""

from pathlib import Path

from PySide6.QtCore import QEvent, QSize, Qt, QUrl
from PySide6.QtGui import QTextCursor, QTextTable
from PySide6.QtWidgets import QDialog, QListWidget, QTextBrowser, QWidget

from pafdesk.base.text import _
from pafdesk.model.teaching.help_pages import PAGES, file_of, markdown_of
from pafdesk.ui.widgets.controls import close_button
from pafdesk.ui.widgets.layouts import column, row
from pafdesk.ui.widgets.shortcuts import add_zoom_keys


class HelpDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("PAF Desk help"))
        self.contents = QListWidget()
        self.contents.setAccessibleName(_("Contents"))
        self.contents.addItems([markdown_of(file_of(page)).partition("\n")[0].lstrip("# ") for page in PAGES])
        self.contents.setSizeAdjustPolicy(QListWidget.SizeAdjustPolicy.AdjustToContents)
        self.browser = QTextBrowser(openLinks=False)
        self.browser.setAccessibleName(_("Help text"))
        self.browser.anchorClicked.connect(self._follow)
        self.contents.currentRowChanged.connect(lambda index: self._load(file_of(PAGES[index])))
        body = row(self.contents, self.browser, grow=self.browser)
        self.setLayout(column(body, row(None, close_button(self)), grow=body, margin=10))
        add_zoom_keys(self)
        self.resize(QSize(1000, 700).boundedTo(self.screen().availableSize() * 0.92))

    def _load(self, path: Path) -> None:
        self.path = path
        self.browser.setSearchPaths([str(path.parent)])
        self.browser.setMarkdown(markdown_of(path))
        document, em = self.browser.document(), self.fontMetrics().height()
        document.setDocumentMargin(em)
        for table in (frame for frame in document.rootFrame().childFrames() if isinstance(frame, QTextTable)):
            style = table.format()
            style.setCellPadding(em / 4)
            table.setFormat(style)
        block = document.firstBlock()
        while (block := block.next()).isValid():
            if (spacing := block.blockFormat()).headingLevel():
                spacing.setTopMargin(em * 1.1)
                QTextCursor(block).setBlockFormat(spacing)

    def _follow(self, url: QUrl) -> None:
        """Only links to other shipped pages lead anywhere."""
        target = (self.path.parent / url.path()).resolve()
        if url.isRelative() and target.suffix == ".md" and target.is_file():
            listed = [file_of(page).resolve() for page in PAGES]
            if target in listed:
                self.contents.setCurrentRow(listed.index(target))
            self._load(target)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.FontChange and self.isVisible():
            self._load(self.path)


def show(parent: QWidget, page: str) -> None:
    dialog = parent.findChild(HelpDialog) or HelpDialog(parent)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.contents.setCurrentRow(PAGES.index(page))
    dialog.show()
    dialog.activateWindow()
    dialog.browser.setFocus()
