"""The page for the results viewer."""
from __future__ import annotations

import base64
from html import escape
from typing import Any

from .client import Job, Json

STYLE = "body{font:14px sans-serif;margin:2em}img{width:100%;max-width:900px;display:block}td{padding:1px 8px;" \
    "vertical-align:top}"


def markup(value: Any) -> str:
    if isinstance(value, dict):
        rows = "".join(f"<tr><td>{escape(key)}</td><td>{markup(item)}</td></tr>" for key, item in value.items())
        return f"<table>{rows}</table>"
    if isinstance(value, list):
        return "<br>".join(map(markup, value))
    return "–" if value is None else escape(f"{value:.8g}" if isinstance(value, float) else str(value))


def report_page(title: str, job: Job, summary: Json) -> str:
    if "report.txt" in job.hrefs:
        body = f"<pre>{escape(job.output('report.txt').decode())}</pre>"
    else:
        body = markup(summary)
    for name in job.hrefs:
        if name.lower().endswith("chart.png"):
            picture = base64.b64encode(job.output(name)).decode()
            body += f'<img alt="{escape(name)}" src="data:image/png;base64,{picture}">'
    head = f'<meta charset="utf-8"><title>{escape(title)}</title><style>{STYLE}</style>'
    return f"<!doctype html><html><head>{head}</head><body><h1>{escape(title)}</h1>{body}</body></html>"
