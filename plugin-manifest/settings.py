"""The server's URL, and the API key, which lies in QGIS's authentication store."""
from __future__ import annotations

import json
import os
from pathlib import Path

from qgis.core import QgsApplication, QgsAuthMethodConfig, QgsSettings

WHERE = "Plugins > Ridgecast > Server and API key"
URL_SETTING = "ridgecast/url"
AUTH_SETTING = "ridgecast/authcfg"


def server_url() -> str:
    packed = Path(__file__).with_name("server.json")
    usual = json.loads(packed.read_text("utf-8"))["url"] if packed.exists() else "http://127.0.0.1:8080"
    url = str(os.environ.get("RIDGECAST_URL") or QgsSettings().value(URL_SETTING, "") or usual).strip()
    return (url if "://" in url else f"http://{url}").split("#")[0].rstrip("/")


def store_url(url: str) -> None:
    QgsSettings().setValue(URL_SETTING, url)


def auth_id() -> str:
    return str(QgsSettings().value(AUTH_SETTING, ""))


def store_key(key: str) -> bool:
    """False if the store stayed locked. The service takes the key as the password of Basic authentication."""
    manager = QgsApplication.authManager()
    config = QgsAuthMethodConfig("Basic")
    config.setName("Ridgecast")
    config.setConfig("username", "ridgecast")
    config.setConfig("password", key)
    if not manager.storeAuthenticationConfig(config)[0]:
        return False
    if auth_id():
        manager.removeAuthenticationConfig(auth_id())
    QgsSettings().setValue(AUTH_SETTING, config.id())
    return True
