"""20,000 seeded random actions: no exception, no card unlike the model, and level memory."""

import gc
import random
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import QCoreApplication, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QApplication,
    QComboBox,
    QDialog,
    QLineEdit,
    QMessageBox,
    QProgressDialog,
    QSlider,
    QTabBar,
)

from pafdesk import InputError
from pafdesk.base.resources import resource
from pafdesk.model.modes import calculate
from pafdesk.model.projects import project_file
from pafdesk.model.teaching.walkthroughs import WALKTHROUGHS
from pafdesk.report.formats import FORMATS
from pafdesk.ui.shell.window import Window
from pafdesk.ui.widgets.controls import Button, Choice
from tests import driving
from tests.benchmarks.measuring import memory
from tests.driving import answering, click, follow, links, press

SENSIBLE = [
    "2",
    "3",
    "2.5",
    "0.5",
    "12",
    "25",
    "40",
    "80",
    "1",
    "0",
    "100",
    "11,5",
    "1 in 15",
    "1 200",
    "2.5 (95% CI 1.8–3.5)",
]
HOSTILE = [
    "",
    "nan",
    "1e400",
    "-3",
    "1000000000",
    "1e-9",
    "<b>x</b>",
    "=1+1",
    "吸烟",
    "1,200",
    "43\t11\n3\t18",
    "0\t5\n5\t0",
    "a\tb\tc",
    "factor\tprevalence\trr\nx\t20\t2 (1-3)",
]
WEIGHTS = {
    "type": 22,
    "paste": 8,
    "key": 10,
    "choose": 9,
    "tab": 6,
    "view": 12,
    "undo": 14,
    "redo": 4,
    "reset": 12,
    "examples": 0.5,
    "editor": 7,
    "extras": 2,
    "keep": 2,
    "save": 0.7,
    "export": 0.3,
}


@contextmanager
def dismissing():
    def dismiss():
        if isinstance(box := QApplication.activeModalWidget(), QMessageBox):
            click(driving.button(box, "OK"))

    timer = QTimer(interval=5)
    timer.timeout.connect(dismiss)
    timer.start()
    yield
    timer.stop()


