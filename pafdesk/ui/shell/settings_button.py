"""The button for the settings that hold for every tab."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from PySide6.QtWidgets import QMenu

from pafdesk.base.text import _, listing
from pafdesk.model.inputs.analysis import INTERVAL_METHODS, PROPORTION_STYLES, Settings
from pafdesk.model.numbers.formatting import level_text
from pafdesk.ui.state.session import Session
from pafdesk.ui.widgets.controls import MenuButton, add_options

_LEVELS = (0.8, 0.9, 0.95, 0.99)


class SettingsButton(MenuButton):
    """It names any setting that is not the usual one."""

    def __init__(self, session: Session) -> None:
        super().__init__(
            "", _("The confidence level, the kind of interval, and how shares are typed."), self._fill_menu
        )
        self._session = session

    def refresh(self) -> None:
        now = self._session.project.settings
        usual = Settings()
        unusual = (
            now.level != usual.level and level_text(now.level),
            now.intervals != usual.intervals and INTERVAL_METHODS[now.intervals],
            now.proportions != usual.proportions and PROPORTION_STYLES[now.proportions],
        )
        names = listing(name for name in unusual if name)
        self.setText(_("Settings: {names}").format(names=names) if names else _("Settings"))

    def _fill_menu(self, menu: QMenu) -> None:
        now = self._session.project.settings

        def add(
            title: str, tip: str, options: Mapping[str, str], current: str, chosen: Callable[[str], Settings]
        ) -> None:
            submenu = menu.addMenu(title)
            submenu.menuAction().setToolTip(tip)
            add_options(submenu, options, current, lambda key: self._session.set_settings(chosen(key)))

        menu.setToolTipsVisible(True)
        add(
            _("Confidence"),
            _("The confidence level of the results."),
            {repr(level): level_text(level) for level in sorted({*_LEVELS, now.level})},
            repr(now.level),
            lambda key: replace(now, level=float(key)),
        )
        add(
            _("Intervals"),
            _(
                "Recommended intervals stay valid with small counts. Classic intervals are those of "
                "textbooks, Stata and epiR."
            ),
            INTERVAL_METHODS,
            now.intervals,
            lambda key: replace(now, intervals=key),
        )
        add(
            _("Proportions as"),
            _("Whether you type 25 or 0.25 for a quarter. Numbers already typed are converted."),
            PROPORTION_STYLES,
            now.proportions,
            lambda key: replace(now, proportions=key),
        )
