"""LibreOffice as the independent engine, set to recalculate everything on loading."""

import subprocess

_ALWAYS_RECALCULATE = """<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Calc/Formula/Load">
<prop oor:name="OOXMLRecalcMode"><value>0</value></prop></item>
</oor:items>"""


class LibreOffice:
    def __init__(self, folder):
        self.folder = folder
        (folder / "forced" / "user").mkdir(parents=True)
        (folder / "forced" / "user" / "registrymodifications.xcu").write_text(_ALWAYS_RECALCULATE)

    def convert(self, paths, suffix="xlsx", recalculate=True):
        profile = self.folder / ("forced" if recalculate else "plain")
        target = paths[0].parent / "converted"
        command = ["soffice", f"-env:UserInstallation={profile.as_uri()}", "--headless", "--convert-to", suffix]
        subprocess.run([*command, "--outdir", target, *paths], check=True, capture_output=True, timeout=900)
        return [target / f"{path.stem}.{suffix}" for path in paths]

    def printed_text(self, path, recalculate=True):
        (pdf,) = self.convert([path], "pdf", recalculate)
        return subprocess.run(["pdftotext", "-layout", pdf, "-"], check=True, capture_output=True, text=True).stdout
