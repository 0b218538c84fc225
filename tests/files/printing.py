"""Makes PDFs as people do: by printing from Chromium, and by exporting from LibreOffice."""

import html
import subprocess
import tempfile
from pathlib import Path

import docx
from docx.oxml import OxmlElement
from docx.oxml.ns import qn


def printed(browser, path, paragraphs, family="serif", title=""):
    """Print paragraphs from a Playwright browser. A paragraph of a form feed starts a page."""
    body = "".join(
        '<div style="break-after: page"></div>'
        if x == "\f"
        else f"<p dir=auto>{html.escape(x)}</p>"
        for x in paragraphs
    )
    page = browser.new_page()
    page.set_content(f'<title>{title}</title><body style="font-family: {family}">{body}')
    page.pdf(path=path, margin=dict.fromkeys(["top", "bottom", "left", "right"], "2cm"))
    page.close()
    return path


def exported(folder, files):
    """Export `{name: (paragraphs, font family)}` from LibreOffice, as `NAME.pdf` in the folder."""
    with tempfile.TemporaryDirectory() as scratch:
        for name, (paragraphs, family) in files.items():
            document = docx.Document()
            for text in paragraphs:
                paragraph = document.add_paragraph()
                run = paragraph.add_run(text)
                run.font.name = family
                run.element.rPr.rFonts.set(qn("w:cs"), family)
                if "Arabic" in family or "Urdu" in family:
                    paragraph.paragraph_format.element.get_or_add_pPr().append(
                        OxmlElement("w:bidi")
                    )
            document.save(Path(scratch, f"{name}.docx"))
        profile = f"-env:UserInstallation={Path(scratch, 'profile').as_uri()}"
        command = ["soffice", profile, "--headless", "--convert-to", "pdf", "--outdir", folder]
        subprocess.run([*command, *Path(scratch).glob("*.docx")], check=True, capture_output=True)