class Monkey:
    def __init__(self, window, folder, seed=1):
        self.window, self.folder, self.rng = window, folder, random.Random(seed)

    def pick(self, kind, within=None):
        found = [
            widget
            for widget in (within or self.window.page).findChildren(kind)
            if widget.isVisible() and widget.isEnabled()
        ]
        return self.rng.choice(found) if found else None

    def text(self):
        return self.rng.choice(SENSIBLE if self.rng.random() < 0.8 else HOSTILE)

    def do_type(self):
        if box := self.pick(QLineEdit):
            driving.type_in(box, self.text().split("\t")[0])

    def do_paste(self):
        if box := self.pick(QLineEdit):
            driving.paste(box, self.text())

    def do_key(self):
        if widget := self.pick(self.rng.choice([QLineEdit, QLineEdit, QSlider])):
            QTest.keyClick(
                widget,
                self.rng.choice(
                    [Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_Backspace, Qt.Key.Key_5, Qt.Key.Key_Return]
                ),
            )

    def do_choose(self):
        if choice := self.pick(QComboBox, self.window):
            with dismissing():  # A wrong encoding or header row is rightly refused.
                QTest.keyClick(choice, self.rng.choice([Qt.Key.Key_Up, Qt.Key.Key_Down]))

    def do_tab(self):
        press(self.window, f"Ctrl+{self.rng.randint(1, 7)}")

    def do_view(self):
        page = self.window.page
        if (bar := self.pick(QTabBar)) and self.rng.random() < 0.6:
            driving.click_tab(bar, self.rng.randrange(bar.count()))
        elif page.mode.has_stages:
            driving.open_stage(page, self.rng.choice(list(page.stages)))
        else:
            click(page.details_toggle)
        if self.rng.random() < 0.1:
            click(self.rng.choice(list(self.window.page.form.toggles.values())))

    def do_undo(self):
        press(self.window, "Ctrl+Z")

    def do_redo(self):
        press(self.window, "Ctrl+Y")

    def do_reset(self):
        self.window.session.edit(self.window.session.project.reset(example=self.rng.random() < 0.95))

    def do_examples(self):
        bar = self.window.page.form.examples
        click(bar.clear_button if bar.clear_button.isVisible() else bar.blank_button)

    def do_editor(self):
        editor, rng = self.window.page.form.editor, self.rng
        match self.window.session.project.tab:
            case "table":
                click(
                    rng.choice(
                        [
                            *editor.moves,
                            editor.add,
                            editor.remove if editor.remove.isVisible() else editor.add,
                        ]
                    )
                )
                driving.paste(
                    editor.cells[0], "\t".join(str(rng.choice([0, 1, 7, 30, 200])) for _ in range(4))
                )
            case "burden" | "linelist" if rng.random() < 0.25:
                self.step_action(editor)
            case "burden" if rng.random() < 0.5:
                self.study_action(editor)
            case "burden":
                editor.view.setCurrentIndex(
                    editor.model.index(
                        rng.randrange(editor.model.rowCount()), rng.randrange(editor.model.columnCount())
                    )
                )
                driving.paste(editor.view, self.text()) if rng.random() < 0.5 else QTest.keyClick(
                    editor.view, Qt.Key.Key_3
                )
            case "linelist" if rng.random() < 0.3 or not editor.use_button.isEnabled():
                self.window.open_path(rng.choice(sorted(resource("resources/self-test").iterdir())))
            case "linelist":
                self.line_list_action(editor)
            case "continuous":
                editor.box.setPlainText(rng.choice(["0 1\n10 2 (1.5-3)\n50 4", self.text()]))

    @contextmanager
    def filling_in_dialogs(self):
        """For actions that may open a dialog or a message, or none."""
        rng = self.rng

        def fill_in(dialog):
            for choice in (item for item in dialog.findChildren(Choice) if item.isVisible() and item.count()):
                if rng.random() < 0.6 and choice.isVisible():
                    driving.choose(choice, choice.itemData(rng.randrange(min(choice.count(), 8))))
            for box in (
                item for item in dialog.findChildren(QLineEdit) if item.isEnabled() and rng.random() < 0.4
            ):
                driving.type_in(box, rng.choice(["1", "5", "18; 40", "yes", "new", "30%"]))
            click(dialog.ok) if dialog.ok.isEnabled() else dialog.reject()

        timer = QTimer(interval=5)
        timer.timeout.connect(
            lambda: (
                (fill_in if hasattr(dialog, "ok") else QDialog.reject)(dialog)
                if (dialog := QApplication.activeModalWidget()) and not isinstance(dialog, QProgressDialog)
                else None
            )
        )
        timer.start()
        yield
        timer.stop()
        timer.timeout.disconnect()

    def study_action(self, editor):
        rng = self.rng
        menu = editor.sources_button.menu()
        with self.filling_in_dialogs():
            match rng.choice(["open", "open", "source", "menu", "policies", "answer"]):
                case "open":
                    for path in WALKTHROUGHS[-1].paths:
                        self.window.open_path(path)
                case "source":
                    editor.source_list.setCurrentRow(rng.randrange(max(editor.source_list.count(), 1)))
                case "menu":
                    menu.aboutToShow.emit()
                    rng.choice(menu.actions()).trigger()
                case "policies":
                    click(editor.policies_button)
                case "answer" if editor.questions.buttons:
                    click(rng.choice(editor.questions.buttons))

    def step_action(self, editor):
        rng = self.rng
        steps = editor.steps.list
        driving.reveal(steps.list).setCurrentRow(rng.randrange(max(steps.list.count(), 1)))
        with self.filling_in_dialogs():
            if rng.random() < 0.4:
                click(
                    rng.choice([steps.edit_button, steps.up_button, steps.down_button, steps.remove_button])
                )
            elif steps.add_button.isEnabled():
                steps.add_button.menu().aboutToShow.emit()
                rng.choice(steps.add_button.menu().actions()).trigger()

    def line_list_action(self, editor):
        columns = editor.column_list
        columns.setCurrentItem(columns.topLevelItem(self.rng.randrange(columns.topLevelItemCount())))
        with self.filling_in_dialogs():
            self.column_action(editor)

    def column_action(self, editor):
        rng = self.rng
        if rng.random() < 0.5:
            editor.use_button.menu().aboutToShow.emit()
            rng.choice(editor.use_button.menu().actions()).trigger()
        else:
            click(
                rng.choice(
                    [
                        editor.coding_button,
                        editor.define_button,
                        editor.filter_button,
                        *editor.questions.buttons,
                    ]
                )
            )

    def do_extras(self):
        page, rng = self.window.page, self.rng
        found = links(page.answer.words)
        if found and rng.random() < 0.3:
            with answering():
                follow(page.answer.words, rng.choice(found)[0])
            if popup := QApplication.activePopupWidget():
                popup.close()
        if rng.random() < 0.1:  # Each size puts the second pane in another place.
            self.window.resize(*rng.choice([(1280, 720), (1920, 1080), (1900, 700)]))
        page.details.dragged.emit(rng.uniform(-0.1, 1.1))
        if adopt := [item for item in page.details.findChildren(Button) if item.text() == "Adopt"]:
            with self.filling_in_dialogs():
                click(adopt[0])
        page.companion.timer.timeout.emit()

    def do_keep(self):
        if self.window.page.result and self.window.kept.list.count() < 12:
            driving.keep(self.window)
        else:
            click(self.window.kept.buttons[self.rng.choice(["reopen", "up", "down", "delete"])])

    def do_save(self):
        with answering(*([] if self.window.session.path else [self.folder / "p.paf"])):
            press(self.window, "Ctrl+S")
        assert project_file.load(self.folder / "p.paf") == self.window.session.project

    def do_export(self):
        if self.window.page.result:
            path = self.folder / f"report{self.rng.choice(list(FORMATS))}"
            with answering(lambda dialog: click(dialog.export_button), path):
                click(self.window.export_button)
            assert path.stat().st_size
            path.unlink()

    def check(self):
        """Whether there is a result. The cards must show what a fresh calculation gives."""
        page = self.window.page
        if (
            self.rng.random() < 0.15 or page.result is None
        ):  # With much to count, even the estimates come later.
            driving.settle(self.window)
        analysis, shown = (
            self.window.session.project.analysis(),
            [card for card in page.answer.cards if card.isVisibleTo(page.answer)],
        )
        for field in page.form.fields.values():
            for key, box in field.boxes.items():
                held = analysis.values.get(key)
                assert box.text() == held, (page.mode.key, analysis.mode, key, box.text(), held)
        try:
            result = calculate(analysis, quick=page.busy)
        except InputError:
            assert page.result is None and all(card.value == "–" for card in shown)
            # Only a burden study without totals has no cards, and a mistake does not bring them back.
            assert shown or page.mode.key == "burden"
            return False
        # The figures for the exposed alone wait until Details is opened.
        is_brief = not page.mode.has_stages and not page.details_toggle.isChecked()
        hidden = {"af_exposed", "pf_exposed"} - set(result.headline[:1]) if is_brief else set()
        keys = [key for key in result.headline if key not in hidden]
        assert [card.value for card in shown] == [result.measures[key].text for key in keys]
        assert page.busy or all(
            card.interval.endswith(result.measures[card.key].interval_text or "no interval") for card in shown
        )
        return True

    def play(self, actions):
        """How many of the actions left a result on show."""
        results = 0
        for name in self.rng.choices(list(WEIGHTS), list(WEIGHTS.values()), k=actions):
            getattr(self, f"do_{name}")()
            driving.flush()
            results += self.check()
        return results


def run(rounds=10):
    driving.application()
    QCoreApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    errors, sizes, results = [], [], 0
    sys.excepthook = lambda *error: (errors.append(error[1]), sys.__excepthook__(*error))
    with tempfile.TemporaryDirectory() as folder:
        monkey = Monkey(Window().shown(), Path(folder))
        for _ in range(rounds):
            results += monkey.play(2000)
            gc.collect()
            sizes.append(memory("VmRSS"))
        driving.close(monkey.window)
    print(f"random use: {rounds * 2000:,} actions, {results:,} ending in a result, {len(errors)} exceptions")
    print("random use: MiB after each 2,000: " + ", ".join(f"{size:.0f}" for size in sizes), flush=True)
    return not errors and sizes[-1] < 1.1 * sizes[rounds // 2 - 1]
