from __future__ import annotations

from typing import Any

from qgis.PyQt.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLabel, QLineEdit

from . import settings


class SettingsDialog(QDialog):
    def __init__(self, parent: Any) -> None:
        super().__init__(parent)
        self.setWindowTitle("Ridgecast")
        self.setMinimumWidth(460)
        self.url = QLineEdit(settings.server_url())
        self.key = QLineEdit()
        self.key.setEchoMode(QLineEdit.EchoMode.Password)
        self.key.setPlaceholderText("Stored. Type to replace it." if settings.auth_id() else "If the server needs one")
        self.note = QLabel("The key is kept in QGIS's authentication store.")
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        layout = QFormLayout(self)
        layout.addRow("Server URL", self.url)
        layout.addRow("API key", self.key)
        layout.addRow(self.note)
        layout.addRow(buttons)

    def accept(self) -> None:
        key = self.key.text().strip()
        if key and not settings.store_key(key):
            self.note.setText("The key was not stored. Try again, and give QGIS's master password.")
            return
        settings.store_url(self.url.text())
        super().accept()
