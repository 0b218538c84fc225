"""Makes PDFs as people do: by printing from Chromium, and by exporting from LibreOffice.

CI has no LibreOffice, so its exports are kept. `python -m tests.files.printing` makes them again.
"""

import html
import json
import subprocess
import tempfile
from pathlib import Path

import docx
from docx.oxml import OxmlElement
from docx.oxml.ns import qn

EXPORTS = Path(__file__).with_name("exports")
# Model-written. Each has signs that are drawn before their letters, conjuncts or ligatures.
# The Tamil font has no Latin letters, so another font draws them.
SENTENCES = {
    "Devanagari": "ग्राम पंचायत की समिति ने वार्षिक कार्यक्रम और विद्यार्थियों की सूची जारी की।",
    "Bengali": "কোচবিহারের বিদ্যালয়ে রবীন্দ্রনাথের গান শেখানো হয়।",
    "Gurmukhi": "ਅੰਮ੍ਰਿਤਸਰ ਵਿੱਚ ਕਿਸਾਨਾਂ ਦੀ ਮੀਟਿੰਗ ਹੋਈ।",
    "Gujarati": "વિદ્યાર્થીઓએ સાબરમતી આશ્રમની મુલાકાત લીધી.",
    "Tamil": "கோயம்புத்தூரில் (NSS) சார்பில் PSG பொங்கல் விழா சிறப்பாகக் கொண்டாடப்பட்டது.",
    "Telugu": "విశాఖపట్నంలో కృష్ణాష్టమి వేడుకలు జరిగాయి.",
    "Kannada": "ಬೆಂಗಳೂರಿನ ವಿದ್ಯಾರ್ಥಿಗಳು ಕಾರ್ಯಕ್ರಮಕ್ಕೆ ಬಂದರು.",
    "Malayalam": "കോഴിക്കോട്ടെ ഗ്രന്ഥശാലയിൽ പ്രദർശനം തുടങ്ങി.",
    "Arabic": "لاہور کے کتب خانے میں 25 نئی کتابیں آئیں۔",
}
_LOCKS = {
    "locked": {"EncryptFile": True, "DocumentOpenPassword": "secret"},
    "no-copying": {"RestrictPermissions": True, "PermissionPassword": "secret"}
    | {"EnableCopyingOfContent": False},
}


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


def exported(folder, files, **options):
    """Export `{name: (paragraphs, font family)}` from LibreOffice, as `NAME.pdf` in the folder."""
    kinds = {bool: "boolean", str: "string"}
    given = {name: {"type": kinds[type(x)], "value": x} for name, x in options.items()}
    to = f"pdf:writer_pdf_Export:{json.dumps(given)}"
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
        command = ["soffice", profile, "--headless", "--convert-to", to, "--outdir", folder]
        subprocess.run([*command, *Path(scratch).glob("*.docx")], check=True, capture_output=True)


if __name__ == "__main__":
    exported(EXPORTS, {x: ([text], f"Noto Sans {x}") for x, text in SENTENCES.items()})
    for name, options in _LOCKS.items():
        exported(EXPORTS, {name: ([SENTENCES["Tamil"]], "Noto Sans Tamil")}, **options)
